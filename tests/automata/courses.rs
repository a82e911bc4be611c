//! Tables as course notes and tutorials write them: worded heads, more columns, markup and prose.

use nerode::Automaton;

use crate::support::{assert_language, nerode, nerode_in, read, squeezed};

/// The words over `0` and `1` that end in `01`, as `show` prints them.
const ENDS_IN_01: &str = "state 0 1\n→q0 {q0,q1} q0\nq1 - q2\n*q2 - -\n";

/// Checks that `table` is [`ENDS_IN_01`], and gets no warning.
#[track_caller]
fn check(table: &str, flags: &[&str]) {
    let run = nerode(&[&["show", "--stage", "nfa", "-a", "-"], flags].concat(), table);
    assert_eq!((&*squeezed(&run.out), &*run.err), (ENDS_IN_01, ""), "{table}");
}

/// `rows` in Markdown, with tabs, as CSV, and lined up with spaces.
fn layouts(rows: &[Vec<&str>]) -> [String; 4] {
    let join = |before: &str, between: &str, after: &str, quote: &str| -> String {
        let cell = |cell: &&str| format!("{quote}{cell}{quote}");
        let cells = |row: &Vec<&str>| row.iter().map(cell).collect::<Vec<_>>().join(between);
        rows.iter().map(|row| format!("{before}{}{after}\n", cells(row))).collect()
    };
    [
        join("| ", " | ", " |", ""),
        join("", "\t", "", ""),
        join("", ",", "", "\""),
        join("", "   ", "", ""),
    ]
}

fn rows(header: [&str; 3]) -> Vec<Vec<&str>> {
    [header, ["→q0", "{q0, q1}", "q0"], ["q1", "ε", "q2"], ["*q2", "∅", "-"]].map(Vec::from).into()
}

#[test]
fn a_head_may_have_words_around_its_symbol() {
    for head in [
        "Input #",
        "input = #",
        "Input: '#'",
        "On input #",
        "Next State for Input #",
        "Next state (x=#)",
        "δ(q, #)",
        "δ(q,#)",
        r"$\delta(q, #)$",
        "Entrada `#`",
        "#-transition",
        "**#**",
    ] {
        let heads = ["0", "1"].map(|symbol| head.replace('#', symbol));
        for corner in ["Present State", "δ(q, a)"] {
            for table in layouts(&rows([corner, &heads[0], &heads[1]])) {
                assert_language(&read(&table), "[01]*01");
            }
        }
    }
    for header in ["State Input 0 Input 1", "q δ(q, 0) δ(q, 1)", "Input 0  Input 1"] {
        check(&ENDS_IN_01.replace("state 0 1", header), &[]);
    }
    check("state,δ(q,0),δ(q,1)\n→q0,{q0,q1},q0\nq1,,q2\n*q2,,", &[]);
    assert_language(
        &read("| | Input * | Input = | ε-moves |\n| →p | p | q | q |\n| *q | | | |"),
        r"\**=?",
    );
}

#[test]
fn a_column_may_mark_states_or_hold_remarks() {
    for (is_marked, column) in [
        (false, ["Accepting", "no", "no", "yes"]),
        (false, ["Final?", "No", "No", "**Yes** (has q2)"]),
        (false, ["Is final state", "0", "0", "1"]),
        (false, ["Accept", "", "", "✓"]),
        (false, ["State type", "Start, not accepting", "Non-accepting", "Accepting (r = 0)"]),
        (true, ["Accepting", "false", "false", "true"]),
        (true, ["Start", "yes", "no", "no"]),
        (true, ["Remarks", "nothing seen yet", "", "done: it ends in 01"]),
        (true, ["ε-closure", "{q0}", "{q1}", "{q2}"]),
    ] {
        for place in [1, 3].into_iter().filter(|&place| place == 3 || !column.contains(&"")) {
            let mut rows = rows(["State", "0", "1"]);
            rows[3][0] = if is_marked { "*q2" } else { "q2" };
            rows.iter_mut().zip(column).for_each(|(row, cell)| row.insert(place, cell));
            layouts(&rows).iter().for_each(|table| check(table, &[]));
        }
    }
    check("State 0 1 Remarks\n→q0 {q0,q1} q0 not yet\nq1 - q2\n*q2 - - done, at last", &[]);
    check(
        "| | 0 | 1 | Note |\n| q0 (start) | q0,q1 | q0 | r = 0 |\n| q1 | | q2 | |\n| *q2 | | | is final |",
        &[],
    );
    assert_language(&read("| | a | Note |\n| *p | | |\n| q0 (start) | p | r = 0 |"), "a");
    let run = nerode(&["show", "-a", "-"], "state,a,Suffix seen\n→*p,p,any a");
    assert!(run.status == 0 && run.err.contains("`Suffix seen` names no states"), "{run:?}");
}

