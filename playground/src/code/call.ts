/** A search as the writers of this folder see it. Each program prints the matches, then the mask. */
import type { ListOptions, MatcherOptions, Mode, Row } from "hayrake";
import {
  chosen,
  LIST_OPTIONS,
  MORE_OPTIONS,
  type Option,
  SWITCHES,
  type Value,
} from "../options.js";
import type { Question, Results } from "../protocol.js";

/** A longer text or row is read from a file. */
const LONGEST_QUOTE = 300;

export interface Call {
  /** Null if they are to be read from the file. */
  rows: Row[] | null;
  listFile: string;
  /** The list is a saved matcher. */
  isSaved: boolean;
  reading: [Option<keyof ListOptions>, Value][];
  matching: [Option<keyof MatcherOptions>, Value][];
  mode: Mode;
  text: string | null;
  textFile: string;
}

/** No argument of a command can hold NUL, and no file of source code half of a pair. */
function isQuotable(text: string): boolean {
  return text.length <= LONGEST_QUOTE && !/[\0\p{Cs}]/u.test(text);
}

export function callOf({ list, text, mode, values }: Question, { rows, isSaved }: Results): Call {
  return {
    rows: rows?.every((row) => isQuotable(row.text + (row.label ?? ""))) ? rows : null,
    listFile: list.name || "words.txt",
    isSaved,
    reading: chosen(LIST_OPTIONS, values),
    matching: chosen([...SWITCHES, ...MORE_OPTIONS], values),
    mode,
    text: isQuotable(text.content) ? text.content : null,
    textFile: text.name || "text.txt",
  };
}

export function snakeCase(name: string): string {
  return name.replace(/[A-Z]/g, (capital) => `_${capital.toLowerCase()}`);
}
