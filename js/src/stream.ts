import { checkText } from "./checks.js";
import type { Entries } from "./entries.js";
import { HayrakeError } from "./errors.js";
import type { Handle, Position } from "./handle.js";
import { Job } from "./job.js";
import type { Request } from "./request.js";
import { isHighSurrogate } from "./transfer.js";
import type { PatternText, Text } from "./types.js";
import { Task } from "./wasm.js";

/** What a TransformStream passes on: each match of an array, or the text as it is. */
type Item<Output> = Output extends (infer Each)[] ? Each : Output;

const NO_BYTES = new Uint8Array(0);

const collector = new FinalizationRegistry<[Handle, Position]>(([handle, position]) => {
  handle.closePosition(position);
});

/**
 * A search of a text that comes in chunks, all strings or all bytes. The outputs together are those
 * of one search, wherever the text is cut.
 */
export class Stream<Chunk extends Text, Output> {
  readonly #entries: Entries<unknown, PatternText>;
  readonly #request: Request;
  readonly #position: Position = { address: 0, offset: 0 };
  #takesStrings: boolean;
  /** The first half of a pair, perhaps, with which the last chunk ended. */
  #heldSurrogate = "";
  #busy = false;

  /** @internal */
  constructor(entries: Entries<unknown, PatternText>, request: Request) {
    this.#entries = entries;
    this.#request = request;
    this.#takesStrings = !entries.binary;
    collector.register(this, [entries.handle, this.#position]);
  }

  /** Takes the next chunk, and returns the output that no later chunk can change. */
  feed(chunk: Chunk): Output {
    this.#checkIdle();
    let text = checkText("a chunk", chunk);
    if (this.#position.address && this.#takesStrings !== (typeof text === "string")) {
      throw new TypeError("the chunks of one text must be all strings or all bytes");
    }
    this.#takesStrings = typeof text === "string";
    if (typeof text === "string") {
      text = this.#heldSurrogate + text;
      this.#heldSurrogate = isHighSurrogate(text.charCodeAt(text.length - 1)) ? text.slice(-1) : "";
      if (this.#heldSurrogate) text = text.slice(0, -1);
    }
    return this.#search(text, false);
  }

  /** Ends the text and returns the rest of the output. The next text starts at offset 0. */
  finish(): Output {
    this.#checkIdle();
    return this.#search(this.#takesStrings ? this.#heldSurrogate : NO_BYTES, true);
  }

  /** Abandons the text, and releases the memory that it held. The next starts at offset 0. */
  reset(): void {
    this.#checkIdle();
    this.#entries.handle.closePosition(this.#position);
    this.#heldSurrogate = "";
  }

  /** The same as `reset`. */
  free(): void {
    this.reset();
  }

  /** A stream that goes on from the same place by itself. */
  copy(): Stream<Chunk, Output> {
    this.#checkIdle();
    const copy = new Stream<Chunk, Output>(this.#entries, this.#request);
    if (this.#position.address) this.#entries.handle.openPosition(copy.#position, this.#position);
    copy.#takesStrings = this.#takesStrings;
    copy.#heldSurrogate = this.#heldSurrogate;
    return copy;
  }

  /** This stream for `pipeThrough`. It passes on each match by itself, and no empty text. */
  toTransformStream(): TransformStream<Chunk, Item<Output>> {
    const passOn = (output: Output, to: TransformStreamDefaultController<Item<Output>>): void => {
      const items: unknown[] = Array.isArray(output)
        ? output
        : (output as Text).length
          ? [output]
          : [];
      for (const item of items) to.enqueue(item as Item<Output>);
    };
    return new TransformStream({
      transform: (chunk, controller) => {
        passOn(this.feed(chunk), controller);
      },
      flush: (controller) => {
        passOn(this.finish(), controller);
      },
    });
  }

  #checkIdle(): void {
    if (this.#busy) throw new HayrakeError("busy", "a stream cannot be used by its own callback");
  }

  /** A failure abandons the text. */
  #search(text: Text, endsText: boolean): Output {
    if (!this.#position.address) this.#entries.handle.openPosition(this.#position);
    const job = new Job(this.#entries, this.#request, this.#position);
    let goesOn = false;
    this.#busy = true;
    try {
      const output =
        this.#request.task === Task.Find ? job.find(text, endsText) : job.rewrite(text, endsText);
      goesOn = !endsText;
      return output as Output;
    } finally {
      job.close();
      this.#busy = false;
      if (!goesOn) this.reset();
    }
  }
}
