// Rules, groups and edits: each is a test that a candidate passes before the mode selects.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { Matcher, readList } from "hayrake";
import * as oracle from "./oracle.js";
import { modes, triples, utf8 } from "./oracle.js";

const strings = (sizes) =>
  fc.array(fc.constantFrom("a", "A", "b", " ", "😀"), sizes).map((list) => list.join(""));
const texts = strings({ maxLength: 30, size: "max" });
const patterns = fc.record({
  text: strings({ minLength: 1, maxLength: 3 }),
  rules: fc.subarray(["case", "word", "word-start", "word-end", "start", "end"], { maxLength: 2 }),
  group: fc.constantFrom(0, 1, 9, 70_000),
});
const groupSets = fc.option(fc.subarray([0, 1, 9, 70_000, 80_000]), { nil: undefined });

/** A removed pattern is null. */
function expected(list, text, mode, groups) {
  const inWord = (at) => /\w/.test(text.charAt(at));
  const passes = (start, end, index) => {
    const has = (rule) => list[index].rules.includes(rule);
    return !(
      (groups && !groups.includes(list[index].group)) ||
      (has("case") && text.slice(start, end) !== list[index].text) ||
      ((has("word") || has("word-start")) && inWord(start - 1)) ||
      ((has("word") || has("word-end")) && inWord(end)) ||
      (has("start") && start > 0) ||
      (has("end") && end < text.length)
    );
  };
  const folded = list.map((pattern) => pattern?.text.toLowerCase() ?? "never");
  return oracle.find(folded, text.toLowerCase(), mode, passes);
}

function assertAgrees(matcher, list, text, mode, groups) {
  const matches = expected(list, text, mode, groups);
  const found = matcher.find(text, { mode, groups });
  assert.deepEqual(triples(found), matches);
  assert.deepEqual(
    found.map((match) => match.pattern),
    matches.map((match) => list[match[2]].text),
  );
  assert.equal(matcher.count(text, { mode, groups }), matches.length);
  assert.equal(
    [...matcher.counts(text, { mode, groups }).values()].reduce((a, b) => a + b, 0),
    matches.length,
  );
  assert.equal(matcher.contains(text, { groups }), matches.length > 0);
  assert.equal(matcher.mask(text, "*", { groups }) !== text, matches.length > 0);
  assert.equal(matcher.size, list.filter(Boolean).length);

  // Between its chunks, the scanner that the stream borrows serves all groups.
  const stream = matcher.findStream({ mode, groups });
  const streamed = text.split("").flatMap((unit) => (matcher.find("é"), stream.feed(unit)));
  assert.deepEqual(triples([...streamed, ...stream.finish()]), matches);
}

test("rules and groups agree with the oracle, also after saving", () => {
  const property = fc.property(
    fc.array(patterns),
    texts,
    modes,
    groupSets,
    (list, text, mode, groups) => {
      const matcher = new Matcher(list, { ignoreCase: true });
      assertAgrees(matcher, list, text, mode, groups);
      assertAgrees(Matcher.load(matcher.save()), list, text, mode, groups);
    },
  );
  fc.assert(property);
});

test("every matcher in a tree of edits agrees with the oracle", () => {
  const edits = fc.array(
    fc.record({
      from: fc.nat(),
      add: fc.array(patterns, { maxLength: 3 }),
      remove: fc.array(fc.nat(), { maxLength: 2 }),
      reload: fc.boolean(),
    }),
    { maxLength: 6 },
  );
  const property = fc.property(
    fc.array(patterns),
    edits,
    texts,
    modes,
    groupSets,
    (first, steps, text, mode, groups) => {
      const versions = [[new Matcher(first, { ignoreCase: true }), first]];
      for (const { from, add, remove, reload } of steps) {
        const [matcher, list] = versions[from % versions.length];
        const ids = remove.map((id) => id % list.length).filter((id) => list[id]);
        const edited = matcher.edit({ add, remove: ids });
        const left = list.map((pattern, id) => (ids.includes(id) ? null : pattern));
        versions.push([reload ? Matcher.load(edited.save()) : edited, [...left, ...add]]);
      }
      for (const [matcher, list] of versions) {
        assertAgrees(matcher, list, text, mode, groups);
        matcher.free();
      }
    },
  );
  fc.assert(property, { numRuns: 150 });
});

test("labels of any kind outlast thousands of edits, and those of other branches stay apart", () => {
  let matcher = new Matcher(Array.from({ length: 1500 }, (_, id) => [`<${id}>`, { id }]));
  const first = matcher;
  for (let id = 1500; id < 4000; id++) {
    const old = matcher;
    matcher = old.edit({ add: [[`<${id}>`, { id }]], remove: [`<${id - 1400}>`] });
    if (old !== first) old.free();
  }
  const text = "<0> <100> <1499> <1500> <2600> <3999>";
  const ids = (each) => each.find(text).map((match) => [match.index, match.label.id].join());
  assert.deepEqual(ids(matcher), ["0,0", "2600,2600", "3999,3999"]);
  assert.deepEqual(ids(first.edit({ add: [["<3999>", { id: -1 }]] })), [
    "0,0",
    "100,100",
    "1499,1499",
    "1500,-1",
  ]);
});

