// The four programs that the page writes are run, and must print what the page shows.
import assert from "node:assert/strict";
import { mkdirSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { test } from "node:test";
import { COMMAND, ROOT, run, runModule, scratchFolder } from "../js/support.js";
import { drop, open, settled, textsOf, type } from "./page.js";

const cwd = scratchFolder();
const build = dirname(COMMAND);
const env = { ...process.env, PATH: build + delimiter + process.env.PATH, PYTHONUTF8: "1" };
const shell = (script) => run("bash", ["-ec", script], { cwd, env });
mkdirSync(join(cwd, "node_modules"));
symlinkSync(join(ROOT, "js"), join(cwd, "node_modules/hayrake"));

const RUNNERS = {
  Command: shell,
  C(code) {
    writeFileSync(join(cwd, "call.c"), code);
    shell(code.match(/^\/\/ First: (.*)/)?.[1] ?? "");
    const flags = ["-std=c11", "-Wall", "-Wextra", "-Werror", "-pthread", `-I${ROOT}/include`];
    run("cc", [...flags, "call.c", join(build, "libhayrake.a"), "-o", "call"], { cwd });
    return shell("./call");
  },
  Python: (code) => run(join(ROOT, "build/venv/bin/python"), ["-"], { cwd, env, input: code }),
  JavaScript: (code) => runModule(code, { cwd }),
};

/** Offsets differ between the languages, so the patterns and the masked text are compared. */
async function assertProgramsAgree(page) {
  const patterns = await textsOf(page, "#matches td:nth-child(4)");
  assert.ok(patterns.length > 0);
  const expected = [...patterns, await page.textContent("#masked")].join("\n");
  for (const [language, runCode] of Object.entries(RUNNERS)) {
    await page.getByLabel(language, { exact: true }).check();
    const code = await page.textContent("#snippet");
    const unescape = (field) => (language === "Command" ? field.replaceAll("\\\\", "\\") : field);
    const printed = runCode(code).replace(/^\d+\s\d+\s([^\t\n]*).*/gm, (_line, pattern) =>
      unescape(pattern),
    );
    assert.equal(printed.trimEnd(), expected, code);
  }
}

test("the programs of the first example and of the filters agree with the page", async (t) => {
  const page = await open(t);
  for (const label of ["he, she, his, hers", "A filter in English", "A filter in Chinese"]) {
    await page.selectOption("#example", { label });
    await settled(page);
    await assertProgramsAgree(page);
  }
});

test("quotes, escapes and every option reach the programs intact", async (t) => {
  const page = await open(t);
  const awkward = ["it's", '"q"', "a\\n", "$(id)`x`", "%s??/", "-e", "😀é"];
  await type(page, awkward.join("\n"), `\x017 ${awkward.join("\n")} \u2028.`);
  await assertProgramsAgree(page);

  await page.$$eval("details", (all) => all.forEach((each) => (each.open = true)));
  for (const box of await page.locator("#settings [type=checkbox], [name=stars]").all())
    await box.check();
  await page.getByLabel("Word characters").fill("'");
  await page.getByLabel("earliest").check();
  await type(page, "cat*\tpet\ndog\n?!", "C.A.T cats scat dog's doog");
  await assertProgramsAgree(page);
});

test("the programs read a long list and a long text from their files", async (t) => {
  const page = await open(t);
  const rows = Array.from({ length: 50 }, (_, i) => `${i};w${i}x`);
  const files = {
    "-my list.csv": `Nr;Wort\n${rows.join("\n")}\n`,
    "story.txt": `${"hay ".repeat(100)}W7X w49x`,
  };
  for (const [name, content] of Object.entries(files)) writeFileSync(join(cwd, name), content);
  await drop(page, "#list", "-my list.csv", files["-my list.csv"]);
  await drop(page, "#text", "story.txt", files["story.txt"]);
  await page.$$eval("details", (all) => all.forEach((each) => (each.open = true)));
  await page.getByLabel("column", { exact: true }).fill("Wort");
  await page.getByLabel("Ignore case").check();
  await settled(page);
  await assertProgramsAgree(page);
});
