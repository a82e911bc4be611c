// The Learn tab: a pattern, a table or a file in, the page of `nerode explain --html` out.

import { find, html, sentence } from "./dom.js";
import { Engine } from "./engine.js";
import { Stepper } from "./stepper.js";
import { Pane } from "./tool.js";

/** @import { Form } from "./tool.js" */

/** The largest file to open. It goes into the link, and a JFLAP file of 1,000 states is smaller. */
const MAX_FILE_BYTES = 1 << 20;

/**
 * Lets a file be opened with the button, or dropped on the form.
 * @param {Form} form
 */
function takeFiles(form) {
  const [source] = form.fields;
  const picker = find(form.panel, "#file", HTMLInputElement);
  const engine = new Engine();
  /** @param {File} file */
  const open = async (file) => {
    /** @param {string} cause */
    const refuse = (cause) => source.blame({ field: source.name, cause: `cannot open ${file.name}: ${cause}` });
    if (file.size > MAX_FILE_BYTES) return refuse(`it is larger than ${MAX_FILE_BYTES >> 20} MiB`);
    try {
      const bytes = new Uint8Array(await file.arrayBuffer());
      const reply = await engine.ask("sniff", { bytes: [...bytes] });
      if (reply === null) return;
      if ("Err" in reply) return refuse(reply.Err.cause);
      const text = new TextDecoder(reply.Ok, { fatal: true }).decode(bytes);
      if (text.includes("\0")) return refuse("it is not text");
      form.change({ source: text, "source-syntax": "file", letters: "", start: "", final: "", read: "" });
    } catch (error) {
      refuse(error instanceof TypeError ? "it is not valid text" : "it cannot be read");
    }
  };
  find(form.panel, "#open", HTMLButtonElement).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => {
    if (picker.files?.[0]) open(picker.files[0]);
    picker.value = "";
  });
  form.element.addEventListener("dragover", (event) => {
    if (event.dataTransfer?.types.includes("Files")) event.preventDefault();
  });
  form.element.addEventListener("drop", (event) => {
    const file = event.dataTransfer?.files[0];
    if (file === undefined) return;
    event.preventDefault();
    open(file);
  });
}

/**
 * Sets the tab up, and gives the function that brings it up to date.
 * @param {Form} form
 */
export function learn(form) {
  const [field] = form.fields;
  const pane = new Pane("#explanation", form.fields);
  takeFiles(form);

  // The tab opens on textbook notation, and whoever pastes such lines over it means a file.
  field.input.addEventListener("paste", ({ clipboardData }) => {
    const text = clipboardData?.getData("text") ?? "";
    const isFile = /<structure|"states"/.test(text) || text.trim().split("\n").length > 2;
    if (isFile && field.syntax.value === "textbook") field.syntax.value = "file";
  });

  /** @type {Stepper | undefined} */
  let stepper;
  /** Takes the stepper to the form's word and place. */
  const restore = () => {
    const { word, read } = form.values;
    if (stepper === undefined || (stepper.input.value === word && `${stepper.read ?? ""}` === read)) return;
    stepper.input.value = word;
    stepper.goTo(/^\d+$/.test(read) ? Number(read) : null);
  };

  return async () => {
    const { letters, start, final, method, sets, show } = form.values;
    const source = field.operand;
    form.element.classList.toggle("is-file", source.syntax === "file");
    form.panel.classList.toggle("shows-steps", show === "steps");
    const powerset = show === "steps" && sets === "all";
    const working = { method: show === "steps" ? method : "hopcroft", powerset };
    const question = { source, alphabet: letters, start, finals: final, ...working };
    if (!pane.turnsTo(question)) return restore();
    const answer = await pane.ask("explain", question);
    if (answer === null) return;

    // This is the page's one piece of HTML from outside. The engine has escaped the user's text in it.
    const template = html("template");
    template.innerHTML = answer.html;
    const root = find(template.content, ".steps", HTMLElement);
    pane.show(...answer.doubts.map((doubt) => html("p", { class: "doubt" }, ...sentence(doubt))), root);
    const own = new Stepper(root);
    stepper = own;
    restore();
    root.addEventListener("step", () => form.change({ word: own.input.value, read: `${own.read ?? ""}` }));
  };
}
