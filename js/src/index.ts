/**
 * Hayrake finds many fixed strings in one pass over a text. This folder owns the package's
 * interface; the searching is done by the C library, through native/.
 */
export { type ErrorCode, HayrakeError } from "./errors.js";
export { readList } from "./list.js";
export { Matcher } from "./matcher.js";
export type { Stream } from "./stream.js";
export type * from "./types.js";
