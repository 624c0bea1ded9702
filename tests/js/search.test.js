import assert from "node:assert/strict";
import { test } from "node:test";
import { runInNewContext } from "node:vm";
import fc from "fast-check";
import { Matcher } from "hayrake";
import * as oracle from "./oracle.js";
import {
  disjointModes,
  latin1,
  MODES,
  modes,
  patternLists,
  texts,
  triples,
  utf8,
} from "./oracle.js";

function assertFinds(matcher, text, mode, expected) {
  assert.deepEqual(triples(matcher.find(text, mode)), expected);
  assert.deepEqual(triples(matcher.finditer(text, { mode })), expected);
  const { starts, ends, indices } = matcher.findSpans(text, mode);
  assert.deepEqual(
    Array.from(starts, (start, i) => [start, ends[i], indices[i]]),
    expected,
  );
  const first = matcher.findOne(text, mode);
  assert.deepEqual(first && triples([first])[0], expected[0] ?? null);
  assert.equal(matcher.contains(text), expected.length > 0);
  assert.equal(matcher.count(text, mode), expected.length);
  const counts = new Map();
  for (const index of expected.map((match) => match[2]).sort((a, b) => a - b)) {
    counts.set(matcher.pattern(index), (counts.get(matcher.pattern(index)) ?? 0) + 1);
  }
  assert.deepEqual([...matcher.counts(text, mode)], [...counts]);
}

test("a match has its span, index, pattern and label", () => {
  const matcher = new Matcher([["he", "HIM"], "she"], { ignoreCase: true });
  assert.deepEqual(matcher.find("😀 SHE"), [
    { start: 3, end: 6, index: 1, pattern: "she", label: null },
    { start: 4, end: 6, index: 0, pattern: "he", label: "HIM" },
  ]);
  assert.equal(matcher.info().kernel, "wasm");
});

test("searches of a string agree with the oracle, in UTF-16 units", () => {
  const property = fc.property(patternLists, texts, modes, (patterns, text, mode) => {
    assertFinds(new Matcher(patterns), text, mode, oracle.find(patterns, text, mode));
  });
  fc.assert(property);
});

test("searches of bytes agree with the oracle, in bytes", () => {
  const bytes = (sizes) =>
    fc
      .array(fc.constantFrom(0, 97, 0xc3, 0xed, 0xa0, 0xff), sizes)
      .map((list) => Uint8Array.from(list));
  const lists = fc.array(bytes({ minLength: 1, maxLength: 3 }));
  const property = fc.property(
    lists,
    bytes({ maxLength: 60, size: "max" }),
    modes,
    (patterns, text, mode) => {
      const expected = oracle.find(patterns.map(latin1), latin1(text), mode);
      assertFinds(new Matcher(patterns), text, mode, expected);
    },
  );
  fc.assert(property);
});

test("mask agrees with the oracle", () => {
  const covers = fc.constantFrom("*", "", "😀", "\udc00#");
  const property = fc.property(patternLists, texts, covers, (patterns, text, cover) => {
    assert.equal(new Matcher(patterns).mask(text, cover), oracle.mask(patterns, text, cover));
  });
  fc.assert(property);
});

test("replace by a string, a function or the labels agrees with the oracle", () => {
  const property = fc.property(patternLists, texts, disjointModes, (patterns, text, mode) => {
    const matcher = new Matcher(patterns.map((pattern, index) => [pattern, `${index}\ud83d`]));
    const expected = (choose) => oracle.replace(patterns, text, choose, mode);
    assert.equal(
      matcher.replace(text, "$&", mode),
      expected(() => "$&"),
    );
    assert.equal(
      matcher.replace(text, "", mode),
      expected(() => ""),
    );
    assert.equal(
      matcher.replace(text, null, mode),
      expected((_start, _end, index) => `${index}\ud83d`),
    );
    assert.equal(
      matcher.replace(text, (m) => `<${m.start} ${m.end} ${m.index}>`, { mode }),
      expected((start, end, index) => `<${start} ${end} ${index}>`),
    );
  });
  fc.assert(property);
});

