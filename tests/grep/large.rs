//! A large file gives the same bytes however it is cut: on one thread, on many, and by a plain model.

use std::fmt::Write;
use std::fs::File;

use fastrand::Rng;

use crate::support::Folder;

/// A few megabytes, with stretches where `oak` is common or absent, and some lines longer than a
/// thread takes at a time.
fn text(rng: &mut Rng) -> String {
    let mut text = String::new();
    while text.len() < 3 << 20 {
        let (rarity, width) = (rng.choice([1, 3, 50, 9_999]).unwrap(), rng.usize(1..400));
        for _ in 0..rng.usize(..1_500) {
            text += &"x".repeat(rng.usize(..width));
            text += if rng.usize(..rarity) == 0 { " oak oak\n" } else { "\n" };
        }
        if rng.u8(..12) == 0 {
            text += &"y".repeat(rng.usize(..900_000));
        }
    }
    text + rng.choice(["", "oak"]).unwrap()
}

/// What `-nb` prints for `oak`, worked out a line at a time.
fn model(text: &str, invert: bool, before: usize, after: usize) -> String {
    let lines: Vec<&str> = text.lines().collect();
    let selected: Vec<bool> = lines.iter().map(|line| line.contains("oak") != invert).collect();
    let (mut output, mut offset, mut last_shown) = (String::new(), 0, None);
    for (index, line) in lines.iter().enumerate() {
        if selected[index.saturating_sub(after)..lines.len().min(index + before + 1)]
            .contains(&true)
        {
            if last_shown.replace(index).is_some_and(|last| last + 1 < index) && before + after > 0
            {
                output += "--\n";
            }
            let mark = if selected[index] { ':' } else { '-' };
            writeln!(output, "{}{mark}{offset}{mark}{line}", index + 1).unwrap();
        }
        offset += line.len() + 1;
    }
    output
}

#[test]
fn numbers_and_context_agree_with_a_model() {
    let mut rng = Rng::with_seed(1);
    for _ in 0..12 {
        let text = text(&mut rng);
        let folder = Folder::new(&[("t", &text)]);
        let [before, after] = [(); 2].map(|()| rng.choice([0, 0, 1, 3, 700]).unwrap());
        let invert = rng.choice(["", "", "-v"]).unwrap();
        let expected = model(&text, !invert.is_empty(), before, after);
        for threads in [1, 2, 16] {
            let arguments = format!("-j{threads} -nb -B{before} -A{after} {invert} oak t");
            assert!(folder.run(&arguments).stdout == expected, "{arguments}");
        }
        let count = text.lines().filter(|line| line.contains("oak") == invert.is_empty()).count();
        folder.check(&[(&format!("-j4 -c {invert} oak t"), &format!("{count}\n"))]);
    }
}

#[test]
fn all_cores_print_what_one_does() {
    let flags = ["-v", "-c", "-ob", "-n -m9000 -A2", "--count-matches", "--passthru", "-pC1", "-L"];
    let mut rng = Rng::with_seed(2);
    for round in 0..4 * flags.len() {
        let mut bytes = text(&mut rng).into_bytes();
        if round % 5 > 0 {
            let at = rng.usize(1 << 20..bytes.len());
            bytes[at] = 0;
        }
        let mark = rng.choice(["", "", "\u{FEFF}"]).unwrap();
        let folder = Folder::new(&[("t", [mark.as_bytes(), &bytes].concat())]);
        // A file in a folder may be over before other threads join in, but ends at a NUL as this does.
        let place = ["t", ".", "-", "--skip-binary t"][round % 4];
        let arguments = format!("{} oak {place}", flags[round / 4]);
        let run = |threads| {
            let stdin = File::open(folder.path("t")).unwrap();
            folder.command(&format!("-j{threads} {arguments}")).stdin(stdin).output().unwrap()
        };
        let alone = run(1);
        assert!(alone.stderr.is_empty() && alone == run(2) && alone == run(16), "{arguments}");
    }
}

