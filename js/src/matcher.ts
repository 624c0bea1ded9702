import { checkFlag, checkInteger, checkKeys, checkText } from "./checks.js";
import { adopt, compile, edit } from "./building.js";
import { Entries } from "./entries.js";
import { readFile, startsWith, writeFile } from "./files.js";
import type { Groups } from "./groups.js";
import { lookUp, readInfo, readStates, Relation } from "./inspect.js";
import { Job } from "./job.js";
import { LIST_OPTIONS, ListReader } from "./list.js";
import { MATCHER_OPTIONS, TextOptions } from "./options.js";
import { type Request, toFind, toFindAny, toMask, toReplace } from "./request.js";
import { Stream } from "./stream.js";
import { receive, sendText, viewBytes, withArguments } from "./transfer.js";
import type {
  Changes,
  DisjointMode,
  GroupOptions,
  Info,
  Like,
  ListOptions,
  LoadOptions,
  Match,
  MatcherOptions,
  Mode,
  Patterns,
  PatternText,
  Replacement,
  ReplaceOptions,
  SearchOptions,
  Source,
  Spans,
  State,
  Text,
} from "./types.js";
import { Argument, check, Task, wasm } from "./wasm.js";

/** `finditer` reads this much at a time: little enough that its matches die young. */
const ITERATED_PIECE = 8192;

const SAVED_MAGIC = [0x89, 0x48, 0x52, 0x4b];

type FileOptions = ListOptions & MatcherOptions;

/**
 * Finds many fixed strings in one pass over a text. It never changes.
 *
 * ```js
 * new Matcher(["he", "she"], { ignoreCase: true }).find("She said");
 * ```
 */
export class Matcher<Label = string, P extends PatternText = string> {
  readonly #entries: Entries<Label, P>;

  constructor(patterns: Patterns<Label, P>, options?: MatcherOptions) {
    // This class's other makers pass what they have made in place of the patterns.
    this.#entries =
      patterns instanceof Entries ? (patterns as Entries<Label, P>) : compile(patterns, options);
  }

