/** The rules of a pattern, by name and as the bits of hayrake.h. */
import { checkChoice, checkList } from "./checks.js";
import type { Rule, Text } from "./types.js";

export const CASE = 1;
const WORD_START = 2;
const WORD_END = 4;
export const WORD = WORD_START | WORD_END;

/** `word` precedes its halves, so that both together get that name. */
const NAMES = ["case", "word", "word-start", "word-end", "start", "end"] as const;
const BITS = [CASE, WORD, WORD_START, WORD_END, 8, 16];

const STAR = 0x2a;

/** A pattern less one star at each end, and the rules that are left for its edges. */
export function takeStars(text: Text): [Text, number] {
  const isStar = (at: number) => text[at] === "*" || text[at] === STAR;
  const start = Number(isStar(0));
  const end = text.length - Number(text.length > start && isStar(text.length - 1));
  return [text.slice(start, end), (start ? 0 : WORD_START) | (end < text.length ? 0 : WORD_END)];
}

export function ruleBits(role: string, rules: unknown): number {
  const names =
    typeof rules === "string" ? (rules.match(/[^\s,]+/g) ?? []) : checkList(role, rules);
  let bits = 0;
  for (const name of names) bits |= BITS[checkChoice(`each of ${role}`, name, NAMES)] ?? 0;
  return bits;
}

export function ruleNames(bits: number): Rule[] {
  return NAMES.filter((_name, place) => {
    const own = BITS[place] ?? 0;
    if ((bits & own) !== own) return false;
    bits &= ~own;
    return true;
  });
}
