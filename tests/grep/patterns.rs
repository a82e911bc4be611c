//! The flags that say which lines are selected.

use crate::support::{Folder, Run, feed};

fn folder() -> Folder {
    Folder::new(&[
        ("t", "oak\nOak tree\ncloak\nelm.\nélan\n"),
        ("dos", "oak\r\nelm\r\n"),
        ("nul", "oak\nelm\0ash\0"),
        ("two.pat", "cloak\nelm\n"),
        ("saved.pat", "\u{FEFF}cloak\r\nelm"),
        ("bad.pat", "oak\nel(m\n"),
        ("none.pat", ""),
    ])
}

#[test]
fn patterns_come_from_arguments_and_files() {
    folder().check(&[
        ("oak t", "oak\ncloak\n"),
        ("ash t", ""),
        ("-e tree --regexp elm t", "Oak tree\nelm.\n"),
        ("-e -x t", ""),
        ("-- ^o t", "oak\n"),
        ("-f two.pat t", "cloak\nelm.\n"),
        ("--file saved.pat -e tree t", "Oak tree\ncloak\nelm.\n"),
        ("-f none.pat t", ""),
        ("-vcf none.pat t", "5\n"),
    ]);
    let run = Run::from(feed(&mut folder().command("-f - t"), b"tree\n"));
    assert_eq!(run.stdout, "Oak tree\n");
}

#[test]
fn a_line_of_a_pattern_file_may_hold_any_character() {
    let folder =
        Folder::new(&[("t", "a\0b\nc\rd\nc\ne\r\ne\n"), ("nul", "a\0b\n"), ("cr", "c\rd")]);
    folder.write("crs", "e\r\r\n");
    folder.write("latin", b"a\ncaf\xE9\n");
    folder.write("wide", b"\xFF\xFEc\0\r\0d\0\r\0\n\0");
    folder.check(&[
        ("-aFf nul t", "a\0b\n"),
        ("-af nul t", "a\0b\n"),
        ("-cFf nul t", "1\n"),
        ("-aFf cr t", "c\rd\n"),
        ("-aFf crs t", "e\r\n"),
        ("-aFf wide t", "c\rd\n"),
    ]);
    folder.check_errors(&[("-f latin t", "latin:2: this is not UTF-8")]);
}

#[test]
fn a_file_can_be_left_after_its_first_run_of_lines() {
    let folder = Folder::new(&[("t", "x\na1\na2\ny\nz\na3\n")]);
    folder.write("long", format!("{}x\na\n", "a\n".repeat(1 << 20)));
    folder.check(&[
        ("--stop-on-nonmatch a t", "a1\na2\n"),
        ("--stop-on-nonmatch -C2 a t", "x\na1\na2\ny\n"),
        ("--stop-on-nonmatch -v a t", "x\n"),
        ("--stop-on-nonmatch -c a t long", "t:2\nlong:1048576\n"),
        ("--stop-on-nonmatch -U a t", "a1\na2\na3\n"),
    ]);
    folder.check_errors(&[(r"-U --stop-on-nonmatch a\n t", "-U lets a match cross lines")]);
}

#[test]
fn flags_change_what_a_pattern_means() {
    folder().check(&[
        ("-F . t", "elm.\n"),
        ("--fixed-strings --no-fixed-strings ^o t", "oak\n"),
        ("-F -E ^o t", "oak\n"),
        ("--extended-regexp c.o t", "cloak\n"),
        ("-i OAK t", "oak\nOak tree\ncloak\n"),
        ("--ignore-case ÉLAN t", "élan\n"),
        ("-S ^oak t", "oak\nOak tree\n"),
        ("--smart-case Oak t", "Oak tree\n"),
        ("-i --case-sensitive Oak t", "Oak tree\n"),
        ("-w oak t", "oak\n"),
        ("--word-regexp lan t", ""),
        ("-x oak|elm t", "oak\n"),
        ("-w --line-regexp Oak t", ""),
        ("-v ak t", "elm.\nélan\n"),
        ("--invert-match --no-invert-match tree t", "Oak tree\n"),
        ("--no-unicode -w lan t", "élan\n"),
        ("--no-unicode --unicode -w lan t", ""),
        ("--no-pcre2-unicode -w lan t", "élan\n"),
        ("--no-pcre2-unicode --pcre2-unicode -w lan t", ""),
        ("--basic-regexp -E ^(o) t", "oak\n"),
        ("--flags ix ^OAK$#word t", "oak\n"),
        (r"\Acloak\z t", "cloak\n"),
        (r"k\sO t", ""),
        ("--auto-hybrid-regex --no-auto-hybrid-regex --no-pcre2 t.e+ t", "Oak tree\n"),
        ("--engine auto --no-config --regex-size-limit 1M --dfa-size-limit 0 t.e+ t", "Oak tree\n"),
    ]);
}

