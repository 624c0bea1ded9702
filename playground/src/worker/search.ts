/** Searches the whole text, and picks out as much as a page can show without becoming slow. */
import type { Matcher, Mode } from "hayrake";
import type { Results } from "../protocol.js";
import { shorten, startOf } from "../spelling.js";

const MOST_SHOWN_UNITS = 10_000;
const MOST_SHOWN_SPANS = 1000;
const MOST_LISTED_MATCHES = 100;
const LONGEST_CELL = 60;

type Found = Pick<
  Results,
  | "matchCount"
  | "searchMilliseconds"
  | "shownText"
  | "shownMasked"
  | "shownSpans"
  | "matches"
  | "masked"
>;

export function search(matcher: Matcher, text: string, mode: Mode): Found {
  const began = performance.now();
  const matchCount = matcher.count(text, mode);
  const searchMilliseconds = performance.now() - began;

  let shownText = startOf(text, MOST_SHOWN_UNITS);
  const shownSpans: Found["shownSpans"] = [];
  const matches: Found["matches"] = [];
  for (const match of matcher.finditer(text, mode)) {
    const { start, end, pattern, label } = match;
    if (shownSpans.length >= MOST_SHOWN_SPANS && start > 0) shownText = shownText.slice(0, start);
    if (start >= shownText.length && matches.length === MOST_LISTED_MATCHES) break;
    if (start < shownText.length) shownSpans.push([start, end]);
    if (matches.length === MOST_LISTED_MATCHES) continue;
    matches.push({
      ...match,
      text: shorten(text.slice(start, end), LONGEST_CELL),
      pattern: shorten(pattern, LONGEST_CELL),
      label: label && shorten(label, LONGEST_CELL),
    });
  }

  // A mask stands for a character, which may be two units.
  const masked = matcher.mask(text);
  const shownMasked = Array.from(masked.slice(0, shownText.length))
    .slice(0, Array.from(shownText).length)
    .join("");
  const file = new Blob([masked], { type: "text/plain" });
  return {
    matchCount,
    searchMilliseconds,
    shownText,
    shownMasked,
    shownSpans,
    matches,
    masked: file,
  };
}
