/** Files, as their bytes or, in Node, by their paths. */
import { classOf, isText, wrongType } from "./checks.js";
import { HayrakeError } from "./errors.js";
import { nodeModule } from "./node.js";

const GZIP_MAGIC = [0x1f, 0x8b];

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, at) => bytes[at] === byte);
}

function fileSystem() {
  const fs = nodeModule("fs");
  if (fs) return fs;
  throw new TypeError("only Node can open a path; use the file's bytes, as a Uint8Array");
}

function pathOf(file: unknown): string | null {
  if (file instanceof URL) return nodeModule("url")?.fileURLToPath(file) ?? file.href;
  return typeof file === "string" ? file : null;
}

function bytesOf(file: unknown): Uint8Array {
  if (isText(file) && typeof file !== "string") return file;
  if (classOf(file) === "ArrayBuffer") return new Uint8Array(file as ArrayBuffer);
  throw wrongType("the file", "a path, a Uint8Array or an ArrayBuffer", file);
}

/** In Node, the bytes of a gzip file come decompressed. */
export function readFile(file: unknown): { bytes: Uint8Array; path: string | null } {
  const path = pathOf(file);
  if (path?.includes("\n")) {
    throw new TypeError("a string is a path; for a list's own text, pass it through a TextEncoder");
  }
  const bytes = path === null ? bytesOf(file) : fileSystem().readFileSync(path);
  if (!startsWith(bytes, GZIP_MAGIC)) return { bytes, path };
  const zlib = nodeModule("zlib");
  if (!zlib) {
    throw new HayrakeError("foreign", "the file is gzip; pass it through a DecompressionStream");
  }
  try {
    return { bytes: zlib.gunzipSync(bytes), path };
  } catch (error) {
    throw new HayrakeError("syntax", `${path ?? "the file"}: damaged gzip (${String(error)})`);
  }
}

/** Replaces a file in one step, since other processes may have the old one mapped. */
export function writeFile(file: unknown, bytes: Uint8Array): void {
  const given = pathOf(file);
  if (given === null) throw wrongType("the path", "a string or a URL", file);
  const fs = fileSystem();
  const old = fs.statSync(given, { throwIfNoEntry: false });
  // A device or a link to no file has nothing to replace, and must itself stay.
  if (old ? !old.isFile() : fs.lstatSync(given, { throwIfNoEntry: false })) {
    fs.writeFileSync(given, bytes, { flag: "w", flush: false });
    return;
  }
  const path = old ? fs.realpathSync(given) : given;
  const temporary = `${path}.${crypto.randomUUID().slice(0, 8)}.tmp`;
  try {
    fs.writeFileSync(temporary, bytes, { flag: "wx", flush: true, mode: old ? 0o600 : 0o666 });
    if (old) fs.chmodSync(temporary, old.mode);
    fs.renameSync(temporary, path);
  } finally {
    fs.rmSync(temporary, { force: true });
  }
}
