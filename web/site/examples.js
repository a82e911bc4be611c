// The worked examples of each tab, by title. A tab opens on its first.

/** @import { Values } from "./tool.js" */

const { raw } = String;

/** @type {Record<string, Record<string, Values>>} */
export const EXAMPLES = {
  compare: {
    "One pattern, two languages": {
      left: "^[0-9]{5}$",
      "left-syntax": "python",
      right: "^[0-9]{5}$",
      "right-syntax": "javascript",
      as: "search",
    },
    "A safe rewrite": { left: "(a|b)*", right: "(a*b*)*" },
    "A byte, with one case missed": {
      left: "25[0-5]|2[0-4][0-9]|1[0-9]{2}|[1-9]?[0-9]",
      right: "25[0-5]|2[0-4][0-9]|1[1-9][0-9]|[1-9]?[0-9]",
    },
    "What is a digit?": { left: raw`\d{1,3}`, right: "[0-9]+" },
    "Password rules": {
      left: "(?=.*[0-9])(?=.*[a-z]).{8,}",
      right: "(?=.*[a-z].*[0-9]).{8,}",
    },
    "The order of branches": { left: "in|int", right: "int|in", as: "spans" },
    "A group that moved": { left: "([0-9]+)-([0-9]+)", right: "([0-9]+-)([0-9]+)", as: "groups" },
    "Two DFAs of 2¹⁰¹ states": { left: "[ab]*a[ab]{100}", right: "(b*a)+[ab]{100}" },
  },
  try: {
    "Dates": {
      pattern: "(?P<year>[0-9]{4})-(?P<month>0[1-9]|1[0-2])-(?P<day>[0-3][0-9])",
      "pattern-syntax": "python",
      text: "Received 1957-09-16, revised 1958-02-03.\nPrinted 1958-13-01, which is no date, and reprinted 1964-08-21.",
    },
    "Prices, by look-behind": {
      pattern: raw`(?<=\$)(\d+)(?:\.(\d\d))?`,
      "pattern-syntax": "javascript",
      text: "3 coffees at $4.50 and 12 rolls at $2 make $37.50.",
    },
    "Quotes that pair up": {
      pattern: raw`(["'])(.*?)\1`,
      "pattern-syntax": "pcre",
      text: `<a href="/home" title='the "front" page'>`,
    },
    "Lines of a log": {
      pattern: "^([a-z]+)\\[([[:digit:]]+)\\]: (error|warning)",
      "pattern-syntax": "posix-extended",
      "pattern-flags": "im",
      text: "sshd[412]: Error reading key\ncron[77]: job done\ndhcpd[123]: warning: pool is low",
    },
  },
  learn: {
    "Words that end in abb": { source: "(a ∪ b)*abb", "source-syntax": "textbook", word: "aabb" },
    "An NFA from a table": {
      source: "      0        1\n→q0   {q0,q1}  q0\n q1   -        q2\n*q2   -        -",
      "source-syntax": "file",
      show: "steps",
      sets: "all",
      word: "1001",
    },
    "A DFA with twin states": {
      source:
        "| State | Input a | Input b | Accepting |\n|---|---|---|---|\n| A | B | C | no |\n" +
        "| B | D | E | no |\n| C | E | D | no |\n| D | D | D | yes |\n| E | E | D | yes |",
      "source-syntax": "file",
      start: "A",
      show: "steps",
      method: "pairs",
      word: "bab",
    },
    "A decimal number": { source: raw`-?[0-9]+(\.[0-9]+)?`, word: "-3.14" },
  },
};