#[test]
fn max_count_stops_a_file() {
    folder().check(&[
        ("-m1 ak t t", "t:oak\nt:oak\n"),
        ("--max-count 2 -c ak t", "2\n"),
        ("-m0 ak t", ""),
        ("-vm1 ak t", "elm.\n"),
        ("-nm1 -A2 oak t", "1:oak\n2-Oak tree\n3:cloak\n"),
        ("-nm1 --passthru oak t", "1:oak\n2-Oak tree\n3-cloak\n4-elm.\n5-élan\n"),
    ]);
}

#[test]
fn and_and_not_narrow_the_lines() {
    folder().check(&[
        ("ak --and ^c t", "cloak\n"),
        ("ak --not ^c --not tree t", "oak\n"),
        ("-i oak --and TREE --and . t", "Oak tree\n"),
        ("-o ak --and tree t", "ak\n"),
        ("-c ak --not tree t", "2\n"),
        ("-v ak --and o t", "Oak tree\nelm.\nélan\n"),
        (r"-U k\n. --not tree t", "cloak\nelm.\n"),
        (r"-U --replace <$1> k\n(.) --not tree t", "cloa<e>lm.\n"),
    ]);
}

#[test]
fn matches_cross_lines_only_when_allowed() {
    folder().check(&[
        (r"-Un tree\ncl t", "2:Oak tree\n3:cloak\n"),
        ("--multiline tree.cl t", ""),
        ("-U --multiline-dotall -o tree.cl t", "tree\ncl\n"),
        ("-U --multiline-dotall --no-multiline-dotall tree.cl t", ""),
        (r"-U --no-multiline tree\scl t", ""),
        (r"-Uc k\n t", "2\n"),
        (r"-Uv tree\ncl t", "oak\nelm.\nélan\n"),
        (r"-U --vimgrep k\n\w t", "t:1:3:oak\nt:3:5:cloak\n"),
        (r"-U --replace + \n[cO] t", "oak+ak tree+loak\n"),
    ]);
}

#[test]
fn lines_may_end_in_crlf_or_nul() {
    folder().check(&[
        ("oak$ dos", ""),
        ("--crlf oak$ dos", "oak\r\n"),
        ("--crlf -o e.* dos", "elm\r\n"),
        ("--crlf --no-crlf -x oak dos", ""),
        ("-z elm nul", "oak\nelm\0"),
        ("--null-data -n ^ash nul", "2:ash\0"),
    ]);
}

#[test]
fn the_longest_match_and_boolean_patterns() {
    folder().check(&[
        ("-o cl|cloak t", "cl\n"),
        ("-o --longest cl|cloak t", "cloak\n"),
        ("-o --longest --no-longest cl|cloak t", "cl\n"),
        ("--syntax boolean -x .*ak.*&~(.*tree) t", "oak\ncloak\n"),
        ("--syntax boolean -x ~(.*a.*) t", "elm.\n"),
        (r"--syntax boolean -ow \w+&~(.*ak) t", "tree\nelm\nélan\n"),
        ("--syntax standard oak&oak t", ""),
    ]);
}

#[test]
fn a_bad_pattern_gets_a_caret() {
    folder().check_errors(&[
        ("oa(k t", "unclosed group\n    oa(k\n      ^\n"),
        ("-f bad.pat t", "bad.pat:2: unclosed group\n    el(m\n      ^\n"),
        ("oak --not [ t", "unclosed character class"),
        (r"a\nb t", "-U lets a match cross lines\n    a\\nb\n     ^^\n"),
        (r"\x00 t", "-a searches binary files as text"),
        ("--regex-size-limit 1K (a.){999} t", "--regex-size-limit raises it"),
        ("--syntax boolean --replace $1 ~(a) t", "there is no group $1"),
        ("-f missing.pat t", "missing.pat: No such file"),
        ("", "grep needs a pattern"),
    ]);
}

#[test]
fn a_bad_flag_is_named() {
    folder().check_errors(&[
        ("--ignore-cas a", "did you mean --ignore-case?"),
        ("-Y a", "there is no flag -Y"),
        ("-A x a", "--after-context: `x` is not a count"),
        ("a -m", "missing argument"),
        ("--engine re2 a", "not one of default, pcre2, auto"),
        ("--count=1 a", "unexpected argument"),
        ("-t nonesuch a", "unrecognized file type"),
        ("-g [ a", "error parsing glob"),
        ("--encoding nonesuch a", "not an encoding"),
        ("--colors match:fg:nonesuch a", "nonesuch"),
        ("--max-filesize 1Q a", "not a size"),
    ]);
}

#[test]
fn long_lists_of_patterns_work() {
    let folder = Folder::new(&[("t", "w17x\nw50000x\nid999-42\nid1000-42\n")]);
    folder.write("strings", (0..50_000).map(|n| format!("w{n}x\n")).collect::<String>());
    folder.write("patterns", (0..1_000).map(|n| format!("id{n}-\\d+\n")).collect::<String>());
    folder.check(&[
        ("-Ff strings t", "w17x\n"),
        ("-iwof strings t", "w17x\n"),
        ("-f patterns t", "id999-42\n"),
    ]);
}
