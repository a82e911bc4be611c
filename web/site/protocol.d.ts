// What the page asks of the engine, and what comes back. `web/src` has the other side.
// Spans count UTF-16 units.

export type Span = [start: number, end: number];

export interface Operand {
  /** The name of the field that it was typed in. */
  name: string;
  text: string;
  syntax: string;
  flags: string;
}

/** A string, and those of its characters that cannot be seen. */
export interface Shown {
  text: string;
  unseen: string;
}

/** Why there is no answer. */
export interface Problem {
  cause: string;
  /** The name of the field at fault. */
  field?: string | null;
  span?: Span | null;
}

export type Way = "whole" | "search" | "spans" | "groups";
export type Relation = "equal" | "subset" | "superset" | "overlap" | "disjoint" | "different" | "undecided";

/** The span of a match, and then that of each group. */
export type Captures = (Span | null)[];

export interface Verdict {
  relation: Relation;
  /** Only the left has the first, only the right the second, and both have the third. */
  witnesses: (Shown | null)[];
  /** A text in which searches differ, and what each side finds there. */
  difference: { text: Shown; found: (Captures | null)[] } | null;
}

export interface Found {
  /** The name of each group, from group 0 on. */
  names: (string | null)[];
  /** The first of the matches. */
  matches: Captures[];
  count: number;
  unseen: string;
}

export interface Translation {
  pattern: string;
  /** The strictest way of comparing by which it equals its source. */
  fidelity: Way;
  /** The names of groups that the dialect does not allow. */
  lost_names: string[];
}

export interface Questions {
  compare: [{ left: Operand; right: Operand; way: Way; alphabet: string }, Verdict];
  find: [{ pattern: Operand; text: string }, Found];
  examples: [{ pattern: Operand }, { are_texts: boolean; accepted: Shown[]; rejected: Shown[] }];
  translate: [{ pattern: Operand; to: string }, Translation];
  explain: [
    { source: Operand; alphabet: string; start: string; finals: string; method: string; powerset: boolean },
    { html: string; doubts: string[] },
  ];
  /** The name of a file's encoding. */
  sniff: [{ bytes: number[] }, string];
}

export type Reply<T> = { Ok: T } | { Err: Problem };
