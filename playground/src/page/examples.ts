import type { Mode } from "hayrake";
import type { Values } from "../options.js";

interface Example {
  title: string;
  list: string;
  text: string;
  mode: Mode;
  values: Values;
}

const SYLLABLES = Array.from("aeiou").flatMap((vowel) =>
  Array.from("bdfgklmnprstvz", (consonant) => consonant + vowel),
);

/** Made-up words of three syllables, so that the page need not carry a dictionary. */
function word(number: number): string {
  const syllable = (place: number) =>
    SYLLABLES[Math.floor(number / SYLLABLES.length ** place) % SYLLABLES.length] ?? "";
  return syllable(0) + syllable(1) + syllable(2);
}

const words = (count: number, stride: number) =>
  Array.from({ length: count }, (_, place) => word(place * stride));

export const EXAMPLES: Example[] = [
  {
    title: "he, she, his, hers",
    list: "he\nshe\nhis\nhers",
    text: "ushers",
    mode: "all",
    values: {},
  },
  { title: "Falling back twice", list: "abcd\nbce\ncf", text: "abcfabce", mode: "all", values: {} },
  {
    title: "Modes compared",
    list: "new\nnew york\nyork\new",
    text: "new york",
    mode: "longest",
    values: {},
  },
  {
    title: "A filter in English",
    list: "spam\tjunk\nscam\tfraud\ncafe\tplace",
    text: "S.P.A.M and spaaam, a $сam at the Café, but no spammer and no spam filter.",
    mode: "longest",
    values: {
      ignoreCase: true,
      wholeWords: true,
      ignoreAccents: true,
      ignoreRepeats: true,
      lookalikes: true,
      ignore: ".",
      charMap: "$=s",
      allow: "spam filter",
    },
  },
  {
    title: "A filter in Chinese",
    list: "苹果\t水果\nqq\t联系方式",
    text: "买蘋#@果加Ｑ Ｑ，不卖青苹果",
    mode: "longest",
    values: {
      ignoreCase: true,
      normalize: true,
      ignoreNoise: true,
      charMap: "蘋=苹",
      allow: "青苹果",
    },
  },
  {
    title: "100,000 patterns",
    get list() {
      return words(100_000, 3).join("\n");
    },
    get text() {
      return words(30_000, 7919).join(" ");
    },
    mode: "longest",
    values: {},
  },
];
