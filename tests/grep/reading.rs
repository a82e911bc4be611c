//! How a file's bytes become text: binary files, encodings, archives and preprocessors.

use std::io::Write;

use flate2::write::GzEncoder;

use crate::support::{Folder, Run, feed};

const NOTICE: &str = "binary file matches (found \"\\0\" byte around offset 7)\n";

#[test]
fn binary_files_are_skipped_unless_named() {
    Folder::new(&[("b", "elm\noak\0ash\n")]).check(&[
        ("oak", ""),
        ("oak b", NOTICE),
        ("-B1 oak b", NOTICE),
        ("fir b", ""),
        ("-c oak b", "1\n"),
        ("-h --binary oak", NOTICE),
        ("-huuu oak", NOTICE),
        ("--binary --no-binary oak", ""),
        ("-a oak", "b:oak\0ash\n"),
        ("--text --no-text oak b", NOTICE),
        ("-I oak b", ""),
        ("--skip-binary -L oak b", "b\n"),
        ("-h --binary-files binary oak", NOTICE),
        ("--binary-files=text oak b", "oak\0ash\n"),
        ("--binary-files=without-match oak b", ""),
        ("--mmap ^ash b", ""),
        ("--no-mmap ^ash b", NOTICE),
    ]);
}

#[test]
fn a_late_nul_ends_the_search_with_a_warning() {
    let folder = Folder::new(&[("b", format!("oak\n{}\0oak\n", "elm\n".repeat(20_000)))]);
    let place = "(found \"\\0\" byte around offset 80004)\n";
    folder.check(&[
        ("oak", &format!("b:oak\nb: WARNING: stopped searching binary file after match {place}")),
        ("oak b", &format!("oak\nbinary file matches {place}")),
        ("-c oak", ""),
        ("-A1 oak b", &format!("oak\nelm\n--\nbinary file matches {place}")),
    ]);
}

#[test]
fn text_is_decoded_by_its_mark_or_by_the_flag() {
    let utf16 =
        |bytes: fn(u16) -> [u8; 2]| "\u{FEFF}café\n".encode_utf16().flat_map(bytes).collect();
    let files: [(&str, Vec<u8>); 4] = [
        ("le", utf16(u16::to_le_bytes)),
        ("be", utf16(u16::to_be_bytes)),
        ("marked", "\u{FEFF}café\n".into()),
        ("latin", b"caf\xE9\n".into()),
    ];
    Folder::new(&files).check(&[
        ("-hb ^café le be marked latin", "0:café\n0:café\n0:café\n"),
        ("--encoding latin1 -h café latin le", "café\ncafé\n"),
        ("--encoding none ^café marked", ""),
        ("--encoding none --no-encoding ^café marked", "café\n"),
    ]);
}

#[test]
fn gzip_files_are_searched_inside() {
    let pack = |text: &str| {
        let mut encoder = GzEncoder::new(Vec::new(), Default::default());
        encoder.write_all(text.repeat(50).as_bytes()).unwrap();
        encoder.finish().unwrap()
    };
    let whole = [pack("oak\n"), pack("elm\n")].concat();
    let folder = Folder::new(&[("t.gz", &whole[..]), ("cut.gz", &whole[..20])]);
    folder.check(&[
        ("--search-zip -nm1 elm t.gz", "51:elm\n"),
        ("--search-zip --no-search-zip ^elm$ t.gz", ""),
    ]);
    folder.check_errors(&[("--search-zip -c oak cut.gz", "cut.gz: ")]);

    for zeros in [1, 512, 100_000] {
        folder.write("padded.gz", [&whole[..], &vec![0; zeros]].concat());
        folder.check(&[
            ("--search-zip -c elm padded.gz", "50\n"),
            (r"--search-zip -U oak\nelm padded.gz", "oak\nelm\n"),
        ]);
    }
    // What was read before a fault is searched, however the file is read.
    for ending in [&b"junk"[..], b"\0\0junk", &whole[..12]] {
        folder.write("bad.gz", [&whole[..], ending].concat());
        for (search, lines) in [("elm", 50), (r"-U oak\nelm", 2), ("-c elm", 0)] {
            let run = folder.run(&format!("--search-zip {search} bad.gz"));
            assert_eq!((run.status, run.stdout.lines().count()), (2, lines), "{run:?}");
        }
    }
}

#[test]
fn other_formats_need_their_program() {
    let folder = Folder::new(&[("t.xz", "oak\n")]);
    let search =
        || Run::from(folder.command("--search-zip . t.xz").env("PATH", ".").output().unwrap());
    let run = search();
    assert!(run.status == 0 && run.stdout == "oak\n" && run.stderr.contains("cannot run xz"));
    folder.shell(r"printf '#!/bin/sh\necho elm; echo cut short >&2; exit 1' > xz; chmod +x xz");
    let run = search();
    assert!(run.status == 2 && run.stdout == "elm\n" && run.stderr.contains("cut short"));
}

#[test]
fn a_preprocessor_stands_in_for_a_file() {
    let folder = Folder::new(&[("a.x", "oak\n"), ("b.y", "oak\n")]);
    folder.script("upper", "tr a-z A-Z");
    folder.script("broken", "echo no luck >&2; exit 3");
    folder.check(&[
        ("--pre ./upper OAK a.x b.y", "a.x:OAK\nb.y:OAK\n"),
        ("--pre ./upper --pre-glob *.x -i oak a.x b.y", "a.x:OAK\nb.y:oak\n"),
        ("--pre ./upper --no-pre OAK a.x", ""),
    ]);
    folder.check_errors(&[
        ("--pre ./broken oak a.x", "a.x: ./broken failed (exit status: 3) no luck"),
        ("--pre ./absent oak a.x", "cannot run ./absent"),
    ]);
}

#[test]
fn a_preprocessor_that_is_left_early_is_waited_for() {
    let folder = Folder::new(&[("t", "")]);
    folder.script("tidy", "trap 'sleep 0.1; echo >> cleaned' EXIT; echo a warning >&2; yes oak");
    folder.script("terse", "yes oak || exit 1");
    folder.script("broken", "echo oak; sleep 0.1; echo no luck >&2; exit 3");
    for (index, (flag, stdout)) in [("-l", "t\n"), ("-m1", "oak\n")].into_iter().enumerate() {
        folder.check(&[(&format!("--pre ./tidy {flag} oak t"), stdout)]);
        assert_eq!(std::fs::read(folder.path("cleaned")).unwrap().len(), index + 1);
        folder.check(&[(&format!("--pre ./terse {flag} oak t"), stdout)]);
        folder.check_errors(&[(&format!("--pre ./broken {flag} oak t"), "status: 3) no luck")]);
    }
}

#[test]
fn standard_input_can_be_given_a_name() {
    let folder = Folder::new(&[("t", "")]);
    assert_eq!(feed(&mut folder.command("--label log -HZ oak"), b"oak\n").stdout, b"log\0oak\n");
}

#[test]
fn no_gap_is_marked_after_a_binary_file_has_been_left() {
    let folder = Folder::new(&[("b", format!("oak\n{}\0oak\n", "elm\n".repeat(20_000)))]);
    for (context, gaps) in [("--passthru", 0), ("-B2", 1)] {
        let stdout = folder.run(&format!("--no-mmap {context} oak b")).stdout;
        assert_eq!(stdout.matches("--\n").count(), gaps, "{context}");
    }
}
