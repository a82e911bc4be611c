// Puts questions to the engine, which runs in workers so that the page never waits for it.

/** @import { Questions, Reply } from "./protocol.js" */

/** How long an outdated question may still run, in milliseconds. A new worker takes about as long. */
const GRACE = 40;

/** A worker that holds more bytes than this is replaced, as WebAssembly never gives memory back. */
const MAX_KEPT = 128 << 20;

/** The engine's code. It is fetched whole, so the host need not know the type of a `.wasm` file. */
export const compiled = fetch(new URL("nerode.wasm", import.meta.url)).then(async (response) => {
  if (!response.ok) throw new Error(`the server answered ${response.status}`);
  return WebAssembly.compile(await response.arrayBuffer());
});

/** Half a surrogate pair is no character, and the engine takes only characters. */
const LONE_SURROGATE = /\p{Surrogate}/gu;

/** One line of questions, each of which cancels the one before. */
export class Engine {
  /** @type {Worker | undefined} */
  #worker;
  /** Settles when the worker is free. @type {Promise<unknown>} */
  #running = Promise.resolve();
  /** Stops the question that is running. */
  #stop = () => {};
  #turn = 0;

  /**
   * The reply, or null if the question was cancelled.
   * @template {keyof Questions} Kind
   * @param {Kind} kind
   * @param {Questions[Kind][0]} question
   * @returns {Promise<Reply<Questions[Kind][1]> | null>}
   */
  async ask(kind, question) {
    const turn = this.cancel();
    const module = await compiled;
    await this.#running;
    if (turn !== this.#turn) return null;
    const json = JSON.stringify({ [kind]: question }, (_, value) =>
      typeof value === "string" ? value.replace(LONE_SURROGATE, "\uFFFD") : value,
    );
    const running = this.#run(module, json);
    this.#running = running;
    const reply = /** @type {Reply<Questions[Kind][1]> | null} */ (await running);
    return turn === this.#turn ? reply : null;
  }

  /** Cancels the last question, and gives the number of the next. */
  cancel() {
    setTimeout(this.#stop, GRACE);
    this.#turn += 1;
    return this.#turn;
  }

  /**
   * @param {WebAssembly.Module} module
   * @param {string} json
   * @returns {Promise<unknown>}
   */
  #run(module, json) {
    if (this.#worker === undefined) {
      this.#worker = new Worker(new URL("worker.js", import.meta.url));
      this.#worker.postMessage(module);
    }
    const worker = this.#worker;
    return new Promise((resolve) => {
      let isOver = false;
      /** @type {(reply: unknown, keepsWorker: boolean) => void} */
      const end = (reply, keepsWorker) => {
        if (isOver) return;
        isOver = true;
        if (!keepsWorker) {
          worker.terminate();
          this.#worker = undefined;
        }
        resolve(reply);
      };
      this.#stop = () => end(null, false);
      worker.onmessage = ({ data }) => end(data.reply, data.memory <= MAX_KEPT);
      worker.onerror = (event) => {
        event.preventDefault();
        const reason = event.message ?? "it could not be loaded";
        end({ Err: { cause: `the engine stopped, perhaps for lack of memory (${reason})` } }, false);
      };
      worker.postMessage(json);
    });
  }
}
