//! Cuts a line of a small language into tokens, or points at the place where it cannot.
//!
//! ```sh
//! cargo run --example tokenizer -- 'let größe = 2.5 * (n + 1) // twice'
//! ```

use std::process::ExitCode;

use nerode::Lexer;

/// `let` is a keyword and `letter` a name: the longest match wins, and then the earlier rule.
const RULES: &[(&str, &str)] = &[
    ("keyword", "let|if|else"),
    ("name", r"[\p{XID_Start}_]\p{XID_Continue}*"),
    ("number", r"[0-9]+(?:\.[0-9]+)?"),
    ("string", r#""(?:[^"\\]|\\.)*""#),
    ("operator", "[-+*/(){}]|[=<>]=?|!="),
    ("comment", "//.*"),
    ("space", r"\s+"),
];

fn main() -> ExitCode {
    let lexer = Lexer::new(RULES.iter().map(|&(_, pattern)| pattern)).expect("the rules are valid");
    let line = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    for token in lexer.tokens(&line) {
        match token.map(|(rule, found)| (RULES[rule].0, found)) {
            Ok(("space", _)) => {}
            Ok((kind, found)) => println!("{:>3} {kind:<8} {}", found.start(), found.as_str()),
            Err(error) => {
                let column = line[..error.offset()].chars().count();
                eprintln!("{line}\n{:column$}^ {error}", "");
                return ExitCode::FAILURE;
            }
        }
    }
    ExitCode::SUCCESS
}
