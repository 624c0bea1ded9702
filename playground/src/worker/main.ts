/** Answers the page's questions, and keeps the matcher for as long as they are about one list. */
import {
  HayrakeError,
  type ListOptions,
  Matcher,
  type MatcherOptions,
  readList,
  type Row,
} from "hayrake";
import {
  chosen,
  LIST_OPTIONS,
  MORE_OPTIONS,
  type Option,
  SWITCHES,
  type Values,
} from "../options.js";
import type { Answer, Drawing, Question } from "../protocol.js";
import { draw } from "./drawing.js";
import { search } from "./search.js";
import { trace } from "./trace.js";

/** A picture of more states teaches nothing, and takes seconds to lay out. */
const MOST_DRAWN_STATES = 120;

/** So many rows are written into the code. */
const MOST_QUOTED_ROWS = 12;

const PREVIEWED_PATTERNS = 100;

interface Built {
  key: string;
  matcher: Matcher;
  warnings: string[];
  milliseconds: number;
  rows: Row[] | null;
  isSaved: boolean;
  drawing: Drawing | string;
}

let built: Built | null = null;

function optionsOf<Key extends keyof Values>(options: Option<Key>[], values: Values): object {
  return Object.fromEntries(chosen(options, values).map(([{ key }, value]) => [key, value]));
}

function build({ list, values }: Question, key: string): Built {
  const bytes =
    typeof list.content === "string" ? new TextEncoder().encode(list.content) : list.content;
  const isSaved = String.fromCharCode(...bytes.subarray(0, 4)) === "\x89HRK";
  const reading: ListOptions & { binary?: false; hex?: false } = {
    name: list.name,
    ...optionsOf(LIST_OPTIONS, values),
  };
  const matching: MatcherOptions = optionsOf([...SWITCHES, ...MORE_OPTIONS], values);
  const warnings: string[] = [];
  const began = performance.now();
  const matcher = Matcher.fromFile(bytes, {
    ...reading,
    ...matching,
    onWarning: ({ code, message }) => {
      if (code !== "empty" || bytes.length > 0) warnings.push(message);
    },
  });
  const milliseconds = performance.now() - began;

  const isQuoted = !isSaved && matcher.size <= MOST_QUOTED_ROWS;
  const rows = isQuoted ? readList(bytes, { ...reading, onWarning: () => undefined }) : null;
  const { states } = matcher.info();
  const drawing =
    states <= MOST_DRAWN_STATES
      ? draw(matcher)
      : `This automaton has ${states.toLocaleString("en")} states. With at most ${MOST_DRAWN_STATES}, it is drawn here and you can step through the text.`;
  // A row that the options reduce to nothing would be an error in a program's own list.
  const kept = rows?.filter((row) => matcher.lookup(row.text).length > 0) ?? null;
  return { key, matcher, warnings, milliseconds, rows: kept, isSaved, drawing };
}

function answer(question: Question): Answer {
  const key = JSON.stringify([question.list.revision, question.values]);
  if (built?.key !== key) {
    built?.matcher.free();
    built = null;
    built = build(question, key);
  }
  const { matcher, warnings, milliseconds, rows, isSaved, drawing } = built;
  const text = question.text.content;
  const results = {
    ...search(matcher, text, question.mode),
    patternCount: matcher.size,
    firstPatterns: Array.from({ length: Math.min(matcher.size, PREVIEWED_PATTERNS) }, (_, index) =>
      matcher.pattern(index),
    ),
    rows,
    isSaved,
    buildMilliseconds: milliseconds,
    automaton: typeof drawing === "string" ? drawing : { ...drawing, ...trace(matcher, text) },
  };
  return { warnings, error: null, results };
}

function failure(error: unknown): Answer {
  const message = error instanceof Error ? error.message : String(error);
  const concernsReading =
    error instanceof HayrakeError && LIST_OPTIONS.some(({ key }) => message.includes(key));
  return { warnings: [], error: { message, concernsReading }, results: null };
}

addEventListener("message", (event: MessageEvent<Question>) => {
  try {
    postMessage(answer(event.data));
  } catch (error) {
    postMessage(failure(error));
  }
});
