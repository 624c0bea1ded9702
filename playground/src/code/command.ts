/** A search as commands for bash or zsh. */
import type { Row } from "hayrake";
import type { Option, Value } from "../options.js";
import type { Call } from "./call.js";

function quote(text: string): string {
  return /^[\w./:@+-]+$/.test(text) ? text : `'${text.replaceAll("'", "'\\''")}'`;
}

/** A file that holds these lines, without a name. */
function fileOf(lines: string[]): string {
  return `<(printf '%s\\n' ${lines.map(quote).join(" ")})`;
}

function optionWords([{ flag }, value]: [Option<string>, Value]): string {
  if (value === true) return flag;
  if (Array.isArray(value)) return `${flag} ${fileOf(value)}`;
  if (value instanceof Map)
    return `${flag} <(printf '%s\\t%s\\n' ${[...value].flat().map(quote).join(" ")})`;
  return `${flag} ${quote(`${value}`)}`;
}

function rowWords(rows: Row[]): string[] {
  const hasRules = rows.some((row) => row.rules.length > 0);
  if (!hasRules && rows.length > 0 && rows.every((row) => row.label === null)) {
    return rows.map((row) => `-e ${quote(row.text)}`);
  }
  const records = rows.map(({ text, label, rules }) =>
    JSON.stringify({ pattern: text, label, ...(hasRules && { rules: rules.join(" ") }) }),
  );
  return [
    "--list-format jsonl",
    ...(hasRules ? ["--rule-column rules"] : []),
    `-f ${fileOf(records)}`,
  ];
}

/** So that a name that starts with a dash is not taken for an option. */
function pathWord(name: string): string {
  return quote(name.startsWith("-") ? `./${name}` : name);
}

/** The arguments that make the matcher. */
export function matcherWords({ rows, listFile, reading, matching }: Call): string[] {
  const list = rows ? rowWords(rows) : [...reading.map(optionWords), `-f ${pathWord(listFile)}`];
  return [...matching.map(optionWords), ...list];
}

export function writeCommand(call: Call): string {
  const command = (...start: string[]) => {
    const words = ["hayrake", ...start, ...matcherWords(call)];
    if (call.text === null) return [...words, pathWord(call.textFile)].join(" ");
    return ["printf %s", quote(call.text), "|", ...words].join(" ");
  };
  const mode = call.mode === "all" ? [] : ["--mode", call.mode];
  return `${command("find", ...mode)}\n${command("mask")}\n`;
}