/// No line is as long as this `-M`, but any `-M` makes the printer take one line at a time.
#[test]
fn whole_pages_print_what_single_lines_do() {
    let flags = ["-n", "-v", "-o", "-H", "-0", "--heading", "--column", "--crlf"];
    let contexts = ["", "", "", "-A1", "-B2", "-C3", "-C1 --no-context-separator", "-B900"];
    let mut rng = Rng::with_seed(3);
    for _ in 0..6 {
        let mut bytes = text(&mut rng).into_bytes();
        for _ in 0..rng.choice([0, 0, 1, 2_000]).unwrap() {
            let at = rng.usize(1 << 17..bytes.len());
            bytes[at] = 0;
        }
        let folder = Folder::new(&[("t", bytes)]);
        for _ in 0..16 {
            let mut chosen: Vec<&str> = flags.into_iter().filter(|_| rng.u8(..4) == 0).collect();
            // Under `-z` the file may be one line, which `--vimgrep` would print for every match.
            chosen.extend(rng.choice(["", "", "-z", "--vimgrep"]));
            chosen.extend(rng.choice(contexts));
            let pattern = rng.choice(["oak", "^x{9}", "k?$"]).unwrap();
            let place = rng.choice(["-j1 t", "-j3 t", "-j3 ."]).unwrap();
            let arguments = format!("{} {pattern} {place}", chosen.join(" "));
            let by_line = folder.run(&format!("-M999999999 {arguments}"));
            assert!(folder.run(&arguments) == by_line, "{arguments}");
        }
    }
}

/// No file has as many lines as this `-m`, but any `-m` makes the scan take one line at a time.
#[test]
fn batches_select_what_single_lines_do() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..4 {
        let folder = Folder::new(&[("t", text(&mut rng))]);
        for pattern in ["oak", "x", "^x{9}", "k?$", "^", "x{300}|y"] {
            let flags = rng.choice(["-n", "-nb", "-b", "-nz", "-n --crlf", "-nC1"]).unwrap();
            let arguments = format!("{flags} -j{} {pattern} t", rng.usize(1..3));
            let by_line = folder.run(&format!("-m999999999 {arguments}"));
            assert!(!by_line.stdout.is_empty() && folder.run(&arguments) == by_line, "{arguments}");
        }
    }
}

/// Where lines have many matches, each is searched by itself. Stretches of such lines come and go.
#[test]
fn dense_lines_are_selected_as_the_regex_crate_selects_them() {
    let mut rng = Rng::with_seed(5);
    for _ in 0..12 {
        let mut lines = Vec::<String>::new();
        for _ in 0..60 {
            let letters = rng.choice([&['a', 'b', ' ', 'é'][..], &['a'], &['-'], &[' ']]).unwrap();
            let (count, width) = (rng.usize(..50), rng.choice([1, 4, 30, 150]).unwrap());
            let line = |_| (0..rng.usize(..width)).flat_map(|_| rng.choice(letters)).collect();
            lines.extend((0..count).map::<String, _>(line));
        }
        lines.push(rng.choice(["ab", "-"]).unwrap().into());
        let (end, crlf) = rng.choice([("\n", ""), ("\r\n", "--crlf")]).unwrap();
        let text = lines.join(end) + rng.choice(["", end]).unwrap();
        let folder = Folder::new(&[("t", text)]);
        for pattern in [".", "a", r"\w+", r"\b", r"\B", "a|$", r"^\s*$", "a*", r"(?:\s|b)a"] {
            let (invert, most) = (rng.u8(..3) == 0, rng.choice([usize::MAX, 300]).unwrap());
            let (regex, narrows) = (regex::Regex::new(pattern).unwrap(), rng.u8(..4) == 0);
            let is_match = |line: &str| regex.is_match(line) && !(narrows && line.contains('b'));
            let selected = (1..).zip(&lines).filter(|(_, line)| is_match(line) != invert);
            let expected: Vec<String> =
                selected.take(most).map(|(n, l)| format!("{n}:{l}")).collect();
            let mut flags = vec![crlf, pattern, "t"];
            flags.extend(invert.then_some("-v"));
            flags.extend(narrows.then_some("--not b"));
            flags.extend((most == 300).then_some("-m300"));
            let flags = flags.join(" ");
            let (listed, counted) =
                (folder.run(&format!("-n {flags}")), folder.run(&format!("-c {flags}")));
            assert_eq!(listed.stdout.lines().collect::<Vec<_>>(), expected, "{flags}");
            assert_eq!(counted.stdout.trim_end(), expected.len().to_string(), "{flags}");
        }
    }
}
