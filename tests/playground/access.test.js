import assert from "node:assert/strict";
import { test } from "node:test";
import axe from "axe-core";
import { open, settled, type } from "./page.js";

const openDetails = (page) =>
  page.$$eval("details", (all) => all.forEach((each) => (each.open = true)));

test("Tab reaches every control, with a visible ring, and keys work them", async (t) => {
  const page = await open(t);
  await openDetails(page);
  const controls =
    "button, select, textarea, summary, a, [tabindex], input:not([hidden], [type=radio]:not(:checked))";
  for (const control of await page.locator(controls).all()) {
    await page.keyboard.press("Tab");
    const [name, ring] = await control.evaluate((each) => [
      each.outerHTML,
      each === document.activeElement && getComputedStyle(each).outlineStyle,
    ]);
    assert.equal(ring, "solid", name);
  }
  await page.getByLabel("all", { exact: true }).press("ArrowRight");
  await page.getByLabel("Whole words").press("Space");
  await page.getByLabel("Command").press("ArrowLeft");
  await settled(page);
  assert.match(await page.textContent("#snippet"), /wholeWords: true.*"longest"/s);
});

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no fault in the ${colorScheme} scheme`, async (t) => {
    const page = await open(t, { colorScheme });
    await openDetails(page);
    await page.locator("#step").fill("5");
    await page.evaluate(axe.source);
    const { violations } = await page.evaluate("axe.run({ preload: false })");
    assert.deepEqual(
      violations.map(({ id, nodes }) => `${id}: ${nodes.map((node) => node.target)}`),
      [],
    );
  });
}

test("nothing widens a narrow screen, and the current state stays in view", async (t) => {
  const page = await open(t, { viewport: { width: 320, height: 640 } });
  await openDetails(page);
  const long = "abcdefghijklmnopqrstuvwxyz".repeat(3);
  await type(page, `${long}\t${long}`, long);
  await page.getByLabel("C", { exact: true }).check();
  await page.locator("#step").press("End");
  assert.equal(await page.evaluate(() => document.documentElement.scrollWidth), 320);
  for (const part of ["#graph .state.current", "#tape > :last-child"]) {
    const { x, width } = await page.locator(part).boundingBox();
    assert.ok(x >= 0 && x + width <= 320, part);
  }
});
