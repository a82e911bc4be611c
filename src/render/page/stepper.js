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
 * @param {Element} figure
 * @param {Position} position
 */
function light(figure, { states, moves }) {
  for (const state of figure.querySelectorAll("[data-state]")) {
    state.classList.toggle("active", states.has(Number(state.getAttribute("data-state"))));
  }
  for (const move of figure.querySelectorAll("[data-from]")) {
    const ends = `${move.getAttribute("data-from")} ${move.getAttribute("data-to")}`;
    move.classList.toggle("active", moves.has(ends));
  }
}

/** @param {string} id */
function element(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

const input = /** @type {HTMLInputElement} */ (element("word"));
const figures = [...document.querySelectorAll("[data-automaton]")].map((figure) => ({
  figure,
  automaton: /** @type {Automaton} */ (JSON.parse(figure.getAttribute("data-automaton") ?? "")),
}));
let read = 0;

/** @param {number} wanted How many symbols of the word have been read. */
function goTo(wanted) {
  const word = [...input.value];
  read = Math.max(0, Math.min(wanted, word.length));
  for (const { figure, automaton } of figures) {
    light(figure, positionAfter(automaton, word.slice(0, read)));
  }
  element("read").textContent = word.slice(0, read).join("");
  element("unread").textContent = word.slice(read).join("");

  const { automaton } = figures[figures.length - 1];
  const ends = [...positionAfter(automaton, word).states];
  const verdict = ends.some((end) => automaton.states[end].accepting) ? "accepted" : "rejected";
  const stranger = word.find((symbol) => columnOf(automaton, symbol) === undefined);
  const reason = stranger === undefined ? "" : `: “${stranger}” is not in the alphabet`;
  element("status").textContent = `${read} of ${word.length} read. The word is ${verdict}${reason}.`;
  element("status").className = verdict;
}

input.addEventListener("input", () => goTo(0));
element("reset").addEventListener("click", () => goTo(0));
element("back").addEventListener("click", () => goTo(read - 1));
element("run").addEventListener("click", () => goTo(Infinity));
element("stepper").addEventListener("submit", (event) => {
  event.preventDefault();
  goTo(read + 1);
});
goTo(0);
