// The page as a whole: its link, its size, and its use by keyboard and on a phone.

import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { EXAMPLES } from "../site/examples.js";
import { BUILT, blank, follow, open, settled, strings, texts } from "./support.js";

test("it downloads under 1 MB", (t) => {
  const size = readdirSync(BUILT).reduce((sum, name) => sum + gzipSync(readFileSync(join(BUILT, name))).length, 0);
  t.diagnostic(`${size} bytes with gzip`);
  assert.ok(size < 1_000_000, `${size}`);
});

test("a link restores every tab", async (t) => {
  const page = await open(t);
  await page.fill("#left", "a+ &#%é\n");
  await page.fill("#right", "");
  await page.selectOption("[name=left-syntax]", "pcre");
  await page.fill("[name=left-flags]", "i");
  await page.check("[value=groups]");
  await page.click("#tab-try");
  await page.fill("#text", "2024-01-02");
  await page.click("#tab-learn");
  await page.selectOption("#learn .examples", "A DFA with twin states");
  await settled(page);
  await page.fill("#word", "aab");
  await page.click("#step");

  const state = async (each) => [
    await each.$$eval("[name], #word", (all) => all.map(({ value, checked }) => [value, checked])),
    await texts(each, "[aria-selected=true], #status, .state.active"),
  ];
  const copy = await blank(t);
  await copy.goto(page.url());
  await settled(copy);
  assert.deepEqual(await state(copy), await state(page));
  assert.equal(await copy.textContent("#status"), "1 of 3 read.");
  assert.equal(new URL(page.url()).search, "");
});

test("text from a link stays text", async (t) => {
  const text = `</textarea><img src=x onerror=alert(1)><b>"'&amp;`;
  const literal = text.replace(/[()]/g, "\\$&");
  const page = await open(t, { left: literal, right: "x", "left-syntax": text, as: text, tab: text });
  assert.equal((await strings(page, "#verdict"))[0], text);
  await follow(page, { pattern: literal, text });
  assert.deepEqual(await texts(page, "#try .copy mark"), [text]);
  const states = [{ name: text, start: true, accepting: true, moves: [{ on: "<", to: text }] }];
  await follow(page, { source: JSON.stringify({ states }), "source-syntax": "file", word: text, read: "1" });
  assert.equal((await texts(page, ".steps tbody th"))[0], `→*${text}`);
  await page.fill("[name=start]", `x${text}`);
  await settled(page);
  assert.match(await page.textContent("#source-problem"), /<img src=x/);
  assert.equal(await page.locator("main img, main b:not(.ways *)").count(), 0);
});

test("it works by keyboard alone", async (t) => {
  const page = await open(t);
  const focused = () => page.evaluate(() => document.activeElement.name || document.activeElement.id);
  const tabTo = async (name) => {
    for (let presses = 0; (await focused()) !== name; presses++) {
      assert.ok(presses < 20, `Tab does not reach ${name}`);
      await page.keyboard.press("Tab");
    }
  };
  await tabTo("left");
  await page.keyboard.press("ControlOrMeta+A");
  await page.keyboard.type("[0-9]{5}");
  await tabTo("as");
  await page.keyboard.press("ArrowLeft");
  await settled(page);
  assert.equal(await page.textContent("#verdict h2"), "Equal");
  await tabTo("tab-compare");
  await page.keyboard.press("End");
  await settled(page);
  await tabTo("run");
  await page.keyboard.press("Enter");
  assert.match(await page.textContent("#status"), /accepted/);
});

test("at a phone's width nothing sticks out, and diagrams follow the word", async (t) => {
  const page = await open(t, {}, { viewport: { width: 340, height: 640 } });
  const long = { left: "a".repeat(300), right: "b" };
  for (const values of [long, ...Object.values(EXAMPLES).map((examples) => Object.values(examples)[0])]) {
    await follow(page, values);
    assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 340, page.url());
  }
  await page.click("#run");
  const inView = await page.$$eval(".diagram", (frames) =>
    frames.filter((frame) => frame.clientWidth > 0).map((frame) =>
      [...frame.querySelectorAll(".state.active")].some((state) => {
        const { left, right } = state.getBoundingClientRect();
        return left >= 0 && right <= 340;
      }),
    ),
  );
  assert.deepEqual(inView, [true, true, true]);
});
