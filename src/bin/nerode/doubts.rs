//! What was typed goes in, and a warning comes out if it is valid but likely meant otherwise.
//!
//! Each of these has honest uses, so none is refused, and none changes how the text is read.

use std::convert::Infallible;
use std::path::Path;

use crate::outcome::warn;

/// The value of `--alphabet`, in which `a,b` and `a-z` are three characters each.
pub fn alphabet(text: &str) -> Result<String, Infallible> {
    let chars: Vec<char> = text.chars().collect();
    let sign = chars.windows(3).find_map(|three| match *three {
        [first, sign @ (',' | '-' | ' '), last] if first.is_alphanumeric() => {
            (last.is_alphanumeric() || (sign, last) == (',', ' ')).then_some(sign)
        }
        _ => None,
    });
    if let Some(sign) = sign {
        warn(format_args!(
            "--alphabet takes just its characters, as in `abc`, so `{sign}` is one of them; if \
             that is meant, put it last"
        ));
    }
    Ok(text.to_owned())
}

/// An expression in textbook notation.
pub fn textbook(text: &str) {
    nerode::internals::automata::expression_doubts(text).for_each(warn);
}

/// The numbered `lines` of a file of patterns, in which a space at the end cannot be seen.
pub fn padding<'t>(path: &Path, lines: impl IntoIterator<Item = (usize, &'t str)>) {
    let is_padded = |line: &str| {
        let bare = line.trim_end();
        bare.len() < line.len() && !bare.ends_with('\\') && !is_verbose(line)
    };
    let mut padded = lines.into_iter().filter(|&(_, line)| is_padded(line));
    if let Some((number, _)) = padded.next() {
        let others = match padded.count() {
            0 => String::new(),
            count => format!(", here and on {count} more of the lines"),
        };
        let place = path.display();
        warn(format_args!("{place}:{number}: the space at the end is part of the pattern{others}"));
    }
}

/// The one `pattern` of a file, which starts on line `first`.
pub fn pattern_file(path: &Path, first: usize, pattern: &str) {
    let place = path.display();
    if pattern.is_empty() {
        warn(format_args!("{place}: the file is empty, so its pattern is the empty string"));
    } else if !pattern.contains('\n') {
        padding(path, [(first, pattern)]);
    } else if !is_verbose(pattern) {
        // To grep, such a file is a list of patterns.
        let advice = "join them with `|` for a list, or start with (?x) to ignore the breaks";
        warn(format_args!("{place}: its lines are read as one pattern; {advice}"));
    }
}

/// Whether `pattern` seems to set the flag `x`, under which white space means nothing.
fn is_verbose(pattern: &str) -> bool {
    let sets = |flags: &str| flags.chars().take_while(char::is_ascii_alphabetic).any(|c| c == 'x');
    pattern.split("(?").skip(1).any(sets)
}
