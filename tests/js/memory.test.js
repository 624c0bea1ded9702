import assert from "node:assert/strict";
import { test } from "node:test";
import { Matcher } from "hayrake";
import { runModule } from "./support.js";

test("after free() every use is an error, and a second free() is none", () => {
  const matcher = new Matcher(["ab"]);
  const stream = matcher.findStream();
  stream.feed("a");
  matcher.free();
  matcher[Symbol.dispose]();
  for (const use of ["find", "count", "mask", "lookup", "save", "info", "states"]) {
    assert.throws(() => matcher[use]("ab"), { code: "freed" });
  }
  assert.throws(() => stream.feed("b"), { code: "freed" });
  stream.reset();
});

test("a callback may free the matcher that calls it", () => {
  const matcher = new Matcher(["a"]);
  const replaced = matcher.replace("a".repeat(100_000), () => {
    matcher.free();
    return "b";
  });
  assert.equal(replaced, "b".repeat(100_000));
  assert.throws(() => matcher.find("a"), { code: "freed" });
});

/** By how many MiB the module's memory grows when `round` runs, once it has run a few times. */
function growth(rounds, round) {
  const output = runModule(`
    let memory;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...given) { super(...given); memory = this.exports.memory; }
    };
    const { Matcher } = await import("hayrake");
    const collect = () => (gc(), new Promise((resolve) => setTimeout(resolve, 1)));
    const long = (i) => i + "x".repeat(1 << 16);
    const kept = [];
    let before;
    for (let i = -20; i < ${rounds}; i++) {
      if (i === 0) before = memory.buffer.byteLength;
      await (${round})({ Matcher, collect, long, kept, i });
    }
    console.log((memory.buffer.byteLength - before) / 2 ** 20);`);
  return Number(output);
}

test("matchers that are kept take memory, which the next tests rely on", () => {
  assert.ok(growth(100, ({ Matcher, long, kept, i }) => kept.push(new Matcher([long(i)]))) > 6);
});

test("free() releases a matcher with its searches and open streams", () => {
  const round = ({ Matcher, long, kept, i }) => {
    const matcher = new Matcher([long(i)], { ignoreCase: true });
    const stream = matcher.maskStream();
    kept.push(matcher, stream, matcher.find("é"), stream.feed(long(i).slice(0, -1)));
    matcher.free();
  };
  assert.ok(growth(100, round) < 2);
});

test("the collector releases matchers", () => {
  const round = ({ Matcher, long, collect, i }) => (new Matcher([long(i)]).find("a"), collect());
  assert.ok(growth(100, round) < 4);
});

test("the collector releases abandoned streams", () => {
  const round = ({ Matcher, long, kept, collect }) => {
    kept[0] ??= new Matcher([long(0)], { ignoreCase: true });
    kept[0].maskStream().feed(long(0).slice(0, -1));
    return collect();
  };
  assert.ok(growth(100, round) < 2);
});

test("small matchers do not each keep a search's working memory", () => {
  const round = ({ Matcher, kept, i }) => (kept.push(new Matcher([`${i}`])), kept.at(-1).find("a"));
  assert.ok(growth(1000, round) < 40);
});

test("a stream goes on when its matcher has been collected", () => {
  const output = runModule(`
    import { Matcher } from "hayrake";
    const stream = new Matcher(["abc"]).maskStream();
    stream.feed("ab");
    gc();
    await new Promise((resolve) => setTimeout(resolve, 10));
    console.log(stream.feed("c") + stream.finish());`);
  assert.equal(output, "***\n");
});

test("addresses past 2 GiB work, and running out of memory is an error that passes", () => {
  // The module's allocator goes on from wherever the memory has been grown to.
  const output = runModule(`
    let memory;
    WebAssembly.Instance = class extends WebAssembly.Instance {
      constructor(...given) { super(...given); memory = this.exports.memory; }
    };
    const { Matcher } = await import("hayrake");
    new Matcher([]).free();
    memory.grow(64_500);
    const matcher = Matcher.load(new Matcher({ she: "her" }, { ignoreCase: true }).save());
    const kept = [];
    try {
      for (let i = 0; i < 1000; i++) kept.push(new Matcher([["a", "x".repeat(1 << 22)]]));
    } catch (error) {
      console.log(error.code);
    }
    kept.splice(-3).forEach((each) => each.free());
    const stream = matcher.findStream();
    console.log(matcher.replace("😀SHE"), matcher.count("she"), stream.feed("😀she!")[0].end);`);
  assert.equal(output, "memory\n😀her 1 5\n");
});