// Between them these take each sieve of the filter, the walk and the run, over many pieces.
for (const [alphabet, count, shortest, longest] of [
  ["abcdefghijklmnop", 1, 3, 3],
  ["abcdefghijklmnop", 40, 3, 6],
  ["abcdefghijklmnop", 1500, 4, 9],
  ["acgt", 600, 20, 40],
  ["abcdefghijklmnopqrstuvwxyz ", 1000, 2, 7],
  ["中文字符串匹配한국어ยาว a，é", 500, 2, 5],
  ["😀😁🙈a中\ud800", 30, 2, 4],
  ["aaaaaaaaaaaaaaab", 20, 10, 60],
]) {
  test(`${count} patterns of ${shortest} to ${longest} characters agree on a long text`, () => {
    const draw = oracle.randomStrings(alphabet, count);
    const patterns = Array.from({ length: count }, (_, i) =>
      draw(shortest + (i % (longest - shortest + 1))),
    );
    const text = Array.from({ length: 280 }, (_, i) => draw(125) + patterns[i % count]).join("");
    const matcher = new Matcher(patterns);
    for (const mode of MODES) {
      assert.equal(
        String(triples(matcher.find(text, mode))),
        String(oracle.find(patterns, text, mode)),
      );
    }
    assertFinds(matcher, text, "longest", oracle.find(patterns, text, "longest"));
    assert.equal(matcher.mask(text), oracle.mask(patterns, text));
    assert.equal(
      matcher.replace(text, (m) => `${m.end}`),
      oracle.replace(patterns, text, (_, end) => end),
    );
  });
}

test("every code point crosses into the module and back", () => {
  const all = Array.from({ length: 0x110000 }, (_, code) => code);
  const wellFormed = all
    .filter((code) => code >> 11 !== 0x1b)
    .map((code) => String.fromCodePoint(code))
    .join("");
  const phrase = new Matcher([wellFormed]);
  assert.equal(phrase.count(utf8(wellFormed)), 1);
  const withSurrogates = all.map((code) => String.fromCodePoint(code)).join("");
  assert.ok(new Matcher([]).mask(withSurrogates) === withSurrogates);
});

test("a pair is not cut where a piece ends", () => {
  const matcher = new Matcher(["😀", "\ud83d", "\ude00"]);
  for (const before of ["", "a"]) {
    const text = before + "😀".repeat(50_000);
    assert.deepEqual([...matcher.counts(text)], [["😀", 50_000]]);
    assert.equal(matcher.find(text).at(-1).end, text.length);
  }
});

test("a matcher of strings searches their UTF-8 in any kind of Uint8Array", () => {
  const matcher = new Matcher({ 苹果: "apple" });
  const bytes = utf8("..吃苹果").subarray(2);
  for (const text of [bytes, Buffer.from(bytes), runInNewContext("Uint8Array").from(bytes)]) {
    assert.deepEqual(triples(matcher.find(text)), [[3, 9, 0]]);
    assert.deepEqual(matcher.mask(text), utf8("吃**"));
    assert.deepEqual(matcher.replace(text), utf8("吃apple"));
  }
  assert.deepEqual(
    matcher.mask(new Uint8Array(100_000).fill(255)),
    new Uint8Array(100_000).fill(255),
  );
});

test("counts pass 2^32 without listing the matches", () => {
  const matcher = new Matcher(Array.from({ length: 3000 }, (_, i) => "a".repeat(i + 1)));
  assert.equal(matcher.count("a".repeat(2_000_000)), 3000 * 2_000_000 - (2999 * 3000) / 2);
  assert.equal(matcher.count("a".repeat(3000)), (3000 * 3001) / 2);
});

test("finditer reads only as far as it is asked", () => {
  const text = new Uint8Array(1 << 20).fill(97, 0, 1);
  const matches = new Matcher(["a"]).finditer(text);
  assert.equal(matches.next().value.start, 0);
  text[text.length - 1] = 97;
  assert.equal(matches.next().value.end, text.length);
});
