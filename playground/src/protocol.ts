/**
 * What the page asks and the worker answers. page/ owns the document and never searches, so no list
 * can stall it; worker/ owns the matcher; code/ writes a question as a program.
 */
import type { Match, Mode, Row } from "hayrake";
import type { Values } from "./options.js";

export interface Input<Content> {
  content: Content;
  /** Of the file that it came from, or "". */
  name: string;
  /** It changes with the content. */
  revision: number;
}

export interface Question {
  list: Input<string | Uint8Array>;
  text: Input<string>;
  mode: Mode;
  values: Values;
}

export interface Answer {
  warnings: string[];
  /** With an error there are no results. */
  error: { message: string; concernsReading: boolean } | null;
  results: Results | null;
}

export interface Results {
  patternCount: number;
  /** The first patterns; and all the rows, if they are few. */
  firstPatterns: string[];
  rows: Row[] | null;
  /** The list is a saved matcher. */
  isSaved: boolean;
  matchCount: number;
  buildMilliseconds: number;
  searchMilliseconds: number;
  /** The start of the text, the same masked, and the matches that begin there. */
  shownText: string;
  shownMasked: string;
  shownSpans: [start: number, end: number][];
  /** The first matches, wherever they are. */
  matches: (Match & { text: string })[];
  masked: Blob;
  /** Or why there is none. */
  automaton: Automaton | string;
}

export interface Point {
  x: number;
  y: number;
}

export interface DrawnState extends Point {
  name: string;
  width: number;
  height: number;
  depth: number;
  /** Its own patterns, then those along its failure links. */
  outputs: string[];
  outputsLabel: string;
}

export interface Link {
  kind: "edge" | "failure";
  from: number;
  to: number;
  label: string;
  /** The line bends towards each. */
  points: Point[];
  /** It is left out of the layout, and shows only when it matters. */
  isOccasional: boolean;
}

export interface Drawing {
  width: number;
  height: number;
  states: DrawnState[];
  links: Link[];
}

/** One move of the textbook's search. */
export interface Step {
  move: "goto" | "fail" | "stay";
  from: number;
  to: number;
  /** The byte that is looked at; a failure leaves it unread. */
  offset: number;
}

export interface Automaton extends Drawing {
  /** The start of the folded text, and whether that is all of it. */
  tape: Uint8Array;
  isWholeText: boolean;
  isFolded: boolean;
  steps: Step[];
}
