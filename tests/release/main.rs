//! What release 0.1 promised: programs written for it still build, and the files that it wrote still
//! load with the same answers.
//!
//! The programs in `examples` and the files in `saved` are the release's own. Never write them again.

#[allow(dead_code, reason = "these only have to compile")]
mod api;
#[allow(dead_code, reason = "these only have to compile")]
mod examples {
    mod form_field;
    mod log_stream;
    mod tokenizer;
}

mod automata;
mod support;
mod tables;
