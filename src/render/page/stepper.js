// Runs the typed word on every automaton of the page, and lights up where each one is.

/**
 * @typedef {object} State
 * @property {boolean} start
 * @property {boolean} accepting
 * @property {[number, number][]} moves A column and a target.
 * @property {number[]} empty The targets of the λ-moves.
 *
 * @typedef {object} Automaton
 * @property {[number, number, number][]} ranges Two code points, and the column of all between.
 * @property {State[]} states
 *
 * @typedef {object} Position
 * @property {Set<number>} states
 * @property {Set<string>} moves Those of the last step, each as "from to".
 */

/**
 * @param {Automaton} automaton
 * @param {string} symbol
 * @returns {number | undefined}
 */
function columnOf(automaton, symbol) {
  const code = symbol.codePointAt(0) ?? -1;
  return automaton.ranges.find(([first, last]) => first <= code && code <= last)?.[2];
}

/**
 * Adds all that λ-moves reach.
 * @param {Automaton} automaton
 * @param {Position} position
 * @returns {Position}
 */
function withClosure(automaton, position) {
  // A set's iterator also visits what is added on the way.
  for (const from of position.states) {
    for (const to of automaton.states[from].empty) {
      position.states.add(to);
      position.moves.add(`${from} ${to}`);
    }
  }
  return position;
}

/**
 * @param {Automaton} automaton
 * @param {string[]} symbols
 * @returns {Position}
 */
function positionAfter(automaton, symbols) {
  const starts = automaton.states.flatMap((state, index) => (state.start ? [index] : []));
  let position = withClosure(automaton, { states: new Set(starts), moves: new Set() });
  for (const symbol of symbols) {
    const column = columnOf(automaton, symbol);
    /** @type {Position} */
    const next = { states: new Set(), moves: new Set() };
    for (const from of position.states) {
      for (const [, to] of automaton.states[from].moves.filter(([on]) => on === column)) {
        next.states.add(to);
        next.moves.add(`${from} ${to}`);
      }
    }
    position = withClosure(automaton, next);
  }
  return position;
}

/**
 * @param {Element} view An automaton's figure, or a table about its states.
 * @param {Position} position
 */
function light(view, { states, moves }) {
  /** @type {(element: Element, name: string) => number[]} */
  const numbers = (element, name) => (element.getAttribute(name)?.match(/\d+/g) ?? []).map(Number);
  for (const element of view.querySelectorAll("[data-state]")) {
    element.classList.toggle("active", numbers(element, "data-state").some((n) => states.has(n)));
  }
  for (const element of view.querySelectorAll("[data-set]")) {
    const members = numbers(element, "data-set");
    const isCurrent = members.length === states.size && members.every((n) => states.has(n));
    element.classList.toggle("active", isCurrent);
  }
  for (const move of view.querySelectorAll("[data-from]")) {
    const ends = `${move.getAttribute("data-from")} ${move.getAttribute("data-to")}`;
    move.classList.toggle("active", moves.has(ends));
  }
}

/** A state that comes nearer than this to the edge of its frame is centred again, in pixels. */
const MARGIN = 48;

/**
 * How far to scroll along one axis so that the lit states are in view. If they do not all fit, it
 * is to the last, which is the furthest on.
 * @param {[number, number]} frame The ends of what is in view.
 * @param {[number, number][]} lit The ends of each state.
 */
function shift([from, to], lit) {
  const all = [Math.min(...lit.map(([start]) => start)), Math.max(...lit.map(([, end]) => end))];
  const furthest = lit.reduce((best, ends) => (ends[1] > best[1] ? ends : best));
  const [start, end] = all[1] - all[0] <= to - from ? all : furthest;
  const margin = Math.min(MARGIN, (to - from - (end - start)) / 2);
  const isInView = from + margin <= start && end <= to - margin;
  return isInView ? 0 : (start + end - from - to) / 2;
}

/**
 * Scrolls a diagram in its frame to the lit states. The page itself stays where it is.
 * @param {Element} frame
 */
function follow(frame) {
  const lit = [...frame.querySelectorAll(".state.active")].map((s) => s.getBoundingClientRect());
  if (lit.length === 0) return;
  const { left, top } = frame.getBoundingClientRect();
  const x = shift([left, left + frame.clientWidth], lit.map((box) => [box.left, box.right]));
  frame.scrollLeft += x;
  const inView = lit.filter((box) => box.right - x > left && box.left - x < left + frame.clientWidth);
  const rows = inView.length > 0 ? inView : lit;
  frame.scrollTop += shift([top, top + frame.clientHeight], rows.map((box) => [box.top, box.bottom]));
}

/** Drives the controls of one `.steps` element. It sends `step` events when it moves. */
export class Stepper {
  /** How many symbols have been read, or null before the first step. @type {number | null} */
  read = null;

  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    /** @type {Automaton[]} */
    this.automata = JSON.parse(root.dataset.automata ?? "");
    this.input = /** @type {HTMLInputElement} */ (this.#control("word"));
    this.input.addEventListener("input", () => this.goTo(null));
    this.#control("reset").addEventListener("click", () => this.goTo(null));
    this.#control("back").addEventListener("click", () => this.goTo(this.read ? this.read - 1 : null));
    this.#control("run").addEventListener("click", () => this.goTo(Infinity));
    this.#control("stepper").addEventListener("submit", (event) => {
      event.preventDefault();
      this.goTo((this.read ?? 0) + 1);
    });
    this.goTo(null);
  }

  /** @param {string} id */
  #control(id) {
    return /** @type {HTMLElement} */ (this.root.querySelector(`#${id}`));
  }

  /** @param {number | null} wanted How many symbols of the word are to have been read. */
  goTo(wanted) {
    const typed = this.input.value;
    const namesEmpty = [...(this.root.dataset.emptyWords ?? "")].includes(typed);
    const word = namesEmpty ? [] : [...typed];
    // Someone who types λ has asked about the empty word, and there is no step to take.
    this.read = wanted === null && !namesEmpty ? null : Math.min(wanted ?? 0, word.length);
    const read = word.slice(0, this.read ?? 0);
    const positions = this.automata.map((automaton) => positionAfter(automaton, read));
    for (const view of this.root.querySelectorAll("[data-automaton]")) {
      light(view, positions[Number(view.getAttribute("data-automaton"))]);
    }
    this.root.querySelectorAll(".diagram").forEach(follow);
    this.#control("read").textContent = read.join("");
    this.#control("unread").textContent = word.slice(read.length).join("");
    const status = this.#control("status");
    [status.textContent, status.className] = this.#status(word, positions[0]);
    this.root.dispatchEvent(new Event("step"));
  }

  /**
   * What to say, and its class: a hint at first, and the verdict only at the end.
   * @param {string[]} word
   * @param {Position} position That of the first automaton.
   * @returns {[string, string]}
   */
  #status(word, position) {
    if (this.read === null) {
      const hint = word.length === 0 ? "Type a word, then press" : "Press";
      return [`${hint} Enter for each step.`, "hint"];
    }
    if (this.read < word.length) return [`${this.read} of ${word.length} read.`, ""];
    const [automaton] = this.automata;
    const isAccepted = [...position.states].some((state) => automaton.states[state].accepting);
    const verdict = isAccepted ? "accepted" : "rejected";
    const stranger = word.find((symbol) => columnOf(automaton, symbol) === undefined);
    const reason = stranger === undefined ? "" : `: “${stranger}” is not in the alphabet`;
    const subject = word.length === 0 ? "The empty word" : `${this.read} of ${word.length} read. The word`;
    return [`${subject} is ${verdict}${reason}.`, verdict];
  }
}
