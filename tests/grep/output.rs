//! The flags that say what is printed.

use serde_json::{Value, json};

use crate::support::Folder;

fn folder() -> Folder {
    Folder::new(&[
        ("a", "oak\nelm\nash\nfir\nyew\n  oak, oak\n"),
        ("b", "elm\noak"),
        ("d/e", "fir\n"),
    ])
}

#[test]
fn fields_stand_before_a_line() {
    folder().check(&[
        ("-n elm a", "2:elm\n"),
        ("--line-number -N elm a", "elm\n"),
        ("--column --no-line-number lm a", "2:elm\n"),
        ("--column lm a", "2:2:elm\n"),
        ("--column --no-column lm a", "elm\n"),
        ("-b elm a", "4:elm\n"),
        ("--byte-offset -o lm a", "5:lm\n"),
        ("-b --no-byte-offset elm a", "elm\n"),
        ("-H elm a", "a:elm\n"),
        ("elm b a", "b:elm\na:elm\n"),
        ("-h elm b a", "elm\nelm\n"),
        ("--with-filename --no-filename elm a", "elm\n"),
        ("--heading elm a b", "a\nelm\n\nb\nelm\n"),
        ("--heading --no-heading oak b", "oak\n"),
        ("-0n elm a b", "a\x002:elm\nb\x001:elm\n"),
        ("--null -l elm a b", "a\0b\0"),
        ("--vimgrep oak a", "a:1:1:oak\na:6:3:  oak, oak\na:6:8:  oak, oak\n"),
        ("--path-separator + fir d", "d+e:fir\n"),
        ("-nA1 --field-match-separator = --field-context-separator \\t elm b", "1=elm\n2\toak\n"),
    ]);
}

#[test]
fn a_line_can_be_cut_or_rewritten() {
    folder().check(&[
        ("--only-matching o.k a", "oak\noak\noak\n"),
        ("--trim , a", "oak, oak\n"),
        ("--trim --no-trim , a", "  oak, oak\n"),
        ("--replace [$0] oak a", "[oak]\n  [oak], [oak]\n"),
        ("--replace $2${first}$$$9$ (?<first>e)(l) b", "le$$m\n"),
        ("-o --replace $1$2 -e (e)lm -e (o)ak b", "e\no\n"),
        ("-M4 oak a", "oak\n[Omitted long matching line]\n"),
        ("--max-columns 4 --column , a", "6:6:[Omitted long line with 1 matches]\n"),
        ("-M4 --max-columns-preview , a", "  oa [... omitted end of long line]\n"),
        ("-M4 --max-columns-preview --no-max-columns-preview -M0 , a", "  oak, oak\n"),
    ]);
}

#[test]
fn a_line_too_long_to_rewrite_in_memory_comes_out_the_same() {
    let folder = Folder::new(&[("t", format!("<{}>\n", "ab-ab".repeat(5_000)))]);
    let template = format!("{}$1", "x".repeat(200));
    for flags in ["", "-ob", "--column -p", "-po --column"] {
        // A limit on the length needs the whole line, so it takes the other way.
        let run = |limit| folder.run(&format!("{flags} {limit} --replace {template} a(b) t"));
        let streamed = run("");
        assert!(streamed.stdout.len() > 2_000_000 && streamed == run("-M 99999999"), "{flags}");
    }
}

#[test]
fn context_surrounds_selected_lines() {
    folder().check(&[
        ("-nA1 oak a", "1:oak\n2-elm\n--\n6:  oak, oak\n"),
        ("--after-context 1 --before-context 2 ash a", "oak\nelm\nash\nfir\n"),
        ("-B1 elm a b", "a-oak\na:elm\n--\nb:elm\n"),
        ("-C1 ash a", "elm\nash\nfir\n"),
        ("-A0 --context 1 ash a", "elm\nash\n"),
        ("-1 ash a", "elm\nash\nfir\n"),
        ("-n10 elm b", "1:elm\n2-oak\n"),
        ("-A1 --context-separator .. oak a", "oak\nelm\n..\n  oak, oak\n"),
        ("-A1 --no-context-separator oak a", "oak\nelm\n  oak, oak\n"),
        ("-n --passthru oak b", "1-elm\n2:oak\n"),
    ]);
}

#[test]
fn colour_is_ripgreps() {
    let [reset, red] = ["\x1b[0m", "\x1b[0m\x1b[1m\x1b[31m"];
    let pretty = format!("{reset}\x1b[35mb{reset}\n{reset}\x1b[32m1{reset}:e{red}lm{reset}\n");
    folder().check(&[
        ("--color always l|m b", &format!("e{red}lm{reset}\n")),
        ("--color auto l b", "elm\n"),
        ("--pretty -H lm b", &pretty),
        ("-p --color never lm b", "1:elm\n"),
        ("-pN --colors match:none --colors match:bg:blue l b", "e\x1b[0m\x1b[44ml\x1b[0mm\n"),
    ]);
}

