// Answers for JavaScript's `RegExp`, in the protocol that oracle.py describes.

import { createInterface } from "node:readline";
import { createContext, Script } from "node:vm";

// Backtracking takes exponential time on some texts, and only a script can be stopped.
const PATIENCE_MILLISECONDS = 2000;
const search = new Script("texts.map((text) => regex.exec(text))");
const context = createContext({});

function answer(text, found) {
  if (found === null) return null;
  const spans = Array.from(found.indices);
  // Half of a character has no place in UTF-8.
  if (spans.flat().some((at) => !text.slice(0, at).isWellFormed())) return "unknown";
  return spans.map((span) => span?.map((at) => Buffer.byteLength(text.slice(0, at))) ?? null);
}

function reply({ pattern, flags, texts }) {
  try {
    Object.assign(context, { regex: new RegExp(pattern, `${flags}d`), texts });
  } catch (error) {
    return error.message;
  }
  try {
    const matches = search.runInContext(context, { timeout: PATIENCE_MILLISECONDS });
    return matches.map((found, index) => answer(texts[index], found));
  } catch {
    return texts.map(() => "unknown");
  }
}

for await (const line of createInterface({ input: process.stdin })) {
  console.log(JSON.stringify(reply(JSON.parse(line))));
}
