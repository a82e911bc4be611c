# shellcheck shell=bash

# The Python package: its wheel, installed in a fresh environment, under its tests and its types.
step_python() {
    local work=target/python
    rm -rf "$work"
    python3 -m venv "$work/venv"
    PATH=$PWD/$work/venv/bin:$PATH
    pip install --quiet maturin mypy pytest ruff
    CARGO_TARGET_DIR=target/wheel maturin build --locked --profile dev --out "$work/wheels"
    pip install --quiet --no-index "$work"/wheels/*.whl
    pytest --quiet
    ruff format --check python
    ruff check python
    mypy --strict python/nerode python/benches
    python -m mypy.stubtest --concise nerode._native
}
