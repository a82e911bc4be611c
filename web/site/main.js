// Starts the page: its tabs, its examples, and the link that holds its state.

import { compare } from "./compare.js";
import { copy, find, html } from "./dom.js";
import { compiled } from "./engine.js";
import { EXAMPLES } from "./examples.js";
import { learn } from "./learn.js";
import { Form } from "./tool.js";
import { tryOut } from "./try.js";

/** How long to wait when the browser refuses a new address, as Safari does after 100 in a row. */
const RETRY_AFTER = 1000;

const tools = Object.entries({ compare, try: tryOut, learn }).map(([name, setUp]) => {
  const form = new Form(find(document, `#${name}`, HTMLElement));
  const [first] = Object.values(EXAMPLES[name]);
  form.values = first;
  const tab = find(document, `#tab-${name}`, HTMLButtonElement);
  return { name, form, tab, opening: form.values, answer: setUp(form) };
});
let [current] = tools;
let retry = 0;

/** The state of the page, for after the `#`. A tab that is as it opens is left out. */
function fragment() {
  const changed = tools.filter(({ form, opening }) => JSON.stringify(form.values) !== JSON.stringify(opening));
  const values = [...new Set([current, ...changed])].flatMap(({ form }) => Object.entries(form.values));
  return new URLSearchParams([["tab", current.name], ...values.filter(([, value]) => value !== "")]);
}

function save() {
  clearTimeout(retry);
  try {
    history.replaceState(null, "", `#${fragment()}`);
  } catch {
    retry = setTimeout(save, RETRY_AFTER);
  }
}

/** Shows the current tab, and answers what its form asks. */
function update() {
  for (const tool of tools) {
    tool.form.panel.hidden = tool !== current;
    tool.tab.tabIndex = tool === current ? 0 : -1;
    tool.tab.setAttribute("aria-selected", `${tool === current}`);
  }
  for (const field of current.form.fields) field.refresh();
  current.answer().catch(fail);
}

/** Takes the state from the address. */
function load() {
  const given = new URLSearchParams(location.hash.slice(1));
  const mentioned = tools.filter(({ opening }) => Object.keys(opening).some((name) => given.has(name)));
  for (const tool of tools) {
    tool.form.values = mentioned.includes(tool) ? Object.fromEntries(given) : tool.opening;
  }
  current = tools.find(({ name }) => name === given.get("tab")) ?? mentioned[0] ?? tools[0];
  update();
}

const trouble = find(document, "#trouble", HTMLElement);

/** @param {Error} error */
function fail(error) {
  trouble.textContent = `The engine is not working: ${error.message}. Reloading the page may help.`;
  trouble.hidden = false;
}

/** @param {(typeof tools)[number]} tool */
function turnTo(tool) {
  current = tool;
  update();
  save();
}

for (const [index, tool] of tools.entries()) {
  const { name, form, tab } = tool;
  form.element.addEventListener("input", () => turnTo(tool));
  tab.addEventListener("click", () => turnTo(tool));
  tab.addEventListener("keydown", (event) => {
    const target = { ArrowLeft: index - 1, ArrowRight: (index + 1) % tools.length, Home: 0, End: -1 }[event.key];
    const next = target === undefined ? undefined : tools.at(target);
    if (next === undefined) return;
    event.preventDefault();
    turnTo(next);
    next.tab.focus();
  });

  // The choice stays until the form is edited, so that the arrow keys can go on to the next.
  const examples = find(form.panel, ".examples", HTMLSelectElement);
  const titles = Object.keys(EXAMPLES[name]).map((title) => html("option", {}, title));
  examples.append(html("option", { value: "", disabled: "", selected: "" }, "More examples…"), ...titles);
  examples.addEventListener("change", () => {
    form.values = EXAMPLES[name][examples.value];
    turnTo(tool);
  });
  form.element.addEventListener("input", () => {
    examples.value = "";
  });
}

const share = find(document, "#share", HTMLButtonElement);
share.addEventListener("click", () => copy(share, new URL(`#${fragment()}`, location.href).href));
window.addEventListener("hashchange", load);
trouble.hidden = true;
compiled.catch(fail);
load();
