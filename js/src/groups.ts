/** Groups as JavaScript gives them, and the library's numbers for them. Names are numbered from 1. */
import { checkInteger, checkList, describe, wrongType } from "./checks.js";

/** HAYRAKE_MAX_GROUPS. */
const MOST_GROUPS = 100_000_000;

export class Groups {
  /** A pattern that came through `add` has a number other than 0. */
  #hasNumbers = false;
  #names = new Map<string, number>();
  /** Another matcher has the same map, so it must be copied before it changes. */
  #sharesNames = false;

  get hasNames(): boolean {
    return this.#names.size > 0;
  }

  /** For an edit, which may add names. */
  copy(): Groups {
    const copy = new Groups();
    copy.#names = this.#names;
    copy.#sharesNames = true;
    return copy;
  }

  numberOf(role: string, group: unknown): number {
    if (group === null || group === undefined || group === 0) return 0;
    if (typeof group === "string") {
      const number = this.#names.get(group);
      if (number !== undefined) return number;
      throw new RangeError(`no pattern was given the group ${describe(group)}`);
    }
    if (typeof group !== "number") throw wrongType(role, "a number, a name or null", group);
    if (this.hasNames) throw mixedGroups();
    return checkInteger(role, group, 0, MOST_GROUPS - 1);
  }

  /** The same for a new pattern, whose group may be new too. */
  add(role: string, group: unknown): number {
    if (typeof group === "string" && !this.#names.has(group)) {
      if (this.#hasNumbers) throw mixedGroups();
      if (this.#sharesNames) this.#names = new Map(this.#names);
      this.#sharesNames = false;
      this.#names.set(group, this.#names.size + 1);
    }
    const number = this.numberOf(role, group);
    this.#hasNumbers ||= number > 0 && !this.hasNames;
    return number;
  }

  bitmap(groups: unknown): Uint8Array {
    const numbers = checkList("groups", groups).map((group) =>
      this.numberOf("each of groups", group),
    );
    const bitmap = new Uint8Array((numbers.reduce((a, b) => Math.max(a, b), 0) >> 3) + 1);
    for (const number of numbers)
      bitmap[number >> 3] = (bitmap[number >> 3] ?? 0) | (1 << (number & 7));
    return bitmap;
  }
}

export function mixedGroups(): TypeError {
  return new TypeError("the groups of a matcher must be all numbers or all names");
}
