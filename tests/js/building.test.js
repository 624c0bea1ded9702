import assert from "node:assert/strict";
import { test } from "node:test";
import { Matcher } from "hayrake";
import { utf8 } from "./oracle.js";

const rows = (matcher) =>
  Array.from({ length: matcher.size }, (_, i) => [matcher.pattern(i), matcher.label(i)]);

test("patterns come as any iterable, as pairs, as objects or as an object of labels", () => {
  const pairs = [
    ["cat", "pet"],
    ["__proto__", null],
  ];
  const objects = [{ text: "cat", label: "pet" }, { text: "__proto__" }];
  for (const patterns of [
    pairs,
    new Map(pairs),
    Object.fromEntries(pairs),
    objects,
    pairs.values(),
  ]) {
    assert.deepEqual(rows(new Matcher(patterns)), pairs);
  }
  assert.deepEqual(rows(new Matcher(new Set(["a"]))), [["a", null]]);
});

test("a label is any value, and comes back itself", () => {
  const labels = [{ weight: 3 }, 0, "", false];
  const matcher = new Matcher(labels.map((label, i) => [`${i}`, label]));
  matcher.find("0123").forEach((match, i) => assert.equal(match.label, labels[i]));
});

test("changing what was given does not change the matcher", () => {
  const patterns = [Buffer.from("ab")];
  const matcher = new Matcher(patterns);
  patterns.pop().fill(0);
  assert.deepEqual(matcher.findOne("ab").pattern, utf8("ab"));
});

test("a generator of patterns may itself build and search", () => {
  function* patterns() {
    for (const word of ["a", "b"])
      yield new Matcher([word], { allow: ["zz"] }).replace(word, word + word);
  }
  assert.equal(new Matcher(patterns(), { ignoreCase: true }).mask("AA b BB"), "** b **");
});

for (const [options, pattern, text, matched] of [
  [{ ignoreCase: true }, "strasse", "😀 STRAßE", ["STRAßE"]],
  [{ ignoreCase: true }, "𐐨", "a𐐀", ["𐐀"]],
  [{ ignoreAsciiCase: true }, "é a", "É A é A", ["é A"]],
  [{ normalize: true }, "ab", "\ud800ａｂ 𝐚𝐛", ["ａｂ", "𝐚𝐛"]],
  [{ ignoreAccents: true }, "cafe", "café cafe\u0301", ["café", "cafe\u0301"]],
  [{ ignoreNoise: true }, "苹果", "😀苹😀#果😀", ["苹😀#果"]],
  [{ ignore: "-😀" }, "ab", "a😀-b a.b", ["a😀-b"]],
  [{ ignore: "-", maxIgnored: 1 }, "ab", "a-b a--b", ["a-b"]],
  [{ charMap: { 0: "o", "💲": "s" } }, "so", "💲0", ["💲0"]],
  [{ charMap: new Map([["蘋", "苹"]]) }, "苹果", "蘋果", ["蘋果"]],
  [{ wholeWords: true, ignoreCase: true }, "cat", "cats 𐐀cat CAT", ["CAT"]],
  [{ looseSpaces: true }, "a b", "😀a \n\tb", ["a \n\tb"]],
  [{ ignoreRepeats: true }, "good", "god goood", ["goood"]],
  [{ lookalikes: true }, "cat", "\u0441\u0430t", ["\u0441\u0430t"]],
  [{ wholeWords: true, wordChars: "-", ignoreCase: true }, "cat", "cat-flap CAT", ["CAT"]],
  [{ allow: ["scat"], ignoreCase: true }, "cat", "scat Cat", ["Cat"]],
]) {
  test(`with ${JSON.stringify(options)}, slices of the text are the matches`, () => {
    const matches = new Matcher([pattern], options).find(text);
    assert.deepEqual(
      matches.map((match) => text.slice(match.start, match.end)),
      matched,
    );
  });
}

test("keepCase follows the match, for labels, strings and functions", () => {
  const matcher = new Matcher({ cat: "élan" }, { ignoreCase: true });
  for (const replacement of [null, "élan", (match) => match.label]) {
    assert.equal(matcher.replace("cat Cat CAT", replacement, { keepCase: true }), "élan Élan ÉLAN");
  }
});

test("the patterns are a dictionary of folded forms", () => {
  const matcher = new Matcher(["he", "she", "his", "hers"], { ignoreCase: true });
  assert.deepEqual(matcher.lookup("HIS"), [2]);
  assert.deepEqual(matcher.lookup(""), []);
  assert.deepEqual(matcher.prefixes("Herself"), [0, 3]);
  assert.deepEqual(matcher.extensions(utf8("h")), [0, 3, 2]);
  assert.deepEqual(matcher.extensions("h", { limit: 2 }), [0, 3]);
  assert.deepEqual(matcher.extensions("h", { limit: 0 }), []);
  assert.equal(matcher.fold("Straße\ud800"), "strasse\ud800");
  assert.deepEqual(matcher.fold(utf8("É")), utf8("é"));
});

test("the states are those of the textbook", () => {
  const matcher = new Matcher(["he", "she", "his", "hers"]);
  const states = matcher.states();
  const name = (at) =>
    at === 0 ? "" : name(states[at].parent) + String.fromCharCode(states[at].byte);
  assert.deepEqual(
    states.map((state, at) => `${name(at)}>${name(state.failure)}:${state.patterns}`).join(" "),
    ">: h>: s>: he>:0 hi>: sh>h: her>: his>s:2 she>he:1 hers>s:3",
  );
  assert.equal(matcher.info().states, 10);
  assert.equal(matcher.info().patterns, 4);
});
