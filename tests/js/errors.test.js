import assert from "node:assert/strict";
import { test } from "node:test";
import { HayrakeError, Matcher } from "hayrake";

const words = new Matcher(["he", "she"]);

for (const [call, kind, message] of [
  [() => new Matcher("he"), TypeError, /patterns must be an array.*not "he"/],
  [() => new Matcher(), TypeError, /patterns must be an array.*not undefined/],
  [() => new Matcher(["a", 7]), TypeError, /patterns\[1\] must be a string.*not 7/],
  [() => new Matcher([/a/]), TypeError, /patterns\[0\] must be .* not a RegExp/],
  [() => new Matcher([{ word: "a" }]), TypeError, /patterns\[0\] cannot have the key "word"/],
  [() => new Matcher([], { ignore_case: true }), TypeError, /"ignore_case"; write ignoreCase/],
  [() => new Matcher([], { ignoreCase: "no" }), TypeError, /ignoreCase must be true or false/],
  [() => new Matcher([], { allow: "ab" }), TypeError, /allow must be an array/],
  [
    () => new Matcher([], { maxIgnored: 0 }),
    RangeError,
    /maxIgnored must be a whole number from 1/,
  ],
  [() => new Matcher([], { charMap: { a: 1 } }), TypeError, /charMap\["a"\] must be a string/],
  [() => new Matcher([], { charMap: { ab: "c" } }), HayrakeError, /map/],
  [() => words.find(null), TypeError, /the text must be a string or a Uint8Array, not null/],
  [() => words.count(new Uint16Array(1)), TypeError, /not a Uint16Array/],
  [() => words.finditer(7), TypeError, /the text must be/],
  [() => words.find("", "last"), RangeError, /mode must be one of "all", .*not "last"/],
  [() => words.find("", { threads: 2 }), TypeError, /cannot have the key "threads"/],
  [() => words.replace("", "x", "all"), RangeError, /overlap cannot be replaced/],
  [() => words.replace("", 7), TypeError, /the replacement must be/],
  [() => words.replace("no match"), TypeError, /label.*pass a replacement/],
  [() => new Matcher({ a: 1 }).replace("a"), TypeError, /label.*pass a replacement/],
  [() => words.replace("he", () => {}), TypeError, /function returns must be .* not undefined/],
  [() => words.pattern(2), RangeError, /index must be a whole number from 0 to 1, not 2/],
  [() => Matcher.load([1]), TypeError, /the file must be a path, a Uint8Array.* not an Array/],
  [() => Matcher.load("missing.hrk"), Error, /ENOENT.*missing.hrk/],
]) {
  test(`${String(call).slice("() => ".length)} names the cause`, () => {
    assert.throws(call, (error) => error instanceof kind && message.test(error.message));
    assert.equal(words.mask("ushers"), "u***rs");
  });
}

test("a bad pattern is named by its index", () => {
  assert.throws(() => new Matcher(["a", ""]), { name: "HayrakeError", code: "pattern", index: 1 });
  assert.throws(() => new Matcher(["a", "b", "?!"], { ignoreNoise: true }), {
    code: "pattern",
    index: 2,
  });
  assert.throws(() => new Matcher(["a".repeat(2 ** 24 + 1)]), { code: "limit", index: 0 });
});

test("what a callback throws arrives itself, and the matcher and the stream stay usable", () => {
  let failing = true;
  const choose = (match) => {
    if (failing && match.start > 0) throw undefined;
    return "X";
  };
  const stream = words.replaceStream(choose);
  for (let round = 0; round < 1000; round++) {
    assert.throws(
      () => words.replace("he, she", choose),
      (thrown) => thrown === undefined,
    );
    assert.throws(
      () => stream.feed("he, she, "),
      (thrown) => thrown === undefined,
    );
  }
  failing = false;
  assert.equal(words.replace("he, she", choose), "X, X");
  assert.equal(stream.feed("a he") + stream.finish(), "a X");
});

test("a callback may search with the same matcher, and make the memory grow", () => {
  const text = "he she ".repeat(10_000);
  let large;
  const replaced = words.replace(text, (match) => {
    large ??= new Matcher(Array.from({ length: 4 }, () => ["a", "x".repeat(1 << 23)]));
    return words.replace(`(${match.pattern})`, (inner) => inner.pattern.toUpperCase());
  });
  assert.equal(replaced, "(HE) (SHE) ".repeat(10_000));
});

test("endless nesting ends in an error, not in a broken module", () => {
  const again = () => words.replace("he", again);
  assert.throws(again, { code: "limit", message: /nest 32 searches/ });
  assert.equal(
    words.replace("he", () => "it"),
    "it",
  );
});

test("a stream cannot be fed by its own callback", () => {
  const stream = words.replaceStream(() => stream.feed("he"));
  assert.throws(() => stream.feed("he, "), { code: "busy" });
});
