# shellcheck shell=bash
# The CI steps that docs/languages.md shows. Without jq, their test skips the one that needs it.
step_manual() {
    debian jq
    cargo test --locked --test language manual::
}
