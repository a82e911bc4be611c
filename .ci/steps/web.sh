# shellcheck shell=bash

# The playground: its scripts, its build, and its answers in a real browser beside the command's.
step_web() {
    debian chromium
    conda_forge biome typescript
    biome lint --error-on-warnings web/site web/tests
    CONDA_PREFIX=${PATH%%/bin:*} tsc --project web
    (
        use_oldest_rust
        web/serve.py --build-only
    )
    cargo build --locked --tests
    npm --prefix web ci
    npm --prefix web test
}
