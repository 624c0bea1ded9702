/** Moves strings and bytes into the module's memory and out of it; see native/inbox.h. */
import { type NodeBuffer, nodeModule } from "./node.js";
import type { Text } from "./types.js";
import { type Address, type Argument, check, field, memory, wasm } from "./wasm.js";

/** From this many units on, Node's own copy is faster than a loop, for all its overhead. */
const LONG_STRING = 16;

/** Node's Buffer is the only way to copy UTF-16 at once. */
const Buffer = nodeModule("buffer")?.Buffer;

let inbox = 0;
let pieceLength = 0;
let inboxInNode: NodeBuffer | undefined;

export function isHighSurrogate(unit: number): boolean {
  return (unit & 0xfc00) === 0xd800;
}

/** Copies the piece of `text` that starts at `start` into the inbox, and returns its end. */
export function sendPiece(text: Text, start: number): number {
  if (pieceLength === 0) {
    inbox = wasm().inbox_address();
    pieceLength = wasm().piece_length();
  }
  let end = Math.min(text.length, start + pieceLength);
  if (typeof text !== "string") {
    // An empty array may be one whose buffer has been transferred, which cannot be read.
    if (end > 0)
      memory().bytes.set(end - start < text.length ? text.subarray(start, end) : text, inbox);
    return end;
  }
  if (end < text.length && isHighSurrogate(text.charCodeAt(end - 1))) end--;
  if (Buffer && end - start >= LONG_STRING) {
    if (!inboxInNode?.length) inboxInNode = Buffer.from(memory().buffer, inbox, 2 * pieceLength);
    inboxInNode.write(text.slice(start, end), "utf16le");
  } else {
    const { units } = memory();
    for (let at = start, to = inbox >> 1; at < end; at++, to++) units[to] = text.charCodeAt(at);
  }
  return end;
}

/** Appends `text` to a buffer. */
export function send(buffer: Address, text: Text): void {
  for (let start = 0, end; start < text.length; start = end) {
    end = sendPiece(text, start);
    check(wasm().buffer_take(buffer, end - start, typeof text === "string"));
  }
}

export function sendText(which: Argument, text: Text): void {
  send(wasm().argument_address(which), text);
}

export function sendStrings(which: Argument, texts: readonly (Text | null)[]): void {
  const buffer = wasm().argument_address(which);
  for (const text of texts) {
    if (text !== null) send(buffer, text);
    check(wasm().argument_end_string(which, text !== null));
  }
}

export function sendNumbers(which: Argument, numbers: readonly number[]): void {
  for (const number of numbers) check(wasm().argument_add_number(which, number));
}

/** Runs what sends arguments, makes a call and reads its result; and then clears all that. */
export function withArguments<T>(call: () => T): T {
  try {
    return call();
  } finally {
    wasm().arguments_clear();
  }
}

/** The contents of a buffer, in place: they last until the next call of the module. */
export function viewBytes(buffer: Address): Uint8Array {
  return new Uint8Array(memory().buffer, field(buffer, 0), field(buffer, 1));
}

export function viewNumbers(buffer: Address): Uint32Array {
  return new Uint32Array(memory().buffer, field(buffer, 0), field(buffer, 1) / 4);
}

const utf8 = new TextDecoder("utf-8", { ignoreBOM: true });

/** Reads WTF-8. A byte that is not part of that becomes U+FFFD. */
export function decode(bytes: Uint8Array): string {
  const wellFormed = utf8.decode(bytes);
  if (!wellFormed.includes("\ufffd")) return wellFormed;
  let text = "";
  let done = 0;
  for (let at = bytes.indexOf(0xed); at >= 0; at = bytes.indexOf(0xed, at + 1)) {
    const second = bytes[at + 1] ?? 0;
    const third = bytes[at + 2] ?? 0;
    if ((second & 0xe0) !== 0xa0 || (third & 0xc0) !== 0x80) continue;
    const surrogate = 0xd000 | ((second & 0x3f) << 6) | (third & 0x3f);
    text += utf8.decode(bytes.subarray(done, at)) + String.fromCharCode(surrogate);
    done = at + 3;
  }
  return text + utf8.decode(bytes.subarray(done));
}

/** A copy of the contents of a buffer. */
export function receive(buffer: Address, asString: boolean): Text {
  return asString ? decode(viewBytes(buffer)) : viewBytes(buffer).slice();
}
