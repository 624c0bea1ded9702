// Usage: node --expose-gc driver.js ENGINE TASK PATTERNS.json TEXT ROUNDS
// Prints an engine's best seconds and a digest of its matches. bench/rows/javascript.py copies this
// file to where the engines are installed.
import { readFileSync } from "node:fs";
import { AhoCorasick as Monyone } from "@monyone/aho-corasick";
import { AhoCorasick as MonyoneFast } from "@monyone/aho-corasick/fast";
import Ahocorasick from "ahocorasick";
import { Matcher } from "hayrake";
import Modern from "modern-ahocorasick";
import ModernFast from "modern-ahocorasick/fast";

// Rounds go on for at least the first many seconds, in which Node compiles the hot code, and end
// after the second many, of which noise is a small part.
const WARM_UP = 0.3;
const LONG_RUN = 3;

const monyone = (Kind) => (patterns) => {
  const matcher = new Kind(patterns);
  return {
    find: (text) => matcher.matchInText(text),
    ends: (matches) => matches.map((match) => match.end),
  };
};

const modern = (Kind) => (patterns) => {
  const matcher = new Kind(patterns);
  return {
    find: (text) => matcher.search(text),
    count: (text) => matcher.count(text),
    ends: (matches) => matches.map((match) => match.end),
  };
};

// Each gives its own kind of result; `ends`, which is not timed, makes them comparable.
const ENGINES = {
  Hayrake(patterns) {
    const matcher = new Matcher(patterns);
    return {
      find: (text) => matcher.find(text),
      spans: (text) => matcher.findSpans(text),
      count: (text) => matcher.count(text),
      ends: (matches) => matches.ends ?? matches.map((match) => match.end),
    };
  },
  "@monyone/aho-corasick fast": monyone(MonyoneFast),
  "@monyone/aho-corasick": monyone(Monyone),
  "modern-ahocorasick fast": modern(ModernFast),
  "modern-ahocorasick": modern(Modern),
  ahocorasick(patterns) {
    const matcher = new Ahocorasick(patterns);
    return {
      find: (text) => matcher.search(text),
      ends: (places) => places.flatMap(([last, words]) => words.map(() => last + 1)),
    };
  },
};

const sum = (numbers) => numbers.reduce((total, number) => total + number, 0);

const TASKS = {
  find: {
    run: (engine, text) => engine.find(text),
    digest: (engine, matches) => sum(engine.ends(matches)),
  },
  spans: {
    run: (engine, text) => (engine.spans ?? engine.find)(text),
    digest: (engine, matches) => sum(engine.ends(matches)),
  },
  count: {
    run: (engine, text) => engine.count?.(text) ?? engine.find(text),
    digest: (engine, result) => (engine.count ? result : engine.ends(result).length),
  },
  lines: {
    run: (engine, _text, lines) => lines.map((line) => engine.find(line)),
    digest: (engine, results) => sum(results.flatMap(engine.ends)),
  },
};

const [engineName, taskName, patternFile, textFile, rounds] = process.argv.slice(2);
const engine = ENGINES[engineName](JSON.parse(readFileSync(patternFile, "utf8")));
const task = TASKS[taskName];
const text = readFileSync(textFile, "utf8");
const lines = text.split("\n");

let seconds = Infinity;
let digest;
for (let round = 0, spent = 0; spent < LONG_RUN && (round < rounds || spent < WARM_UP); round++) {
  globalThis.gc();
  const start = performance.now();
  const result = task.run(engine, text, lines);
  const taken = (performance.now() - start) / 1000;
  seconds = Math.min(seconds, taken);
  spent += taken;
  digest ??= task.digest(engine, result);
}
console.log(JSON.stringify({ seconds, digest }));
