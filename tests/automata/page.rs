//! The HTML page, in a real browser: `chromium` on the `PATH`, or the program in `NERODE_BROWSER`.

use std::io::ErrorKind;
use std::process::Command;

use nerode::automata::{ExplainOptions, Format};
use serde_json::{Value, json};

use crate::escaping::{NAMES, SYMBOLS, awkward};
use crate::support::{ENDS_IN_AB, nerode, skip};

/// Does what `ACTIONS` says, and notes what the page shows after each action.
const DRIVER: &str = r##"<script type="module">
const texts = (root, selector) => [...root.querySelectorAll(selector)].map(e => e.textContent);
const seen = ACTIONS.map(([id, word]) => {
  const control = document.getElementById(id);
  if (word === null) { control.click(); }
  else { control.value = word; control.dispatchEvent(new Event("input")); }
  const figures = [...document.querySelectorAll("figure")];
  const lit = e => getComputedStyle(e.querySelector("rect")).fill !== "rgb(255, 255, 255)";
  const isInView = frame => [...frame.querySelectorAll(".state.active")].some(state => {
    const [box, view] = [state, frame].map(e => e.getBoundingClientRect());
    return view.left <= box.left && box.right <= view.right
      && view.top <= box.top && box.bottom <= view.bottom;
  });
  return {
    lit: figures.map(f => [...f.querySelectorAll("g.state")].filter(lit).map(e => e.textContent)),
    rows: texts(figures.at(-1), "tr.active th"),
    working: [...document.querySelectorAll("div[data-automaton]")]
      .map(table => [...table.querySelectorAll(".active")].map(e => (e.cells?.[0] ?? e).textContent)),
    inView: [...document.querySelectorAll(".diagram")].every(isInView),
    scrolled: document.querySelector(".diagram").scrollLeft > 0,
    arrows: texts(figures.at(-1), ".move.active"),
    status: texts(document, "#status")[0],
    title: texts(document, "h1")[0],
    strays: document.querySelectorAll("b, img, link, [src], [href]").length,
  };
});
document.body.textContent = "@" + encodeURIComponent(JSON.stringify(seen)) + "@";
</script>"##;

/// What `page` shows after each of `actions`: a control's id, and a word to type or `None` to click.
fn browse(page: &str, actions: &[(&str, Option<&str>)]) -> Option<Vec<Value>> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("page.html");
    let driver = DRIVER.replace("ACTIONS", &json!(actions).to_string().replace('<', r"\u003C"));
    std::fs::write(&path, page.replace("</body>", &format!("{driver}</body>"))).unwrap();

    let chosen = std::env::var_os("NERODE_BROWSER");
    let mut browser = Command::new(chosen.as_deref().unwrap_or("chromium".as_ref()));
    browser.args(["--headless", "--disable-gpu", "--disable-quic", "--no-first-run", "--dump-dom"]);
    browser.args([
        "--disable-background-networking",
        "--disable-component-update",
        "--disable-sync",
    ]);
    browser.arg(format!("--user-data-dir={}", folder.path().join("profile").display()));
    // As root, Chromium does not start with its sandbox.
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&path.metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    let output = match browser.arg(&path).output() {
        Err(error) if error.kind() == ErrorKind::NotFound && chosen.is_none() => {
            skip("there is no chromium on the PATH");
            return None;
        }
        output => output.unwrap(),
    };
    let dom = String::from_utf8(output.stdout).unwrap();
    let notes = dom.rsplit('@').nth(1).expect("the driver ran");
    let mut parts = notes.split('%');
    let mut bytes = parts.next().unwrap().as_bytes().to_vec();
    for (code, rest) in parts.map(|part| part.split_at(2)) {
        bytes.push(u8::from_str_radix(code, 16).unwrap());
        bytes.extend(rest.bytes());
    }
    Some(serde_json::from_slice(&bytes).unwrap())
}

