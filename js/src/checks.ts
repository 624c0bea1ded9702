/** Checks of arguments, for callers that no compiler has checked. */
import type { Text } from "./types.js";

/** The class of a value, also if it comes from another realm, such as a frame or a test's sandbox. */
export function classOf(value: unknown): string {
  return Object.prototype.toString.call(value).slice("[object ".length, -1);
}

export function describe(value: unknown): string {
  if (value === null || value === undefined) return String(value);
  if (typeof value === "string") return JSON.stringify(value.slice(0, 40));
  if (typeof value === "number" || typeof value === "boolean") return String(value);
  const kind = typeof value === "object" ? classOf(value) : typeof value;
  return `${/^[AEIO]/.test(kind) ? "an" : "a"} ${kind}`;
}

export function wrongType(role: string, wanted: string, value: unknown): TypeError {
  return new TypeError(`${role} must be ${wanted}, not ${describe(value)}`);
}

export function isText(value: unknown): value is Text {
  if (typeof value === "string" || value instanceof Uint8Array) return true;
  return ArrayBuffer.isView(value) && classOf(value) === "Uint8Array";
}

export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && classOf(value) === "Object";
}

/** A string and a Uint8Array are iterable too, but one of them in place of a list is a mistake. */
export function isList(value: unknown): value is Iterable<unknown> {
  return typeof value === "object" && value !== null && Symbol.iterator in value && !isText(value);
}

export function checkText(role: string, value: unknown): Text {
  if (isText(value)) return value;
  throw wrongType(role, "a string or a Uint8Array", value);
}

export function checkString(role: string, value: unknown): string {
  if (typeof value === "string") return value;
  throw wrongType(role, "a string", value);
}

export function checkFlag(role: string, value: unknown): boolean {
  if (value === undefined || typeof value === "boolean") return value ?? false;
  throw wrongType(role, "true or false", value);
}

export function checkInteger(role: string, value: unknown, least: number, most: number): number {
  if (typeof value !== "number") throw wrongType(role, "a number", value);
  if (Number.isInteger(value) && value >= least && value <= most) return value;
  throw new RangeError(`${role} must be a whole number from ${least} to ${most}, not ${value}`);
}

export function checkList(role: string, value: unknown): unknown[] {
  if (isList(value)) return Array.from(value);
  throw wrongType(role, "an array or another iterable", value);
}

/** The place of `value` among the choices. */
export function checkChoice(role: string, value: unknown, choices: readonly string[]): number {
  const place = choices.indexOf(value as string);
  if (place >= 0) return place;
  const names = choices.map((choice) => `"${choice}"`).join(", ");
  throw new RangeError(`${role} must be one of ${names}, not ${describe(value)}`);
}

/** A misspelt option would silently change the matches, so none is let through. */
export function checkKeys<Key extends string>(
  role: string,
  value: unknown,
  known: readonly Key[],
): Partial<Record<Key, unknown>> {
  if (value === undefined) return {};
  if (!isPlainObject(value)) throw wrongType(role, "an object", value);
  for (const key in value) {
    if (known.includes(key as Key)) continue;
    const letters = key.replace(/[-_]/g, "").toLowerCase();
    const meant = known.find((name) => name.toLowerCase() === letters);
    const advice = meant ? `write ${meant}` : `the keys are ${known.join(", ")}`;
    throw new TypeError(`${role} cannot have the key ${describe(key)}; ${advice}`);
  }
  return value as Partial<Record<Key, unknown>>;
}
