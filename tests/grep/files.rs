//! The flags that say which files are searched, and in what order.

use std::fs::File;
use std::os::unix::fs::symlink;
use std::time::{Duration, SystemTime};

use crate::support::{Folder, Run, feed};

/// Each case is flags, and the files that `--files` then lists.
#[track_caller]
fn check_listed(folder: &Folder, cases: &[(&str, &str)]) {
    for (flags, files) in cases {
        let listing: String = files.split_whitespace().map(|file| format!("{file}\n")).collect();
        folder.check(&[(&format!("--files --sort path {flags}"), &listing)]);
    }
}

fn empty_files(names: &str) -> Folder {
    Folder::new(&names.split(' ').map(|name| (name, "")).collect::<Vec<_>>())
}

#[test]
fn ignore_files_are_obeyed() {
    let folder = empty_files("dot exclude git global kept sub/git");
    folder.write(".ignore", "dot\n");
    folder.write(".gitignore", "git\n");
    folder.write(".config/git/ignore", "global\n");
    folder.write(".extra", "kept\n");
    folder.write(".upper/.ignore", "NAME\n");
    folder.write(".upper/name", "");
    check_listed(
        &folder,
        &[
            ("", "exclude git global kept sub/git"),
            ("--no-require-git", "exclude kept"),
            ("--no-require-git --require-git sub", "sub/git"),
        ],
    );
    folder.write(".git/info/exclude", "exclude\n");
    let all = "dot exclude git global kept sub/git";
    check_listed(
        &folder,
        &[
            ("", "kept"),
            ("--no-ignore", all),
            ("-u", all),
            ("--no-ignore --ignore", "kept"),
            ("--no-ignore-dot", "dot kept"),
            ("--no-ignore-vcs", "exclude git global kept sub/git"),
            ("--no-ignore-exclude", "exclude kept"),
            ("--no-ignore-global", "global kept"),
            ("-u --ignore-dot --ignore-vcs --ignore-exclude --ignore-global", "kept"),
            ("sub", ""),
            ("--no-ignore-parent sub", "sub/git"),
            ("--no-ignore-parent --ignore-parent sub", ""),
            ("--ignore-file .extra", ""),
            ("--ignore-file .extra --no-ignore-files", "kept"),
            ("--ignore-file .extra --no-ignore-files --ignore-files", ""),
            ("--ignore-file-case-insensitive .upper", ""),
            (
                "--ignore-file-case-insensitive --no-ignore-file-case-insensitive .upper",
                ".upper/name",
            ),
            ("git", "git"),
        ],
    );
}

#[test]
fn a_bad_ignore_rule_is_only_a_warning() {
    let folder = Folder::new(&[(".ignore", "a{\n"), ("t", "oak\n")]);
    let run = folder.run("--no-ignore-messages --ignore-messages oak");
    assert!(run.status == 0 && run.stderr.contains(".ignore: line 1"), "{run:?}");
    folder.check(&[("--no-ignore-messages oak", "t:oak\n")]);
}

#[test]
fn globs_and_types_choose_files() {
    check_listed(
        &empty_files(".h a.rs b.PY c.py d/e.rs"),
        &[
            ("--hidden", ".h a.rs b.PY c.py d/e.rs"),
            ("-. --no-hidden -g *", ".h a.rs b.PY c.py d/e.rs"),
            ("-u --unrestricted -T rust", ".h b.PY c.py"),
            ("-g *.rs --glob !d", "a.rs"),
            ("--iglob *.py", "b.PY c.py"),
            ("--glob-case-insensitive -g *.py", "b.PY c.py"),
            ("--glob-case-insensitive --no-glob-case-insensitive -g *.py", "c.py"),
            ("-t rust", "a.rs d/e.rs"),
            ("--type-not rust", "b.PY c.py"),
            ("--type-clear py --type-add py:*.PY --type py", "b.PY"),
            ("--max-depth 1 -t rust", "a.rs"),
            ("-d 0", ""),
            ("--one-file-system --no-one-file-system --one-file-system d", "d/e.rs"),
        ],
    );
    let types = empty_files("a").run("--type-list --type-add zzz:*.z");
    assert!(types.stdout.contains("\nrust: *.rs\n") && types.stdout.ends_with("zzz: *.z\n"));
}

#[test]
fn gnu_name_rules_choose_files() {
    let folder = empty_files("a.c a.h d/b.c d/e/c.c skipped.c");
    folder.write(".ignore", "skipped.c\n");
    check_listed(
        &folder,
        &[
            ("--include *.c", "a.c d/b.c d/e/c.c"),
            ("--exclude *.c", "a.h"),
            ("--include *.c --exclude b.*", "a.c d/e/c.c"),
            ("--exclude *.c --include b.*", "a.h d/b.c"),
            ("--exclude-dir e/", "a.c a.h d/b.c"),
            ("--include b.c a.c d/b.c", "d/b.c"),
            ("--exclude-dir d d a.h", "a.h"),
        ],
    );
}

