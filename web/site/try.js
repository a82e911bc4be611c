// The Try tab: a pattern and a text in; the matches, examples and translations out.

import { copy, count, html, sentence, string } from "./dom.js";
import { DIALECTS } from "./field.js";
import { Pane } from "./tool.js";

/** @import { Found, Operand, Reply, Shown, Translation } from "./protocol.js" */
/** @import { Form } from "./tool.js" */

/** The number of colours for groups. */
const TINTS = 5;

/** The most matches to list in the table, and the most units of each to show there. */
const MAX_ROWS = 100;
const MAX_CELL = 120;

/** @param {number} group */
const tint = (group) => `group-${(group - 1) % TINTS}`;

/**
 * `text`, with its matches marked. Where groups overlap, the last one shows.
 * @param {string} text
 * @param {Found} found
 */
function marked(text, { matches }) {
  /** The classes of each unit of the text. @type {string[]} */
  const classes = new Array(text.length).fill("");
  const empty = new Set();
  matches.forEach((captures, index) => {
    const match = index % 2 === 0 ? "match" : "match odd";
    captures.forEach((span, group) => {
      if (span) classes.fill(group === 0 ? match : `${match} ${tint(group)}`, ...span);
      if (span && group === 0 && span[0] === span[1]) empty.add(span[0]);
    });
  });
  const nodes = document.createDocumentFragment();
  for (let start = 0, end = 0; start <= text.length; start = end) {
    if (empty.has(start)) nodes.append(html("mark", { class: "match-empty" }));
    do end += 1;
    while (end < text.length && classes[end] === classes[start] && !empty.has(end));
    const part = text.slice(start, end);
    nodes.append(classes[start] ? html("mark", { class: classes[start] }, part) : part);
  }
  return nodes;
}

/**
 * @param {string} text
 * @param {Found} found
 */
function table(text, { names, matches, unseen }) {
  const heads = names.map((name, group) =>
    group === 0 ? html("th", { class: "match" }, "match") : html("th", { class: tint(group) }, name ?? `${group}`),
  );
  const rows = matches.slice(0, MAX_ROWS).map((captures) => {
    const cells = captures.map((span) => {
      if (span === null) return html("td", { class: "quiet" }, "unset");
      const [start, end] = span;
      const shown = text.slice(start, Math.min(end, start + MAX_CELL)).replace(/\p{Surrogate}$/u, "");
      return html("td", {}, string({ text: shown, unseen }), shown.length < end - start && "…");
    });
    return html("tr", {}, html("th", { scope: "row" }, captures[0]?.join("–") ?? ""), ...cells);
  });
  const head = html("thead", {}, html("tr", {}, html("th", {}, "at"), ...heads));
  return html("div", { class: "wide" }, html("table", {}, head, html("tbody", {}, ...rows)));
}

/** @param {Found} found */
function summary({ matches, count: total }) {
  const marks = total > matches.length ? ` The first ${count(matches.length, "is", "are")} marked.` : "";
  const rows = total > MAX_ROWS ? ` The first ${MAX_ROWS} are listed.` : "";
  const text = total === 0 ? "No match." : `${count(total, "match", "matches")}.${marks}${rows}`;
  return html("p", { class: "quiet", role: "status" }, text);
}

/**
 * @param {string} title
 * @param {Shown[]} strings
 * @param {string} none
 */
function list(title, strings, none) {
  const items = strings.map((shown) => html("li", {}, string(shown)));
  const body = items.length > 0 ? html("ul", {}, ...items) : html("p", { class: "quiet" }, none);
  return html("div", {}, html("h2", {}, title), body);
}

/** @param {Reply<Translation>} reply */
function translation(reply) {
  if ("Err" in reply) return [html("div", { class: "quiet" }, ...sentence(reply.Err.cause))];
  const { pattern, fidelity, lost_names: lost } = reply.Ok;
  const button = html("button", { type: "button" }, "Copy");
  button.addEventListener("click", () => copy(button, pattern));
  const notes = [
    fidelity === "spans" && "The same matches, but the groups can differ.",
    fidelity === "search" && "A match in the same texts, but not always the same match.",
    lost.length > 0 && `Without the ${lost.length === 1 ? "name" : "names"} ${lost.join(", ")}.`,
  ];
  const remarks = notes.map((note) => note && html("span", { class: "quiet" }, note));
  return [html("div", {}, html("code", { class: "string" }, pattern), ...remarks), button];
}

/**
 * Sets the tab up, and gives the function that brings it up to date.
 * @param {Form} form
 */
export function tryOut(form) {
  const [patternField, textField] = form.fields;
  const matches = new Pane("#matches", [patternField]);
  const strings = new Pane("#strings", []);
  const translations = new Pane("#translations", []);

  /** @type {(pattern: Operand, text: string) => Promise<void>} */
  const search = async (pattern, text) => {
    if (!matches.turnsTo([pattern, text])) return;
    const reply = await matches.engine.ask("find", { pattern, text });
    if (reply === null) return;
    matches.report("Err" in reply ? reply.Err : null);
    textField.copy.replaceChildren("Ok" in reply ? marked(text, reply.Ok) : text);
    if ("Ok" in reply) matches.show(summary(reply.Ok), ...(reply.Ok.count > 0 ? [table(text, reply.Ok)] : []));
  };

  /** @param {Operand} pattern */
  const exemplify = async (pattern) => {
    const found = strings.turnsTo(pattern) && (await strings.ask("examples", { pattern }));
    if (!found) return;
    const title = found.are_texts ? "Texts in which it finds a match" : "Whole strings that it accepts";
    const accepted = list(title, found.accepted, "There are none.");
    const rejected = list("Near misses that it rejects", found.rejected, "None was found.");
    strings.show(html("div", { class: "lists" }, accepted, rejected));
  };

  /** @param {Operand} pattern */
  const translate = async (pattern) => {
    if (!translations.turnsTo(pattern)) return;
    if (!(pattern.syntax in DIALECTS)) {
      translations.engine.cancel();
      return translations.show();
    }
    const rows = [];
    for (const [to, name] of Object.entries(DIALECTS).filter(([to]) => to !== pattern.syntax)) {
      const reply = await translations.engine.ask("translate", { pattern, to });
      if (reply === null) return;
      if ("Err" in reply && reply.Err.field) return translations.show();
      rows.push(html("dt", {}, name), html("dd", {}, ...translation(reply)));
    }
    const title = html("h2", {}, "In other dialects, each proved");
    translations.show(title, html("dl", { class: "witnesses" }, ...rows));
  };

  return async () => {
    const pattern = patternField.operand;
    await Promise.all([search(pattern, textField.input.value), exemplify(pattern), translate(pattern)]);
  };
}
