import assert from "node:assert/strict";
import { test } from "node:test";
import { hayrake } from "../js/support.js";
import { open, textsOf, type } from "./page.js";

const current = (page) => page.textContent("#graph .current .name");

test("the picture has the trie, the failure links and the outputs", async (t) => {
  const page = await open(t);
  assert.deepEqual(await textsOf(page, "#graph .state"), [
    "ε",
    "h",
    "s",
    "he{he}",
    "hi",
    "sh",
    "her",
    "his{his}",
    "she{she, he}",
    "hers{hers}",
  ]);
  assert.equal((await textsOf(page, "#graph .edge")).join(""), "hseihrses");

  // Each link is named by the states nearest to its drawn ends.
  const failures = await page.$$eval("#graph .failure:not(.occasional) path", (paths) => {
    const states = [...document.querySelectorAll("#graph .state")];
    const nearest = ({ x, y }) => {
      const distance = (state) => {
        const { e, f } = state.transform.baseVal[0].matrix;
        return Math.hypot(e - x, f - y);
      };
      return states.toSorted((a, b) => distance(a) - distance(b))[0].querySelector(".name")
        .textContent;
    };
    return paths.map((path) =>
      [0, path.getTotalLength()].map((at) => nearest(path.getPointAtLength(at))).join(">"),
    );
  });
  assert.deepEqual(failures, ["sh>h", "his>s", "she>he", "hers>s"]);
});

for (const [patterns, text] of [
  [["he", "she", "his", "hers"], "ushers"],
  [["abcd", "bce", "cf", "aa"], "abcfaaabx"],
]) {
  test(`stepping through ${text}, forward and back, takes the moves of the command's trace`, async (t) => {
    const page = await open(t);
    await type(page, patterns.join("\n"), text);
    const trace = hayrake([
      "draw",
      ...patterns.flatMap((pattern) => ["-e", pattern]),
      "--trace",
      text,
    ]);
    const moves = trace
      .trimEnd()
      .split("\n")
      .slice(1)
      .map((line) => line.split("\t"));
    for (const [, , , move, to, outputs] of moves) {
      await page.locator("#next").press("Enter");
      assert.equal(await current(page), to);
      assert.equal((await textsOf(page, "#tape .held")).join("") || "ε", to);
      assert.equal(await page.locator("#graph .taken.failure").count(), Number(move === "fail"));
      assert.equal(await page.locator("#graph .taken.edge").count(), Number(move === "goto"));
      assert.equal(/Found/.test(await page.textContent("#story")), Boolean(outputs));
    }
    assert.equal(await page.getAttribute("#next", "aria-disabled"), "true");
    for (const [, , from] of moves.toReversed()) {
      await page.locator("#back").press("Enter");
      assert.equal(await current(page), from);
    }
  });
}

test("it steps by arrows, plays by itself, and keeps its place while the text grows", async (t) => {
  const page = await open(t);
  await page.focus("#graph");
  for (const key of ["End", "ArrowLeft", "Home", "ArrowRight", "ArrowRight"])
    await page.keyboard.press(key);
  assert.equal(await current(page), "s");
  await page.fill("#text", "ushe");
  await page.getByText("2 / 4").waitFor();
  await page.click("#play");
  await page.getByText("4 / 4").waitFor();
  assert.deepEqual([await current(page), await page.textContent("#play")], ["she", "Play"]);
});

test("of many failure links, only the current state's is drawn", async (t) => {
  const page = await open(t);
  await type(page, "a".repeat(30), "aaa");
  assert.equal(await page.locator("#graph .failure:visible").count(), 0);
  await page.locator("#step").press("End");
  assert.equal(await page.locator("#graph .failure:visible").count(), 1);
});

test("a character of several bytes takes several steps, in its folded form", async (t) => {
  const page = await open(t);
  await page.getByLabel("Ignore case").check();
  await type(page, "é", "É");
  await page.click("#next");
  assert.equal(await current(page), "C3");
  await page.click("#next");
  assert.equal(await current(page), "é");
});
