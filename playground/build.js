// Makes dist/playground.html: the page with its style, script and worker inside. `make playground`
// calls it, after `make js`.
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

process.chdir(resolve(import.meta.dirname, ".."));
const read = (path) => readFileSync(path, "utf8");

async function bundle(entry, define = {}) {
  const { outputFiles } = await build({
    entryPoints: [`playground/${entry}`],
    bundle: true,
    minify: true,
    write: false,
    target: "es2022",
    legalComments: "none",
    alias: { hayrake: "./js/dist/index.js" },
    define,
  });
  return outputFiles[0].text;
}

const worker = await bundle("src/worker/main.ts");
const script = await bundle("src/page/main.ts", { WORKER_SOURCE: JSON.stringify(worker) });
const style = await bundle("style.css");

// The page can load nothing and send nothing, and no markup from a user's text could run.
const hash = (text) => `'sha256-${createHash("sha256").update(text).digest("base64")}'`;
const policy =
  `default-src 'none'; script-src ${hash(script)} 'wasm-unsafe-eval'; style-src ${hash(style)}; ` +
  "worker-src blob:; img-src data:; form-action 'none'";

const licences = ["@dagrejs/dagre", "@dagrejs/graphlib", "fflate"].map(
  (name) => `It holds ${name}:\n\n${read(`node_modules/${name}/LICENSE`)}`,
);

const parts = {
  licences: `<!--\n${[read("LICENSE"), ...licences].join("\n")}-->`,
  policy: `<meta http-equiv="Content-Security-Policy" content="${policy}">`,
  style: `<style>${style}</style>`,
  script: `<script>${script}</script>`,
};
const page = read("playground/index.html").replace(/<!-- (\w+) -->/g, (_, name) => parts[name]);
mkdirSync("dist", { recursive: true });
writeFileSync("dist/playground.html", page);
console.log("dist/playground.html");
