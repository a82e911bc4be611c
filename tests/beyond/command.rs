//! `nerode compile`, and `nerode grep --compiled`, through the real binary.

use std::fs;
use std::process::{Command, Output};

use nerode::bytes::{Regex, RegexBuilder};
use nerode::compile::{Table, to_binary, to_c, to_rust};
use tempfile::TempDir;

const NERODE: &str = env!("CARGO_BIN_EXE_nerode");

struct Folder(TempDir);

impl Folder {
    fn new() -> Folder {
        Folder(tempfile::tempdir().unwrap())
    }

    fn run(&self, args: &[&str]) -> Output {
        Command::new(NERODE).args(args).current_dir(&self.0).output().unwrap()
    }

    /// What a command that succeeds prints.
    fn stdout(&self, args: &[&str]) -> Vec<u8> {
        let Output { status, stdout, stderr } = self.run(args);
        assert!(status.success() && stderr.is_empty(), "{args:?}: {}", stderr.escape_ascii());
        stdout
    }

    fn refuses(&self, args: &[&str], cause: &str) {
        let Output { status, stdout, stderr } = self.run(args);
        let message = String::from_utf8(stderr).unwrap();
        assert!(message.contains(cause), "{args:?}: {message}");
        assert_eq!((status.code(), stdout.len()), (Some(2), 0), "{args:?}");
    }

    fn write(&self, name: &str, contents: impl AsRef<[u8]>) {
        fs::write(self.0.path().join(name), contents).unwrap();
    }

    fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.0.path().join(name)).unwrap()
    }

    fn files(&self) -> usize {
        fs::read_dir(&self.0).unwrap().count()
    }
}

#[test]
fn it_writes_what_the_library_does() {
    let (folder, pattern) = (Folder::new(), r"\d+|(?-u:\xFF)");
    let regex = Regex::new(pattern).unwrap();
    let emit = |form, rest: &[&str]| {
        folder.stdout(&[&["compile", pattern, "--emit", form], rest].concat())
    };
    assert_eq!(emit("rust", &[]), to_rust(&regex, "pattern").unwrap().as_bytes());
    assert_eq!(emit("c", &["--name", "id", "-o", "-"]), to_c(&regex, "id").unwrap().as_bytes());
    assert_eq!(emit("binary", &[]), to_binary(&regex).unwrap());

    assert_eq!(emit("binary", &["--longest", "-o", "table"]), b"");
    let longest = RegexBuilder::new(pattern).longest(true).build().unwrap();
    assert_eq!((folder.read("table"), folder.files()), (to_binary(&longest).unwrap(), 1));
}

#[test]
fn it_reads_files_cases_and_the_boolean_syntax() {
    let folder = Folder::new();
    let table = |args: &[&str]| {
        Table::from_bytes(&folder.stdout(&[&["compile", "--emit", "binary"], args].concat()))
            .unwrap()
    };
    folder.write("saved on Windows", "\u{FEFF}straße\r\n");
    let street = table(&["-i", "-f", "saved on Windows"]);
    assert!(street.is_full_match("STRAẞE".as_bytes()) && street.pattern() == "(?i)straße");

    let password = table(&["--syntax", "boolean", r".{4,}&.*\d.*&~(.*123.*)"]);
    let verdicts =
        ["abc1", "abcd", "a1", "a123"].map(|text| password.is_full_match(text.as_bytes()));
    assert_eq!(verdicts, [true, false, false, false]);
}

#[test]
fn a_refusal_leaves_the_file_as_it_was() {
    let folder = Folder::new();
    folder.write("old", "precious");
    let refuses = |args: &[&str], cause| {
        folder.refuses(&[&["compile", "--emit", "c", "-o", "old"], args].concat(), cause);
        assert_eq!((folder.read("old"), folder.files()), (b"precious".into(), 1));
    };
    refuses(&["a("], "unclosed group");
    refuses(&["a", "--name", "my-name"], "\"my-name\" cannot name a function");
    refuses(&["[ab]*a[ab]{40}"], "passes the limit of 32 MiB");
    refuses(&["-f", "missing"], "missing: ");
    folder.refuses(&["compile", "a", "--emit", "c", "-o", "no/folder.c"], "no/folder.c: ");
}

