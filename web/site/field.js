// A field for a pattern or a text, in which parts can be marked.

import { html, sentence } from "./dom.js";

/** @import { Operand, Problem } from "./protocol.js" */

/** The dialects, by their names on the command line. */
export const DIALECTS = {
  standard: "Rust",
  python: "Python",
  javascript: "JavaScript",
  pcre: "PCRE",
  "posix-extended": "POSIX extended",
  "posix-basic": "POSIX basic",
};

/** The notations that have no flags. A field names those that it takes. */
const OTHERS = { textbook: "Textbook", file: "Table or JFLAP file" };

/** Keeps browsers from correcting what is typed. */
const VERBATIM = { autocomplete: "off", autocapitalize: "off", autocorrect: "off", spellcheck: "false" };

export class Field {
  /** @param {HTMLElement} root An empty element, whose data say what the field is for. */
  constructor(root) {
    const { name = "", label = "", more = "", plain } = root.dataset;
    this.name = name;
    const described = { "aria-describedby": `${name}-problem`, ...VERBATIM };
    this.input = html("textarea", { id: name, name, rows: 1, ...described });
    this.copy = html("div", { class: "copy", "aria-hidden": "true" });
    this.problem = html("p", { id: `${name}-problem`, class: "problem", "aria-live": "polite" });

    const others = Object.entries(OTHERS).filter(([value]) => more.includes(value));
    const notations = [...Object.entries(DIALECTS), ["boolean", "Rust with & and ~"], ...others];
    const options = notations.map(([value, text]) => html("option", { value }, text));
    this.syntax = html("select", { name: `${name}-syntax`, "aria-label": `${label}: dialect` }, ...options);
    const flags = { name: `${name}-flags`, "aria-label": `${label}: flags`, placeholder: "flags" };
    this.flags = html("input", { ...flags, ...described });

    const settings = plain === undefined ? [this.syntax, this.flags] : [];
    root.append(
      html("div", { class: "head" }, html("label", { for: name }, label), ...settings),
      html("div", { class: "editor" }, this.copy, this.input),
      this.problem,
    );
  }

  /** @returns {Operand} */
  get operand() {
    const flags = this.flags.disabled ? "" : this.flags.value.trim();
    return { name: this.name, text: this.input.value, syntax: this.syntax.value, flags };
  }

  /** Follows what has been typed or chosen. Marks last only as long as their text. */
  refresh() {
    if (this.copy.textContent !== this.input.value) this.copy.replaceChildren(this.input.value);
    this.flags.disabled = this.syntax.value in OTHERS;
  }

  /**
   * Shows `problem` if it is this field's, and else clears the last one.
   * @param {Problem | null} problem
   */
  blame(problem) {
    const culprit = [this.input, this.flags].find(({ name }) => name === problem?.field);
    for (const control of [this.input, this.flags]) {
      control.setAttribute("aria-invalid", `${control === culprit}`);
    }
    this.problem.replaceChildren(...(problem && culprit ? sentence(problem.cause) : []));
    const text = this.input.value;
    if (problem?.span && culprit === this.input) {
      const [start, end] = problem.span;
      const mark = html("mark", { class: "mistake" }, text.slice(start, end));
      this.copy.replaceChildren(text.slice(0, start), mark, text.slice(end));
    } else {
      this.copy.replaceChildren(text);
    }
  }
}
