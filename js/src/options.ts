/** The options of a matcher, from JavaScript's form to the library's. */
import {
  checkFlag,
  checkInteger,
  checkList,
  checkString,
  checkText,
  describe,
  isList,
  isPlainObject,
  wrongType,
} from "./checks.js";
import { sendStrings } from "./transfer.js";
import type { MatcherOptions, Text } from "./types.js";
import { Argument } from "./wasm.js";

/** In the order of their bits in hayrake.h. */
const FLAGS = [
  "ignoreCase",
  "ignoreAsciiCase",
  "normalize",
  "ignoreAccents",
  "ignoreNoise",
  "wholeWords",
  "looseSpaces",
  "ignoreRepeats",
  "lookalikes",
] as const;

export const MATCHER_OPTIONS = [
  ...FLAGS,
  "ignore",
  "maxIgnored",
  "allow",
  "charMap",
  "wordChars",
  "stars",
] as const satisfies (keyof MatcherOptions)[];

export class TextOptions {
  readonly flags: number;
  readonly maxIgnored: number;
  readonly stars: boolean;
  readonly #strings: [Argument, Text[]][];

  constructor(options: Partial<Record<keyof MatcherOptions, unknown>>) {
    const { ignore = "", maxIgnored, allow = [], charMap = {}, wordChars = "" } = options;
    this.flags = FLAGS.reduce(
      (flags, name, bit) => (checkFlag(name, options[name]) ? flags | (1 << bit) : flags),
      0,
    );
    this.maxIgnored =
      maxIgnored === undefined ? 0 : checkInteger("maxIgnored", maxIgnored, 1, 0xffffffff);
    this.stars = checkFlag("stars", options.stars);
    const rows = rowsOf(charMap);
    this.#strings = [
      [Argument.Ignored, ignore === "" ? [] : [checkString("ignore", ignore)]],
      [Argument.WordCharacters, wordChars === "" ? [] : [checkString("wordChars", wordChars)]],
      [
        Argument.Allowed,
        checkList("allow", allow).map((phrase) =>
          checkText("an allowed phrase", isPlainObject(phrase) ? phrase.text : phrase),
        ),
      ],
      [Argument.MapFrom, rows.map(([from]) => checkString("a key of charMap", from))],
      [Argument.MapTo, rows.map(([from, to]) => checkString(`charMap[${describe(from)}]`, to))],
    ];
  }

  send(): void {
    for (const [argument, strings] of this.#strings) sendStrings(argument, strings);
  }
}

function rowsOf(charMap: unknown): unknown[][] {
  if (isList(charMap)) return Array.from(charMap, (row) => checkList("a row of charMap", row));
  if (isPlainObject(charMap)) return Object.entries(charMap);
  throw wrongType("charMap", "a Map or an object", charMap);
}
