//! grep's own walker of folders must choose the files that the `ignore` crate's does.

use std::collections::BTreeSet;
use std::os::unix::fs::symlink;

use fastrand::Rng;

use crate::support::{Folder, Run};

/// No tree here is this deep, and any depth leaves the walk to the crate.
const BY_THE_CRATE: &str = "--max-depth 99";

const FOLDERS: [&str; 5] = ["a", "b", "B", ".h", "d.rs"];
const FILES: [&str; 8] = ["x", "X", "y.rs", "z.py", ".x", ".y.rs", ".z.", "ax"];

const FLAGS: [&str; 18] = [
    "--hidden",
    "--no-ignore",
    "--no-ignore-dot",
    "--no-ignore-exclude",
    "--no-ignore-global",
    "--no-ignore-parent",
    "--no-ignore-vcs",
    "--no-require-git",
    "--no-ignore-files",
    "--ignore-file-case-insensitive",
    "--ignore-file first",
    "--ignore-file second",
    "-g *.rs",
    "-g !b",
    "-g a/**",
    "-t rust",
    "-T py",
    "--exclude x --exclude-dir B",
];

fn rules(rng: &mut Rng) -> String {
    let rule = |_| {
        let [folder, other] = [(); 2].map(|()| rng.choice(FOLDERS).unwrap());
        let file = rng.choice(FILES).unwrap();
        let glob = match rng.u8(..60) {
            0 => "[z-a]".into(),
            1..20 => file.into(),
            20..28 => format!("/{file}"),
            28..40 => format!("{folder}/{file}"),
            40..45 => format!("/{folder}/{other}/*"),
            45..49 => format!("{folder}/"),
            49..54 => format!("**/{folder}/{file}"),
            _ => rng.choice(["*.rs", ".*", "*x"]).unwrap().into(),
        };
        format!("{}{glob}\n", if rng.u8(..3) == 0 { "!" } else { "" })
    };
    (0..4).map(rule).collect()
}

/// Fills the folder `at`, and adds it and those in it to `all`.
fn grow(tree: &Folder, at: &str, rng: &mut Rng, all: &mut Vec<String>) {
    all.push(at.into());
    tree.write(format!("{at}/kept"), "");
    for file in FILES.iter().filter(|_| rng.bool()) {
        tree.write(format!("{at}/{file}"), "");
    }
    for file in [".rgignore", ".ignore", ".gitignore", ".gitignore"] {
        if rng.u8(..4) == 0 {
            tree.write(format!("{at}/{file}"), rules(rng));
        }
    }
    let worktree = tree.path("main/worktrees/one");
    match rng.u8(..14) {
        0..3 => tree.write(format!("{at}/.git/info/exclude"), rules(rng)),
        3 => tree.write(format!("{at}/.jj/repo"), ""),
        4 => tree.write(format!("{at}/.git"), format!("gitdir: {}\n", worktree.display())),
        5 => tree.write(format!("{at}/.git"), "gitdir: ../modules/none\n"),
        6 => symlink("nowhere", tree.path(format!("{at}/.git"))).unwrap(),
        7 => symlink(".", tree.path(format!("{at}/loop"))).unwrap(),
        8 => symlink("kept", tree.path(format!("{at}/link"))).unwrap(),
        _ => {}
    }
    for folder in FOLDERS {
        if rng.usize(..at.len() + 1) < 2 && at.len() < 8 {
            grow(tree, &format!("{at}/{folder}"), rng, all);
        }
    }
}

/// Its status, its files in order, and its messages, which threads may or may not repeat.
fn settled(run: &Run) -> (i32, Vec<&str>, BTreeSet<&str>) {
    let mut files: Vec<&str> = run.stdout.lines().collect();
    files.sort_unstable();
    let messages = run.stderr.lines().map(|line| line.trim_start_matches("nerode: "));
    (run.status, files, messages.collect())
}

#[test]
fn both_walkers_choose_the_same_files() {
    let (mut rng, mut listed, mut warned) = (Rng::with_seed(1), 0, 0);
    for _ in 0..40 {
        let tree = Folder::new(&[("main/worktrees/one/commondir", "../..\n")]);
        for file in ["first", "second", "main/info/exclude", ".config/git/ignore"] {
            tree.write(file, rules(&mut rng));
        }
        let mut folders = Vec::new();
        grow(&tree, "a", &mut rng, &mut folders);
        symlink(rng.choice(&folders).unwrap(), tree.path("link")).unwrap();
        for _ in 0..15 {
            let flags = FLAGS.iter().filter(|_| rng.u8(..10) == 0);
            let mut words: Vec<String> = flags.map(|flag| flag.to_string()).collect();
            for _ in 0..rng.usize(..3) {
                let folder = rng.choice(&folders).unwrap();
                words.push(match rng.u8(..8) {
                    0 => tree.path(folder).display().to_string(),
                    1 => format!("./{folder}/"),
                    2 => format!("{folder}/.."),
                    3 => rng.choice([".", "./", "link"]).unwrap().into(),
                    _ => folder.clone(),
                });
            }
            let (words, threads) = (words.join(" "), rng.usize(1..5));
            let expected = tree.run(&format!("--files -j2 {BY_THE_CRATE} {words}"));
            let found = tree.run(&format!("--files -j{threads} {words}"));
            assert_eq!(settled(&found), settled(&expected), "{words}");
            listed += expected.stdout.lines().count();
            warned += usize::from(!expected.stderr.is_empty());
        }
    }
    assert!(listed > 5_000 && warned > 20, "{listed} files and {warned} warnings");
}

#[test]
fn one_thread_keeps_the_order_and_many_search_each_file_once() {
    let tree = Folder::new(&[("top", "top\n")]);
    for number in 0..1_500 {
        let path = format!("{}/{}/{number}", number % 3, "deep/".repeat(number % 2 * number % 7));
        tree.write(path, format!("{number}\n"));
    }
    let expected = tree.run(&format!("-j1 {BY_THE_CRATE} ."));
    assert_eq!(expected.stdout.lines().count(), 1_501);
    assert_eq!(tree.run("-j1 ."), expected);
    for threads in [2, 7, 40] {
        assert_eq!(settled(&tree.run(&format!("-j{threads} ."))), settled(&expected));
    }
}

#[test]
fn a_deep_tree_takes_few_descriptors() {
    let tree = Folder::new(&[(&*format!("{}file", "d/".repeat(200)), "found\n")]);
    let run = tree.shell(r#"ulimit -n 20 && "$0" grep -j2 --no-filename found ."#);
    assert_eq!(run, Run { status: 0, stdout: "found\n".into(), stderr: String::new() });
}
