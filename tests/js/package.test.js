// The packed tarball, installed in a folder outside the checkout.
import assert from "node:assert/strict";
import { once } from "node:events";
import { cpSync, readFileSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { join } from "node:path";
import { after, before, test } from "node:test";
import * as vite from "vite";
import { hayrake, launchBrowser, ROOT, run, runModule, scratchFolder } from "./support.js";

const folder = scratchFolder();
const write = (name, text) => writeFileSync(join(folder, name), text);
const [, version] = hayrake(["--version"]).match(/(\d+\.\d+\.\d+)/);

// The string is long, and has a lone surrogate, since browsers copy strings in their own way.
const MAIN_JOB = `
  const matcher = new Matcher(["he", "she"], { ignoreCase: true });
  const text = "😀\\ud800".repeat(20000) + " uSHErs";
  const result = matcher.find(text).map((m) => text.slice(m.start, m.end)) + matcher.mask(text).slice(-7);`;
const RESULT = "SHE,HE u***rs";

let browser;

before(async () => {
  write("package.json", '{"private": true, "type": "module"}');
  const tarball = join(ROOT, `dist/hayrake-${version}.tgz`);
  run("npm", ["install", "--offline", "--no-audit", tarball], { cwd: folder });
  write("main.js", `import { Matcher } from "hayrake"; ${MAIN_JOB} document.title = result;`);
  write("index.html", '<meta charset="utf-8"><script type="module" src="/main.js"></script>');
  browser = await launchBrowser();
});

after(() => browser?.close());

async function titleOf(url) {
  const page = await browser.newPage();
  const failure = new Promise((resolve) => page.on("pageerror", (error) => resolve(error.message)));
  await page.goto(url);
  const title = page.waitForFunction(() => document.title).then((handle) => handle.jsonValue());
  return Promise.race([failure, title]).finally(() => page.close());
}

test("it works at once in Node, by import and by require", () => {
  const imported = `import { Matcher } from "hayrake"; ${MAIN_JOB} console.log(result);`;
  assert.equal(runModule(imported, { cwd: folder }), `${RESULT}\n`);
  write("main.cjs", `const { Matcher } = require("hayrake"); ${MAIN_JOB} console.log(result);`);
  assert.equal(run(process.execPath, ["main.cjs"], { cwd: folder }), `${RESULT}\n`);
});

test("it has no dependencies and runs no script when installed", () => {
  const manifest = JSON.parse(readFileSync(join(folder, "node_modules/hayrake/package.json")));
  assert.deepEqual(
    [manifest.version, manifest.dependencies, manifest.scripts],
    [version, undefined, undefined],
  );
});

test("its types accept right uses and reject wrong ones", () => {
  cpSync(join(import.meta.dirname, "types.ts"), join(folder, "types.ts"));
  const flags = ["--noEmit", "--strict", "--module", "nodenext", "--target", "es2022"];
  run(join(ROOT, "node_modules/.bin/tsc"), [...flags, "types.ts"], {
    cwd: folder,
    stdio: "inherit",
  });
});

test("it works in a browser with no bundler, and says what a security policy lacks", async (t) => {
  const files = {
    "/hayrake.js": readFileSync(join(folder, "node_modules/hayrake/dist/index.js")),
    "/main.js": `import { Matcher } from "/hayrake.js"; ${MAIN_JOB} document.title = result;`,
  };
  const server = createServer(({ url }, response) => {
    response.setHeader("Content-Type", url in files ? "text/javascript" : "text/html");
    response.setHeader(
      "Content-Security-Policy",
      `script-src 'self' ${url === "/" ? "'wasm-unsafe-eval'" : ""}`,
    );
    response.end(files[url] ?? readFileSync(join(folder, "index.html")));
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  t.after(() => server.close());
  const origin = `http://127.0.0.1:${server.address().port}`;
  assert.equal(await titleOf(`${origin}/`), RESULT);
  assert.match(await titleOf(`${origin}/strict`), /Hayrake cannot start.*'wasm-unsafe-eval'/);
});

test("it works through Vite with no configuration, in development and built", async (t) => {
  const local = { host: "127.0.0.1", port: 0 };
  const config = {
    root: folder,
    configFile: false,
    logLevel: "error",
    server: local,
    preview: local,
  };
  const development = await (await vite.createServer(config)).listen();
  t.after(() => development.close());
  assert.equal(await titleOf(development.resolvedUrls.local[0]), RESULT);

  await vite.build(config);
  const preview = await vite.preview(config);
  t.after(() => preview.close());
  assert.equal(await titleOf(preview.resolvedUrls.local[0]), RESULT);
});

// The blocks of a page make one module. A text block directly after one is what it prints.
for (const name of ["docs/javascript.md", "README.md", "README.zh.md"]) {
  test(`the examples of ${name} print what it shows`, () => {
    const page = readFileSync(join(ROOT, name), "utf8");
    const blocks = [...page.matchAll(/^```js\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms)];
    assert.ok(blocks.length > 0);
    cpSync(join(ROOT, "examples"), join(folder, "examples"), { recursive: true });
    const printed = runModule(blocks.map(([, code]) => `${code}console.log("\\0");`).join("\n"), {
      cwd: folder,
    });
    assert.deepEqual(
      printed.split("\0\n").slice(0, -1),
      blocks.map(([, , output = ""]) => output),
    );
  });
}
