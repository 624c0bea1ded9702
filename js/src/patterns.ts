/** Patterns in any of their forms, as columns. */
import { checkKeys, checkText, isList, isPlainObject, isText, wrongType } from "./checks.js";
import type { Groups } from "./groups.js";
import { ruleBits, takeStars } from "./rules.js";
import { sendNumbers, sendStrings } from "./transfer.js";
import type { Text } from "./types.js";
import { Argument } from "./wasm.js";

export interface PatternFields {
  text: Text;
  label: unknown;
  rules: number;
  group: unknown;
  starsRead: boolean;
}

/** The rows whose stars `readList` has turned into rules, which must not happen twice. */
export const rowsWithStarsRead = new WeakSet();

/** `role` names the list, and `index` the item, in messages. */
export function fieldsOf(role: string, index: number, item: unknown): PatternFields {
  if (isText(item)) return { text: item, label: null, rules: 0, group: null, starsRead: false };
  const place = `${role}[${index}]`;
  const isPair = Array.isArray(item) && item.length === 2;
  if (!isPair && !isPlainObject(item)) {
    throw wrongType(place, "a string, a Uint8Array, [text, label] or { text }", item);
  }
  const given = isPair ? { text: item[0] as unknown, label: item[1] as unknown } : item;
  const { text, label, rules, group } = checkKeys(place, given, [
    "text",
    "label",
    "rules",
    "group",
  ]);
  return {
    text: isText(text) ? text : checkText(`the text of ${place}`, text),
    label: label ?? null,
    rules: rules === undefined ? 0 : ruleBits(`the rules of ${place}`, rules),
    group: group ?? null,
    starsRead: rowsWithStarsRead.has(item),
  };
}

export class PatternColumns {
  readonly texts: Text[] = [];
  readonly labels: unknown[] = [];
  readonly #rules: number[] = [];
  readonly #groups: number[] = [];

  constructor(role: string, patterns: unknown, stars: boolean, groups: Groups) {
    if (!isList(patterns) && !isPlainObject(patterns)) {
      throw wrongType(role, "an array, another iterable, or an object of labels", patterns);
    }
    for (const item of isList(patterns) ? patterns : Object.entries(patterns)) {
      const fields = fieldsOf(role, this.texts.length, item);
      const [text, edgeRules] =
        stars && !fields.starsRead ? takeStars(fields.text) : [fields.text, 0];
      // Bytes are copied, since their owner may change them.
      this.texts.push(typeof text === "string" ? text : new Uint8Array(text));
      this.labels.push(fields.label);
      this.#rules.push(fields.rules | edgeRules);
      this.#groups.push(groups.add("a pattern's group", fields.group));
    }
  }

  /** The library gets only the labels that are text. */
  send(): void {
    sendStrings(Argument.Patterns, this.texts);
    if (this.labels.some(isText)) {
      sendStrings(
        Argument.Labels,
        this.labels.map((label) => (isText(label) ? label : null)),
      );
    }
    if (this.#rules.some(Boolean)) sendNumbers(Argument.Rules, this.#rules);
    if (this.#groups.some(Boolean)) sendNumbers(Argument.Groups, this.#groups);
  }
}
