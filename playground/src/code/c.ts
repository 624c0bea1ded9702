/** A search as a whole program in C. */
import type { Row } from "hayrake";
import { type Call, snakeCase } from "./call.js";
import { matcherWords } from "./command.js";

const ESCAPES: Partial<Record<string, string>> = { "\n": "\\n", "\t": "\\t" };

/** Octal escapes end by themselves, and two question marks could begin a trigraph. */
function quote(text: string): string {
  const escaped = text
    .replace(/["\\]|(?<=\?)\?/g, "\\$&")
    .replace(
      /[^ -~\u0080-\uffff]/g,
      (control) => ESCAPES[control] ?? `\\${control.charCodeAt(0).toString(8).padStart(3, "0")}`,
    );
  return `"${escaped}"`;
}

const constant = (name: string) => `HAYRAKE_${snakeCase(name).replaceAll("-", "_").toUpperCase()}`;

function strings(texts: (string | null)[]): string {
  const items = texts.map((text) => (text === null ? "NULL" : quote(text)));
  return `{(const char *[]){${items.join(", ")}}, NULL, ${texts.length}}`;
}

/** The fields of hayrake_options. */
function fieldsOf({ matching }: Call, rows: Row[]): string[] {
  const names: Partial<Record<string, string>> = {
    ignore: "ignored",
    wordChars: "word_characters",
  };
  const flags = matching.filter(([, value]) => value === true).map(([{ key }]) => constant(key));
  const fields = flags.length ? [`.flags = ${flags.join(" | ")}`] : [];
  for (const [{ key }, value] of matching) {
    if (typeof value === "string") fields.push(`.${names[key] ?? key} = ${strings([value])}`);
    if (Array.isArray(value) && value.length) fields.push(`.allowed = ${strings(value)}`);
    if (value instanceof Map && value.size) {
      fields.push(
        `.map_from = ${strings([...value.keys()])}`,
        `.map_to = ${strings([...value.values()])}`,
      );
    }
  }
  if (rows.some((row) => row.label !== null))
    fields.push(`.labels = ${strings(rows.map((row) => row.label))}`);
  if (rows.some((row) => row.rules.length > 0)) {
    const rules = rows.map(
      (row) => row.rules.map((rule) => constant(`rule-${rule}`)).join(" | ") || "0",
    );
    fields.push(`.rules = (const uint32_t[]){${rules.join(", ")}}`);
  }
  return fields;
}

/** What comes before the program, what it declares, and the call that makes the matcher. */
function making(call: Call): { preface: string; declarations: string[]; make: string } {
  const { rows, isSaved, listFile } = call;
  if (!rows) {
    // In a line comment, only a line's end could close it.
    const command = ["hayrake compile", ...matcherWords(call), "-o words.hrk"]
      .join(" ")
      .replace(/[\r\n]/g, "?");
    const make = `hayrake_load_file(${quote(isSaved ? listFile : "words.hrk")}, NULL, &matcher, &error)`;
    return { preface: isSaved ? "" : `// First: ${command}\n`, declarations: [], make };
  }
  const fields = fieldsOf(call, rows).map((field) => `    ${field},`);
  const declarations = [
    `const char *patterns[] = {${rows.map((row) => quote(row.text)).join(", ") || "NULL"}};`,
    ...(fields.length
      ? ["hayrake_options options = {", "    .size = sizeof options,", ...fields, "};"]
      : []),
  ];
  const make = `hayrake_compile(patterns, NULL, ${rows.length}, ${fields.length ? "&options" : "NULL"}, &matcher, &error)`;
  return { preface: "", declarations, make };
}

function textLines({ text, textFile }: Call): string[] {
  if (text !== null)
    return [`const char text[] = ${quote(text)};`, "size_t length = sizeof text - 1;"];
  return [
    "static char text[100 * 1000 * 1000];",
    `FILE *file = fopen(${quote(textFile)}, "rb");`,
    "size_t length = file ? fread(text, 1, sizeof text, file) : 0;",
    "if (!file || !feof(file)) {",
    '    fputs("the text is missing, or too long\\n", stderr);',
    "    return 1;",
    "}",
  ];
}

export function writeC(call: Call): string {
  const { preface, declarations, make } = making(call);
  return `${preface}#include <hayrake.h>
#include <inttypes.h>
#include <stdio.h>

static int print_matches(const hayrake_match *matches, size_t count, void *matcher)
{
    for (const hayrake_match *match = matches; match < matches + count; match++) {
        size_t length;
        const char *pattern = hayrake_pattern(matcher, match->pattern, &length);
        printf("%" PRIu64 " %" PRIu64 " %.*s\\n", match->start, match->start + match->length,
               (int)length, pattern);
    }
    return 0;
}

static int print_bytes(const void *bytes, size_t length, void *file)
{
    return fwrite(bytes, 1, length, file) != length;
}

int main(void)
{
    ${[...declarations, ...textLines(call)].join("\n    ")}

    hayrake_matcher *matcher;
    hayrake_error error;
    if (${make}) {
        fprintf(stderr, "%s\\n", error.message);
        return 1;
    }
    int failed = hayrake_find(matcher, text, length, ${constant(call.mode)}, print_matches, matcher) ||
                 hayrake_mask(matcher, text, length, NULL, 0, print_bytes, stdout);
    hayrake_free(matcher);
    return failed;
}
`;
}
