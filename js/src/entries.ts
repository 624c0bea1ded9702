/**
 * What JavaScript knows of a matcher: above all its patterns and labels as values, by id. Those that
 * only the library holds, as after loading, are read from it when first asked for.
 */
import { checkInteger, isText, wrongType } from "./checks.js";
import type { Groups } from "./groups.js";
import type { Handle } from "./handle.js";
import { receive } from "./transfer.js";
import type { Match, PatternText, Text } from "./types.js";
import { wasm } from "./wasm.js";

/** An edit copies the list of pages and those that it changes, and shares the others. */
const PAGE_BITS = 10;
const PAGE_MASK = (1 << PAGE_BITS) - 1;

/** Patterns and labels in turn, so that a match costs one cache miss; undefined if not read yet. */
type Page = unknown[];

/** Streams and iterators hold the entries, so they go on working when the Matcher itself is gone. */
const collector = new FinalizationRegistry<Handle>((handle) => {
  handle.free();
});

interface Traits {
  size: number;
  /** Whether strings that are read from the library stay bytes. */
  binary: boolean;
  stars: boolean;
  groups: Groups;
}

export class Entries<Label, P extends PatternText> implements Traits {
  readonly size: number;
  readonly binary: boolean;
  readonly stars: boolean;
  readonly groups: Groups;
  /** Ids are below this. */
  readonly idCount: number;
  #pages: (Page | undefined)[] = [];

  constructor(
    readonly handle: Handle,
    traits: Traits,
  ) {
    collector.register(this, handle);
    ({ size: this.size, binary: this.binary, stars: this.stars, groups: this.groups } = traits);
    this.idCount = wasm().matcher_id_count(handle.address) >>> 0;
  }

  /** Takes over the pages of the matcher that this one was edited from. */
  inherit(old: Entries<Label, P>, removed: readonly number[]): void {
    this.#pages = old.#pages.slice();
    const changed = new Set([old.idCount, ...removed].map((id) => id >>> PAGE_BITS));
    for (const number of changed) this.#pages[number] = this.#pages[number]?.slice();
    for (const id of removed) this.#set(id, undefined, undefined);
    for (const number of changed) {
      if (this.#pages[number]?.every((value) => value === undefined))
        this.#pages[number] = undefined;
    }
  }

  /** Notes the values of the last patterns. */
  append(texts: readonly Text[], labels: readonly unknown[]): void {
    texts.forEach((text, place) => {
      this.#set(this.idCount - texts.length + place, text, labels[place]);
    });
  }

  #pageOf(id: number): Page {
    return this.#pages[id >>> PAGE_BITS] ?? this.#addPage(id >>> PAGE_BITS);
  }

  /** Arrays are filled out, since one with large gaps turns into a slow dictionary. */
  #addPage(number: number): Page {
    while (this.#pages.length < number) this.#pages.push(undefined);
    const ids = Math.min(this.idCount - number * (PAGE_MASK + 1), PAGE_MASK + 1);
    return (this.#pages[number] = new Array<unknown>(2 * ids).fill(undefined));
  }

  #set(id: number, pattern: unknown, label: unknown): void {
    const page = this.#pageOf(id);
    page[2 * (id & PAGE_MASK)] = pattern;
    page[2 * (id & PAGE_MASK) + 1] = label;
  }

  #read(id: number, label: boolean): Text | null {
    const buffer = wasm().matcher_string(this.handle.address, id, label);
    return buffer === 0 ? null : receive(buffer, !this.binary);
  }

  match(start: number, end: number, index: number): Match<Label, P> {
    const page = this.#pageOf(index);
    const at = 2 * (index & PAGE_MASK);
    if (page[at] === undefined) this.#set(index, this.#read(index, false), this.#read(index, true));
    return { start, end, index, pattern: page[at] as P, label: page[at + 1] as Label | null };
  }

  /** The pattern and the label at an index that a user has given. */
  at(given: unknown): Match<Label, P> {
    if (this.idCount === 0) throw new RangeError("the matcher has no patterns");
    const index = checkInteger("index", given, 0, this.idCount - 1);
    if (wasm().matcher_string(this.handle.address, index, false) === 0) {
      throw new RangeError(`pattern ${index} has been removed`);
    }
    return this.match(0, 0, index);
  }

  checkCanBeSaved(): void {
    if (this.groups.hasNames) throw new TypeError("to be saved, groups must be numbers, not names");
    this.#pages.forEach((page = [], number) => {
      const at = page.findIndex((value) => value !== undefined && value !== null && !isText(value));
      if (at < 0) return;
      const role = `to be saved, the label of pattern ${number * (PAGE_MASK + 1) + (at >> 1)}`;
      throw wrongType(role, "a string, a Uint8Array or null", page[at]);
    });
  }
}
