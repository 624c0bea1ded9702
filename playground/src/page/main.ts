/** Puts each change of the inputs to the worker as a question, and shows its answer. */
import { callOf } from "../code/call.js";
import type { Answer, Question } from "../protocol.js";
import { Code } from "./code.js";
import { find, findAs, html } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { showNotices, showResults } from "./results.js";
import { Settings } from "./settings.js";
import { Source } from "./source.js";
import { Stepper } from "./stepper.js";

/** build.js puts it here. */
declare const WORKER_SOURCE: string;

const worker = new Worker(
  URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" })),
);
const list = new Source("#list-source", true, changed);
const text = new Source("#text-source", false, changed);
const settings = new Settings(changed);
const stepper = new Stepper();
const code = new Code();

/** One question is open at a time. Changes meanwhile make one more, and its answer is dropped. */
let open: Question | null = null;
let isOutdated = false;

function changed(): void {
  isOutdated = true;
  find("#results").ariaBusy = "true";
  queueMicrotask(ask);
}

function ask(): void {
  if (open || !isOutdated) return;
  isOutdated = false;
  open = { list: list.anyInput, text: text.input, mode: settings.mode, values: settings.values };
  worker.postMessage(open);
}

function take(answer: Answer): void {
  const question = open;
  open = null;
  if (isOutdated || !question) {
    ask();
    return;
  }
  const { results } = answer;
  list.preview(results?.firstPatterns ?? []);
  showNotices(answer);
  showResults(results, question.text.content.length);
  stepper.show(results?.automaton ?? "There is no automaton until the list can be built.");
  code.show(results && callOf(question, results));
  find("#results").ariaBusy = "false";
}

worker.addEventListener("message", (event: MessageEvent<Answer>) => {
  take(event.data);
});
worker.addEventListener("error", (event) => {
  const message = `The search has stopped (${event.message}); reload the page.`;
  take({ warnings: [], error: { message, concernsReading: false }, results: null });
});

// A file that misses both boxes must not replace the page, and all that was typed into it.
for (const type of ["dragover", "drop"] as const) {
  addEventListener(type, (event) => {
    if (!event.dataTransfer?.types.includes("Files")) return;
    event.preventDefault();
    event.dataTransfer.dropEffect = "none";
  });
}

const examples = findAs(HTMLSelectElement, "#example");

function showExample(): void {
  const example = EXAMPLES[examples.selectedIndex];
  if (!example) return;
  settings.set(example.mode, example.values);
  list.set(example.list);
  text.set(example.text);
}

examples.append(...EXAMPLES.map(({ title }) => html("option", {}, title)));
examples.addEventListener("change", showExample);
showExample();
