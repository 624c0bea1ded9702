// Opens the built page from its file, with no network, and fails a test on any error or request.
import assert from "node:assert/strict";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { launchBrowser, ROOT } from "../js/support.js";

const browser = await launchBrowser();
after(() => browser.close());

export async function open(t, options = {}) {
  const page = await browser.newPage({ offline: true, ...options });
  const url = pathToFileURL(join(ROOT, "dist/playground.html")).href;
  const troubles = [];
  page.on("pageerror", (error) => troubles.push(error.message));
  page.on("console", (message) => troubles.push(message.text()));
  page.on("request", (request) => {
    if (request.url() !== url && !request.url().startsWith("blob:")) troubles.push(request.url());
  });
  t.after(async () => {
    await page.close();
    assert.deepEqual(troubles, []);
  });
  await page.goto(url);
  await settled(page);
  return page;
}

export function settled(page) {
  return page.waitForSelector('#results[aria-busy="false"]');
}

export async function type(page, list, text) {
  await page.fill("#list", list);
  await page.fill("#text", text);
  await settled(page);
}

/** Drops a file on the list or the text. */
export async function drop(page, box, name, content) {
  const dataTransfer = await page.evaluateHandle(
    ([name, base64]) => {
      const transfer = new DataTransfer();
      transfer.items.add(new File([Uint8Array.from(atob(base64), (c) => c.charCodeAt(0))], name));
      return transfer;
    },
    [name, Buffer.from(content).toString("base64")],
  );
  await page.dispatchEvent(box, "drop", { dataTransfer });
  await page.locator(`${box} + [data-part=note]`).filter({ hasText: name }).waitFor();
  await settled(page);
}

export const textsOf = (page, selector) => page.locator(selector).allTextContents();

/** The table of matches, with the cells of each row parted by spaces. */
export function table(page) {
  return page.$$eval("#matches tr", (rows) =>
    rows.map((row) =>
      Array.from(row.cells, (cell) => cell.textContent)
        .join(" ")
        .trim(),
    ),
  );
}
