// The tabs Try and Learn, and the page of `explain --html`, which shares its code with Learn.

import assert from "node:assert/strict";
import { test } from "node:test";
import { EXAMPLES } from "../site/examples.js";
import { blank, follow, nerode, open, settled, strings, texts } from "./support.js";

const { raw } = String;

test("matches and groups are marked where JavaScript finds them", async (t) => {
  const [source, text] = [raw`(?<=\$)(?<whole>\d+)(?:\.(\d\d))?`, "😀 $4.50, 7 and $2"];
  const expected = [...text.matchAll(new RegExp(source, "gu"))];
  const page = await open(t);
  for (const pattern of [source, `/${source}/gu`]) {
    await follow(page, { pattern, "pattern-syntax": "javascript", text });
    assert.deepEqual(await strings(page, "#matches"), expected.flat().filter(Boolean));
    assert.deepEqual(await texts(page, "#matches tbody th"), expected.map((m) => `${m.index}–${m.index + m[0].length}`));
    assert.deepEqual(await texts(page, "#matches thead th"), ["at", "match", "whole", "2"]);
    assert.deepEqual(await texts(page, "#try .copy mark"), ["4", ".", "50", "2"]);
  }
  await follow(page, { pattern: "x*", text: "axb" });
  assert.deepEqual(await texts(page, "#try .copy mark"), ["", "x", ""]);
  await follow(page, { pattern: "a", text: "a".repeat(20_000) });
  assert.match(await page.textContent("#matches p"), /^20,000 matches/);
});

test("examples and translations are the command's", async (t) => {
  const page = await open(t, { tab: "try" });
  for (const values of Object.values(EXAMPLES.try)) {
    await follow(page, values);
    const operand = [`--syntax=${values["pattern-syntax"]}`, `--flags=${values["pattern-flags"] ?? ""}`, "--", values.pattern];
    assert.match(await page.textContent("#matches p"), /^\d+ match/);
    const areTexts = (await page.textContent(".lists h2")).startsWith("Texts");
    for (const [index, verdict] of ["accepted", "rejected"].entries()) {
      const words = await strings(page, `.lists > :nth-child(${index + 1})`);
      const lines = areTexts
        ? words.map((word) => (new RegExp(values.pattern).test(word) ? "accepted" : "rejected"))
        : nerode(["accepts", ...operand, ...words.filter((word) => !word.includes("\0"))]).trimEnd().split("\n");
      assert.ok(lines.length > 2 && lines.every((line) => line.startsWith(verdict)), `${words} ${lines}`);
    }
    const [standard] = await texts(page, "#translations code.string");
    assert.equal(`${standard}\n`, nerode(["translate", "--to=standard", ...operand]));
    assert.equal(await page.locator("#translations dt").count(), 5);
  }
});

const TABLE = "state 0 1\n→q0 {q0,q1} q0\nq1 - q2\n*q2 - -";

test("Learn has the steps of explain, and runs a word through them", async (t) => {
  const page = await open(t, { source: TABLE, "source-syntax": "file", show: "steps", method: "moore", sets: "all" });
  const own = await blank(t);
  await own.setContent(nerode(["explain", "--html", "--method=moore", "--powerset", "-a", "-"], TABLE));
  assert.deepEqual(await texts(page, ".steps section"), await texts(own, ".steps section"));

  await page.fill("#word", "001");
  for (const lit of [["q0", "q1"], ["q0", "q1"], ["q0", "q2"]]) {
    await page.press("#word", "Enter");
    assert.deepEqual(await texts(page, "[data-automaton='0'] g.state.active"), lit);
  }
  assert.equal(await page.textContent("#status"), "3 of 3 read. The word is accepted.");
  await page.selectOption("[name=show]", "automata");
  await settled(page);
  assert.deepEqual(await texts(page, ".steps h2:visible"), ["The NFA", "The subset construction", "The minimal DFA"]);
  assert.equal(await page.textContent("#status"), "3 of 3 read. The word is accepted.");

  for (const values of Object.values(EXAMPLES.learn)) {
    await follow(page, values);
    await page.click("#run");
    assert.match(await page.textContent("#status"), /accepted/, values.source);
  }
});

test("Learn opens a JFLAP file, and places a mistake in a table", async (t) => {
  const page = await open(t, { tab: "learn" });
  const file = nerode(["show", "--format=jff", "é+"]);
  await page.setInputFiles("#file", { name: "a.jff", mimeType: "text/xml", buffer: Buffer.from(`\uFEFF${file}`, "utf16le") });
  await page.waitForFunction((text) => document.querySelector("#source").value === text, file);
  await settled(page);
  assert.deepEqual(await texts(page, "[data-automaton='0'] .move"), ["é", "é"]);

  await page.setInputFiles("#file", { name: "a.png", mimeType: "image/png", buffer: Buffer.from("PNG image\0") });
  await page.getByText("Cannot open a.png: it is not text.").waitFor();
  await page.fill("#source", TABLE.replace("q1 - q2", "q1 - q7"));
  await settled(page);
  assert.deepEqual(await texts(page, "#learn .mistake"), ["q1 - q7"]);
  await follow(page, { source: "a U b", "source-syntax": "textbook" });
  assert.match(await page.textContent("#explanation .doubt"), /U is read as a letter/);
  await follow(page, { source: "[ab]*a[ab]{20}" });
  assert.match(await page.textContent("#explanation"), /too large/);
});

/** How light the page's background is, and its first lit state's, and their text. */
function shades(page) {
  return page.evaluate(() => {
    const light = (colour) => colour.match(/\d+/g).slice(0, 3).reduce((sum, part) => sum + Number(part), 0) > 384;
    const style = (selector) => getComputedStyle(document.querySelector(selector));
    const colours = [style("body").backgroundColor, style(".state.active rect").fill, style("body").color, style("svg text").color];
    return colours.map((colour) => (light(colour) ? "light" : "dark"));
  });
}

test("the page of explain has a dark theme, and prints whole", async (t) => {
  // The width of A4 within its margins.
  const page = await blank(t, { viewport: { width: 700, height: 1000 }, colorScheme: "dark" });
  await page.setContent(nerode(["explain", "--html", "--method=pairs", "--syntax=textbook", "(a+b)*a(a+b)^4"]));
  const overflows = () => page.$$eval("html, .wide", (all) => all.some((e) => e.scrollWidth > e.clientWidth + 1));
  assert.deepEqual(await shades(page), ["dark", "dark", "light", "light"]);
  assert.ok(await overflows());
  await page.emulateMedia({ media: "print" });
  assert.deepEqual(await shades(page), ["light", "light", "dark", "dark"]);
  assert.ok(!(await overflows()));
});
