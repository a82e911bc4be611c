import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { EXAMPLES } from "../site/examples.js";
import { follow, nerode, open, settled, strings, texts } from "./support.js";

const { raw } = String;
const WAYS = ["whole", "search", "spans", "groups"];

/** Checks the verdict and the witnesses on the page against `nerode equiv`, and gives the verdict. */
async function check(page, values) {
  await follow(page, values);
  const flags = ["as", "alphabet", "left-syntax", "right-syntax", "left-flags", "right-flags"];
  const args = flags.filter((name) => values[name]).map((name) => `--${name}=${values[name]}`);
  const expected = JSON.parse(nerode(["equiv", "--json", ...args, "--", values.left, values.right]));
  const witnesses = [expected.only_left, expected.only_right, expected.both, expected.text];
  const shown = await strings(page, "#verdict");
  assert.deepEqual(
    [(await page.textContent("#verdict h2")).toLowerCase(), expected.text == null ? shown : shown.slice(0, 1)],
    [expected.relation, witnesses.filter((witness) => witness != null)],
    JSON.stringify(values),
  );
  return expected.relation;
}

test("each way to compare gives the command's verdict and witnesses", async (t) => {
  const page = await open(t);
  const pairs = [
    ...Object.values(EXAMPLES.compare).filter(({ left }) => !left.includes("{100}")),
    { left: "^[a-z]+$", "left-syntax": "python", right: raw`^[a-z]+\Z`, "right-syntax": "python" },
    { left: "a", right: "b" },
    { left: "", right: raw`\s?` },
    { left: "(?:(?!ab)[ab])*", right: "b*a*" },
    { left: "k", "left-flags": "i", right: "[kK]" },
    { left: "/^😀$/u", "left-syntax": "javascript", right: raw`^\p{So}$`, "right-syntax": "pcre" },
    { left: raw`\(a\|b\)\{2\}`, "left-syntax": "posix-basic", right: "(a|b){2}", "right-syntax": "posix-extended" },
    { left: "~(.*aa.*)", "left-syntax": "boolean", right: "(a+λ)(b+ba)*", "right-syntax": "textbook", alphabet: "ab" },
  ];
  const seen = new Set();
  for (const pair of pairs) {
    for (const as of WAYS) seen.add(await check(page, { ...pair, as }));
  }
  assert.deepEqual([...seen].sort(), ["different", "disjoint", "equal", "overlap", "subset", "superset"]);
  assert.equal(await check(page, EXAMPLES.compare["Two DFAs of 2¹⁰¹ states"]), "equal");
});

test("real pairs get the command's verdicts", { skip: !process.env.NERODE_SHARED && "NERODE_SHARED is not set" }, async (t) => {
  const page = await open(t);
  const lines = readFileSync(`${process.env.NERODE_SHARED}/cases/relations.jsonl`, "utf8").trim().split("\n");
  for (const { left, right, relation } of lines.filter((_, n) => n % 16 === 0).map((line) => JSON.parse(line))) {
    assert.equal(await check(page, { left, right }), relation);
  }
});

test("it opens on an example, and answers as one types", async (t) => {
  const page = await open(t);
  assert.equal(await page.textContent("#verdict h2"), "Superset");
  await page.selectOption("#compare .examples", "The order of branches");
  await page.waitForFunction(() => [...document.querySelectorAll(".ways i")].every((i) => i.textContent));
  assert.deepEqual(await texts(page, ".ways i"), ["equal", "equal", "different", "different"]);
  assert.deepEqual(await texts(page, "#verdict mark"), ["in", "int"]);

  await page.check("[value=whole]");
  await page.locator("#right").press("End");
  await page.locator("#right").pressSequentially(raw`|\n \x{200B}`);
  await settled(page);
  assert.deepEqual(await texts(page, "#verdict h2, #verdict .unseen"), ["Subset", "\\n", "U+200B"]);
  assert.match(await page.textContent("#verdict p"), /The right accepts every string that the left does/);
  await page.click("#swap");
  await settled(page);
  assert.equal(await page.getAttribute(".venn", "aria-label"), "Diagram: superset");
});

test("a long witness is shown by its ends", async (t) => {
  const page = await open(t, { left: "a{5000}b", right: "" });
  assert.match((await texts(page, "#verdict .string"))[0], /^a{200} … 4,601 characters … a{199}b$/);
});

test("a mistake is marked where it is", async (t) => {
  const page = await open(t, { left: "a", right: "😀é[z-a]" });
  assert.deepEqual(await texts(page, "#compare .mistake"), ["z-a"]);
  assert.notEqual(await page.textContent("#right-problem"), "");
  assert.equal(await page.textContent("#verdict"), "");
  await follow(page, { left: "a", "left-flags": "iq", right: "a" });
  assert.match(await page.textContent("#left-problem"), /no flag q/);
  assert.deepEqual(await page.$$eval("[aria-invalid=true]", (all) => all.map(({ name }) => name)), ["left-flags"]);
  await follow(page, { left: `${"(".repeat(240)}a${")*".repeat(240)}`, right: "(".repeat(100_000) });
  assert.notEqual((await texts(page, "#compare .problem")).join(""), "");
});

test("a hard pair leaves the page free, and the next key cancels it", async (t) => {
  const page = await open(t, { left: "a", right: "b" });
  await page.waitForFunction(() => [...document.querySelectorAll(".ways i")].every((i) => i.textContent));
  const [worker] = page.workers();
  const closed = new Promise((resolve) => worker.once("close", resolve));
  await page.evaluate(() => {
    location.hash = new URLSearchParams({ left: "[ab]*a[ab]{40}(?:a|b)", right: "(?=(?:.*a.{25})*$)[ab]*b[ab]{39}", as: "spans" });
  });
  // The page goes on drawing frames while the engine works.
  await page.waitForSelector("#verdict[aria-busy=true]");
  await page.evaluate(async () => {
    for (let frame = 0; frame < 10; frame++) await new Promise(requestAnimationFrame);
  });
  assert.equal(await page.getAttribute("#verdict", "aria-busy"), "true");
  await page.fill("#right", "c");
  await closed;
  await settled(page);
  assert.equal(await page.textContent("#verdict h2"), "Different");
});
