// The four modes by their definitions, on JavaScript's own strings, and inputs to try them on.
import fc from "fast-check";

fc.configureGlobal({ seed: 1, numRuns: 300 });

export const MODES = ["all", "longest", "first", "earliest"];

// Of one to four bytes in UTF-8, and few enough to match often. The two surrogates are lone, unless
// they meet in this order.
const CHARACTERS = ["a", "b", "\0", "é", "中", "\ufeff", "\ufffd", "😀", "\ud83d", "\ude00"];

const strings = (sizes) =>
  fc.array(fc.constantFrom(...CHARACTERS), sizes).map((characters) => characters.join(""));
export const patternLists = fc.array(strings({ minLength: 1, maxLength: 3 }), { maxLength: 12 });
export const texts = strings({ maxLength: 60, size: "max" });
export const modes = fc.constantFrom(...MODES);
export const disjointModes = fc.constantFrom(...MODES.slice(1));

const PREFERENCES = {
  all: ([start, end, index]) => [start, end, index],
  longest: ([start, end, index]) => [start, -end, index],
  first: ([start, , index]) => [start, index, 0],
  earliest: ([start, end, index]) => [end, start, index],
};

const cutsPair = (text, at) => text.codePointAt(at - 1) > 0xffff;

/** Gives [start, end, index] for each match. `passes` may drop candidates before the mode selects. */
export function find(patterns, text, mode = "all", passes = () => true) {
  const candidates = [];
  patterns.forEach((pattern, index) => {
    for (let at = text.indexOf(pattern); at >= 0; at = text.indexOf(pattern, at + 1)) {
      const end = at + pattern.length;
      if (!cutsPair(text, at) && !cutsPair(text, end) && passes(at, end, index)) {
        candidates.push([at, end, index]);
      }
    }
  });
  candidates.sort((one, other) => {
    const [a, b] = [one, other].map(PREFERENCES[mode]);
    return a[0] - b[0] || a[1] - b[1] || a[2] - b[2];
  });
  let free = 0;
  return candidates.filter(([start, end]) => {
    if (mode !== "all" && start < free) return false;
    free = end;
    return true;
  });
}

export function mask(patterns, text, cover = "*") {
  const covered = new Uint8Array(text.length);
  for (const [start, end] of find(patterns, text)) covered.fill(1, start, end);
  return text.replace(/./gsu, (character, at) => (covered[at] ? cover : character));
}

/** `choose` takes start, end and index. */
export function replace(patterns, text, choose, mode = "longest") {
  let result = "";
  let at = 0;
  for (const [start, end, index] of find(patterns, text, mode)) {
    result += text.slice(at, start) + choose(start, end, index);
    at = end;
  }
  return result + text.slice(at);
}

export const triples = (matches) => Array.from(matches, (m) => [m.start, m.end, m.index]);

export const utf8 = (text) => new TextEncoder().encode(text);

/** Bytes as a string with a unit for each, so that the oracle can search them. */
export const latin1 = (bytes) => Buffer.from(bytes).toString("latin1");

/** Seeded strings too long for fast-check: `draw(length)` gives the next. */
export function randomStrings(alphabet, seed) {
  const characters = [...alphabet];
  const next = () => (seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  const pick = () => characters[Math.floor(next() * characters.length)];
  return (length) => Array.from({ length }, pick).join("");
}