#[test]
fn cells_may_have_markup() {
    for table in [
        r"| $\delta$ | $0$ | $1$ |
          |:-:|:-:|:-:|
          | $\rightarrow q_0$ | $\{q_0, q_1\}$ | $\\{q_{0}\\}$ |
          | $q_1$ | $\emptyset$ | $q_2^*$ |
          | $\ast\,q_2$ | $\varnothing$ | $\epsilon$ |",
        r"| | 0 | 1 |
          | \(q_0\) (start) | `q0`, q₁ | __q0__ |
          | _q1_ | &empty; | q<sub>2</sub> |
          | ***q2** | none | &mdash; |",
        "| | 0 | 1 |\n| &rarr; **q0** | {q_0, q_1} | q0 |\n| *q1* | | q2 |\n| q2 (accept) | | |",
        r"\begin{tabular}{|c||c|c|} \hline
          % state & symbols \\
          \textbf{State} & 0 & 1 \\ \hline\hline
          $\to q_0$ & $\{q_0,q_1\}$ & $q_0$ \\
          $q_1$ & $\phi$ & $q_2$ \\ \cline{1-3}
          $*\mathbf{q}_{\text{2}}$ & -- & \\ \hline
          \end{tabular}",
        r"$$\begin{array}{r|cc} & 0 & 1 \\ \hline \to q_0 & \{q_0,q_1\} & q_0 \\
          q_1 & \emptyset & q_2 \\ * \, q_2 & \emptyset & \emptyset \end{array}$$",
    ] {
        check(table, &[]);
    }
    assert_language(
        &read(
            r"| | $ | * | _ | \w |
                            | →*p | p | p | p | - |",
        ),
        "[$*_]*",
    );
}

#[test]
fn what_we_printed_has_no_markup() {
    let names = ["$p$", "_q_", "r (start)", "ε", r"\to"];
    let table = "state  a\n→$p$  _q_\n_q_  \"r (start)\"\n\"r (start)\"  ε\nε  \\to\n*\\to  -\n";
    assert!(read(table).states().eq(names));
    assert_language(&read(table), "aaaa");
}

#[test]
fn flags_name_the_states_that_prose_gives() {
    let bare = ENDS_IN_01.replace(['→', '*'], "");
    let flags = ["--start", "q0", "--final", "q2"];
    check(&bare, &flags);
    check(&format!("Q = {{q0, q1, q2}}\n{bare}\nStart state: q0\nF = {{q2}}\n"), &flags);
    let markdown = "L = {w | w ends in 01}\n\n| | 0 | 1 |\n|-|-|-|\n| q0 | q0,q1 | q0 |\n\
                    | q1 | | q2 |\n| q2 | | |\n\nWe begin in q0, and accept in q2.\n";
    check(markdown, &flags);
    check("state 0 1\nq0 {q0,q1} q0\n→*q1 - q2\nq2 - -", &flags);

    let regex =
        |flags: &[&str]| nerode(&[&["show", "--format=regex", "-a", "-"], flags].concat(), &bare);
    for finals in [&["--final=q1,q2"][..], &["--final={q1, q2}"], &["--final=q1", "--final=q2"]] {
        assert_eq!(regex(&[&["--start=q1"], finals].concat()).ok(), "1?\n");
    }
    regex(&[]).fails(&["line 2: there is no start state", "--start can name one"]);
    assert!(regex(&["--start=q0"]).err.contains("--final can name one"));
    regex(&["--start=q0", "--final=q2,q9"]).fails(&["--final names `q9`, but there is no such"]);
    nerode(&["show", "a", "--start", "q0"], "").fails(&["give one with -a"]);
}

#[test]
fn of_several_files_only_those_without_marks_take_the_flags() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("solution"), "TT a\n→q0 q1\n*q1 -").unwrap();
    let args = ["equiv", "-a", "-", "-a", "solution", "--start", "q1", "--final", "q0"];
    assert!(nerode_in(folder.path(), &args, "TT a\nq0 -\nq1 q0").ok().starts_with("equal"));
}

#[test]
fn what_is_unclear_is_refused() {
    for (table, message) in [
        ("state,a,not a\n→*p,p,p", "line 1: `not a` is not a symbol"),
        ("state,a,digit\n→*p,p,p\nq,p,oops", "line 1: `digit` is not a symbol"),
        ("state,a,Input a\n→*p,p,p", "line 1: the column `Input a` is listed twice"),
        ("state,a,Accepting\n→p,p,maybe", "line 2: `maybe` is not yes or no"),
        ("state,a,Accepting\n→*p,p,no", "line 2: the mark of `→*p` contradicts the `no`"),
        ("state a Remarks\n→*p p p two targets", "line 2: the row of `p` is too long"),
        ("state a b Accepting\n→p p yes", "line 2: unknown target: the state `yes`"),
    ] {
        let error = table.parse::<Automaton>().expect_err(table).to_string();
        assert!(error.starts_with(message), "{error}\nfor\n{table}");
    }
}
