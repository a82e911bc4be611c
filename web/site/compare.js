// The Compare tab: two patterns in, the verdict on each way to compare them out.

import { find } from "./dom.js";
import { Pane } from "./tool.js";
import { view } from "./verdict.js";

/** @import { Way } from "./protocol.js" */
/** @import { Form } from "./tool.js" */

/** @type {Way[]} */
const WAYS = ["whole", "search", "spans", "groups"];

/**
 * Sets the tab up, and gives the function that brings it up to date.
 * @param {Form} form
 */
export function compare(form) {
  const [left, right] = form.fields;
  const pane = new Pane("#verdict", form.fields);

  find(form.panel, "#swap", HTMLButtonElement).addEventListener("click", () => {
    /** @param {string} name */
    const swapped = (name) => name.replace(/^left|^right/, (side) => (side === "left" ? "right" : "left"));
    form.change(Object.fromEntries(Object.entries(form.values).map(([name, value]) => [swapped(name), value])));
  });

  /** @type {(way: Way, relation: string) => void} */
  const badge = (way, relation) => {
    const element = find(form.panel, `label:has([value=${way}]) i`, HTMLElement);
    element.textContent = relation;
    element.className = relation;
  };

  let lastPair = "";
  return async () => {
    const { as, alphabet } = form.values;
    const pair = { left: left.operand, right: right.operand, alphabet };
    const way = /** @type {Way} */ (as);
    if (!pane.turnsTo([pair, way])) return;
    if (lastPair !== JSON.stringify(pair)) for (const each of WAYS) badge(each, "");
    lastPair = JSON.stringify(pair);

    const verdict = await pane.ask("compare", { ...pair, way });
    if (verdict === null) return;
    pane.show(view(verdict, way));
    badge(way, verdict.relation);
    // If the question that was asked is too hard, the others are not worth a phone's battery.
    if (verdict.relation === "undecided") return;
    for (const other of WAYS.filter((each) => each !== way)) {
      const reply = await pane.engine.ask("compare", { ...pair, way: other });
      if (reply === null) return;
      badge(other, "Ok" in reply ? reply.Ok.relation : "");
    }
  };
}
