// The reader has its own tests. These are about what JavaScript adds: options, codecs and notices.
import assert from "node:assert/strict";
import { join } from "node:path";
import { test } from "node:test";
import { gzipSync } from "node:zlib";
import { zipSync } from "fflate";
import { Matcher, readList } from "hayrake";
import { utf8 } from "./oracle.js";
import { ROOT, run } from "./support.js";

const strictly = { onWarning: (warning) => assert.fail(warning.message) };
const read = (bytes, options) =>
  readList(bytes, { ...strictly, ...options }).map((row) => [row.text, row.label, ...row.rules]);
const encode = (text, encoding) =>
  run("iconv", ["-f", "utf-8", "-t", encoding], { input: utf8(text), encoding: "buffer" });

for (const [file, options, rows] of [
  [
    "\ufeff cat \tpet\r\n\r\ndog\r\ndog",
    {},
    [
      ["cat", "pet"],
      ["dog", null],
    ],
  ],
  [
    'No.;Animal;Home\n1;cat;"a; b"\n',
    { name: "zoo.csv", column: "animal", labelColumn: 3 },
    [["cat", "a; b"]],
  ],
  ['{"cat": "pet"}', { format: "json" }, [["cat", "pet"]]],
  ["# note\ncat", { comments: true }, [["cat", null]]],
  ["// note\ncat", { commentPrefix: "//" }, [["cat", null]]],
  [
    "cat|cats=>pet/beast",
    { separator: "=>", split: "|", splitLabel: "/" },
    [
      ["cat", "pet"],
      ["cats", "pet"],
    ],
  ],
  [
    "word,x\ncat,y",
    { format: "csv", header: 0 },
    [
      ["word", "x"],
      ["cat", "y"],
    ],
  ],
  [
    "word,how\nUS,case word\n",
    { format: "csv", column: "word", ruleColumn: "how" },
    [["US", null, "case", "word"]],
  ],
  [
    "cat*\n*dog*",
    { stars: true },
    [
      ["cat", null, "word-start"],
      ["dog", null],
    ],
  ],
  [" a\tb \n", { verbatim: true }, [[" a\tb ", null]]],
  ["ff 00\tx\n", { hex: true }, [[Uint8Array.of(255, 0), utf8("x")]]],
]) {
  test(`a list is read with ${JSON.stringify(options)}`, () => {
    assert.deepEqual(read(utf8(file), options), rows);
  });
}

for (const [text, encoding, option] of [
  ["\ufeff😀 café", "utf-16le"],
  ["\ufeff😀 café", "utf-16be"],
  ["\ufeff😀 café", "utf-32le"],
  ["\ufeff😀 café", "utf-32be"],
  ["€5 “œuf”", "cp1252", "latin1"],
  ["北京😀", "gb18030", "gbk"],
  ["東京①", "cp932", "shift_jis"],
  ["서울", "cp949", "euc-kr"],
  ["臺北", "cp950", "big5"],
  ["Москва", "koi8-r", "koi8-r"],
]) {
  test(`a list in ${encoding} is read`, () => {
    assert.deepEqual(read(encode(text, encoding), { encoding: option }), [
      [text.replace("\ufeff", ""), null],
    ]);
  });
}

test("a character that Node's decoder lacks is refused, never misread", () => {
  for (const [text, encoding, option] of [
    ["똠", "cp949", "euc-kr"],
    ["𠄌", "big5hkscs", "big5"],
  ]) {
    try {
      assert.deepEqual(read(encode(`a\n${text}`, encoding), { encoding: option })[1], [text, null]);
    } catch (error) {
      assert.deepEqual([error.code, error.line], ["encoding", 2]);
    }
  }
});

test("an error names the file, the line and an option of JavaScript that works", () => {
  const file = encode("cities\n北京市\n上海市\n广州市\n", "gbk");
  assert.throws(() => readList(file, { name: "cities.txt" }), {
    name: "HayrakeError",
    code: "encoding",
    line: 2,
    message: /^cities.txt:2: not UTF-8.*encoding: "gb/,
  });
  assert.throws(() => readList(Uint8Array.of(97, 10, 0x81), { encoding: "gbk" }), {
    message: /^line 2: /,
  });
  assert.throws(() => readList(utf8("a"), { encoding: "klingon" }), /klingon/);
  assert.throws(() => readList(utf8("a"), { label_column: 2 }), /write labelColumn/);
  assert.throws(() => readList("cat\ndog\n"), /a string is a path/);
});

test("a row that the options reduce to nothing is skipped with a warning", (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  const matcher = Matcher.fromFile(utf8("cat\tpet\n?!\ndog\n"), {
    name: "a.txt",
    ignoreNoise: true,
  });
  assert.deepEqual(
    matcher.find("d.o.g c-a-t").map((m) => [m.index, m.pattern, m.label]),
    [
      [1, "dog", null],
      [0, "cat", "pet"],
    ],
  );
  assert.match(warn.mock.calls[0].arguments[0], /^hayrake: a.txt:2: /);
});

test("onWarning may throw, and may read another list", () => {
  const file = utf8("cat\n?!\n");
  assert.throws(() => Matcher.fromFile(file, { ignoreNoise: true, ...strictly }), /line 2/);
  const seen = [];
  const onWarning = ({ code, line }) => seen.push(code, line, readList(utf8("dog"))[0].text);
  assert.equal(Matcher.fromFile(file, { ignoreNoise: true, onWarning }).size, 1);
  assert.deepEqual(seen, ["pattern", 2, "dog"]);
});

test("a workbook is read, and a damaged one refused", () => {
  const cell = (place, text) => `<c r="${place}" t="inlineStr"><is><t>${text}</t></is></c>`;
  const book = zipSync({
    "[Content_Types].xml": utf8("<Types/>"),
    "xl/workbook.xml": utf8(
      '<workbook><sheets><sheet name="One" sheetId="1" r:id="r1"/></sheets></workbook>',
    ),
    "xl/_rels/workbook.xml.rels": utf8(
      '<Relationships><Relationship Id="r1" Target="worksheets/sheet1.xml"/></Relationships>',
    ),
    "xl/worksheets/sheet1.xml": utf8(
      `<worksheet><sheetData><row r="1">${cell("A1", "苹果")}${cell("B1", "fruit")}</row></sheetData></worksheet>`,
    ),
  });
  assert.deepEqual(read(book, { sheet: "One", header: 0 }), [["苹果", "fruit"]]);
  const sheet = Buffer.from(book).indexOf("xl/worksheets/sheet1.xml") + 24;
  assert.throws(() => readList(book.fill(255, sheet, sheet + 8)), { code: "syntax" });
});

test("a file may be a path, gzip or a saved matcher", () => {
  const path = join(ROOT, "examples/words.txt");
  const matcher = Matcher.fromFile(path, { ignoreCase: true });
  assert.equal(matcher.replace("CLOVER"), "crop");
  assert.deepEqual(new Matcher(readList(path), { ignoreCase: true }).save(), matcher.save());
  assert.equal(Matcher.fromFile(matcher.save()).replace("CLOVER"), "crop");
  assert.throws(
    () => Matcher.fromFile(matcher.save(), { wholeWords: true }),
    /leave out wholeWords/,
  );
  const packed = Buffer.concat([gzipSync('["a",'), gzipSync('"b"]')]);
  assert.deepEqual(read(packed, { name: "x.json.gz" }), [
    ["a", null],
    ["b", null],
  ]);
  assert.throws(() => readList(packed.subarray(0, -5)), /damaged gzip/);
});
