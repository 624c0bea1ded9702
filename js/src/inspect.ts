/** Reads what native/inspect.c tells of a matcher. */
import { checkInteger, checkText } from "./checks.js";
import { sendText, viewNumbers, withArguments } from "./transfer.js";
import type { Info, State } from "./types.js";
import { type Address, Argument, check, checkAddress, cString, field, wasm } from "./wasm.js";

/** As in hayrake.h. */
export const enum Relation {
  Equal,
  Prefixes,
  Extensions,
}
const METHODS = ["auto", "filter", "walk", "run"];

const NO_LIMIT = 2 ** 32 - 1;

export function lookUp(
  matcher: Address,
  key: unknown,
  relation: Relation,
  limit: unknown = NO_LIMIT,
): number[] {
  return withArguments(() => {
    sendText(Argument.Data, checkText("the key", key));
    check(wasm().matcher_lookup(matcher, relation, checkInteger("limit", limit, 0, NO_LIMIT)));
    return Array.from(viewNumbers(wasm().result_address()));
  });
}

export function readInfo(matcher: Address): Info {
  const info = checkAddress(wasm().matcher_info(matcher));
  return {
    patterns: field(info, 0),
    states: field(info, 1),
    memory: field(info, 2),
    method: METHODS[field(info, 3)] ?? "",
    kernel: cString(field(info, 4)),
    reason: cString(field(info, 5)),
  };
}

export function readStates(matcher: Address): State[] {
  return withArguments(() => {
    check(wasm().matcher_states(matcher));
    const numbers = viewNumbers(wasm().result_address());
    const states: State[] = [];
    // A state's parent and failure are shallower, so they already have their places.
    const places = new Map<number, number>();
    for (let at = 0; at < numbers.length;) {
      const [id = 0, parent = 0, failure = 0, depth = 0, byte = 0, count = 0] = numbers.subarray(
        at,
        (at += 6),
      );
      places.set(id, states.length);
      states.push({
        parent: places.get(parent) ?? 0,
        byte,
        depth,
        failure: places.get(failure) ?? 0,
        patterns: Array.from(numbers.subarray(at, (at += count))),
      });
    }
    return states;
  });
}
