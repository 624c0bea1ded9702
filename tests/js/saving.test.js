import assert from "node:assert/strict";
import {
  chmodSync,
  readdirSync,
  readFileSync,
  realpathSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { Matcher } from "hayrake";
import { randomStrings, triples, utf8 } from "./oracle.js";
import { hayrake, ROOT, scratchFolder } from "./support.js";

const folder = scratchFolder();

for (const [alphabet, count, length, flags, options] of [
  ["abcdefgh", 5, 3, [], {}],
  ["abcdefghijklmnopqrstuvwxyz", 300, 5, ["-w"], { wholeWords: true }],
  ["abcdeABCDEßé", 20_000, 7, ["-i", "--normalize"], { ignoreCase: true, normalize: true }],
  ["中文字符串匹配😀", 3000, 4, ["--ignore", "-"], { ignore: "-" }],
  [
    "abcd\u043eé",
    500,
    6,
    ["--stars", "--repeats", "--lookalikes", "--spaces", "--word-chars", "'"],
    { stars: true, ignoreRepeats: true, lookalikes: true, looseSpaces: true, wordChars: "'" },
  ],
  ["0123456789abcdef", 30_000, 32, ["--ascii-case"], { ignoreAsciiCase: true }],
]) {
  test(`${count} patterns are saved as the command saves them, and match as there`, () => {
    const draw = randomStrings(alphabet, count);
    const patterns = [...new Set(Array.from({ length: count }, () => draw(length)))];
    const rows = patterns.map((pattern, i) => [pattern, `label ${i % 7}`]);
    writeFileSync(join(folder, "list.txt"), rows.map((row) => row.join("\t")).join("\n"));
    hayrake(["compile", ...flags, "-f", "list.txt", "-o", "list.hrk"], { cwd: folder });
    const file = readFileSync(join(folder, "list.hrk"));
    assert.ok(file.equals(new Matcher(rows, options).save()));

    const text = patterns
      .slice(0, 2000)
      .map((pattern) => draw(30) + ` ${pattern} `)
      .join("");
    const lines = Matcher.load(file)
      .find(utf8(text))
      .map((m) => `${m.start}\t${m.end}\t${m.pattern}\t${m.label}\n`);
    assert.ok(lines.length > 0);
    assert.equal(lines.join(""), hayrake(["find", "-f", "list.hrk"], { cwd: folder, input: text }));
  });
}

test("a file of release 1.0 opens", () => {
  const path = join(ROOT, "tests/image/format1.hrk");
  const matcher = Matcher.load(readFileSync(path), { binary: true });
  const text = Buffer.concat(
    Array.from({ length: matcher.size }, (_, i) => [matcher.pattern(i), utf8(" ")]).flat(),
  );
  assert.ok(matcher.count(text) > 0);
  assert.equal(
    `${matcher.count(text)}\n`,
    hayrake(["count", "--total", "-f", path], { input: text }),
  );
});

test("patterns and labels come back as strings, or as bytes if asked", () => {
  const file = new Matcher([["a\ud800", ""], "\ufeffb", [Uint8Array.of(255), "c"]]).save();
  const found = Matcher.load(file.buffer, { trusted: true }).find("a\ud800\ufeffb");
  assert.deepEqual(
    found.map((m) => [m.pattern, m.label]),
    [
      ["a\ud800", ""],
      ["\ufeffb", null],
    ],
  );
  const [match] = Matcher.load(file, { binary: true }).find(Uint8Array.of(255));
  assert.deepEqual([match.pattern, match.label], [Uint8Array.of(255), utf8("c")]);
});

test("in Node, saving to a path replaces the file in one step and keeps links and permissions", () => {
  const own = scratchFolder();
  const [path, link] = [join(own, "words.hrk"), join(own, "link.hrk")];
  new Matcher(["old"]).save(pathToFileURL(path));
  chmodSync(path, 0o600);
  symlinkSync(path, link);
  const before = statSync(path);
  new Matcher(["new"]).save(link);
  assert.equal(Matcher.load(path).pattern(0), "new");
  assert.equal(statSync(path).mode, before.mode);
  assert.notEqual(statSync(path).ino, before.ino);
  assert.throws(() => new Matcher([]).save(own), /EISDIR/);
  assert.deepEqual(readdirSync(own), ["link.hrk", "words.hrk"]);
});

test("in Node, saving through a link to no file makes that file and keeps the link", () => {
  const own = scratchFolder();
  const [path, link] = [join(own, "words.hrk"), join(own, "link.hrk")];
  symlinkSync(path, link);
  new Matcher(["new"]).save(link);
  assert.equal(Matcher.load(path).pattern(0), "new");
  assert.equal(realpathSync(link), realpathSync(path));
});

test("a loaded matcher does not depend on the bytes that it came from", () => {
  const file = new Matcher(["he"]).save();
  const matcher = Matcher.load(file);
  file.fill(0);
  assert.deepEqual(triples(matcher.find("she")), [[1, 3, 0]]);
});

test("a damaged file is refused", () => {
  const file = new Matcher(["he", "she"]).save();
  const flipped = file.map((byte, at) => (at === file.length >> 1 ? ~byte : byte));
  for (const bytes of [flipped, file.subarray(0, -1), new Uint8Array(0), utf8("he\nshe\n")]) {
    assert.throws(() => Matcher.load(bytes), { name: "HayrakeError", code: "format" });
  }
});

test("a label that a file cannot hold is not dropped in silence", () => {
  assert.throws(
    () => new Matcher({ a: "x", b: 7 }).save(),
    /label of pattern 1 must be a string.*not 7/,
  );
});