#[test]
fn summaries_count_and_list() {
    let folder = folder();
    folder.check(&[
        ("-c oak a", "2\n"),
        ("--count oak d/e a", "d/e:0\na:2\n"),
        ("-c --sort path oak", "a:2\nb:1\n"),
        ("-c --sort path --include-zero oak", "a:2\nb:1\nd/e:0\n"),
        ("-c --no-include-zero oak d/e a", "a:2\n"),
        ("-vc oak a", "4\n"),
        ("--count-matches oak a", "3\n"),
        ("-co oak a", "3\n"),
        ("--files-with-matches oak b d/e a", "b\na\n"),
        ("-L oak a d", "d/e\n"),
        ("--files-without-match oak a", ""),
        ("--quiet pine a", ""),
        ("--line-buffered --no-line-buffered --block-buffered --no-block-buffered elm a", "elm\n"),
    ]);
    let outcome = |arguments| Some(folder.run(arguments)).map(|run| (run.status, run.stdout));
    assert_eq!(outcome("-c pine a"), Some((1, "0\n".into())));
    assert_eq!(outcome("-q oak a"), Some((0, String::new())));
}

#[test]
fn stats_add_up() {
    let folder = folder();
    let expected = "\n4 matches\n3 matched lines\n2 files contained matches\n3 files searched\n\
                    25 bytes printed\n42 bytes searched\n";
    assert!(folder.run("--stats oak").stdout.contains(expected));
    folder.check(&[("--stats --no-stats --json --no-json oak b", "oak\n")]);
}

#[test]
fn json_is_ripgreps() {
    let folder = Folder::new(&[("t", b"\"oak\"\n\xFF\n")]);
    let stdout = folder.run("--json -A1 --replace x oak t").stdout;
    let messages: Vec<Value> = stdout.lines().map(|line| line.parse().unwrap()).collect();
    let kinds: Vec<&Value> = messages.iter().map(|message| &message["type"]).collect();
    assert_eq!(kinds, ["begin", "match", "context", "end", "summary"]);
    let found =
        json!({"match": {"text": "oak"}, "replacement": {"text": "x"}, "start": 1, "end": 4});
    let expected = json!({
        "path": {"text": "t"},
        "lines": {"text": "\"oak\"\n"},
        "line_number": 1,
        "absolute_offset": 0,
        "submatches": [found],
    });
    assert_eq!(messages[1]["data"], expected);
    assert_eq!(messages[2]["data"]["lines"], json!({"bytes": "/wo="}));
    assert_eq!(messages[4]["data"]["stats"]["bytes_searched"], 8);
}

#[test]
fn with_no_line_allowed_only_named_files_are_counted() {
    let folder = Folder::new(&[("t", "oak\n"), ("d/u", "oak\n")]);
    assert_eq!(folder.run("-c -m0 --include-zero oak t d").stdout, "t:0\n");
}

#[test]
fn paths_can_be_links() {
    let folder = Folder::new(&[("a \x1Bé", "elm\nan oak\n")]);
    folder.script(".host", "echo ' far '");
    let root = folder.path("").canonicalize().unwrap();
    let link = |place: &str, text: &str| {
        format!("\x1B]8;;x://far{}/a%20%1Bé{place}\x1B\\{text}\x1B]8;;\x1B\\", root.display())
    };
    let run = |place: &str, flags: &str| {
        let links =
            format!("--hostname-bin ./.host --hyperlink-format x://{{host}}{{path}}{place}");
        let plain = "--colors path:none --colors line:none --colors match:none";
        folder
            .run(&format!("--color always {plain} {links} {flags} oak"))
            .stdout
            .replace("\x1B[0m", "")
    };
    let name = "a \x1Bé";
    assert_eq!(run("", "-l"), link("", name) + "\n");
    assert_eq!(run("{{}}", "-c"), link("{}", name) + ":1\n");
    assert_eq!(run("", "-n --heading"), link("", name) + "\n2:an oak\n");
    assert_eq!(
        run(":{line}:{column}", "--column"),
        link(":2:4", &format!("{name}:2:4")) + ":an oak\n"
    );
    assert_eq!(
        run("#{line}", "-n --heading"),
        link("#1", name) + "\n" + &link("#2", "2") + ":an oak\n"
    );
    assert_eq!(run("", "-l --color never"), format!("{name}\n"));
    folder.check_errors(&[
        ("--hyperlink-format emacs oak", "not one of default, none"),
        ("--hyperlink-format x:{path}{file} oak", "`file` is not one of"),
        ("--hyperlink-format x:{path oak", "a brace has no partner"),
        ("--hyperlink-format x:{path}{column} oak", "without {line}"),
        ("--hyperlink-format {path}:1 oak", "does not start with a scheme"),
    ]);
}
