/** Says in words what a step of the search does, and why. */
import type { Automaton } from "../protocol.js";
import { plural, shorten, spell, visible } from "../spelling.js";
import { html } from "./dom.js";

const MOST_NAMED_OUTPUTS = 6;
const LONGEST_OUTPUT = 30;

type Words = (HTMLElement | string)[];

const code = (text: string) => html("code", {}, text);

function outputWords(outputs: string[]): Words {
  if (outputs.length === 0) return [];
  const named = outputs
    .slice(0, MOST_NAMED_OUTPUTS)
    .flatMap((output, place) => [
      place === 0 ? " " : place < outputs.length - 1 ? ", " : " and ",
      code(shorten(visible(output), LONGEST_OUTPUT)),
    ]);
  const more =
    outputs.length > MOST_NAMED_OUTPUTS ? ` and ${outputs.length - MOST_NAMED_OUTPUTS} more` : "";
  return [
    " ",
    html("strong", {}, "Found"),
    ...named,
    `${more}, which ${outputs.length > 1 ? "end" : "ends"} here.`,
  ];
}

/** After `taken` steps. */
export function tell({ states, steps, tape }: Automaton, taken: number): Words {
  const step = steps[taken - 1];
  if (!step) {
    const idea = ". The state is always the longest end of the text so far that starts a pattern.";
    return [
      "The search starts at the root, ",
      code("ε"),
      idea,
      steps.length ? "" : " Type a text to step through it.",
    ];
  }
  const byte = code(spell(tape.subarray(step.offset, step.offset + 1)));
  const [from, to] = [code(states[step.from]?.name ?? ""), code(states[step.to]?.name ?? "")];
  const why =
    step.to === 0
      ? "since no shorter end of it starts a pattern"
      : "the longest shorter end of it that starts a pattern";
  const words = {
    stay: ["No pattern starts with ", byte, ", so the search stays at the root."],
    goto: [
      from,
      " has an edge for ",
      byte,
      ": go to ",
      to,
      ".",
      ...outputWords(states[step.to]?.outputs ?? []),
    ],
    fail: [
      from,
      " has no edge for ",
      byte,
      ". ",
      html("strong", {}, "Fall back"),
      " to ",
      to,
      `, ${why}, and try the same byte again.`,
    ],
  }[step.move];
  const end = ` That was ${plural(tape.length, "byte")} in ${plural(steps.length, "move")}; there are never more than twice as many moves as bytes.`;
  return taken === steps.length ? [...words, end] : words;
}
