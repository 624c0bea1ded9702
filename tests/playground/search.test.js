import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { Matcher } from "hayrake";
import { run } from "../js/support.js";
import { drop, open, settled, table, textsOf, type } from "./page.js";

test("it begins with ushers, and follows typing, modes and options at once", async (t) => {
  const page = await open(t);
  assert.deepEqual(await table(page), ["1 4 she she", "2 4 he he", "2 6 hers hers"]);
  assert.deepEqual(await textsOf(page, "mark"), ["s", "he", "rs"]);
  assert.equal(await page.textContent("#masked"), "u*****");

  await page.getByLabel("longest").check();
  await page.fill("#text", "😀 uSHErs, his");
  await settled(page);
  assert.deepEqual(await table(page), ["11 14 his his"]);
  await page.getByLabel("Ignore case").check();
  await settled(page);
  assert.deepEqual(await textsOf(page, "mark"), ["SHE", "his"]);
  assert.equal(await page.textContent("#masked"), "😀 u*****, ***");

  await type(page, "", "");
  assert.equal(await page.textContent("#summary"), "0 matches of 0 patterns");
  assert.deepEqual(await textsOf(page, "#notices li"), []);
});

test("every example matches, with no warning", async (t) => {
  const page = await open(t);
  const masked = {};
  for (const label of await textsOf(page, "#example option")) {
    await page.selectOption("#example", { label });
    await settled(page);
    assert.deepEqual(await textsOf(page, "#notices li"), [], label);
    assert.ok((await table(page)).length > 0, label);
    masked[label] = await page.textContent("#masked");
  }
  assert.equal(
    masked["A filter in English"],
    "******* and ******, a **** at the ****, but no spammer and no spam filter.",
  );
  assert.equal(masked["A filter in Chinese"], "买****加***，不卖青苹果");
});

test("what the user types stays text", async (t) => {
  const page = await open(t);
  const markup = "<b id=x>&amp;";
  const text = `</pre></script><img id=x src=y onerror=alert(1)>${markup}`;
  await type(page, `${markup}\t<i id=x>`, text);
  await page.locator("#step").press("End");
  assert.equal(await page.textContent("#marked"), text);
  assert.deepEqual(await table(page), [`48 61 ${markup} ${markup} <i id=x>`]);
  assert.match(await page.textContent("#story"), /Found <b␣id=x>&amp;/);
  assert.equal(await page.locator("#x").count(), 0);
  await drop(page, "#list", "<img id=x>.json", "[<i id=x>");
  assert.match(await page.textContent("#notices"), /^<img id=x>.json:1: /);
  assert.equal(await page.locator("#x").count(), 0);
});

test("dropped and opened files are read as people save them", async (t) => {
  const page = await open(t);
  await drop(page, "#list", "zoo.csv", "\ufeffword;label\r\ncat;pet\r\n");
  await drop(page, "#text", "a.txt", Buffer.from("\ufeffa cat in 北京", "utf16le"));
  assert.deepEqual(await table(page), ["2 5 cat cat pet"]);

  const legacy = run("iconv", ["-f", "utf-8", "-t", "gbk"], {
    input: Buffer.from("北京\n上海\n"),
    encoding: "buffer",
  });
  await drop(page, "#list", "cities.txt", legacy);
  assert.match(await page.textContent("#notices"), /cities.txt:1: not UTF-8.*encoding/);
  await page.getByLabel("encoding").fill("gb18030");
  await settled(page);
  assert.deepEqual(await table(page), ["9 11 北京 北京"]);
  assert.equal(await page.inputValue("#list"), "北京\n上海");

  await drop(page, "#text", "old.txt", legacy);
  assert.match(
    await page.textContent("#text-source"),
    /old.txt was not opened: .*save it as UTF-8/,
  );
  assert.equal(await page.inputValue("#text"), "a cat in 北京");

  const picker = page.waitForEvent("filechooser");
  await page.getByLabel("Open a list").click();
  const buffer = Buffer.from(new Matcher(["IN"], { ignoreCase: true }).save());
  await (await picker).setFiles({ name: "saved.hrk", mimeType: "", buffer });
  await page.locator("#matches").getByText("IN", { exact: true }).waitFor();
  assert.deepEqual(await table(page), ["6 8 in IN"]);
});

test("a wrong option is explained, and the page recovers", async (t) => {
  const page = await open(t);
  await page.getByText("More options").click();
  await page.getByLabel("Map characters").fill("ab");
  await settled(page);
  assert.match(await page.textContent("#notices"), /one character, = and what it is read as/);
  await page.getByLabel("Map characters").fill("u=he");
  await settled(page);
  assert.equal(await page.textContent("#masked"), "******");
});

test("a list of 100,000 is searched whole, while the page holds little of it", async (t) => {
  const page = await open(t);
  const patterns = Array.from({ length: 100_000 }, (_, i) => `w${i}x`);
  const text = patterns.toReversed().join(" ");
  await type(page, patterns.join("\n"), text);
  assert.match(await page.textContent("#summary"), /^100,000 matches of 100,000 patterns/);
  assert.match(await page.textContent("#no-automaton"), /200,002 states/);
  assert.ok((await page.inputValue("#list")).length < 5000);
  assert.ok((await page.locator("*").count()) < 3000);

  const download = page.waitForEvent("download");
  await page.click("#save");
  assert.ok(readFileSync(await (await download).path(), "utf8") === text.replace(/\S/g, "*"));

  // The part that shows can be edited, and the rest stays.
  await page.locator("#list").press("Control+Home");
  await page.keyboard.type("w99999\n");
  await settled(page);
  assert.match(await page.textContent("#summary"), /^100,001 matches of 100,001 patterns/);
  await page.locator("#list").press("Control+A");
  await page.keyboard.type("w7x");
  await settled(page);
  assert.equal(await page.textContent("#summary"), "1 match of 1 pattern");
});
