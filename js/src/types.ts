import type { ErrorCode } from "./errors.js";

/** A string, whose offsets count UTF-16 units, or bytes. */
export type Text = string | Uint8Array;

/**
 * The kind of a matcher's patterns: `string` or `Uint8Array`. A string is described by a method,
 * since TypeScript would otherwise take `["he", "she"]` for a matcher of just those two for ever.
 */
export type PatternText = Pick<string, "charCodeAt"> | Uint8Array;

/** A string for a string, and bytes for bytes. */
export type Like<T extends PatternText> = T extends string ? string : Uint8Array;

/**
 * Which matches a search reports. The last three go on from the end of each match.
 * - `all`: every one, ordered by start, end and index.
 * - `longest`: the leftmost, and of those the longest.
 * - `first`: the leftmost, and of those the first in the list.
 * - `earliest`: the one that ends first, and of those the longest.
 */
export type Mode = "all" | "longest" | "first" | "earliest";

/** A mode whose matches never overlap. */
export type DisjointMode = Exclude<Mode, "all">;

/** `text.slice(start, end)` is the match. */
export interface Match<Label = string, P extends PatternText = string> {
  start: number;
  end: number;
  /** The pattern's place in the list. */
  index: number;
  /** As it was given. */
  pattern: P;
  label: Label | null;
}

/** Matches as columns: the i-th is `starts[i]` to `ends[i]`, of the pattern `indices[i]`. */
export interface Spans {
  starts: Uint32Array<ArrayBuffer>;
  ends: Uint32Array<ArrayBuffer>;
  indices: Uint32Array<ArrayBuffer>;
}

/**
 * What an occurrence of one pattern must also do.
 * - `case`: have the pattern's own case, though the matcher ignores case.
 * - `word-start`, `word-end`, `word`: not be part of a longer word at that edge, or at both.
 * - `start`, `end`: begin or end where the text does.
 */
export type Rule = "case" | "word" | "word-start" | "word-end" | "start" | "end";

/** A matcher's groups are all numbers or all names. `null` and 0 are the patterns given none. */
export type Group = number | string | null;

/** A pattern with more than its text. */
export interface Pattern<Label = string, P extends PatternText = string> {
  text: P;
  label?: Label | null | undefined;
  /** A list of names, or a string of them parted by blanks or commas. */
  rules?: readonly Rule[] | Rule | `${Rule}${" " | ","}${string}` | undefined;
  group?: Group | undefined;
}

/** A list of patterns, or a `Map` or a plain object from pattern to label. */
export type Patterns<Label = string, P extends PatternText = string> =
  | (Iterable<P | Pattern<Label, P> | readonly [P, Label | null]> & object)
  | (Readonly<Record<string, Label | null>> & { [Symbol.iterator]?: never });

export interface MatcherOptions {
  /** Full Unicode case folding: `ß` is `ss`. */
  ignoreCase?: boolean | undefined;
  /** Folds A-Z alone. */
  ignoreAsciiCase?: boolean | undefined;
  /** Compatibility decomposition: `ＡＢ` is `AB`. */
  normalize?: boolean | undefined;
  /** Normalizes, and drops accents. */
  ignoreAccents?: boolean | undefined;
  /** Skips punctuation, symbols and spaces inside a match. */
  ignoreNoise?: boolean | undefined;
  /** Drops a match that is part of a longer word. */
  wholeWords?: boolean | undefined;
  /** Any run of white space equals one space. */
  looseSpaces?: boolean | undefined;
  /** A letter may be repeated more often than in the pattern: `bad` finds `baaad`. */
  ignoreRepeats?: boolean | undefined;
  /** Reads a character that looks like an ASCII letter or digit as that. */
  lookalikes?: boolean | undefined;
  /** These count as word characters too. */
  wordChars?: string | undefined;
  /** `cat` is a whole word, `cat*` starts one, `*cat` ends one, `*cat*` is anywhere. */
  stars?: boolean | undefined;
  /** Skips these characters inside a match. */
  ignore?: string | undefined;
  /** The most characters skipped in a row; 32 by default. */
  maxIgnored?: number | undefined;
  /** Drops a match that lies inside one of these phrases. */
  allow?: (Iterable<Text | { text: Text }> & object) | undefined;
  /** Reads each of these characters as the given string. */
  charMap?: ReadonlyMap<string, string> | Readonly<Record<string, string>> | undefined;
}

