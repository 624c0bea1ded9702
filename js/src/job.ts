/** Feeds a text to a job of native/job.c, a piece at a time, and reads its output. */
import { checkText } from "./checks.js";
import type { Entries } from "./entries.js";
import { HayrakeError } from "./errors.js";
import type { Chooser, Request } from "./request.js";
import type { Position } from "./handle.js";
import { receive, send, sendPiece } from "./transfer.js";
import type { Match, PatternText, Spans, Text } from "./types.js";
import {
  type Address,
  callbacks,
  check,
  field,
  lastError,
  memory,
  STOPPED,
  Task,
  wasm,
} from "./wasm.js";

/** Each takes its share of the module's stack, whose size CMakeLists.txt sets. */
const MOST_NESTED_SEARCHES = 32;

/** Where a job's buffers lie; its output comes first. */
const INSERTED = 12;
const GROUPS = 24;

const MATCH_BYTES = 12;

const enum Piece {
  IsString = 1,
  BeginsJob = 2,
  EndsText = 4,
}

let nestedSearches = 0;

export class Job<Label, P extends PatternText> {
  #begun = false;
  #thrown: { error: unknown } | null = null;
  readonly #address: Address;

  /** A job must be closed. A stream gives it its position; a whole text has none in the module. */
  constructor(
    readonly entries: Entries<Label, P>,
    readonly request: Request,
    readonly position: Position = { address: 0, offset: 0 },
  ) {
    if (nestedSearches >= MOST_NESTED_SEARCHES) {
      const problem = `replacement functions may nest ${MOST_NESTED_SEARCHES} searches, and no more`;
      throw new HayrakeError("limit", problem);
    }
    this.#address = entries.handle.lendJob();
  }

