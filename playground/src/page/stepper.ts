/** Steps through the text, forward and back, and keeps the picture, the tape and the words in step. */
import type { Automaton } from "../protocol.js";
import { find, findAs } from "./dom.js";
import { Graph } from "./graph.js";
import { tell } from "./story.js";
import { Tape } from "./tape.js";

const MILLISECONDS_A_STEP = 1100;

export class Stepper {
  readonly #slider = findAs(HTMLInputElement, "#step");
  #shown: { automaton: Automaton; graph: Graph; tape: Tape } | null = null;
  #taken = 0;
  #player: number | null = null;

  constructor() {
    const goTo = (taken: number) => {
      this.#pause();
      this.#goTo(taken);
    };
    find("#back").addEventListener("click", () => {
      goTo(this.#taken - 1);
    });
    find("#next").addEventListener("click", () => {
      goTo(this.#taken + 1);
    });
    find("#play").addEventListener("click", () => {
      if (this.#player === null) this.#play();
      else this.#pause();
    });
    this.#slider.addEventListener("input", () => {
      goTo(this.#slider.valueAsNumber);
    });
    find("#trace").addEventListener("keydown", (event) => {
      const targets = {
        ArrowLeft: this.#taken - 1,
        ArrowRight: this.#taken + 1,
        Home: 0,
        End: this.#last,
      };
      if (!(event.key in targets) || event.altKey || event.metaKey || event.ctrlKey) return;
      event.preventDefault();
      goTo(targets[event.key as keyof typeof targets]);
    });
  }

  get #last(): number {
    return this.#shown?.automaton.steps.length ?? 0;
  }

  /** A string says why there is no automaton. */
  show(automaton: Automaton | string): void {
    this.#pause();
    find("#trace").hidden = find(".legend").hidden = typeof automaton === "string";
    find("#no-automaton").textContent = typeof automaton === "string" ? automaton : "";
    if (typeof automaton === "string") {
      this.#shown = null;
      return;
    }
    // The place is kept while the steps so far stay the same, as when the text grows.
    const sofar = (steps: Automaton["steps"] = []) => JSON.stringify(steps.slice(0, this.#taken));
    const taken = sofar(this.#shown?.automaton.steps) === sofar(automaton.steps) ? this.#taken : 0;
    const graph = new Graph(find("#graph"), automaton);
    this.#shown = { automaton, graph, tape: new Tape(find("#tape"), automaton.tape) };
    this.#slider.max = `${this.#last}`;
    find("#trace-note").textContent = [
      automaton.links.some((link) => link.isOccasional && link.to > 0)
        ? "There are many failure links, so only the current state's is drawn."
        : "A failure link to the root is drawn only when it is taken.",
      "Whole words, rules, allowed phrases and the mode choose among the outputs afterwards.",
      automaton.isFolded ? "The text is shown as the options fold it." : "",
      automaton.tape.some((byte) => byte > 0x7f)
        ? "A character beyond ASCII takes several bytes."
        : "",
      automaton.isWholeText ? "" : "This is the start of the text.",
    ].join(" ");
    this.#goTo(taken);
  }

  #goTo(taken: number): void {
    if (!this.#shown) return;
    const { automaton, graph, tape } = this.#shown;
    this.#taken = Math.max(0, Math.min(taken, this.#last));
    const step = automaton.steps[this.#taken - 1];
    graph.show(step);
    tape.show(
      step ? step.offset + Number(step.move !== "fail") : 0,
      automaton.states[step?.to ?? 0]?.depth ?? 0,
    );
    find("#story").replaceChildren(...tell(automaton, this.#taken));
    this.#slider.valueAsNumber = this.#taken;
    find("#step-count").textContent = `${this.#taken} / ${this.#last}`;
    // Not `disabled`, which would take the keyboard's focus away.
    find("#back").ariaDisabled = String(this.#taken === 0);
    find("#next").ariaDisabled = String(this.#taken === this.#last);
  }

  #play(): void {
    const advance = () => {
      this.#goTo(this.#taken + 1);
      if (this.#taken === this.#last) this.#pause();
    };
    if (this.#taken === this.#last) this.#goTo(0);
    find("#play").textContent = "Pause";
    this.#player = setInterval(advance, MILLISECONDS_A_STEP);
    advance();
  }

  #pause(): void {
    if (this.#player !== null) clearInterval(this.#player);
    this.#player = null;
    find("#play").textContent = "Play";
  }
}
