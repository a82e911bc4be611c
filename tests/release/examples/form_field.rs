//! Checks a date field at each keystroke: a key that no valid date could follow is turned away, and
//! the form can be sent once the field is complete.
//!
//! ```sh
//! cargo run --example form_field -- 2024-0x2-3129
//! ```

use std::process::ExitCode;

fn main() -> ExitCode {
    let date = nerode::regex!(
        "(?x) [0-9]{4} -
        ( (0[1-9]|1[0-2]) - (0[1-9]|[12][0-9])
        | (0[13-9]|1[0-2]) - 30
        | (0[13578]|1[02]) - 31 )"
    );
    let mut field = String::new();
    for key in std::env::args().nth(1).unwrap_or_default().chars() {
        field.push(key);
        let verdict = if date.is_full_match(&field) {
            "complete"
        } else if date.could_match(&field) {
            "go on"
        } else {
            field.pop();
            "turned away"
        };
        println!("{key:?}  {field:<10}  {verdict}");
    }
    if date.is_full_match(&field) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