test("remove takes the best fits among the patterns that fold alike", () => {
  const list = [
    "it",
    "IT",
    { text: "it", label: "x" },
    { text: "it", group: 3 },
    { text: "US", rules: "case" },
  ];
  const matcher = new Matcher(list, { ignoreCase: true });
  const left = (...remove) => matcher.edit({ remove }).extensions("").sort();
  assert.deepEqual(left("it"), [1, 4]);
  assert.deepEqual(left(utf8("IT"), 1), [0, 2, 3, 4]);
  assert.deepEqual(left("It"), [4]);
  assert.deepEqual(left({ text: "it", label: "x" }, { text: "it", group: 3 }), [0, 1, 4]);
  assert.throws(() => left("us"), /cannot remove "us": the matcher has no such pattern/);
});

test("a failed edit names the cause and changes nothing", () => {
  const matcher = new Matcher([{ text: "a", group: "x" }, "b"]).edit({ remove: ["b"] });
  assert.throws(() => matcher.edit({ remove: [1] }), /pattern 1 has been removed/);
  assert.throws(() => matcher.label(1), /pattern 1 has been removed/);
  assert.throws(() => matcher.edit({ remove: "a" }), /remove must be an array/);
  assert.throws(() => matcher.edit({ added: ["c"] }), /cannot have the key "added"/);
  assert.throws(
    () => matcher.edit({ add: [{ text: "c", rules: "words" }] }),
    /rules of add\[0\] must be one of/,
  );
  assert.throws(() => matcher.edit({ add: [{ text: "c", group: "y" }, ""] }), {
    code: "pattern",
    index: 3,
  });
  assert.throws(() => matcher.find("", { groups: ["y"] }), /no pattern was given the group "y"/);
  assert.equal(matcher.mask("abc"), "*bc");
});

test("stars are rules, in a build, a list and an edit", () => {
  const list = ["cat", "cat*", "*dog", "*fox*", "f**"];
  const file = utf8(list.join("\n"));
  const text = "cat cats scat hotdog dogs outfoxed f*x";
  for (const matcher of [
    new Matcher(list, { stars: true }),
    Matcher.fromFile(file, { stars: true, onWarning() {} }),
  ]) {
    assert.equal(matcher.mask(text, "#"), "### ###s scat hot### dogs out###ed ##x");
    assert.equal(
      matcher.edit({ remove: ["cat*"], add: ["sc*"] }).mask("cat cats scat"),
      "*** cats **at",
    );
    assert.equal(matcher.edit({ remove: ["cat"] }).mask("cats"), "***s");
    assert.equal(
      matcher.edit({ remove: readList(utf8("cat*\n*fox*"), { stars: true }) }).mask("cats fox"),
      "cats fox",
    );
  }
});

test("the stars of a row are read once, and a pattern is removed as it was added", () => {
  const rows = readList(utf8("cat*\n*dog*\nf**\nhen"), { stars: true, onWarning() {} });
  const starred = new Matcher(["dog"], { stars: true }).edit({ add: rows });
  assert.equal(starred.mask("cats hotdogs fx f*x hens", "#"), "###s hot###s fx ##x hens");
  assert.equal(starred.edit({ remove: rows }).mask("dog dogs cats"), "*** dogs cats");
  const it = { text: "IT", rules: "case" };
  assert.equal(new Matcher([it], { stars: true }).edit({ remove: [it] }).size, 0);
});

test("rows serve as allowed phrases", () => {
  const matcher = new Matcher(["cat"], { allow: readList(utf8("cattle")) });
  assert.equal(matcher.mask("cattle cat"), "cattle ***");
});

test("groups may be names, but not names and numbers together", () => {
  const matcher = new Matcher([{ text: "a", group: "acme" }, { text: "b", group: "bolt" }, "c"]);
  assert.equal(matcher.mask("abc", "*", { groups: ["bolt", null] }), "a**");
  assert.equal(matcher.replace("abc", "", { groups: new Set() }), "abc");
  assert.equal(
    matcher.edit({ add: [{ text: "d", group: "new" }] }).count("abcd", { groups: ["new", "acme"] }),
    2,
  );
  assert.throws(() => matcher.find("", { groups: "acme" }), /groups must be an array/);
  assert.throws(() => matcher.save(), /groups must be numbers/);

  const numbered = Matcher.load(new Matcher([{ text: "a", group: 1 }]).save());
  const mixed = /all numbers or all names/;
  assert.throws(() => matcher.find("", { groups: [1] }), mixed);
  assert.throws(() => numbered.edit({ add: [{ text: "b", group: "bolt" }] }), mixed);
  assert.throws(
    () =>
      new Matcher([
        { text: "a", group: 1 },
        { text: "b", group: "bolt" },
      ]),
    mixed,
  );
});