export interface Changes<Label = string, P extends PatternText = string> {
  /** These get the next indices. */
  add?: Patterns<Label, P> | undefined;
  /** Patterns or indices. A label, rules or a group choose among equal patterns. */
  remove?: (Iterable<number | Text | Pattern<Label, Text>> & object) | undefined;
  /** By default, as the matcher was built. */
  stars?: boolean | undefined;
}

export interface GroupOptions {
  /** Finds only the patterns of these groups; the others hide no match. */
  groups?: (Iterable<Group> & object) | undefined;
}

export interface SearchOptions<M extends Mode = Mode> extends GroupOptions {
  mode?: M | undefined;
}

export interface ReplaceOptions extends SearchOptions<DisjointMode> {
  /** Upper-cases or capitalises a replacement if its match is so. */
  keepCase?: boolean | undefined;
}

/** One text for every match, a function of the match, or nothing for each match's label. */
export type Replacement<Label = string, P extends PatternText = string> =
  Text | ((match: Match<Label, P>) => Text) | null | undefined;

/** The bytes of a file or, in Node, its path. */
export type Source = string | URL | Uint8Array | ArrayBuffer;

/** A row of a list. */
export interface Row<P extends PatternText = string> {
  text: P;
  label: P | null;
  rules: Rule[];
}

/** A doubt about a list that was read all the same. The message has the place and the way out. */
export interface ListWarning {
  code: ErrorCode;
  line: number | null;
  message: string;
}

/** How a list is read. A column or a sheet is given by its name, or by its number from 1. */
export interface ListOptions {
  /** The file's name, for its format and for messages; by default its path. */
  name?: string | undefined;
  format?: "lines" | "csv" | "json" | "tsv" | "jsonl" | "xlsx" | undefined;
  /** Needed unless the file is UTF-8 or UTF-16. */
  encoding?: string | undefined;
  column?: string | number | undefined;
  labelColumn?: string | number | undefined;
  ruleColumn?: string | number | undefined;
  sheet?: string | number | undefined;
  /** The line with the names of the columns; 0 for none. */
  header?: number | undefined;
  /** Between the fields of a row. */
  separator?: string | undefined;
  /** Between several patterns in one field. */
  split?: string | undefined;
  /** Between several values of a label, of which the first counts. */
  splitLabel?: string | undefined;
  /** Skips the lines that start with `#`, or with `commentPrefix`. */
  comments?: boolean | undefined;
  commentPrefix?: string | undefined;
  /** `cat` is a whole word, `cat*` starts one, `*cat` ends one, `*cat*` is anywhere. */
  stars?: boolean | undefined;
  /** Takes each line as it is: no label, no trimming, no merging. */
  verbatim?: boolean | undefined;
  /** Reads patterns as pairs of hexadecimal digits. */
  hex?: boolean | undefined;
  /** Gives patterns and labels as bytes; by default only with `hex`. */
  binary?: boolean | undefined;
  /** By default warnings go to `console.warn`. */
  onWarning?: ((warning: ListWarning) => void) | undefined;
}

export interface LoadOptions {
  /** Gives patterns and labels as bytes. */
  binary?: boolean | undefined;
  /** Skips the checks that read the whole file. Use it only for your own files. */
  trusted?: boolean | undefined;
}

export interface Info {
  patterns: number;
  states: number;
  /** In bytes. */
  memory: number;
  /** The method that a search starts with, and why. */
  method: string;
  reason: string;
  kernel: string;
}

/** A state of the automaton. Links are places in the array of states, whose first is the root. */
export interface State {
  parent: number;
  /** On the edge from the parent: a byte of the folded patterns' UTF-8. */
  byte: number;
  depth: number;
  /** The longest proper suffix that is a state too. */
  failure: number;
  /** The indices of the patterns that the path to this state spells. */
  patterns: number[];
}
