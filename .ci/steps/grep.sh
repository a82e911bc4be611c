# shellcheck shell=bash
# grep beside ripgrep and GNU grep, and its manual pages and completions in the programs that read
# them.
step_grep() {
    debian mandoc zsh fish elvish
    conda_forge ripgrep=15.2
    # With the tests, so that the features are the same as theirs and nothing is built twice.
    cargo build --locked --bins --tests
    scripts/check_manual.py --nerode target/debug/nerode
    # With no real tree, the cases are the same at every commit.
    scripts/compare_grep.py --nerode target/debug/nerode --no-tree --cases 1000
}
