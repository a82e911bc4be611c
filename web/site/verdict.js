// A verdict in, its picture, its meaning in plain words and its witnesses out.

import { codePoint, html, string, svg } from "./dom.js";

/** @import { Captures, Relation, Shown, Verdict, Way } from "./protocol.js" */

const UNDECIDED =
  "The answer would take more than a few seconds, and nerode never guesses. Smaller counts or an " +
  "alphabet make the question easier, and the command nerode equiv can be given a larger --budget.";

/** @type {Record<Way, Partial<Record<Relation, string>>>} */
const MEANINGS = {
  whole: {
    equal: "They accept exactly the same strings. That is proved for strings of every length.",
    subset: "The right accepts every string that the left does, and more.",
    superset: "The left accepts every string that the right does, and more.",
    overlap: "They accept some strings in common, but each accepts one that the other rejects.",
    disjoint: "No string is accepted by both.",
  },
  search: {
    equal: "In every text, either both find a match or neither does.",
    subset: "In every text where the left finds a match the right does too, and in others as well.",
    superset: "In every text where the right finds a match the left does too, and in others as well.",
    overlap: "Both find a match in some texts, but each finds one in a text where the other does not.",
    disjoint: "There is no text in which both find a match.",
  },
  spans: {
    equal: "In every text, their first matches start and end at the same places.",
    different: "There is a text in which they do not find the same first match.",
  },
  groups: {
    equal: "In every text, they find the same first match, and each group captures the same part.",
    different: "There is a text in which their first matches or their groups are not the same.",
  },
};

/** @typedef {[x: number, radius: number, labelX: number, labelY: number]} Disc */

/** The left disc, the right disc and a sign. @type {Record<Relation, [Disc, Disc, string?]>} */
const PICTURES = {
  equal: [[100, 60, 100, 42], [100, 56, 100, 98], "="],
  subset: [[78, 31, 78, 69], [100, 60, 134, 69]],
  superset: [[100, 60, 66, 69], [122, 31, 122, 69]],
  overlap: [[70, 54, 47, 69], [130, 54, 153, 69]],
  disjoint: [[50, 44, 50, 69], [150, 44, 150, 69]],
  different: [[42, 38, 42, 69], [158, 38, 158, 69], "≠"],
  undecided: [[70, 54, 47, 69], [130, 54, 153, 69], "?"],
};

const SIDES = ["left", "right"];

/** @param {Relation} relation */
function picture(relation) {
  const [left, right, sign] = PICTURES[relation];
  const discs = [left, right].map(([cx, r, x, y], side) =>
    svg("g", { class: SIDES[side] }, svg("circle", { cx, cy: 65, r }), svg("text", { x, y }, SIDES[side])),
  );
  return svg(
    "svg",
    { class: "venn", viewBox: "0 0 200 130", role: "img", "aria-label": `Diagram: ${relation}` },
    svg("g", { class: relation === "undecided" ? "dashed" : "" }, ...discs),
    svg("text", { class: "sign", x: 100, y: 74 }, sign ?? ""),
  );
}

/** @param {string} text */
const quiet = (text) => html("span", { class: "quiet" }, text);

/** The most characters of one string to name. More would be a text in that script. */
const MAX_GLOSSED = 4;

/**
 * Names the characters outside ASCII, as `٠` is easily taken for a dot.
 * @param {Shown} shown
 */
function gloss({ text, unseen }) {
  const foreign = [...new Set(text)].filter((c) => c > "~" && !unseen.includes(c));
  const notes = foreign.slice(0, MAX_GLOSSED).map((c) => {
    const kind = (/\p{Nd}/u.test(c) && "the digit ") || (/\p{L}/u.test(c) && "the letter ") || "";
    return `\u2066${c}\u2069 is ${kind}${codePoint(c)}`;
  });
  return notes.length > 0 && quiet(notes.join(", "));
}

/**
 * @param {string} side
 * @param {string} title
 * @param {(Node | false)[]} content
 */
const row = (side, title, ...content) => [html("dt", { class: side }, title), html("dd", { class: side }, ...content)];

/** @param {Verdict} verdict */
function witnessRows({ relation, witnesses }) {
  const parts = [["left", "Only the left"], ["right", "Only the right"], ["both", "Both"]];
  return witnesses.flatMap((witness, index) => {
    const [side, title] = parts[index];
    const lack = relation === "undecided" ? "none found so far" : "none";
    return witness ? row(side, title, string(witness), gloss(witness)) : row(side, title, quiet(lack));
  });
}

/**
 * @param {Shown} text
 * @param {(Captures | null)[]} found
 * @param {Way} way
 */
function differenceRows(text, found, way) {
  const rows = found.flatMap((captures, index) => {
    const [side, title] = [SIDES[index], ["Left", "Right"][index]];
    if (captures === null) return row(side, `${title} match`, quiet("none"));
    return captures.slice(0, way === "groups" ? undefined : 1).flatMap((span, group) => {
      const name = group === 0 ? `${title} match` : `${title} group ${group}`;
      return span ? row(side, name, string(text, span), quiet(span.join("–"))) : row(side, name, quiet("unset"));
    });
  });
  return [...row("", "In the text", string(text), gloss(text)), ...rows];
}

/**
 * A pattern that has no strings is a subset of any other, which is seldom what its writer meant.
 * @param {Verdict} verdict
 */
function emptiness({ relation, witnesses }) {
  if (relation === "undecided" || witnesses.length === 0 || witnesses[2] !== null) return false;
  const empty = SIDES.filter((_, side) => witnesses[side] === null);
  const subject = empty.length === 2 ? "Neither matches anything" : `The ${empty[0]} matches nothing`;
  return empty.length > 0 && html("p", { class: "doubt" }, `${subject} at all.`);
}

/**
 * @param {Verdict} verdict
 * @param {Way} way
 */
export function view(verdict, way) {
  const { relation, difference } = verdict;
  const rows = difference ? differenceRows(difference.text, difference.found, way) : witnessRows(verdict);
  const words = html(
    "div",
    {},
    html("h2", { class: relation }, relation.charAt(0).toUpperCase() + relation.slice(1)),
    html("p", {}, MEANINGS[way][relation] ?? UNDECIDED),
    emptiness(verdict),
    rows.length > 0 && html("dl", { class: "witnesses" }, ...rows),
  );
  return html("div", { class: "verdict" }, picture(relation), words);
}
