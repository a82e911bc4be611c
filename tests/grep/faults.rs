//! What goes wrong in use: missing files, closed pipes, full disks, files that change, huge lines.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{BufRead, BufReader, Read, Write};
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::symlink;
use std::process::Stdio;

use crate::support::{Folder, Run};

#[test]
fn an_unreadable_file_is_reported_and_the_search_goes_on() {
    let folder = Folder::new(&[("t", "oak\n")]);
    let run = folder.run("--no-messages --messages oak missing t");
    assert_eq!((run.status, &*run.stdout), (2, "t:oak\n"));
    assert!(run.stderr.starts_with("nerode: missing: No such file"));
    let silent = Run { status: 2, stdout: "t:oak\n".into(), stderr: String::new() };
    assert_eq!(folder.run("-s oak missing t"), silent);
    assert_eq!(folder.run("-q oak missing t").status, 0);
}

#[test]
fn a_closed_pipe_ends_an_endless_search_quietly() {
    let run =
        Folder::new(&[("t", "")]).shell(r#"{ yes 2>&- | "$0" grep y; echo $? >&2; } | head -1"#);
    assert_eq!((&*run.stdout, &*run.stderr), ("y\n", "0\n"));
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_is_an_error() {
    let folder = Folder::new(&[("small", "oak\n".into()), ("large", "oak\n".repeat(1 << 20))]);
    for arguments in ["oak small", "oak large", "-c oak", "--files", "--type-list", "--help"] {
        let full = File::options().write(true).open("/dev/full").unwrap();
        let run = Run::from(folder.command(arguments).stdout(full).output().unwrap());
        assert!(run.status == 2 && run.stderr.contains("No space left"), "{arguments}: {run:?}");
    }
}

#[test]
fn a_loop_of_links_is_reported() {
    let folder = Folder::new(&[("d/t", "oak\n")]);
    symlink("..", folder.path("d/up")).unwrap();
    let run = folder.run("--follow oak");
    assert!(run.status == 2 && run.stdout == "d/t:oak\n" && run.stderr.contains("loop"), "{run:?}");
}

#[test]
fn a_link_to_above_the_searched_folder_is_followed_once() {
    let folder = Folder::new(&[("t", "oak\n"), ("d/other", "")]);
    symlink("..", folder.path("d/up")).unwrap();
    for order in ["-j1", "-j2", "--sort path"] {
        assert_eq!(folder.run(&format!("--follow {order} oak d")).stdout, "d/up/t:oak\n");
    }
}

#[test]
fn a_file_may_shrink_while_it_is_read() {
    for threads in ["-j1", "-j4"] {
        let folder = Folder::new(&[("t", "oak and elm\n".repeat(2 << 20))]);
        let mut child = folder.command(&format!("{threads} oak t")).spawn().unwrap();
        // It cannot get far ahead of a pipe that we do not read.
        child.stdout.as_mut().unwrap().read_exact(&mut [0; 12 << 15]).unwrap();
        File::options().write(true).open(folder.path("t")).unwrap().set_len(12).unwrap();
        let run = Run::from(child.wait_with_output().unwrap());
        assert_eq!((run.status, &*run.stderr), (0, ""));
        assert!(
            run.stdout.len() < 12 << 20 && run.stdout.lines().all(|line| line.starts_with("oak"))
        );
    }
}

#[test]
fn the_output_is_not_searched_without_end() {
    let lines = "oak\n".repeat(500_000);
    for (arguments, copies) in [("-h oak", 2), ("-h oak t out", 3), ("-j1 oak out", 2)] {
        let folder = Folder::new(&[("t", &lines), ("out", &lines)]);
        assert_eq!(
            folder.shell(&format!(r#"ulimit -f 40000; "$0" grep {arguments} >> out"#)).status,
            0
        );
        assert!(
            fs::read_to_string(folder.path("out")).unwrap() == lines.repeat(copies),
            "{arguments}"
        );
    }
}

#[test]
#[cfg(target_os = "linux")]
fn invalid_utf8_in_text_and_names_passes_through() {
    let folder = Folder::new(&[("t", "")]);
    folder.write(OsStr::from_bytes(b"n\xFF"), b"\xFEoak\xC3\n");
    assert_eq!(folder.command(r"\boak\b").output().unwrap().stdout, b"n\xFF:\xFEoak\xC3\n");
    assert!(folder.run("--json oak").stdout.contains(r#""path":{"bytes":"bv8="}"#));
    let run = Run::from(folder.command("").arg(OsStr::from_bytes(b"a\xFF")).output().unwrap());
    assert!(run.status == 2 && run.stderr.contains(r"(?-u:\xFF)"), "{run:?}");
}

#[test]
fn lines_from_a_slow_pipe_appear_as_they_come() {
    let folder = Folder::new(&[("t", "a\n")]);
    let mut child = folder
        .command("-h -A1 --no-context-separator a t -")
        .stdin(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let mut lines = BufReader::new(child.stdout.take().unwrap()).lines();
    assert_eq!(lines.next().unwrap().unwrap(), "a");
    for line in ["a", "context", "again"] {
        writeln!(stdin, "{line}").unwrap();
        assert_eq!(lines.next().unwrap().unwrap(), line);
    }
    drop(stdin);
    assert!(child.wait().unwrap().success());
}

/// Runs `nerode grep ARGUMENTS` with its heap and its stacks limited to `mebibytes`.
#[cfg(target_os = "linux")]
fn bytes_printed(folder: &Folder, mebibytes: usize, arguments: &str) -> usize {
    let limit = mebibytes << 10;
    let run = folder.shell(&format!(r#"(ulimit -d {limit}; "$0" grep -j4 {arguments}) | wc -c"#));
    assert_eq!(run.stderr, "", "{arguments}");
    run.stdout.trim().parse().unwrap()
}

#[test]
#[cfg(target_os = "linux")]
fn a_line_of_200_mb_is_held_about_once() {
    let folder = Folder::new(&[("t", "x".repeat(200_000_000) + "oak\nelm\n")]);
    assert_eq!(bytes_printed(&folder, 64 + 400, "-n oak t"), 200_000_006);
    assert_eq!(bytes_printed(&folder, 64 + 400, "-hob oak t t t t"), 4 * "200000000:oak\n".len());
}

#[test]
#[cfg(target_os = "linux")]
fn memory_does_not_grow_with_the_input_or_the_output() {
    let line = format!("oak{}\n", " ".repeat(996));
    let folder = Folder::new(&[("t", line.repeat(40_000)), ("short", "x".repeat(100_000))]);
    assert_eq!(bytes_printed(&folder, 64, "-h oak t t t t"), 160_000_000);
    let template = "y".repeat(1_000);
    assert_eq!(bytes_printed(&folder, 64, &format!("--replace {template} x short")), 100_000_001);
    folder.write("breaks", "\n".repeat(12_000_000));
    assert_eq!(bytes_printed(&folder, 64, "-o ^ breaks"), 12_000_000);
    File::create(folder.path("zeros")).unwrap().set_len(100 << 20).unwrap();
    assert_eq!(bytes_printed(&folder, 64, "-c oak zeros"), 2);
}
