/** Lists of patterns as people save them, read by native/list.c. */
import {
  checkChoice,
  checkFlag,
  checkInteger,
  checkKeys,
  checkString,
  wrongType,
} from "./checks.js";
import { decode, inflate } from "./codecs.js";
import { type ErrorCode, HayrakeError } from "./errors.js";
import { readFile } from "./files.js";
import type { TextOptions } from "./options.js";
import { rowsWithStarsRead } from "./patterns.js";
import { ruleNames } from "./rules.js";
import { receive, sendStrings, sendText, withArguments } from "./transfer.js";
import type { ListOptions, ListWarning, Row, Source, Text } from "./types.js";
import { type Address, Argument, callbacks, check, cString, field, wasm } from "./wasm.js";

const FORMATS = ["lines", "csv", "json", "tsv", "jsonl", "xlsx"];

/** In the order of native/list.c. */
const STRINGS = [
  "name",
  "format",
  "encoding",
  "commentPrefix",
  "column",
  "labelColumn",
  "ruleColumn",
  "sheet",
  "separator",
  "split",
  "splitLabel",
] as const;
const SWITCHES = ["verbatim", "hex", "comments", "stars"] as const;

export const LIST_OPTIONS = [
  ...STRINGS,
  ...SWITCHES,
  "header",
  "binary",
  "onWarning",
] as const satisfies (keyof ListOptions)[];

function warnOnConsole(warning: ListWarning): void {
  console.warn(`hayrake: ${warning.message}`);
}

export class ListReader {
  readonly binary: boolean;
  readonly #name: string;
  readonly #strings: (string | null)[];
  readonly #switches: number;
  readonly #header: number;
  readonly #onWarning: (warning: ListWarning) => void;

  constructor(path: string | null, options: Partial<Record<keyof ListOptions, unknown>>) {
    const {
      name = path ?? "",
      format,
      header,
      hex,
      binary = hex,
      onWarning = warnOnConsole,
    } = options;
    if (format !== undefined) checkChoice("format", format, FORMATS);
    if (typeof onWarning !== "function") throw wrongType("onWarning", "a function", onWarning);
    this.#name = checkString("name", name);
    this.#strings = STRINGS.map((key) => {
      const value = key === "name" ? name : options[key];
      if (value === undefined) return null;
      return `${typeof value === "number" ? value : checkString(key, value)}\0`;
    });
    this.#switches = SWITCHES.reduce(
      (bits, key, bit) => (checkFlag(key, options[key]) ? bits | (1 << bit) : bits),
      0,
    );
    this.#header = header === undefined ? -1 : checkInteger("header", header, 0, 2 ** 32 - 1);
    this.binary = checkFlag("binary", binary);
    this.#onWarning = onWarning as (warning: ListWarning) => void;
  }

  #notice(notice: Address): ListWarning {
    const line = field(notice, 1) || null;
    const place = this.#name ? [this.#name, line ?? []].flat().join(":") : line && `line ${line}`;
    // A message may quote the list, whose control characters must not reach a terminal.
    const text = cString(notice + 8).replace(
      /\p{Cc}/gu,
      (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, "0")}`,
    );
    const code = cString(wasm().list_code_name(field(notice, 0))) as ErrorCode;
    return { code, line, message: place ? `${place}: ${text}` : text };
  }

  #checkError(): void {
    const error = wasm().list_error();
    if (error === 0) return;
    const { code, message, line } = this.#notice(error);
    throw new HayrakeError(code, message, { line });
  }

  /** `take` gets what it needs from the open list. Warnings wait until that is closed. */
  #read<T>(bytes: Uint8Array, take: () => T): T {
    Object.assign(callbacks, { decode, inflate });
    const warnings: ListWarning[] = [];
    const taken = withArguments(() => {
      try {
        sendText(Argument.Data, bytes);
        sendStrings(Argument.ListOptions, this.#strings);
        check(wasm().list_read(this.#switches, this.#header));
        this.#checkError();
        const made = take();
        for (let at; (at = wasm().list_warning(warnings.length));) warnings.push(this.#notice(at));
        return made;
      } finally {
        wasm().list_close();
      }
    });
    for (const warning of warnings) this.#onWarning(warning);
    return taken;
  }

  rows(bytes: Uint8Array): Row<Text>[] {
    const text = (row: number, label: boolean) => {
      const buffer = wasm().list_string(row, label);
      return buffer === 0 ? null : receive(buffer, !this.binary);
    };
    return this.#read(bytes, () =>
      Array.from({ length: wasm().list_count() }, (_, row) => ({
        text: text(row, false) ?? "",
        label: text(row, true),
        rules: ruleNames(wasm().list_rules(row)),
      })),
    );
  }

  /** `own` takes over the matcher before any warning is given, since `onWarning` may throw. */
  compile<T>(bytes: Uint8Array, options: TextOptions, own: (matcher: Address) => T): T {
    return this.#read(bytes, () => {
      options.send();
      const matcher = wasm().list_compile(options.flags, options.maxIgnored);
      this.#checkError();
      return own(matcher);
    });
  }
}

/** The rows of a list, which `new Matcher` and `edit` take as they are. */
export function readList(
  file: Source,
  options: ListOptions & ({ binary: true } | { hex: true; binary?: true }),
): Row<Uint8Array>[];
export function readList(
  file: Source,
  options?: ListOptions & { binary?: false; hex?: false },
): Row[];
export function readList(file: Source, options?: ListOptions): Row<Text>[];
export function readList(file: Source, options?: ListOptions): Row<Text>[] {
  const given = checkKeys("the options", options, LIST_OPTIONS);
  const { bytes, path } = readFile(file);
  const rows = new ListReader(path, given).rows(bytes);
  if (given.stars) for (const row of rows) rowsWithStarsRead.add(row);
  return rows;
}
