//! Any pattern, under any options, compiles or fails cleanly; and what compiles can search.

#![no_main]

use libfuzzer_sys::fuzz_target;
use nerode::{Error, RegexBuilder, RegexSetBuilder, bytes};
use nerode_fuzz::Input;
use nerode_fuzz::generate::pick;

fuzz_target!(|data: &[u8]| {
    let Some(Input { mut rng, options, pattern, text }) = Input::read(data) else { return };
    let size_limit = pick(&mut rng, &[0, 1000, options.size_limit, options.size_limit]);
    let text = [pattern.as_bytes(), text].concat();
    let string = String::from_utf8_lossy(&text);

    macro_rules! build {
        ($builder:expr) => {{
            let built =
                ($builder.case_insensitive(options.case_insensitive).unicode(options.unicode))
                    .line_terminator(options.line_terminator)
                    .multi_line(rng.bool())
                    .dot_matches_new_line(rng.bool())
                    .crlf(rng.bool())
                    .swap_greed(rng.bool())
                    .ignore_whitespace(rng.bool())
                    .octal(rng.bool())
                    .nest_limit(pick(&mut rng, &[2, 250, 250, u32::MAX]))
                    .dfa_size_limit(pick(&mut rng, &[0, 500, 1 << 20, usize::MAX]))
                    .size_limit(size_limit)
                    .build();
            match built {
                Ok(built) => built,
                Err(Error::Syntax(message)) => return assert!(message.contains("error: ")),
                Err(error) => return assert_eq!(error, Error::CompiledTooBig(size_limit)),
            }
        }};
    }

    match rng.u8(..4) {
        // Putting every match back in its place slices the text at each span.
        0 | 1 => {
            let re = build!(RegexBuilder::new(&pattern));
            let whole = |caps: &nerode::Captures<'_>| {
                caps.iter().flatten().for_each(|group| assert!(caps[0].contains(group.as_str())));
                caps[0].to_owned()
            };
            assert_eq!(re.replace_all(&string, whole), string);
        }
        2 => {
            let re = build!(bytes::RegexBuilder::new(&pattern));
            assert_eq!(re.replace_all(&text, b"$0"), text);
            assert_eq!(re.is_match(&text), re.captures(&text).is_some());
        }
        _ => {
            let set = build!(RegexSetBuilder::new(pattern.lines()));
            assert_eq!(set.is_match(&string), set.matches(&string).matched_any());
        }
    }
});
