/**
 * Finds the patterns that an edit is to remove. Of those that fold alike only the best fits go, so
 * that removing `it` spares `IT`, and removing `cat` spares `cat*`, if there are both.
 */
import { checkList, describe, isText } from "./checks.js";
import type { Entries } from "./entries.js";
import { lookUp, Relation } from "./inspect.js";
import { fieldsOf, type PatternFields } from "./patterns.js";
import { CASE, takeStars, WORD } from "./rules.js";
import type { PatternText } from "./types.js";
import { wasm } from "./wasm.js";

const enum Fit {
  None,
  FoldedAlike = 1,
  SameStars = 2,
  SameSpelling = 4,
}

function areEqual(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  if (!isText(one) || !isText(other) || (typeof one === "string" && typeof other === "string"))
    return false;
  const [a, b] = [one, other].map((text) =>
    typeof text === "string" ? new TextEncoder().encode(text) : text,
  );
  return String(a) === String(b);
}

function bestFits(
  entries: Entries<unknown, PatternText>,
  wanted: PatternFields,
  stars: boolean,
): number[] {
  const [text, starRules] = stars && !wanted.starsRead ? takeStars(wanted.text) : [wanted.text, 0];
  const hasStars = text.length < wanted.text.length;
  const ownEdges = wanted.rules & WORD;
  const edgeRules = !hasStars && ownEdges ? ownEdges : starRules;
  const group = wanted.group === null ? null : entries.groups.numberOf("a group", wanted.group);

  const fit = (id: number): number => {
    const { pattern, label } = entries.at(id);
    const rules = wasm().matcher_rules(entries.handle.address, id);
    const sameSpelling = areEqual(pattern, text);
    const sameStars = stars && (rules & WORD) === edgeRules;
    const fits =
      (sameSpelling || !(rules & CASE)) &&
      (sameStars || !hasStars) &&
      (!wanted.rules || (wanted.rules | edgeRules) === rules) &&
      (group === null || group === wasm().matcher_group(entries.handle.address, id)) &&
      (wanted.label === null || areEqual(label, wanted.label));
    return fits
      ? Fit.FoldedAlike | (sameStars ? Fit.SameStars : 0) | (sameSpelling ? Fit.SameSpelling : 0)
      : Fit.None;
  };
  const ids = lookUp(entries.handle.address, text, Relation.Equal);
  const fits = ids.map(fit);
  const best = fits.reduce((a, b) => Math.max(a, b), Fit.FoldedAlike);
  return ids.filter((_id, place) => fits[place] === best);
}

/** Each id once. */
export function idsToRemove(
  entries: Entries<unknown, PatternText>,
  given: unknown,
  stars: boolean,
): number[] {
  const ids = checkList("remove", given).flatMap((item, place) => {
    if (typeof item === "number") return entries.at(item).index;
    const wanted = fieldsOf("remove", place, item);
    const found = bestFits(entries, wanted, stars);
    if (found.length > 0) return found;
    throw new RangeError(`cannot remove ${describe(wanted.text)}: the matcher has no such pattern`);
  });
  return [...new Set(ids)];
}
