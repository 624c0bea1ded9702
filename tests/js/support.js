// What the tests need from outside: the command, a scratch folder, a fresh Node and a browser.
import { execFileSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join, resolve } from "node:path";

export const ROOT = resolve(import.meta.dirname, "../..");
export const COMMAND = process.env.HAYRAKE ?? join(ROOT, "build/gcc/hayrake");

export function run(program, args, options = {}) {
  return execFileSync(program, args, { encoding: "utf8", maxBuffer: 1 << 28, ...options });
}

export function hayrake(args, options) {
  return run(COMMAND, args, options);
}

/** Runs a module in a Node of its own, where it can call gc(). */
export function runModule(source, options = { cwd: ROOT }) {
  return run(process.execPath, ["--expose-gc", "--input-type=module"], {
    input: source,
    ...options,
  });
}

/** A folder outside the checkout, which goes when the process ends. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), "hayrake-"));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The Chromium that CHROMIUM names, or the one on the PATH. */
export async function launchBrowser() {
  const { chromium } = await import("playwright-core");
  const onPath = process.env.PATH.split(delimiter).map((folder) => join(folder, "chromium"));
  const executablePath = process.env.CHROMIUM ?? onPath.find(existsSync);
  if (!executablePath) throw new Error("no chromium on the PATH; install it, or set CHROMIUM");
  return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
}
