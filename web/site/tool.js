// What the three tools share: a form that holds their whole state, and places for answers.

import { find, html, sentence } from "./dom.js";
import { Engine } from "./engine.js";
import { Field } from "./field.js";

/** @import { Problem, Questions } from "./protocol.js" */

/** @typedef {Record<string, string>} Values The values of a form's controls, by their names. */

/** One tab's form. */
export class Form {
  /** @param {HTMLElement} panel */
  constructor(panel) {
    this.panel = panel;
    this.element = find(panel, "form", HTMLFormElement);
    const roots = [...panel.querySelectorAll(".field")].filter((root) => root instanceof HTMLElement);
    this.fields = roots.map((root) => new Field(root));
    this.element.addEventListener("submit", (event) => event.preventDefault());
  }

  get #controls() {
    const all = /** @type {HTMLInputElement[]} */ ([...this.element.elements]);
    return all.filter((control) => control.name);
  }

  /** @returns {Values} */
  get values() {
    const chosen = this.#controls.filter((control) => control.type !== "radio" || control.checked);
    return Object.fromEntries(chosen.map(({ name, value }) => [name, value]));
  }

  /** A control that has no value here, or none that it offers, is left blank or at its first choice. */
  set values(values) {
    const seen = new Set();
    for (const control of this.#controls) {
      const value = values[control.name] ?? "";
      if (control.type === "radio") {
        control.checked = control.value === value || !seen.has(control.name);
        seen.add(control.name);
      } else {
        control.value = value;
      }
      if (control instanceof HTMLSelectElement && control.selectedIndex < 0) control.selectedIndex = 0;
    }
  }

  /**
   * Changes some values, as if they had been typed.
   * @param {Values} values
   */
  change(values) {
    this.values = { ...this.values, ...values };
    this.element.dispatchEvent(new Event("input"));
  }
}

/** An element that shows answers, and the engine that finds them. */
export class Pane {
  engine = new Engine();
  #subject = "";

  /**
   * @param {string} selector
   * @param {Field[]} fields Those in which its problems are marked.
   */
  constructor(selector, fields) {
    this.element = find(document, selector, HTMLElement);
    this.fields = fields;
  }

  /**
   * Whether `subject` differs from the last one. If so, the pane is busy until it next shows something.
   * @param {unknown} subject
   */
  turnsTo(subject) {
    const [last, next] = [this.#subject, JSON.stringify(subject)];
    this.#subject = next;
    if (next !== last) this.element.setAttribute("aria-busy", "true");
    return next !== last;
  }

  /** @param {Node[]} nodes */
  show(...nodes) {
    this.element.replaceChildren(...nodes);
    this.element.setAttribute("aria-busy", "false");
  }

  /**
   * The answer to `question`. It is null if that was cancelled, or has a problem, which is then shown.
   * @template {keyof Questions} Kind
   * @param {Kind} kind
   * @param {Questions[Kind][0]} question
   */
  async ask(kind, question) {
    const reply = await this.engine.ask(kind, question);
    if (reply === null) return null;
    this.report("Err" in reply ? reply.Err : null);
    return "Ok" in reply ? reply.Ok : null;
  }

  /** @param {Problem | null} problem */
  report(problem) {
    for (const field of this.fields) field.blame(problem);
    if (problem?.field) this.show();
    else if (problem) this.show(html("p", { class: "problem" }, ...sentence(problem.cause)));
  }
}