  static #around<Label, P extends PatternText>(entries: Entries<Label, P>): Matcher<Label, P> {
    return new Matcher(entries as unknown as Patterns<Label, P>);
  }

  /** Builds the matcher of a list, as `hayrake -f` does; or loads a `.hrk` file. */
  static fromFile(
    file: Source,
    options: FileOptions & ({ binary: true } | { hex: true; binary?: true }),
  ): Matcher<Uint8Array, Uint8Array>;
  static fromFile(file: Source, options?: FileOptions & { binary?: false; hex?: false }): Matcher;
  static fromFile(file: Source, options?: FileOptions): Matcher<Text, Text>;
  static fromFile(file: Source, options?: FileOptions): unknown {
    const given = checkKeys("the options", options, [
      ...new Set([...LIST_OPTIONS, ...MATCHER_OPTIONS]),
    ]);
    const { bytes, path } = readFile(file);
    const reader = new ListReader(path, given);
    if (startsWith(bytes, SAVED_MAGIC)) {
      const option = MATCHER_OPTIONS.find(
        (key) => given[key] !== undefined && given[key] !== false,
      );
      if (option) throw new TypeError(`a saved matcher has its own options; leave out ${option}`);
      return Matcher.load(bytes, { binary: reader.binary });
    }
    const textOptions = new TextOptions(given);
    return reader.compile(bytes, textOptions, (address) =>
      Matcher.#around(adopt(address, reader.binary, textOptions.stars)),
    );
  }

  /** Opens a `.hrk` file, as `save` and `hayrake compile` write them. */
  static load(
    file: Source,
    options: LoadOptions & { binary: true },
  ): Matcher<Uint8Array, Uint8Array>;
  static load(file: Source, options?: LoadOptions & { binary?: false }): Matcher;
  static load(file: Source, options?: LoadOptions): Matcher<Text, Text>;
  static load(file: Source, options?: LoadOptions): unknown {
    const given = checkKeys("the options", options, ["binary", "trusted"]);
    const binary = checkFlag("binary", given.binary);
    const trusted = checkFlag("trusted", given.trusted);
    const bytes = readFile(file).bytes;
    return withArguments(() => {
      sendText(Argument.Data, bytes);
      return Matcher.#around(adopt(wasm().matcher_load(trusted), binary, false));
    });
  }

  /** The bytes of a `.hrk` file, with the options and the labels. In Node, also writes a path. */
  save(path?: string | URL): Uint8Array<ArrayBuffer> {
    this.#entries.checkCanBeSaved();
    const bytes = withArguments(() => {
      check(wasm().matcher_save(this.#address));
      return viewBytes(wasm().result_address()).slice();
    });
    if (path !== undefined) writeFile(path, bytes);
    return bytes;
  }

  /**
   * A new matcher with these changes, in a small part of the time of a build. This one stays as it
   * is; the two share their tables, and are freed in any order. No index moves or is used again.
   */
  edit(changes: Changes<Label, P>): Matcher<Label, P> {
    return Matcher.#around(edit(this.#entries, changes));
  }

  /** Releases the memory now, which otherwise waits for the garbage collector. */
  free(): void {
    this.#entries.handle.free();
  }

  get #address(): number {
    return this.#entries.handle.address;
  }

  get #groups(): Groups {
    return this.#entries.groups;
  }

  /** The number of patterns, without those that were removed. */
  get size(): number {
    return this.#entries.size;
  }

  pattern(index: number): P {
    return this.#entries.at(index).pattern;
  }

  label(index: number): Label | null {
    return this.#entries.at(index).label;
  }

  #search<T>(request: Request, text: Text, use: (job: Job<Label, P>, text: Text) => T): T {
    checkText("the text", text);
    const job = new Job(this.#entries, request);
    try {
      return use(job, text);
    } finally {
      job.close();
    }
  }

  /** The matches that the mode selects: all of them by default. */
  find(text: Text, options?: Mode | SearchOptions): Match<Label, P>[] {
    return this.#search(toFind(this.#groups, options), text, findIn);
  }

  /** The same matches, reading the text only as they are asked for. */
  finditer(text: Text, options?: Mode | SearchOptions): IterableIterator<Match<Label, P>> {
    return iterate(this.findStream(options), checkText("the text", text));
  }

  /** The same matches as columns of numbers, which is much faster where there are millions. */
  findSpans(text: Text, options?: Mode | SearchOptions): Spans {
    checkInteger("the length of the text", checkText("the text", text).length, 0, 2 ** 32 - 1);
    return this.#search(toFind(this.#groups, options), text, (job) => job.findSpans(text));
  }

  /** The first of them. */
  findOne(text: Text, options?: Mode | SearchOptions): Match<Label, P> | null {
    return this.#search(toFind(this.#groups, options, 0), text, findIn)[0] ?? null;
  }

  contains(text: Text, options?: GroupOptions): boolean {
    return this.#search(toFindAny(this.#groups, options), text, countFoundIn) > 0;
  }

  /** The number of matches. It takes no time for each, so it suits a text that has very many. */
  count(text: Text, options?: Mode | SearchOptions): number {
    const request = this.#listingRequest(text, options);
    if (request.task === Task.Find) {
      const found = this.#search(request, text, countFoundIn);
      if (found <= request.most) return found;
    }
    return this.#count(request, text, 0)[0] ?? 0;
  }

  /** Each pattern that is found, in the order of the list, and its number of matches. */
  counts(text: Text, options?: Mode | SearchOptions): Map<P, number> {
    const counts = new Map<P, number>();
    const add = (pattern: P, count: number) =>
      counts.set(pattern, (counts.get(pattern) ?? 0) + count);
    const request = this.#listingRequest(text, options);
    if (request.task === Task.Find) {
      const matches = this.#search(request, text, findIn);
      if (matches.length <= request.most) {
        for (const match of matches.sort((a, b) => a.index - b.index)) add(match.pattern, 1);
        return counts;
      }
    }
    this.#count(request, text, this.#entries.idCount).forEach((count, place) => {
      if (place > 0 && count > 0) add(this.pattern(place - 1), count);
    });
    return counts;
  }

  /** The library's count visits every pattern, so the few matches of a short text are listed. */
  #listingRequest(text: Text, options: unknown): Request {
    const request = toFind(this.#groups, options, this.size);
    if (checkText("the text", text).length > this.size) request.task = Task.Count;
    return request;
  }

  #count(request: Request, text: Text, ids: number): number[] {
    request.task = Task.Count;
    return this.#search(request, text, (job) => job.count(text, ids));
  }

  /** The text with `mask`, or `*`, for each character that a match covers. */
  mask<T extends Text>(text: T, mask?: Text | null, options?: GroupOptions): Like<T> {
    return this.#search(toMask(this.#groups, mask, options), text, rewrite) as Like<T>;
  }

  /** The text with each match replaced. The mode is `longest` by default. */
  replace<T extends Text>(
    text: T,
    replacement?: Replacement<Label, P>,
    options?: DisjointMode | ReplaceOptions,
  ): Like<T> {
    return this.#search(toReplace(this.#groups, replacement, options), text, rewrite) as Like<T>;
  }

  findStream(options?: Mode | SearchOptions): Stream<Text, Match<Label, P>[]> {
    return new Stream(this.#entries, toFind(this.#groups, options));
  }

  /** For chunks of bytes, write `maskStream<Uint8Array>()`. */
  maskStream<T extends PatternText = P>(
    mask?: Text | null,
    options?: GroupOptions,
  ): Stream<Like<T>, Like<T>> {
    return new Stream(this.#entries, toMask(this.#groups, mask, options));
  }

  replaceStream<T extends PatternText = P>(
    replacement?: Replacement<Label, P>,
    options?: DisjointMode | ReplaceOptions,
  ): Stream<Like<T>, Like<T>> {
    return new Stream(this.#entries, toReplace(this.#groups, replacement, options));
  }

  /** The indices of the patterns that equal `key`. Look-ups compare folded forms. */
  lookup(key: Text): number[] {
    return lookUp(this.#address, key, Relation.Equal);
  }

  /** Those of the patterns that `key` starts with, shortest first. */
  prefixes(key: Text): number[] {
    return lookUp(this.#address, key, Relation.Prefixes);
  }

  /** Those of the patterns that start with `key`, in the order of their bytes. */
  extensions(key: Text, options?: { limit?: number | undefined }): number[] {
    const { limit } = checkKeys("the options", options, ["limit"]);
    return lookUp(this.#address, key, Relation.Extensions, limit);
  }

  /** The text as the options make the matcher read it. */
  fold<T extends Text>(text: T): Like<T> {
    return withArguments(() => {
      sendText(Argument.Data, checkText("the text", text));
      check(wasm().matcher_fold(this.#address));
      return receive(wasm().result_address(), typeof text === "string") as Like<T>;
    });
  }

  info(): Info {
    return readInfo(this.#address);
  }

  /** The whole automaton, breadth first. */
  states(): State[] {
    return readStates(this.#address);
  }
}

// For `using`, where the engine has it.
if ("dispose" in Symbol) {
  const free = Object.getOwnPropertyDescriptor(Matcher.prototype, "free");
  Object.defineProperty(Matcher.prototype, Symbol.dispose as symbol, { ...free });
}

function findIn<Label, P extends PatternText>(job: Job<Label, P>, text: Text): Match<Label, P>[] {
  return job.find(text, true);
}

function countFoundIn<Label, P extends PatternText>(job: Job<Label, P>, text: Text): number {
  return job.countFound(text);
}

function rewrite<Label, P extends PatternText>(job: Job<Label, P>, text: Text): Text {
  return job.rewrite(text, true);
}

function* iterate<M>(stream: Stream<Text, M[]>, text: Text): Generator<M, void, undefined> {
  try {
    for (let start = 0; start < text.length; start += ITERATED_PIECE) {
      const end = start + ITERATED_PIECE;
      yield* stream.feed(
        typeof text === "string" ? text.slice(start, end) : text.subarray(start, end),
      );
    }
    yield* stream.finish();
  } finally {
    stream.reset();
  }
}
