# shellcheck shell=bash

# The dialects against their own engines: Python 3.11, node 20, PCRE2 10.42 and GNU grep 3.8.
step_dialects() {
    debian libpcre2-8-0 grep
    python3 -c 'import sys; sys.exit(sys.version_info[:2] != (3, 11))' || conda_forge python=3.11
    [[ $(node --version) == v20.* ]] || conda_forge nodejs=20
    NERODE_ENGINES=1 cargo test --locked --test dialects
    NERODE_ENGINES=1 cargo test --locked --test prover real::translations
    conda_forge biome
    biome lint --error-on-warnings tests/dialects/engines/*.mjs
}
