// Compiled by package.test.js, never run.
import { HayrakeError, type Match, Matcher, readList } from "hayrake";

declare function expect<T>(value: T): void;
const bytes = new Uint8Array(1);

const words = new Matcher(["he", "she"], { ignoreCase: true });
expect<Match[]>(words.find("text", "longest"));
expect<string | undefined>(words.findOne(bytes)?.pattern);
expect<string>(words.mask("text"));
expect<Uint8Array>(words.replace(bytes, (match) => match.pattern));
expect<Map<string, number>>(words.counts("text"));
expect<string>(words.maskStream().feed("text"));
expect<Uint8Array>(words.maskStream<Uint8Array>().finish());
expect<TransformStream<string, Match>>(words.findStream().toTransformStream());
expect<Matcher>(Matcher.load(words.save()));
expect<Uint8Array>(Matcher.load(bytes, { binary: true }).pattern(0));
expect<Uint8Array>(new Matcher([bytes]).pattern(0));
expect<number | null>(new Matcher({ cat: 1 }).label(0));
expect<Date | null>(new Matcher(new Map([["cat", new Date()]])).label(0));
expect<boolean | null>(new Matcher(["cat", { text: "dog", label: true }]).label(0));
expect<number | null>(new HayrakeError("limit", "").index);

expect<Matcher>(
  words.edit({ add: [{ text: "US", rules: "case word", group: 1 }], remove: [0, "he"] }),
);
expect<Matcher>(new Matcher(readList("words.txt")).edit({ remove: readList(bytes) }));
expect<Uint8Array>(Matcher.fromFile(bytes, { hex: true }).pattern(0));
expect<number>(Matcher.fromFile("a.csv", { column: 2, stars: true }).count("", { groups: [null] }));

// Literal types must not stick: these are matchers of strings.
let changing = new Matcher(["a"]);
expect<Matcher>(changing);
changing = changing.edit({ add: ["b"] });
expect<Matcher>(changing);

// @ts-expect-error: one string is no list
new Matcher("he");
// @ts-expect-error: numbers are no patterns
new Matcher([1, 2]);
// @ts-expect-error: Python's spelling
new Matcher(["he"], { ignore_case: true });
// @ts-expect-error: no such rule
new Matcher([{ text: "he", rules: ["words"] }]);
// @ts-expect-error: no such mode
words.find("text", "last");
// @ts-expect-error: matches that overlap cannot be replaced
words.replace("text", "x", "all");
// @ts-expect-error: bytes give bytes
expect<string>(words.mask(bytes));
// @ts-expect-error: this stream is for strings
words.maskStream().feed(bytes);
// @ts-expect-error: a match may have no label
expect<string>(words.find("text")[0].label);