#[test]
fn a_word_is_stepped_through_every_automaton() {
    let page = nerode(&["explain", "--html", "-a", "-"], ENDS_IN_AB).ok();
    let (word, click) = (|word| ("word", Some(word)), |id| (id, None));
    let actions =
        [word("aab"), click("step"), click("run"), click("back"), word("ac"), click("run")];
    let Some(seen) = browse(&page, &actions) else { return };
    let after_a = json!([["q0", "q1"], ["{q0,q1}"], ["S1"], ["{q0,q1}"]]);
    assert_eq!(seen[0]["lit"], json!([["q0"], ["{q0}"], ["S0"], ["{q0}"]]));
    assert_eq!((&seen[1]["lit"], &seen[1]["arrows"]), (&after_a, &json!(["a"])));
    assert_eq!(seen[0]["status"], "Press Enter for each step.");
    assert_eq!(seen[1]["status"], "1 of 3 read.");
    assert_eq!(seen[2]["rows"], json!(["*{q0,q2}"]));
    assert_eq!(seen[2]["status"], "3 of 3 read. The word is accepted.");
    assert_eq!(seen[3]["lit"], after_a);
    assert_eq!(seen[5]["lit"], json!([[], [], [], []]));
    assert_eq!(seen[5]["status"], "2 of 2 read. The word is rejected: “c” is not in the alphabet.");
}

#[test]
fn the_empty_word_is_typed_as_for_accepts() {
    let actions = [("reset", None), ("step", None), ("word", Some("ε"))];
    for (syntax, last) in
        [("textbook", "The empty word is accepted."), ("standard", "Press Enter for each step.")]
    {
        let page = nerode(&["explain", "--html", "--syntax", syntax, "a*"], "").ok();
        let Some(seen) = browse(&page, &actions) else { return };
        let expected =
            ["Type a word, then press Enter for each step.", "The empty word is accepted.", last];
        assert!(seen.iter().map(|shown| &shown["status"]).eq(expected.iter()), "{seen:?}");
    }
}

#[test]
fn each_row_that_stands_for_the_state_lights_up() {
    // After `a` it is in `q` and `r`, and the unreachable set `{q}` has that closure.
    let nfa = "TT a λ\n→p q -\nq - r\n*r - -";
    for (method, minimising) in [
        ("hopcroft", json!(["{S1}"])),
        ("moore", json!(["{S1}", "{S1}", "{S1}"])),
        ("pairs", json!(["S1", "S1"])),
    ] {
        let page = nerode(&["explain", "--html", "--powerset", "--method", method, "-a", "-"], nfa);
        let Some(seen) = browse(&page.ok(), &[("word", Some("a")), ("step", None)]) else { return };
        assert_eq!(seen[1]["working"], json!([["q", "r"], ["*{q}"], minimising]), "{method}");
    }
}

#[test]
fn a_wide_diagram_follows_the_state() {
    let page = nerode(&["explain", "--html", "--syntax", "textbook", "a^{40}"], "").ok();
    let word = "a".repeat(40);
    let actions = [("word", Some(&*word)), ("run", None), ("back", None), ("reset", None)];
    let Some(seen) = browse(&page, &actions) else { return };
    assert!(seen.iter().all(|shown| shown["inView"] == true), "{seen:?}");
    assert!(seen.iter().map(|shown| &shown["scrolled"]).eq([false, true, true, false].iter()));
}

#[test]
fn names_and_symbols_stay_text() {
    let title = "</title><b>&lt;";
    let page = awkward().explain(ExplainOptions::default()).unwrap().to_html(title);
    let word = SYMBOLS[..4].concat();
    let actions: Vec<_> = [("word", Some(&*word))].into_iter().chain([("step", None); 4]).collect();
    let Some(seen) = browse(&page, &actions) else { return };
    assert_eq!(seen.len(), NAMES.len());
    for (shown, name) in seen.iter().zip(NAMES) {
        assert_eq!(shown["lit"][0], json!([name]));
        assert_eq!((&shown["strays"], &shown["title"]), (&json!(0), &json!(title)));
    }
}

#[test]
fn a_diagram_that_is_too_large_is_left_out_with_a_remark() {
    let long = nerode::Automaton::from_pattern("a{400}").unwrap();
    let error = long.render(Format::Svg).unwrap_err().to_string();
    let page = long.explain(ExplainOptions::default()).unwrap().to_html("");
    assert!(page.contains(&error) && !page.contains("<svg"));
}
