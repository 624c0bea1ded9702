/** What went wrong, for a program to tell. Those from `option` on are about a list. */
export type ErrorCode =
  | "argument"
  | "pattern"
  | "limit"
  | "memory"
  | "format"
  | "freed"
  | "busy"
  | "option"
  | "foreign"
  | "encoding"
  | "syntax"
  | "comments"
  | "header"
  | "column"
  | "values"
  | "rule"
  | "empty";

/** A failure that is no `TypeError` or `RangeError` of an argument. */
export class HayrakeError extends Error {
  override name = "HayrakeError";
  readonly code: ErrorCode;
  /** The index of the pattern at fault. */
  readonly index: number | null;
  /** The line of the list at fault, from 1. */
  readonly line: number | null;

  constructor(
    code: ErrorCode,
    message: string,
    place: { index?: number | null; line?: number | null } = {},
  ) {
    super(message);
    this.code = code;
    this.index = place.index ?? null;
    this.line = place.line ?? null;
  }
}
