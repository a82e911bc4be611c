//! The binary under the name `rg`, and the configuration file of each name.

use crate::support::{Folder, Run};

fn folder() -> Folder {
    let folder =
        Folder::new(&[("d/t", "oak\nOak tree\nelm\n"), ("other/u", "ash\n")]).with_ripgrep();
    std::os::unix::fs::symlink("../other", folder.path("d/link")).unwrap();
    folder
}

#[test]
fn short_flags_have_ripgreps_meaning() {
    let folder = folder();
    folder.write("latin", b"caf\xE9\n");
    assert_eq!(folder.shell("echo fir | gzip > f.gz").status, 0);
    folder.check(&[
        ("ash d", ""),
        ("-L ash d", "d/link/u:ash\n"),
        ("-i -s oak d/t", "oak\n"),
        ("-r X elm d/t", "X\n"),
        ("-I elm d", "elm\n"),
        ("-E latin1 é latin", "café\n"),
        ("-z fir f.gz", "fir\n"),
        ("-0l elm d", "d/t\0"),
    ]);
    assert!(folder.run("-h").stdout.contains("-L, --follow"));
    folder.check_errors(&[
        ("-R a", "rg: unrecognized flag -R"),
        ("-G a", "rg: unrecognized flag -G"),
        ("-Z a", "rg: unrecognized flag -Z"),
        ("-2 a", "rg: unrecognized flag -2"),
        ("-A x a", "rg: error parsing flag --after-context"),
        ("-E nonesuch a", "unknown encoding: nonesuch"),
    ]);
}

#[test]
fn a_count_of_zero_is_not_printed_and_the_last_mode_wins() {
    folder().check(&[
        ("-c ash d/t", ""),
        ("-cm0 --include-zero oak d/t", ""),
        ("--files -l elm d", "d/t\n"),
        ("--files -c elm d", "d/t:1\n"),
        ("--type-list -c elm d", "d/t:1\n"),
        ("-c --files d", "d/t\n"),
    ]);
}

#[test]
fn clients_can_read_the_version_and_the_errors() {
    let folder = folder();
    let brief = folder.run("-V").stdout;
    assert!(brief.starts_with("ripgrep 15.") && brief.contains("nerode"));
    assert_eq!(brief.lines().count(), 1);
    let full = folder.run("--version").stdout;
    assert!(full.starts_with(&brief) && full.contains("features:+pcre2"));
    assert!(folder.run("--pcre2-version").stdout.starts_with("PCRE2 10.42 is available"));

    let stderr = "rg: regex parse error:\n    a(\n     ^\nerror: unclosed group\n".into();
    assert_eq!(folder.run("a("), Run { status: 2, stdout: String::new(), stderr });
    for flag in ["--pcre2", "--engine auto"] {
        let stderr = folder.run(&format!("{flag} a(")).stderr;
        assert!(stderr.starts_with("rg: regex parse error"), "{stderr}");
        assert!(stderr.contains("\nPCRE2: error compiling pattern at offset"), "{stderr}");
    }
    // VS Code passes `--engine auto`, and looks for a line that starts with these words.
    assert!(folder.run("--engine auto a(").stderr.contains("\nregex parse error"));
    folder.check_errors(&[(r"a\n", "rg: the literal"), ("-g none a", "No files were searched")]);
}

#[test]
fn a_copy_is_ripgrep_too() {
    let run = Folder::new(&[("t", "")]).shell(r#"cp "$0" rg && ./rg -V"#);
    assert!(run.stdout.starts_with("ripgrep 15."), "{run:?}");
}

#[test]
fn generate_describes_the_name_in_use() {
    let (ripgrep, nerode) = (folder(), Folder::new(&[("t", "")]));
    assert!(ripgrep.run("--generate man").stdout.contains(".TH RG 1"));
    assert!(ripgrep.run("--generate complete-zsh").stdout.starts_with("#compdef rg\n"));
    assert!(nerode.run("--generate man").stdout.contains(".TH NERODE-GREP 1"));
    assert!(nerode.run("--generate complete-zsh").stdout.starts_with("#compdef nerode\n"));
}

#[test]
fn each_name_reads_its_own_configuration_file() {
    let files = [
        ("t", "oak\nOak tree\n"),
        ("rc", "\u{FEFF}# Either case.\r\n\r\n  -i  \r\n--replace\r\n<$0> x\r\n"),
        ("bad", "--nonesuch\n"),
    ];
    let variables = ["NERODE_CONFIG_PATH", "RIPGREP_CONFIG_PATH"];
    for (own, folder) in
        [Folder::new(&files), Folder::new(&files).with_ripgrep()].iter().enumerate()
    {
        let run = |variable: usize, file: &str, arguments: &str| {
            Run::from(folder.command(arguments).env(variables[variable], file).output().unwrap())
        };
        assert_eq!(run(own, "rc", "oak t").stdout, "<oak> x\n<Oak> x tree\n");
        assert_eq!(run(own, "rc", "--case-sensitive oak t").stdout, "<oak> x\n");
        assert_eq!(run(own, "rc", "--no-config oak t").stdout, "oak\n");
        assert_eq!(run(1 - own, "rc", "oak t").stdout, "oak\n");

        let missing = run(own, "missing", "oak t");
        assert!(missing.status == 0 && missing.stderr.contains(variables[own]), "{missing:?}");
        let bad = run(own, "bad", "oak t");
        assert!(bad.status == 2 && bad.stderr.contains(": bad: "), "{bad:?}");
        assert_eq!(run(own, "bad", "--help").status, 0);
    }
}
