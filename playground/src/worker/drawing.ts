/** Lays out the automaton with dagre: a column for each depth, and links that avoid the states. */
import { type EdgeLabel, Graph, type GraphLabel, layout, type NodeLabel } from "@dagrejs/dagre";
import type { Matcher } from "hayrake";
import type { Drawing, DrawnState, Link, Point } from "../protocol.js";
import { shorten, spell, visible } from "../spelling.js";

/** Of the picture's font, in pixels. Letters of East Asia and emoji take about two. */
const LETTER_WIDTH = 8.5;
const LINE_HEIGHT = 14;
const PADDING = 18;
const OUTPUTS_SCALE = 11 / 14;

const LONGEST_NAME = 8;
const LONGEST_OUTPUTS = 16;

/** Against a failure link's 1: the trie stays straight, and the links bend. */
const TRIE_WEIGHT = 20;

/** More failure links than this would hide the trie, as those to the root always would. */
const MOST_LASTING_FAILURES = 16;

const BEND = 56;

function widthOf(text: string): number {
  return LETTER_WIDTH * text.replace(/[^\0-\u2dff]/gu, "xx").length;
}

function nameOf(path: number[]): string {
  const letters = Array.from(spell(Uint8Array.from(path)));
  if (letters.length > LONGEST_NAME) return `…${letters.slice(1 - LONGEST_NAME).join("")}`;
  return letters.join("") || "ε";
}

export function draw(matcher: Matcher): Drawing {
  const paths: number[][] = [];
  const states: DrawnState[] = [];
  const links: Link[] = [];
  matcher.states().forEach(({ parent, byte, depth, failure, patterns }, place) => {
    const path = place === 0 ? [] : [...(paths[parent] ?? []), byte];
    const name = nameOf(path);
    const outputs = [
      ...patterns.map((index) => matcher.pattern(index)),
      ...(states[failure]?.outputs ?? []),
    ];
    const outputsLabel = outputs.length
      ? `{${shorten(outputs.map(visible).join(", "), LONGEST_OUTPUTS)}}`
      : "";
    const width =
      Math.max(LINE_HEIGHT, widthOf(name), OUTPUTS_SCALE * widthOf(outputsLabel)) + PADDING;
    const height = (outputs.length ? 2 : 1) * LINE_HEIGHT + PADDING;
    paths.push(path);
    states.push({ x: 0, y: 0, name, width, height, depth, outputs, outputsLabel });
    if (place === 0) return;
    const label = spell(Uint8Array.of(byte));
    links.push(
      { kind: "edge", from: parent, to: place, label, points: [], isOccasional: false },
      {
        kind: "failure",
        from: place,
        to: failure,
        label: "",
        points: [],
        isOccasional: failure === 0,
      },
    );
  });
  const failures = links.filter((link) => link.kind === "failure" && !link.isOccasional);
  for (const link of failures) link.isOccasional = failures.length > MOST_LASTING_FAILURES;
  const size = layOut(
    states,
    links.filter((link) => !link.isOccasional),
  );
  for (const link of links.filter((each) => each.isOccasional)) {
    const [from, to] = [states[link.from], states[link.to]];
    if (from && to) link.points = [bendBetween(from, to)];
  }
  return { ...size, states, links };
}

/** Beside the straight line, where the trie's own edges are likely to be. */
function bendBetween(from: Point, to: Point): Point {
  const aside = from.y > to.y ? BEND : -BEND;
  return { x: (from.x + 2 * to.x) / 3, y: Math.max(0, from.y + aside) };
}

function layOut(states: DrawnState[], links: Link[]): { width: number; height: number } {
  const graph = new Graph<GraphLabel, NodeLabel, EdgeLabel>({ multigraph: true });
  graph.setGraph({
    rankdir: "LR",
    ranksep: 84,
    nodesep: 26,
    edgesep: 22,
    marginx: 16,
    marginy: 26,
  });
  states.forEach(({ width, height }, number) => graph.setNode(`${number}`, { width, height }));
  const ends = ({ kind, from, to }: Link) =>
    kind === "edge"
      ? { v: `${from}`, w: `${to}`, name: kind }
      : { v: `${to}`, w: `${from}`, name: kind };
  // A failure link is laid out backwards, so that all links lead deeper and keep the columns.
  for (const link of links)
    graph.setEdge(ends(link), { weight: link.kind === "edge" ? TRIE_WEIGHT : 1 });
  layout(graph);

  states.forEach((state, number) => {
    const { x = 0, y = 0 } = graph.node(`${number}`);
    Object.assign(state, { x, y });
  });
  for (const link of links) {
    const bends = graph.edge(ends(link)).points?.slice(1, -1) ?? [];
    link.points = link.kind === "edge" ? bends : bends.reverse();
  }
  const { width = 0, height = 0 } = graph.graph();
  return { width, height };
}