  close(): void {
    this.entries.handle.returnJob(this.#address);
  }

  /** Feeds the piece at `start`, and returns its end; or the text's, if the job has enough. */
  #feed(text: Text, start: number, endsText: boolean): number {
    const { task, mode, most, groups, inserted, choose } = this.request;
    let piece = typeof text === "string" ? Piece.IsString : 0;
    if (!this.#begun) {
      wasm().job_set(this.#address, this.position.address, task, mode, most);
      send(this.#address + INSERTED, inserted);
      if (groups) send(this.#address + GROUPS, groups);
      piece |= Piece.BeginsJob;
      this.#begun = true;
    }
    const end = sendPiece(text, start);
    if (endsText && end >= text.length) piece |= Piece.EndsText;
    const status = choose
      ? this.#feedChoosing(end - start, piece, choose)
      : wasm().job_feed(this.#address, end - start, piece);
    if (status === STOPPED) return text.length;
    if (status !== 0) throw this.#failure();
    return end;
  }

  #failure(): unknown {
    if (this.#thrown) return this.#thrown.error;
    const error = lastError();
    if (error.code !== "argument" || this.request.task !== Task.ReplaceByLabel) return error;
    return new TypeError(
      "not every pattern has a string for a label, to be replaced by; pass a replacement",
    );
  }

  /** An exception must not unwind the library, so it is kept until that has returned. */
  #feedChoosing(count: number, piece: number, choose: Chooser): number {
    const outer = callbacks.choose;
    callbacks.choose = (start, end, id) => {
      try {
        const chosen = choose(
          this.entries.match(this.position.offset + start, this.position.offset + end, id >>> 0),
        );
        send(this.#address + INSERTED, checkText("what the replacement function returns", chosen));
        return true;
      } catch (error) {
        this.#thrown = { error };
        return false;
      }
    };
    nestedSearches++;
    try {
      return wasm().job_feed(this.#address, count, piece);
    } finally {
      nestedSearches--;
      callbacks.choose = outer;
    }
  }

  /** Gives more than `most` matches only if it has stopped there. */
  find(text: Text, endsText: boolean): Match<Label, P>[] {
    const pieces: Match<Label, P>[][] = [];
    let found = 0;
    let start = 0;
    do {
      const end = this.#feed(text, start, endsText);
      const matches = this.#takeMatches();
      this.position.offset += end - start;
      if (start === 0 && end >= text.length) return matches;
      if (matches.length > 0) pieces.push(matches);
      found += matches.length;
      start = end;
    } while (start < text.length && found <= this.request.most);
    return joinArrays(pieces);
  }

  #takeMatches(): Match<Label, P>[] {
    const count = Math.min(field(this.#address, 1) / MATCH_BYTES, this.request.most + 1);
    if (count === 0) return [];
    // Reading a pattern allocates nothing in the module, so this view stays good.
    const { integers } = memory();
    const offset = this.position.offset;
    const matches = new Array<Match<Label, P>>(count);
    for (let i = 0, at = field(this.#address, 0) >>> 2; i < count; i++, at += 3) {
      const start = offset + (integers[at] ?? 0);
      matches[i] = this.entries.match(
        start,
        offset + (integers[at + 1] ?? 0),
        (integers[at + 2] ?? 0) >>> 0,
      );
    }
    return matches;
  }

  findSpans(text: Text): Spans {
    let spans = newSpans(0);
    let found = 0;
    let start = 0;
    do {
      const end = this.#feed(text, start, true);
      const count = found + field(this.#address, 1) / MATCH_BYTES;
      if (count > spans.starts.length)
        spans = newSpans(end < text.length ? 2 * count : count, spans);
      const { starts, ends, indices } = spans;
      const { integers } = memory();
      for (let at = field(this.#address, 0) >>> 2; found < count; found++, at += 3) {
        starts[found] = start + (integers[at] ?? 0);
        ends[found] = start + (integers[at + 1] ?? 0);
        indices[found] = integers[at + 2] ?? 0;
      }
      start = end;
    } while (start < text.length);
    return found < spans.starts.length ? newSpans(found, spans) : spans;
  }

  rewrite(text: Text, endsText: boolean): Text {
    const pieces: Text[] = [];
    let start = 0;
    do {
      const end = this.#feed(text, start, endsText);
      pieces.push(receive(this.#address, typeof text === "string"));
      this.position.offset += end - start;
      start = end;
    } while (start < text.length);
    return typeof text === "string" ? pieces.join("") : joinBytes(pieces as Uint8Array[]);
  }

  /** As the length of what `find` gives. */
  countFound(text: Text): number {
    let found = 0;
    let start = 0;
    do {
      start = this.#feed(text, start, true);
      found += field(this.#address, 1) / MATCH_BYTES;
    } while (start < text.length && found <= this.request.most);
    return found;
  }

  /** The number of matches and then, for `ids` patterns, that of each. */
  count(text: Text, ids: number): number[] {
    let start = 0;
    do start = this.#feed(text, start, true);
    while (start < text.length);
    check(wasm().job_take_counts(this.#address, ids));
    const counts = field(this.#address, 0);
    return Array.from(
      { length: ids + 1 },
      (_, i) => field(counts, 2 * i) + field(counts, 2 * i + 1) * 2 ** 32,
    );
  }
}

/** With as much of `old` as fits. */
function newSpans(length: number, old?: Spans): Spans {
  const column = (name: keyof Spans) => {
    const numbers = new Uint32Array(length);
    if (old) numbers.set(old[name].subarray(0, length));
    return numbers;
  };
  return { starts: column("starts"), ends: column("ends"), indices: column("indices") };
}

/** `concat` is many times faster than `flat`; the pieces of 4 GiB are few enough for its arguments. */
function joinArrays<T>(pieces: T[][]): T[] {
  return ([] as T[]).concat(...pieces);
}

function joinBytes(pieces: Uint8Array[]): Uint8Array {
  if (pieces.length === 1 && pieces[0]) return pieces[0];
  const whole = new Uint8Array(pieces.reduce((length, piece) => length + piece.length, 0));
  let at = 0;
  for (const piece of pieces) {
    whole.set(piece, at);
    at += piece.length;
  }
  return whole;
}
