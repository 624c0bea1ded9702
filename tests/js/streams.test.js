import assert from "node:assert/strict";
import { Readable } from "node:stream";
import { text as readText } from "node:stream/consumers";
import { pipeline } from "node:stream/promises";
import { test } from "node:test";
import fc from "fast-check";
import { Matcher } from "hayrake";
import * as oracle from "./oracle.js";
import { disjointModes, modes, patternLists, texts, triples, utf8 } from "./oracle.js";

const cutLists = fc.array(fc.nat(5), { maxLength: 30, size: "max" });

function outputs(stream, text, lengths) {
  let at = 0;
  const fed = [...lengths, text.length].map((length) =>
    stream.feed(text.slice(at, (at += length))),
  );
  return [...fed, stream.finish()];
}

test("streams agree with the oracle wherever a string is cut, inside pairs too", () => {
  const property = fc.property(
    patternLists,
    texts,
    cutLists,
    modes,
    disjointModes,
    (patterns, text, cuts, mode, disjoint) => {
      const matcher = new Matcher(patterns);
      const found = outputs(matcher.findStream(mode), text, cuts).flat();
      assert.deepEqual(triples(found), oracle.find(patterns, text, mode));
      assert.equal(
        outputs(matcher.maskStream("█"), text, cuts).join(""),
        oracle.mask(patterns, text, "█"),
      );
      assert.equal(
        outputs(
          matcher.replaceStream((m) => `${m.start}-${m.end}`, disjoint),
          text,
          cuts,
        ).join(""),
        oracle.replace(patterns, text, (start, end) => `${start}-${end}`, disjoint),
      );
    },
  );
  fc.assert(property);
});

test("with text options, streams of strings and of bytes give what one search does", () => {
  const options = { ignoreCase: true, normalize: true, ignoreNoise: true, wholeWords: true };
  const matcher = new Matcher({ strasse: "road", 苹果: "🍎", "𝐚b": "x" }, options);
  const words = fc.array(fc.constantFrom("STRA", "ßE", "苹", "果", "😀", " ", "𝐀", "B", "\udc00"), {
    size: "medium",
  });
  const property = fc.property(words, cutLists, (parts, cuts) => {
    const text = parts.join("");
    assert.deepEqual(outputs(matcher.findStream(), text, cuts).flat(), matcher.find(text));
    assert.equal(outputs(matcher.replaceStream(), text, cuts).join(""), matcher.replace(text));
    const masked = Buffer.concat(outputs(matcher.maskStream(), utf8(text), cuts));
    assert.deepEqual(new Uint8Array(masked), matcher.mask(utf8(text)));
  });
  fc.assert(property);
});

test("a stream gives what is settled at once, and serves one text after another", () => {
  const stream = new Matcher(["secret"]).maskStream();
  assert.equal(stream.feed("a sec"), "a ");
  assert.equal(stream.feed("ret sec"), "****** ");
  assert.equal(stream.finish(), "sec");
  assert.deepEqual(stream.feed(utf8("ret, sec")), utf8("ret, "));
  stream.reset();
  assert.equal(stream.feed("ret") + stream.finish(), "ret");
});

test("streams of one matcher and its other searches do not disturb each other", () => {
  const matcher = new Matcher(["😀ab"]);
  const streams = Array.from({ length: 200 }, (_, i) =>
    i % 2 ? matcher.findStream() : matcher.maskStream("#"),
  );
  streams.forEach((stream, i) => stream.feed("😀".repeat(i + 1) + "a"));
  streams.forEach((stream, i) => {
    assert.equal(matcher.mask("😀ab"), "***");
    if (i % 2) assert.deepEqual(triples(stream.feed("b")), [[2 * i, 2 * i + 4, 0]]);
    else assert.equal(stream.feed("b") + stream.finish(), "###");
  });
});

test("a copy goes on from the same place by itself", () => {
  const stream = new Matcher(["😀a😀", "😀a😁"]).findStream();
  stream.feed("😀😀a\ud83d");
  const copy = stream.copy();
  assert.deepEqual(triples(stream.feed("\ude00")), [[2, 7, 0]]);
  stream.free();
  assert.deepEqual(triples(copy.feed("\ude01")), [[2, 7, 1]]);
  assert.deepEqual(triples(stream.copy().feed("😀a😀")), [[0, 5, 0]]);
});

test("a match may begin many chunks and pairs back", () => {
  const long = "😀".repeat(40_000) + "!";
  const text = "😀".repeat(100_000) + "!";
  const found = outputs(new Matcher([long]).findStream(), text, Array(150).fill(999)).flat();
  assert.deepEqual(triples(found), [[text.length - long.length, text.length, 0]]);
});

test("offsets go on past 2^32", () => {
  const stream = new Matcher(["needle"]).findStream();
  const chunk = new Uint8Array(1 << 24);
  for (let i = 0; i < 256; i++) stream.feed(chunk);
  assert.deepEqual(triples(stream.feed(utf8("a needle"))), [[2 ** 32 + 2, 2 ** 32 + 8, 0]]);
});

test("a text is all strings or all bytes, and a wrong chunk loses nothing", () => {
  const stream = new Matcher(["ab"]).maskStream();
  stream.feed("a");
  assert.throws(() => stream.feed(utf8("b")), /all strings or all bytes/);
  assert.throws(() => stream.feed(7), /a chunk must be a string or a Uint8Array, not 7/);
  assert.equal(stream.feed("b") + stream.finish(), "**");
});

test("a TransformStream passes on matches one by one, and text without empty chunks", async () => {
  const matcher = new Matcher(["she", "he"]);
  const through = async (stream) => {
    const items = [];
    for await (const item of ReadableStream.from(["u", "s", "h", "e sh"]).pipeThrough(
      stream.toTransformStream(),
    ))
      items.push(item);
    return items;
  };
  assert.deepEqual(await through(matcher.findStream()), matcher.find("ushe sh"));
  assert.deepEqual(await through(matcher.maskStream()), ["u", "*** ", "sh"]);
});

test("a TransformStream fits Node's pipeline, and fails with its callback", async () => {
  const matcher = new Matcher(["苹果"]);
  const chunks = () => Readable.from([...utf8("吃苹果了")].map((byte) => Buffer.of(byte)));
  const masked = await pipeline(chunks(), matcher.maskStream().toTransformStream(), readText);
  assert.equal(masked, "吃**了");
  const failing = matcher.replaceStream(() => assert.fail("no fruit")).toTransformStream();
  await assert.rejects(pipeline(chunks(), failing, readText), /no fruit/);
});
