/** The picture of the automaton, with the current state and the last move lit. */
import type { Drawing, DrawnState, Link, Point, Step } from "../protocol.js";
import { keepInView, svg } from "./dom.js";

/** The picture fits its frame between these scales, and then scrolls. */
const LEAST_SCALE = 0.62;
const MOST_SCALE = 1.1;
const FRAME_HEIGHT = 448;

const RADIUS = 16;
const ARROW_LENGTH = 8;

/** The point `gap` outside a state's outline, on the way to `target`. */
function rim(state: DrawnState, target: Point, gap: number): Point {
  const clamp = (value: number, middle: number, size: number) =>
    Math.max(middle - size / 2 + RADIUS, Math.min(middle + size / 2 - RADIUS, value));
  const [x, y] = [clamp(target.x, state.x, state.width), clamp(target.y, state.y, state.height)];
  const scale = (RADIUS + gap) / Math.hypot(target.x - x, target.y - y);
  return { x: x + (target.x - x) * scale, y: y + (target.y - y) * scale };
}

const halfway = (a: Point, b: Point): Point => ({ x: (a.x + b.x) / 2, y: (a.y + b.y) / 2 });
const pair = ({ x, y }: Point) => `${x.toFixed(1)} ${y.toFixed(1)}`;

/** A smooth line with an arrow's head, which bends towards each of the link's points. */
function drawLink(
  { kind, label, points, isOccasional, to: target }: Link,
  from: DrawnState,
  to: DrawnState,
): SVGElement {
  const [first = to, last = from] = [points[0], points.at(-1)];
  const start = rim(from, first, 0);
  const [neck, tip] = [rim(to, last, ARROW_LENGTH + 1), rim(to, last, 1)];
  const curves = points.map((bend, place) => {
    const next = points[place + 1];
    return `Q${pair(bend)} ${pair(next ? halfway(bend, next) : neck)}`;
  });
  const wing = (side: number) =>
    pair({ x: neck.x + (side * (tip.y - neck.y)) / 2, y: neck.y - (side * (tip.x - neck.x)) / 2 });
  return svg(
    "g",
    { class: `link ${kind} ${isOccasional ? "occasional" : ""} ${target === 0 ? "to-root" : ""}` },
    svg("path", { d: `M${pair(start)}${curves.join("")}` }),
    svg("polygon", { points: `${pair(tip)} ${wing(1)} ${wing(-1)}` }),
    svg("text", { ...halfway(first, halfway(start, neck)) }, label),
  );
}

function drawState({ x, y, name, width, height, outputs, outputsLabel }: DrawnState): SVGElement {
  return svg(
    "g",
    { class: outputs.length ? "state accepts" : "state", transform: `translate(${x} ${y})` },
    svg("rect", { x: -width / 2, y: -height / 2, width, height, rx: RADIUS }),
    svg("text", { class: "name", y: RADIUS - height / 2 }, name),
    svg("text", { class: "outputs", y: 9 }, outputsLabel),
  );
}

export class Graph {
  readonly #states: SVGElement[];
  /** For each state, the edge to it and the failure link from it. */
  readonly #links = { edge: new Map<number, SVGElement>(), failure: new Map<number, SVGElement>() };

  constructor(
    readonly frame: HTMLElement,
    { width, height, states, links }: Drawing,
  ) {
    for (const link of links) {
      const [from, to] = [states[link.from], states[link.to]];
      if (from && to)
        this.#links[link.kind].set(
          link.kind === "edge" ? link.to : link.from,
          drawLink(link, from, to),
        );
    }
    this.#states = states.map(drawState);

    const description = `${states.length} states, ${states.filter((state) => state.outputs.length).length} with outputs`;
    const picture = svg(
      "svg",
      { viewBox: `0 0 ${width} ${height}`, role: "img", "aria-label": description },
      ...this.#links.edge.values(),
      ...this.#links.failure.values(),
      ...this.#states,
    );
    picture.style.width = `clamp(${width * LEAST_SCALE}px, 100%, ${width * Math.min(MOST_SCALE, FRAME_HEIGHT / height)}px)`;
    frame.style.maxHeight = `${FRAME_HEIGHT}px`;
    frame.replaceChildren(picture);
  }

  show(step: Step | undefined): void {
    for (const lit of this.frame.querySelectorAll(".current, .taken"))
      lit.classList.remove("current", "taken");
    if (step?.move === "goto") this.#links.edge.get(step.to)?.classList.add("taken");
    if (step?.move === "fail") this.#links.failure.get(step.from)?.classList.add("taken");
    this.#links.failure.get(step?.to ?? 0)?.classList.add("current");
    const state = this.#states[step?.to ?? 0];
    state?.classList.add("current");
    if (state) keepInView(this.frame, state);
  }
}
