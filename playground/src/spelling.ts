/** Bytes and strings as a person can read them. */

const strictUtf8 = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });

const SIGNS: Partial<Record<string, string>> = { " ": "␣", "\n": "↵", "\t": "⇥" };

export function hex(byte: number): string {
  return byte.toString(16).toUpperCase().padStart(2, "0");
}

/** Cuts UTF-8 into characters. A byte that is part of none stands alone, without a character. */
export function characters(bytes: Uint8Array): { bytes: Uint8Array; character: string | null }[] {
  const found = [];
  for (let at = 0; at < bytes.length;) {
    const lead = bytes[at] ?? 0;
    let own = bytes.subarray(at, at + (lead >= 0xf0 ? 4 : lead >= 0xe0 ? 3 : lead >= 0xc0 ? 2 : 1));
    let character = null;
    try {
      character = strictUtf8.decode(own);
    } catch {
      own = own.subarray(0, 1);
    }
    found.push({ bytes: own, character });
    at += own.length;
  }
  return found;
}

/** With signs for what would not show. */
export function visible(text: string): string {
  return text.replace(
    /[\p{C}\p{Z}]/gu,
    (each) => SIGNS[each] ?? `‹U+${hex(each.codePointAt(0) ?? 0).padStart(4, "0")}›`,
  );
}

export function spell(bytes: Uint8Array): string {
  const parts = characters(bytes).map((each) =>
    each.character === null ? `·${hex(each.bytes[0] ?? 0)}` : visible(each.character),
  );
  return parts.join("").replace(/^·(?=[89A-F][\dA-F])/, "");
}

/** At most `length` units, and no half of a pair. */
export function startOf(text: string, length: number): string {
  return text.slice(0, (text.codePointAt(length - 1) ?? 0) > 0xffff ? length - 1 : length);
}

export function shorten(text: string, length: number): string {
  return text.length > length ? `${startOf(text, length - 1)}…` : text;
}

export function plural(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}
