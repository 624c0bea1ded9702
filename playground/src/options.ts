/** The options that the page offers, under their names in each language. */
import type { ListOptions, MatcherOptions, Mode } from "hayrake";

export const MODES: Record<Mode, string> = {
  all: "Every occurrence, overlapping ones too.",
  longest: "The leftmost match, and of those the longest; then on from its end.",
  first: "The leftmost match, and of those the first in the list; then on from its end.",
  earliest: "The match that ends first, and of those the longest; then on from its end.",
};

export interface Option<Key> {
  /** JavaScript's name. Python's is the same in snake case, and so is C's for a switch. */
  key: Key;
  label: string;
  flag: string;
  /** What a switch does, or an example of a value. */
  hint: string;
  kind: "switch" | "text" | readonly string[];
}

function option<Key extends string>(
  kind: Option<Key>["kind"],
  key: Key,
  label: string,
  flag: string,
  hint = "",
): Option<Key> {
  return { key, label, flag, hint, kind };
}

export const SWITCHES: Option<keyof MatcherOptions>[] = [
  option("switch", "ignoreCase", "Ignore case", "-i", "STRASSE is straße"),
  option("switch", "wholeWords", "Whole words", "-w", "cat is not in scatter"),
  option("switch", "normalize", "Normalize", "--normalize", "ＡＢ is AB"),
  option("switch", "ignoreAccents", "Ignore accents", "--no-accents", "café is cafe"),
  option("switch", "ignoreNoise", "Ignore noise", "--ignore-noise", "s.p a-m is spam"),
  option("switch", "ignoreRepeats", "Ignore repeats", "--repeats", "baaad is bad"),
  option("switch", "lookalikes", "Lookalikes", "--lookalikes", "Cyrillic а is Latin a"),
  option("switch", "looseSpaces", "Loose spaces", "--spaces", "Any white space is one space"),
];

export const MORE_OPTIONS: Option<keyof MatcherOptions>[] = [
  option("text", "allow", "Allowed phrases", "--allow", "scatter, tomcat"),
  option("text", "charMap", "Map characters", "--map", "0=o $=s"),
  option("text", "ignore", "Ignore characters", "--ignore", "-_."),
  option("text", "wordChars", "Word characters", "--word-chars", "-'"),
  option("switch", "ignoreAsciiCase", "ASCII case only", "--ascii-case", "Folds A-Z alone"),
];

export const LIST_OPTIONS: Option<keyof ListOptions>[] = [
  option(
    "switch",
    "stars",
    "stars",
    "--stars",
    "cat is a whole word, cat* starts one, *cat* is anywhere",
  ),
  option("switch", "comments", "comments", "--comments", "Skips the lines that start with #"),
  option(["", "lines", "csv", "tsv", "json", "jsonl", "xlsx"], "format", "format", "--list-format"),
  option("text", "encoding", "encoding", "--encoding", "gb18030"),
  option("text", "column", "column", "--column", "name or number"),
  option("text", "labelColumn", "labelColumn", "--label-column", "name or number"),
  option("text", "ruleColumn", "ruleColumn", "--rule-column", "name or number"),
  option("text", "sheet", "sheet", "--sheet", "name or number"),
  option("text", "header", "header", "--header", "line, or 0"),
  option("text", "separator", "separator", "--separator", "=>"),
  option("text", "split", "split", "--split", "|"),
  option("text", "splitLabel", "splitLabel", "--split-label", "|"),
];

/** What the controls hold, by key; those that are off or empty are left out. */
export type Values = Partial<Record<keyof MatcherOptions | keyof ListOptions, string | true>>;

export type Value = true | number | string | string[] | Map<string, string>;

/** The values of some options, in the form that the package takes. */
export function chosen<Key extends keyof Values>(
  options: Option<Key>[],
  values: Values,
): [Option<Key>, Value][] {
  return options.flatMap((each) => {
    const value = values[each.key];
    return value === undefined ? [] : [[each, value === true ? value : parse(each.key, value)]];
  });
}

function parse(key: keyof Values, text: string): Value {
  if (key === "header") return Number(text);
  if (key === "allow")
    return text
      .split(/[,，]/)
      .map((phrase) => phrase.trim())
      .filter(Boolean);
  if (key !== "charMap") return text;
  return new Map(
    (text.match(/\S+/g) ?? []).map((row) => {
      const [, from, to] = /^(.)=(.*)$/u.exec(row) ?? [];
      if (from !== undefined && to !== undefined) return [from, to];
      throw new Error(
        `Write each row of the map as one character, = and what it is read as; not ${row}`,
      );
    }),
  );
}
