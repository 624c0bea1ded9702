/** The ways to make a matcher, each of which gives its entries. */
import { checkFlag, checkKeys } from "./checks.js";
import { Entries } from "./entries.js";
import { Groups, mixedGroups } from "./groups.js";
import { Handle } from "./handle.js";
import { readInfo } from "./inspect.js";
import { MATCHER_OPTIONS, TextOptions } from "./options.js";
import { PatternColumns } from "./patterns.js";
import { idsToRemove } from "./removal.js";
import { sendNumbers, withArguments } from "./transfer.js";
import type { PatternText, Text } from "./types.js";
import { type Address, Argument, wasm } from "./wasm.js";

export function compile<Label, P extends PatternText>(
  patterns: unknown,
  given: unknown,
): Entries<Label, P> {
  const options = new TextOptions(checkKeys("the options", given, MATCHER_OPTIONS));
  const { stars } = options;
  const groups = new Groups();
  const columns = new PatternColumns("patterns", patterns, stars, groups);
  const handle = withArguments(() => {
    options.send();
    columns.send();
    return new Handle(wasm().matcher_compile(options.flags, options.maxIgnored));
  });
  const { texts, labels } = columns;
  const binary = typeof texts[0] === "object";
  const entries = new Entries<Label, P>(handle, { size: texts.length, binary, stars, groups });
  entries.append(texts, labels);
  return entries;
}

/** Takes over a matcher that the module has made of a file. */
export function adopt(address: Address, binary: boolean, stars: boolean): Entries<Text, Text> {
  const handle = new Handle(address);
  return new Entries(handle, {
    size: readInfo(address).patterns,
    binary,
    stars,
    groups: new Groups(),
  });
}

function hasNumberedGroups({ handle, idCount }: Entries<unknown, PatternText>): boolean {
  for (let id = 0; id < idCount; id++)
    if (wasm().matcher_group(handle.address, id) !== 0) return true;
  return false;
}

export function edit<Label, P extends PatternText>(
  old: Entries<Label, P>,
  changes: unknown,
): Entries<Label, P> {
  const {
    add = [],
    remove = [],
    stars = old.stars,
  } = checkKeys("the changes", changes, ["add", "remove", "stars"]);
  const withStars = checkFlag("stars", stars);
  const removed = idsToRemove(old, remove, withStars);
  const groups = old.groups.copy();
  const added = new PatternColumns("add", add, withStars, groups);
  if (groups.hasNames && !old.groups.hasNames && hasNumberedGroups(old)) throw mixedGroups();

  const handle = withArguments(() => {
    added.send();
    sendNumbers(Argument.Removed, removed);
    return new Handle(wasm().matcher_edit(old.handle.address));
  });
  const size = old.size - removed.length + added.texts.length;
  const entries = new Entries<Label, P>(handle, {
    size,
    binary: old.binary,
    stars: old.stars,
    groups,
  });
  entries.inherit(old, removed);
  entries.append(added.texts, added.labels);
  return entries;
}
