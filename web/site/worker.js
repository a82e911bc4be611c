// Runs the engine off the page's thread. The first message is its compiled module, and each later
// one a question in JSON.

/**
 * @typedef {object} Exports
 * @property {WebAssembly.Memory} memory
 * @property {(length: number) => number} nerode_reserve Makes room for a question, and says where.
 * @property {() => number} nerode_answer Answers it, and says where the answer starts.
 * @property {() => number} nerode_length The length of the answer.
 */

/** @type {Exports | undefined} */
let engine;

/**
 * @param {Exports} exports
 * @param {string} question
 */
function answer({ memory, nerode_reserve, nerode_answer, nerode_length }, question) {
  const bytes = new TextEncoder().encode(question);
  // A call can grow the memory, which replaces its buffer. An address past 2 GiB comes as negative.
  const room = nerode_reserve(bytes.length) >>> 0;
  new Uint8Array(memory.buffer, room, bytes.length).set(bytes);
  const start = nerode_answer() >>> 0;
  const reply = JSON.parse(new TextDecoder().decode(new Uint8Array(memory.buffer, start, nerode_length())));
  return { reply, memory: memory.buffer.byteLength };
}

self.addEventListener("message", ({ data }) => {
  if (engine === undefined) {
    engine = /** @type {Exports} */ (new WebAssembly.Instance(data).exports);
  } else {
    self.postMessage(answer(engine, data));
  }
});