#[test]
fn sizes_and_links_choose_files() {
    let folder = Folder::new(&[("big", "x".repeat(1025)), ("d/small", "x".repeat(1024))]);
    symlink("d", folder.path("link")).unwrap();
    check_listed(
        &folder,
        &[
            ("--max-filesize 1K", "d/small"),
            ("--follow", "big d/small link/small"),
            ("-R", "big d/small link/small"),
            ("--dereference-recursive --no-follow", "big d/small"),
            ("link", "link/small"),
        ],
    );
}

#[test]
fn files_can_be_sorted() {
    let folder = empty_files("a b c");
    for (name, age) in [("a", 2), ("b", 3), ("c", 1)] {
        let file = File::options().write(true).open(folder.path(name)).unwrap();
        file.set_modified(SystemTime::now() - Duration::from_secs(100 * age)).unwrap();
    }
    check_listed(
        &folder,
        &[
            ("--sortr path", "c b a"),
            ("--sort modified", "b a c"),
            ("--sortr modified", "c a b"),
            ("--sortr path --sort-files", "a b c"),
            ("--sortr path --no-sort-files b c a", "b c a"),
        ],
    );
}

#[test]
fn named_files_keep_their_order_on_any_number_of_threads() {
    // The early files are the long ones, so that they finish last and the others must wait or park.
    let content = |n: usize| format!("{n}\n").repeat(200_000 / (n * n + 1));
    let folder = Folder::new(&[("d/x", "0\n")]);
    let names: Vec<String> = (0..60).map(|n| format!("f{}", n * 7 % 60)).collect();
    names.iter().enumerate().for_each(|(n, name)| folder.write(name, content(n)));
    let expected = (0..60).map(content).collect::<String>() + "0\n" + &content(59);
    for threads in ["-j1", "--threads 2", "-j8"] {
        let run = folder.run(&format!("{threads} -h . {} d {}", names.join(" "), names[59]));
        assert!(run.stdout == expected, "{threads}");
    }
}

#[test]
fn standard_input_is_searched_if_it_has_data() {
    let folder = Folder::new(&[("t", "oak\n")]);
    let piped = |arguments| Run::from(feed(&mut folder.command(arguments), b"cloak\n")).stdout;
    assert_eq!(piped("oak"), "cloak\n");
    assert_eq!(piped("oak t -"), "t:oak\n<stdin>:cloak\n");
    assert_eq!(piped("-r oak"), "t:oak\n");
    assert_eq!(piped("--recursive -c oak -"), "1\n");
    folder.check(&[("oak", "t:oak\n"), ("oak .", "./t:oak\n")]);
    folder.check_errors(&[("-g none oak", "no file was searched")]);
}

#[test]
fn globs_to_exclude_can_come_from_a_file() {
    let folder = Folder::new(&[("d/a.c", "oak\n"), ("d/b.o", "oak\n"), ("globs", "*.o\r\n\nx\n")]);
    folder.check(&[
        ("--exclude-from globs -l oak d", "d/a.c\n"),
        ("--exclude-from globs oak d/b.o", ""),
        ("--exclude-from globs --include b.* --sort path -l oak d", "d/a.c\nd/b.o\n"),
    ]);
    folder.check_errors(&[("--exclude-from missing oak", "missing: No such file")]);
}

#[test]
fn debug_says_why_each_file_is_skipped() {
    let names = [".hidden", "a.log", "b.py", "c.o", "d/e/f", "kept", "skip/g"];
    let folder = Folder::new(&names.map(|name| (name, "oak\n")));
    folder.write(".ignore", "*.log\n");
    folder.write("binary", "oak\0");
    folder.write("large", "oak\n".repeat(1000));
    let flags = "-T py --exclude '*.o' --exclude-dir skip -d2 --max-filesize 2K";
    let run = folder.shell(&format!(
        r#"ln -s kept link; mkfifo pipe; "$0" grep --debug {flags} -l oak . > out; cat out"#
    ));
    assert_eq!(run.stdout, "./kept\n");
    for (name, reason) in [
        (".hidden", "Hidden"),
        ("a.log", "*.log"),
        ("b.py", "py"),
        ("c.o", "--exclude"),
        ("d/e", "--max-depth"),
        ("skip", "--exclude-dir"),
        ("binary", "NUL"),
        ("large", "4000 bytes"),
        ("link", "--follow"),
        ("pipe", "not a regular file"),
        ("out", "the output"),
    ] {
        let start = format!("nerode: DEBUG|ignoring ./{name}: ");
        let said = run.stderr.lines().find_map(|line| line.strip_prefix(&start));
        assert!(said.is_some_and(|said| said.contains(reason)), "{name}: {}", run.stderr);
    }
}
