//! Searches through crates that were written for the `regex` crate, and checks that nerode did it.

use log::Record;
use predicates::Predicate;

fn main() {
    // These compile only if a dependency's `Regex` is nerode's.
    let own: nerode::Regex = regex::Regex::new("a+b").unwrap();
    let theirs: &nerode::Regex = lazy_regex::regex!(r"(\d+)-(\d+)");
    assert!(own.could_match("aa") && theirs.is_full_match("1-2"));
    assert_eq!(
        lazy_regex::regex_replace_all!(r"\d+", "1 22", |n: &str| n.len().to_string()),
        "1 2"
    );
    assert!(regex::bytes::regex!(r"(?-u)\xFF").is_match(b"a\xFF"));

    let filter = env_filter::Builder::new().parse(r"error/disk \d+").build();
    let passes =
        |args| filter.matches(&Record::builder().level(log::Level::Error).args(args).build());
    assert!(passes(format_args!("disk 3 is full")) && !passes(format_args!("disk is full")));

    let words = predicates::str::is_match(r"\w+").unwrap().count(2);
    assert!(words.eval("два слова") && !words.eval("one"));
    let _: nerode::Error = predicates::str::is_match("(").unwrap_err();
}
