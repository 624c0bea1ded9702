/** Takes a text through the matcher's own automaton in the textbook's way, a move at a time. */
import type { Matcher } from "hayrake";
import type { Automaton, Drawing, Step } from "../protocol.js";
import { startOf } from "../spelling.js";

/** Nobody steps further, and each character is an element of the page. */
const MOST_TRACED_UNITS = 300;

export function trace(matcher: Matcher, text: string): Omit<Automaton, keyof Drawing> {
  const start = startOf(text, MOST_TRACED_UNITS);
  const folded = matcher.fold(start);
  const tape = new TextEncoder().encode(folded);
  const states = matcher.states();
  const childOf = (state: number, byte: number) =>
    states.findIndex((child, place) => place > 0 && child.parent === state && child.byte === byte);

  const steps: Step[] = [];
  let state = 0;
  const take = (move: Step["move"], to: number, offset: number) => {
    steps.push({ move, from: state, to, offset });
    state = to;
  };
  tape.forEach((byte, offset) => {
    while (state !== 0 && childOf(state, byte) < 0)
      take("fail", states[state]?.failure ?? 0, offset);
    const child = childOf(state, byte);
    if (child < 0) take("stay", 0, offset);
    else take("goto", child, offset);
  });
  return { tape, steps, isWholeText: start === text, isFolded: folded !== start };
}
