/** Shows the notices, the marked and the masked text, and the table of matches. */
import type { Answer, Results } from "../protocol.js";
import { plural, visible } from "../spelling.js";
import { find, findAs, html } from "./dom.js";

const MOST_NOTICES = 5;

/** The style has so many shades for matches that overlap. */
const DEEPEST_SHADE = 3;

export function showNotices({ error, warnings }: Answer): void {
  const items = warnings.slice(0, MOST_NOTICES).map((warning) => html("li", {}, warning));
  if (warnings.length > MOST_NOTICES) {
    items.push(html("li", {}, `and ${plural(warnings.length - MOST_NOTICES, "more warning")}`));
  }
  if (error) items.push(html("li", { class: "error" }, error.message));
  if (error?.concernsReading) findAs(HTMLDetailsElement, "#list-details").open = true;
  find("#notices").replaceChildren(...items);
}

/** Cuts the text wherever a match starts or ends, and shades each part by how many cover it. */
function marked({ shownText, shownSpans }: Results): (HTMLElement | string)[] {
  const edges = new Map([0, shownText.length].map((at) => [at, { opening: 0, closing: 0 }]));
  const edgeAt = (at: number) => {
    const edge = edges.get(at) ?? { opening: 0, closing: 0 };
    edges.set(at, edge);
    return edge;
  };
  for (const [start, end] of shownSpans) {
    edgeAt(start).opening++;
    edgeAt(Math.min(end, shownText.length)).closing++;
  }
  const offsets = [...edges.keys()].sort((a, b) => a - b);
  let depth = 0;
  return offsets.slice(1).map((end, place) => {
    const start = offsets[place] ?? 0;
    const text = shownText.slice(start, end);
    const opens = depth === edgeAt(start).closing;
    depth += edgeAt(start).opening - edgeAt(start).closing;
    if (depth === 0) return text;
    const mark = html(
      "mark",
      { "data-start": start, "data-depth": Math.min(depth, DEEPEST_SHADE) },
      text,
    );
    mark.classList.toggle("opens", opens);
    mark.classList.toggle("closes", depth === edgeAt(end).closing);
    return mark;
  });
}

function pointAt(start: number, end: number): void {
  for (const mark of find("#marked").querySelectorAll("mark")) {
    const own = Number(mark.dataset.start);
    mark.classList.toggle("pointed", own >= start && own < end);
  }
}

function tableRow({ start, end, text, pattern, label }: Results["matches"][number]): HTMLElement {
  const cells = [`${start}`, `${end}`, text.replace(/[^ ]+/g, visible), pattern, label ?? ""];
  const row = html("tr", {}, ...cells.map((cell) => html("td", {}, cell)));
  row.addEventListener("pointerenter", () => {
    pointAt(start, end);
  });
  row.addEventListener("pointerleave", () => {
    pointAt(0, 0);
  });
  return row;
}

function summary({
  matchCount,
  patternCount,
  buildMilliseconds,
  searchMilliseconds,
}: Results): string {
  const counts = `${plural(matchCount, "match", "matches")} of ${plural(patternCount, "pattern")}`;
  // A browser's clock is too coarse to time less.
  if (patternCount < 1000) return counts;
  const time = (milliseconds: number) =>
    milliseconds < 1 ? "under 1 ms" : `${Math.round(milliseconds)} ms`;
  return `${counts} · built in ${time(buildMilliseconds)}, searched in ${time(searchMilliseconds)}`;
}

function omissions({ shownText, matches, matchCount }: Results, textLength: number): string {
  const parts = [
    shownText.length < textLength ? `the first ${plural(shownText.length, "character")}` : "",
    matches.length < matchCount ? `the first ${matches.length} matches` : "",
  ].filter(Boolean);
  return parts.length ? `The whole text was searched; here are ${parts.join(" and ")}.` : "";
}

export function showResults(results: Results | null, textLength: number): void {
  find("#summary").textContent = results
    ? summary(results)
    : "No search: see the message under the patterns.";
  find("#marked").replaceChildren(...(results ? marked(results) : []));
  find("#masked").textContent = results?.shownMasked ?? "";
  find("#shown").textContent = results ? omissions(results, textLength) : "";
  find("#matches").replaceChildren(...(results?.matches.map(tableRow) ?? []));
  find("#match-list").hidden = !results?.matchCount;

  const save = findAs(HTMLAnchorElement, "#save");
  URL.revokeObjectURL(save.href);
  save.hidden = !results;
  if (results) save.href = URL.createObjectURL(results.masked);
}
