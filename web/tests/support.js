// Serves the built playground under a path of its own, opens it in Chromium, and runs the command.
//
// NERODE_BROWSER names another browser than `chromium`, and NERODE_BIN another binary.

import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { basename, delimiter, extname, join } from "node:path";
import { after, before } from "node:test";
import { fileURLToPath } from "node:url";
import { chromium } from "playwright-core";

const target = fileURLToPath(new URL("../../target", import.meta.url));
export const BUILT = join(target, "playground");

/** The page must work under any path, on a host that knows no type for WebAssembly. */
const PATH = "/some/where/";
const TYPES = { ".html": "text/html", ".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml" };

const server = createServer((request, response) => {
  const name = request.url === PATH ? "index.html" : basename(request.url);
  const isThere = request.url.startsWith(PATH) && existsSync(join(BUILT, name));
  response.writeHead(isThere ? 200 : 404, { "content-type": TYPES[extname(name)] ?? "application/octet-stream" });
  response.end(isThere ? readFileSync(join(BUILT, name)) : "");
});
let browser;

before(async () => {
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.NERODE_BROWSER ?? onPath.find(existsSync);
  assert.ok(executablePath, "there is no chromium on the PATH");
  browser = await chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
});

after(async () => {
  await browser?.close();
  server.close();
});

/** A blank page, which fails its test if it logs an error or asks for anything from elsewhere. */
export async function blank(test, options = {}) {
  const context = await browser.newContext(options);
  const page = await context.newPage();
  const faults = [];
  page.setDefaultTimeout(30_000);
  page.on("pageerror", (error) => faults.push(error.message));
  page.on("console", (message) => message.type() === "error" && faults.push(message.text()));
  context.on("request", (request) => request.url().startsWith(address()) || faults.push(request.url()));
  test.after(async () => {
    await context.close();
    assert.deepEqual(faults, []);
  });
  return page;
}

const address = () => `http://127.0.0.1:${server.address().port}${PATH}`;

/** The playground, opened by a link with these values. */
export async function open(test, values = {}, options = {}) {
  const page = await blank(test, options);
  await page.goto(`${address()}#${new URLSearchParams(values)}`);
  await settled(page);
  return page;
}

/** Follows a link to the same page. */
export async function follow(page, values) {
  await page.evaluate(
    (fragment) =>
      new Promise((resolve) => {
        history.replaceState(null, "", "#");
        addEventListener("hashchange", resolve, { once: true });
        location.hash = fragment;
      }),
    `${new URLSearchParams(values)}`,
  );
  await settled(page);
}

/** Waits until the tab on show has all its answers. */
export async function settled(page) {
  await page.waitForFunction(() => {
    const panel = document.querySelector("[role=tabpanel]:not([hidden])");
    return panel?.querySelector("[aria-busy=false]") && !panel.querySelector("[aria-busy=true]");
  });
}

/** The strings that are shown under `selector`, with their unseen characters read back. */
export function strings(page, selector) {
  return page.$$eval(`${selector} .string bdi`, (all) => {
    const names = { space: " ", "\\n": "\n", "\\r": "\r", "\\t": "\t" };
    const read = (node) => {
      if (node.nodeType === Node.TEXT_NODE) return node.data;
      if (!node.matches(".unseen")) return [...node.childNodes].map(read).join("");
      return names[node.textContent] ?? String.fromCodePoint(Number.parseInt(node.textContent.slice(2), 16));
    };
    return all.map(read);
  });
}

export const texts = (page, selector) => page.locator(selector).allTextContents();

/** What the command prints. */
export function nerode(args, input = "") {
  const run = spawnSync(process.env.NERODE_BIN ?? join(target, "debug/nerode"), args, { input, encoding: "utf8" });
  assert.ifError(run.error);
  assert.notEqual(run.stdout, "", run.stderr);
  return run.stdout;
}
