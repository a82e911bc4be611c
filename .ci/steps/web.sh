# shellcheck shell=bash

# The playground's WebAssembly, which is slow to build and needs no browser.
step_wasm() {
    use_oldest_rust
    web/serve.py --build-only
}

# The playground: its scripts, and its answers in a real browser beside the command's.
step_web() {
    debian chromium
    conda_forge biome typescript
    biome lint --error-on-warnings web/site web/tests
    CONDA_PREFIX=${PATH%%/bin:*} tsc --project web
    (step_wasm)
    cargo build --locked --tests
    npm --prefix web ci
    npm --prefix web test
}
