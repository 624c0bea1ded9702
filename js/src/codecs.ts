/** What the reader of lists leaves to its host: encodings, and the compression of workbooks. */
import { inflateSync } from "fflate";
import { HayrakeError } from "./errors.js";
import { send } from "./transfer.js";
import type { Text } from "./types.js";
import { type Address, cString, memory, wasm } from "./wasm.js";

/** As `hl_outcome`. */
const enum Outcome {
  Done,
  Invalid,
  Unsupported,
  NoMemory,
}

/** Where Node lacks a character of these encodings, it gives one of these instead of an error. */
const MISREAD: Partial<Record<string, RegExp>> = {
  "euc-kr": /[\u0080-\u009f]/,
  big5: /[\ue000-\uf8ff]/,
};

function decodeUtf32(bytes: Uint8Array, littleEndian: boolean): [Outcome, string] {
  const codes = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let text = "";
  for (let at = 0; at < bytes.length; at += 4) {
    const code = at + 4 <= bytes.length ? codes.getUint32(at, littleEndian) : Infinity;
    if (code > 0x10ffff || (code >= 0xd800 && code < 0xe000)) return [Outcome.Invalid, text];
    text += String.fromCodePoint(code);
  }
  return [Outcome.Done, text];
}

/** Gives the text, or what precedes the fault. */
function decodeStrictly(encoding: string, bytes: Uint8Array): [Outcome, string] {
  if (encoding.startsWith("utf-32")) return decodeUtf32(bytes, encoding === "utf-32le");
  const read = (fatal: boolean): string => {
    // The standard reads GBK as GB18030, and Node does not. Nor does Node 20 read windows-1252
    // rightly, unless as a stream.
    const label = encoding === "gbk" ? "gb18030" : encoding;
    const decoder = new TextDecoder(label, { fatal, ignoreBOM: true });
    return decoder.decode(bytes, { stream: true }) + decoder.decode();
  };
  try {
    const text = read(true);
    const fault = MISREAD[encoding]?.exec(text)?.index;
    return [fault === undefined ? Outcome.Done : Outcome.Invalid, text.slice(0, fault)];
  } catch (error) {
    if (error instanceof RangeError) return [Outcome.Unsupported, ""];
    return [Outcome.Invalid, read(false).split("\ufffd", 1).join("")];
  }
}

/** No exception may unwind the reader. */
function answer(
  address: Address,
  length: number,
  convert: (source: Uint8Array) => [Outcome, Text],
): Outcome {
  try {
    const [outcome, text] = convert(new Uint8Array(memory().buffer, address >>> 0, length >>> 0));
    send(wasm().result_address(), text);
    return outcome;
  } catch (error) {
    const isMemory = error instanceof HayrakeError || error instanceof RangeError;
    return isMemory ? Outcome.NoMemory : Outcome.Invalid;
  }
}

export function decode(encoding: Address, address: Address, length: number): number {
  return answer(address, length, (bytes) => decodeStrictly(cString(encoding).toLowerCase(), bytes));
}

export function inflate(address: Address, length: number, inflatedLength: number): number {
  // One byte of room more shows whether there is too much.
  return answer(address, length, (bytes) => [
    Outcome.Done,
    inflateSync(bytes, { out: new Uint8Array((inflatedLength >>> 0) + 1) }),
  ]);
}
