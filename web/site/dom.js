// Builds elements. Strings only ever become text nodes here, so a user's text stays text.

/** @import { Shown, Span } from "./protocol.js" */

/** @typedef {Node | string | null | false} Child */

/**
 * @template {Element} Made
 * @param {Made} element
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
function filled(element, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, `${value}`);
  for (const child of children) if (child) element.append(child);
  return element;
}

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function html(tag, attributes = {}, ...children) {
  return filled(document.createElement(tag), attributes, children);
}

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 * @param {Child[]} children
 */
export function svg(tag, attributes = {}, ...children) {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/**
 * The first element under `root` that `selector` picks, which must be of the given `type`.
 * @template {Element} Found
 * @param {ParentNode} root
 * @param {string} selector
 * @param {new () => Found} type
 */
export function find(root, selector, type) {
  const element = root.querySelector(selector);
  if (!(element instanceof type)) throw new Error(`the page has no ${selector}`);
  return element;
}

/** @param {string} character */
export function codePoint(character) {
  return `U+${character.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
}

/** @type {Record<string, string>} */
const NAMES = { " ": "space", "\n": "\\n", "\r": "\\r", "\t": "\\t" };

/** The characters to show at each end of a long string. That of `a{1000000}` would stall the page. */
const SHOWN_AT_ENDS = 200;

/**
 * `text`, with each unseen character spelled out. A space is unseen unless it stands between two
 * other characters.
 * @param {Shown} shown
 * @returns {Node}
 */
function spelled({ text, unseen }) {
  const characters = [...text];
  const nodes = document.createDocumentFragment();
  const omitted = characters.length - 2 * SHOWN_AT_ENDS;
  if (omitted > SHOWN_AT_ENDS) {
    const [head, tail] = [characters.slice(0, SHOWN_AT_ENDS), characters.slice(-SHOWN_AT_ENDS)];
    const gap = html("span", { class: "empty" }, ` … ${count(omitted, "character", "characters")} … `);
    nodes.append(spelled({ text: head.join(""), unseen }), gap, spelled({ text: tail.join(""), unseen }));
    return nodes;
  }
  characters.forEach((character, index) => {
    const isGap = [index - 1, index + 1].every((beside) => (characters[beside] ?? " ") !== " ");
    const isUnseen = unseen.includes(character) || (character === " " && !isGap);
    const name = NAMES[character] ?? codePoint(character);
    nodes.append(isUnseen ? html("span", { class: "unseen" }, name) : character);
  });
  nodes.normalize();
  return nodes;
}

/**
 * A string as it is shown among prose, with the part `marked` if there is one. Its characters keep
 * their order, whichever way their script runs.
 * @param {Shown} shown
 * @param {Span | null} marked
 */
export function string({ text, unseen }, marked = null) {
  /** @type {(start: number, end?: number) => Node} */
  const part = (start, end) => spelled({ text: text.slice(start, end), unseen });
  const parts = marked
    ? [part(0, marked[0]), html("mark", {}, part(...marked)), part(marked[1])]
    : [part(0)];
  const empty = text === "" && html("span", { class: "empty" }, "the empty string");
  return html("code", { class: "string" }, html("bdi", { dir: "ltr" }, ...parts), empty);
}

/**
 * `1 match`, `2 matches`.
 * @param {number} number
 * @param {string} one
 * @param {string} many
 */
export function count(number, one, many) {
  return `${number.toLocaleString("en")} ${number === 1 ? one : many}`;
}

/**
 * One of the engine's messages as a sentence, with what it has in backticks as code.
 * @param {string} message
 */
export function sentence(message) {
  const parts = `${message.charAt(0).toUpperCase()}${message.slice(1)}.`.split(/`([^`]+)`/);
  return parts.map((part, index) => (index % 2 === 1 ? html("code", {}, part) : part));
}

/**
 * Copies `text`, and says so on `button` for a moment.
 * @param {HTMLButtonElement} button
 * @param {string} text
 */
export async function copy(button, text) {
  button.dataset.label ??= button.textContent ?? "";
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
  } catch {
    // A page that is not served securely has no clipboard.
    window.prompt("Copy this:", text);
  }
  setTimeout(() => button.replaceChildren(button.dataset.label ?? ""), 1500);
}