#[test]
#[cfg(unix)]
fn a_failed_write_leaves_the_file_as_it_was() {
    let folder = Folder::new();
    folder.write("old", "precious");
    // A limit on the size of files stands in for a disk that fills up.
    let script = r#"trap '' XFSZ; ulimit -f 1; exec "$0" compile '\w' --emit c -o old"#;
    let mut shell = Command::new("sh");
    let output = shell.args(["-c", script, NERODE]).current_dir(&folder.0).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(output.stderr.starts_with(b"nerode: old: "), "{}", output.stderr.escape_ascii());
    assert_eq!((folder.read("old"), folder.files()), (b"precious".into(), 1));
}

#[test]
#[cfg(unix)]
fn a_replaced_file_keeps_its_link_and_its_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::new();
    let [target, link] = ["target", "link"].map(|name| folder.0.path().join(name));
    folder.write("target", "old");
    fs::set_permissions(&target, fs::Permissions::from_mode(0o640)).unwrap();
    symlink("target", &link).unwrap();
    folder.stdout(&["compile", "a", "--emit", "binary", "-o", "link"]);
    assert!(link.is_symlink() && Table::from_bytes(&folder.read("target")).is_ok());
    assert_eq!(fs::metadata(&target).unwrap().permissions().mode() & 0o777, 0o640);
}

#[test]
fn grep_prints_with_a_table_what_it_prints_with_the_pattern() {
    const PATTERNS: &[&str] =
        &[r"\w+é", "^a", r"b\z", r"a\s*b", "[^x]+$", "x*", "^$", r"\bab?\b", "a|ab", "zzz"];
    #[rustfmt::skip]
    const FLAGS: &[&str] = &[
        "-n", "-c", "-v", "-ob", "-x", "-xo", "-C1", "--count-matches", "--color=always", "-m1",
        "--crlf -x", "--replace <$0>", "--not b", "-z -c",
    ];
    let folder = Folder::new();
    folder.write("text", b"ab\n\na caf\xC3\xA9 b\nxx a\nb \xFF ab\na\r\nlast a b");
    for pattern in PATTERNS {
        folder.stdout(&["compile", pattern, "--emit", "binary", "-o", "table"]);
        // Under -z, grep lets `^` and `$` hold at line breaks too, which the table does not.
        let is_anchored = pattern.contains(['^', '$']);
        for flags in FLAGS.iter().filter(|flags| !(is_anchored && flags.starts_with("-z"))) {
            let flags: Vec<_> = flags.split(' ').collect();
            let grep =
                |what: &[&str]| folder.run(&[&["grep"], &flags[..], what, &["text"]].concat());
            let (found, expected) = (grep(&["--compiled", "table"]), grep(&["-e", pattern]));
            assert!(expected.stderr.is_empty(), "{expected:?}");
            assert_eq!(found, expected, "{pattern} {flags:?}");
        }
    }
}

#[test]
fn a_table_crosses_lines_only_under_multiline() {
    let folder = Folder::new();
    folder.write("text", "x\na\nb\ny\n");
    folder.stdout(&["compile", r"a\sb", "--emit", "binary", "-o", "table"]);
    assert_eq!(folder.run(&["grep", "--compiled", "table", "text"]).status.code(), Some(1));
    assert_eq!(folder.stdout(&["grep", "-Un", "--compiled", "table", "text"]), b"2:a\n3:b\n");
    assert_eq!(folder.stdout(&["grep", "-Uv", "--compiled", "table", "text"]), b"x\ny\n");
}

#[test]
fn grep_refuses_a_bad_table_and_flags_that_would_change_one() {
    let folder = Folder::new();
    let table = to_binary(&Regex::new("(a)").unwrap()).unwrap();
    folder.write("text", "a\n");
    folder.write("table", &table);
    folder.write("cut", &table[..500]);
    let refuses = |args: &[&str], cause| {
        folder.refuses(&[&["grep", "--compiled"], args, &["text"]].concat(), cause);
    };
    refuses(&["cut"], "cut: the table is cut short");
    refuses(&["text"], "text: not a table");
    refuses(&["missing"], "missing: ");
    refuses(&["table", "-i"], "-i cannot change a compiled table");
    refuses(&["table", "-w"], "-w cannot change a compiled table");
    refuses(&["table", "-e", "a"], "takes the place of -e");
    refuses(&["table", "--compiled", "table"], "only one table");
    refuses(&["table", "--replace", "$1"], "a compiled table has only $0");
}
