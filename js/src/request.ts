/** What a search is to do, from the arguments of a method. */
import { checkChoice, checkFlag, checkKeys, checkText, isText, wrongType } from "./checks.js";
import type { Groups } from "./groups.js";
import type { Match, PatternText, Text } from "./types.js";
import { Task } from "./wasm.js";

/** As in hayrake.h. */
const MODES = ["all", "longest", "first", "earliest"];
const ALL = 0;
const LONGEST = 1;
const KEEP_CASE = 1 << 8;

/** More matches than any array holds, and still a small integer to the engine. */
const UNLIMITED = 2 ** 30 - 2;

const SEARCH_KEYS = ["mode", "groups"] as const;
const MODELESS_KEYS = ["groups"] as const;
const REPLACE_KEYS = ["mode", "groups", "keepCase"] as const;

export type Chooser = (match: Match<unknown, PatternText>) => unknown;

export interface Request {
  task: Task;
  mode: number;
  /** A search may stop once it has found more matches than this. */
  most: number;
  /** A bitmap, or null for all. */
  groups: Uint8Array | null;
  /** The mask or the replacement. */
  inserted: Text;
  choose: Chooser | null;
}

/** `given` is a mode, or an object of options that may have the keys `known`. */
function requestOf(
  task: Task,
  mode: number,
  groups: Groups,
  given: unknown,
  known: readonly ("mode" | "groups" | "keepCase")[],
): Request {
  const request: Request = {
    task,
    mode,
    most: UNLIMITED,
    groups: null,
    inserted: "",
    choose: null,
  };
  if (given === undefined) return request;
  const isMode = typeof given === "string" && known.includes("mode");
  const options = checkKeys("the options", isMode ? { mode: given } : given, known);
  if (options.mode !== undefined) request.mode = checkChoice("mode", options.mode, MODES);
  if (task !== Task.Find && request.mode === ALL) {
    throw new RangeError(
      'matches that overlap cannot be replaced; use mode "longest", "first" or "earliest"',
    );
  }
  if (checkFlag("keepCase", options.keepCase)) request.mode |= KEEP_CASE;
  if (options.groups !== undefined) request.groups = groups.bitmap(options.groups);
  return request;
}

export function toFind(groups: Groups, options: unknown, most = UNLIMITED): Request {
  const request = requestOf(Task.Find, ALL, groups, options, SEARCH_KEYS);
  request.most = most;
  return request;
}

export function toFindAny(groups: Groups, options: unknown): Request {
  const request = requestOf(Task.Find, LONGEST, groups, options, MODELESS_KEYS);
  request.most = 0;
  return request;
}

export function toMask(groups: Groups, mask: unknown, options: unknown): Request {
  const request = requestOf(Task.Mask, LONGEST, groups, options, MODELESS_KEYS);
  request.inserted = checkText("the mask", mask ?? "*");
  return request;
}

export function toReplace(groups: Groups, replacement: unknown, options: unknown): Request {
  const request = requestOf(Task.ReplaceByLabel, LONGEST, groups, options, REPLACE_KEYS);
  if (typeof replacement === "function") {
    request.task = Task.ReplaceByFunction;
    request.choose = replacement as Chooser;
  } else if (isText(replacement)) {
    request.task = Task.ReplaceByString;
    request.inserted = replacement;
  } else if (replacement !== undefined && replacement !== null) {
    throw wrongType("the replacement", "a string, a Uint8Array, a function or null", replacement);
  }
  return request;
}
