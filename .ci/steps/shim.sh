# shellcheck shell=bash

# The shim named `regex` moves a real dependency tree, while our own tests keep the real crate.
step_shim() {
    cargo tree --locked --edges dev --depth 1 --prefix none | grep -qx 'regex v[0-9.]*'

    # The versions that the project locks, and the newest of the other crates.
    cp Cargo.lock shim/tree/
    local tree=(--manifest-path shim/tree/Cargo.toml)
    cargo fmt --check "${tree[@]}"
    cargo run "${tree[@]}" --target-dir target/tree
}
