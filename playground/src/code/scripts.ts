/** A search in Python and in JavaScript. Both read JSON's strings, arrays and numbers. */
import type { Row } from "hayrake";
import type { Value } from "../options.js";
import { type Call, snakeCase } from "./call.js";

const LONGEST_LINE = 88;

const quote = (text: string) => JSON.stringify(text);
const listOf = (items: string[]) => `[${items.join(", ")}]`;

function literal(value: Exclude<Value, true>): string {
  if (Array.isArray(value)) return listOf(value.map(quote));
  if (value instanceof Map)
    return `{${[...value].map((row) => row.map(quote).join(": ")).join(", ")}}`;
  return JSON.stringify(value);
}

/** On one line if it fits, and otherwise an item a line. */
function wrap(opening: string, items: string[], closing: string, indent: string): string {
  const line = opening + items.join(", ") + closing;
  if (line.length <= LONGEST_LINE) return line;
  return [opening.trimEnd(), ...items.map((item) => `${indent}${item},`), closing.trimStart()].join(
    "\n",
  );
}

function optionsOf({ rows, reading, matching }: Call): [string, Value][] {
  return [...(rows ? [] : reading), ...matching].map(([{ key }, value]) => [key, value]);
}

/** The fields of a row beside its text, of which most have none. */
function extrasOf({ label, rules }: Row): [string, string][] {
  const extras: [string, string][] = label === null ? [] : [["label", quote(label)]];
  return rules.length ? [...extras, ["rules", literal(rules)]] : extras;
}

const modeOf = ({ mode }: Call) => (mode === "all" ? "" : `, ${quote(mode)}`);

export function writePython(call: Call): string {
  const pattern = (row: Row) => {
    const extras = extrasOf(row).map((extra) => extra.join("="));
    return extras.length
      ? `hayrake.Pattern(${[quote(row.text), ...extras].join(", ")})`
      : quote(row.text);
  };
  const keywords = optionsOf(call).map(
    ([key, value]) => `${snakeCase(key)}=${value === true ? "True" : literal(value)}`,
  );
  const making = call.rows
    ? [
        wrap("patterns = [", call.rows.map(pattern), "]", "    "),
        wrap("matcher = hayrake.Matcher(", ["patterns", ...keywords], ")", "    "),
      ]
    : [
        wrap(
          "matcher = hayrake.Matcher.from_file(",
          [quote(call.listFile), ...keywords],
          ")",
          "    ",
        ),
      ];
  const text =
    call.text === null
      ? `open(${quote(call.textFile)}, encoding="utf-8").read()`
      : quote(call.text);
  return `import hayrake

${making.join("\n")}
text = ${text}
for match in matcher.find(text${modeOf(call)}):
    print(match.start, match.end, match.pattern)
print(matcher.mask(text))
`;
}

export function writeJavaScript(call: Call): string {
  const pattern = (row: Row) => {
    const extras = extrasOf(row).map((extra) => extra.join(": "));
    return extras.length ? `{ text: ${[quote(row.text), ...extras].join(", ")} }` : quote(row.text);
  };
  const options = optionsOf(call).map(
    ([key, value]) => `${key}: ${value === true ? "true" : literal(value)}`,
  );
  const start = `const matcher = ${call.rows ? "new Matcher(patterns" : `Matcher.fromFile(${quote(call.listFile)}`}`;
  const making = [
    ...(call.rows ? [wrap("const patterns = [", call.rows.map(pattern), "];", "  ")] : []),
    options.length ? wrap(`${start}, { `, options, " });", "  ") : `${start});`,
  ];
  const text =
    call.text === null ? `readFileSync(${quote(call.textFile)}, "utf8")` : quote(call.text);
  return `${call.text === null ? 'import { readFileSync } from "node:fs";\n' : ""}import { Matcher } from "hayrake";

${making.join("\n")}
const text = ${text};
for (const match of matcher.find(text${modeOf(call)})) {
  console.log(match.start, match.end, match.pattern);
}
console.log(matcher.mask(text));
`;
}
