// Usage: node js/build.js MODULE.wasm
// Makes js/dist/, and packs it as dist/hayrake-VERSION.tgz. `make js` calls it.
import { execFileSync } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import { build } from "esbuild";

const binary = resolve(process.argv[2]);
process.chdir(resolve(import.meta.dirname, ".."));
const read = (path) => readFileSync(path, "utf8");
const run = (...command) => execFileSync(command[0], command.slice(1), { stdio: "inherit" });

// The public header is the one place where the version is written.
const [, version] = read("include/hayrake.h").match(/#define HAYRAKE_VERSION "(.*)"/);

// One file with the module inside: it needs no fetch, no top-level await and no bundler's plug-in.
rmSync("js/dist", { recursive: true, force: true });
await build({
  entryPoints: ["js/src/index.ts"],
  outfile: "js/dist/index.js",
  bundle: true,
  format: "esm",
  target: "es2022",
  platform: "browser",
  alias: { "hayrake.wasm": binary },
  loader: { ".wasm": "binary" },
});
run("node_modules/.bin/tsc", "-p", "js", "-d", "--emitDeclarationOnly", "--outDir", "js/dist");

const staging = "build/js/package";
rmSync(staging, { recursive: true, force: true });
cpSync("js/dist", `${staging}/dist`, { recursive: true });
writeFileSync(
  `${staging}/LICENSE`,
  `${read("LICENSE")}\nThe package holds part of fflate:\n\n${read("node_modules/fflate/LICENSE")}`,
);
cpSync("docs/javascript.md", `${staging}/README.md`);
const { name, ...rest } = JSON.parse(read("js/package.json"));
writeFileSync(`${staging}/package.json`, JSON.stringify({ name, version, ...rest }, null, 2));
mkdirSync("dist", { recursive: true });
run("npm", "pack", "--silent", "--pack-destination", "dist", `./${staging}`);
