//! Patterns in other syntaxes, and look-around.

use crate::support::Folder;

fn folder() -> Folder {
    Folder::new(&[("t", "id=42 oak\nid=٤٢ (elm)\noak|elm\nOAKOAK x²\n"), ("dos", "oak\r\nelm\r\n")])
}

#[test]
fn look_around_needs_no_flag_and_sees_only_its_line() {
    folder().check(&[
        (r"-o (?<=id=)\d+ t", "42\n٤٢\n"),
        (r"-o id=\K\d+ t", "42\n٤٢\n"),
        (r"-n oak(?!\s) t", "1:id=42 oak\n3:oak|elm\n"),
        (r"oak(?=\s) t", ""),
        (r"-c (?<!\n)^id t", "2\n"),
        (r"-Un oak(?=\sid) t", "1:id=42 oak\n"),
        (r"-Un (?<=\)\n)oak t", "3:oak|elm\n"),
        (r"-o --replace $1 (?=(\w\w))id t", "id\nid\n"),
        (r"-oS (?<=oak)oak t", "OAK\n"),
        (r"-oS (?<=oak)Oak t", ""),
        (r"--crlf -c \w(?!.)(?<=k) dos", "1\r\n"),
    ]);
}

#[test]
fn no_assertion_holds_inside_a_character() {
    Folder::new(&[("t", "мир é\n")]).check(&[
        (r"(?<!\w)(?!\w) t", ""),
        (r"-P (?<!\w)(?!\w) t", ""),
        (r"-obP \B t", "2:\n4:\n"),
        (r"-obP (?<!м)(?!м) t", "4:\n6:\n7:\n9:\n"),
        ("-Gw [0-9]* t", ""),
        (r"-c (?<=(?-u:\xD0))(?-u:\xBC)? t", "1\n"),
    ]);
}

#[test]
fn pcre_has_unicode_classes_under_both_names() {
    for folder in [folder(), folder().with_ripgrep()] {
        folder.check(&[
            (r"-oP id=\K\d+ t", "42\n٤٢\n"),
            (r"-o --pcre2 --no-unicode id=\K\d+ t", "42\n"),
            (r"-o --engine pcre2 \Q(elm)\E t", "(elm)\n"),
            (r"-P \w++k t", ""),
            (r"-P --no-pcre2 -c \w++k t", "2\n"),
            (r"-P oak\n t", ""),
            (r"-PUc k\n|\) t", "2\n"),
            ("-Pw x t", ""),
            ("-cw x t", "1\n"),
            ("-PF (elm) t", "id=٤٢ (elm)\n"),
            ("-PSc oakoak t", "1\n"),
            ("-P --crlf oak$ dos", "oak\r\n"),
            ("-PU --crlf oak$ dos", "oak\r\n"),
            ("-Px --crlf elm dos", "elm\r\n"),
        ]);
        folder.check_errors(&[("-P (a(?1)) t", "(a(?1))"), (r"-P (.+)\1 t", "back-reference")]);
    }
}

#[test]
fn the_automatic_engine_reads_as_pcre_what_the_regex_crate_refuses() {
    folder().check(&[
        // In the standard syntax `++` is not possessive, and in PCRE's it is.
        (r"--engine auto -c \w++k t", "2\n"),
        (r"--engine auto \w++(?=k) t", ""),
        (r"-c \w++(?=k) t", "2\n"),
        (r"--engine auto -o \hx t", " x\n"),
        (r"--engine auto --syntax boolean -c .*oak.*&id.* t", "1\n"),
    ]);
}

#[test]
fn basic_patterns_are_read_as_gnu_grep_reads_them() {
    let folder = folder();
    folder.check(&[
        (r"-Gc 42\|elm t", "3\n"),
        ("-G oak|elm t", "oak|elm\n"),
        ("-Go (elm) t", "(elm)\n"),
        (r"-Go \(OAK\)\{2\} t", "OAKOAK\n"),
        (r"-Go i\|id=4 t", "id=4\ni\n"),
        ("-Go [0-9]* t", "42\n"),
        ("-F -Gc o.k t", "2\n"),
        (r"-P -Gc 42\|elm t", "3\n"),
    ]);
    assert_eq!(folder.shell("\"$0\" grep -Gc '42\nOAK' t").stdout, "2\n");
}

#[test]
fn every_dialect_has_a_name_and_its_own_flags() {
    folder().check(&[
        (r"--syntax python -o (?P<n>\d+)\Z t", ""),
        (r"--syntax python -o \d+ t", "42\n٤٢\n"),
        (r"--syntax python --flags a -o \d+ t", "42\n"),
        (r"--syntax javascript -o \d+ t", "42\n"),
        ("--syntax js -c /^oak/i t", "2\n"),
        ("--syntax js -o --replace $1$2 -e (?:(i)|d)+=4 -e (x) t", "\nx\n"),
        (r"--syntax pcre -o \d+ t", "42\n"),
        ("--syntax ere -o i|id=4 t", "id=4\ni\n"),
        (r"--syntax bre --flags i -c ^oak\+ t", "2\n"),
    ]);
    folder().check_errors(&[
        ("--flags q a t", "has no flag `q`"),
        (r"a\Z t", "--syntax python"),
        ("--syntax textbook a t", "not one of standard"),
    ]);
}

/// `script` gives its command a terminal. Its flags are those of util-linux.
#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_a_hint_about_basic_patterns() {
    let folder = folder();
    let hints = |arguments: &str| {
        folder.script("search", &format!("exec \"$NERODE\" grep {arguments} t"));
        let run = folder.shell(r#"NERODE=$0 script -qec ./search /dev/null"#);
        assert!(run.status < 2, "{run:?}");
        run.stdout.contains("-G reads patterns as GNU grep")
    };
    if folder.shell("command -v script").status != 0 {
        return eprintln!("skipped: `script` is not installed");
    }
    assert!(hints(r"'ash\|oak'") && hints(r"'\(ash\)'") && hints(r"'a\{2\}'"));
    for quiet in [r"'oak\|elm'", r"'ash\\|fir'", r"-F 'ash\|'", r"-G 'ash\|fir'", r"-q 'ash\|'"] {
        assert!(!hints(quiet), "{quiet}");
    }
    folder.check(&[(r"ash\|oak t", "")]);
}
