import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import Ajv from "ajv";
import * as fc from "fast-check";
import iconv from "iconv-lite";
import { describe, expect, test } from "vitest";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { jsonText } from "../dist/formats/json-text.js";
import { FORMATS } from "../dist/formats/reading.js";
import { InputError } from "../dist/input/errors.js";
import { parseNumber, writeNumber } from "../dist/input/numbers.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { subsets } from "./support/brute-force.js";
import { DEFINITIONS } from "./support/definitions.js";
import { fixture, reader, SAMPLES } from "./support/files.js";
import { forAll, instances, readJson, ROOT } from "./support/harness.js";

const cents = fc.integer({ min: 0, max: 1e9 });
const few = (item, most = 6) => fc.array(item, { minLength: 1, maxLength: most });
const shown = (amount, locale) =>
  (amount / 100).toLocaleString(locale, { minimumFractionDigits: 2 });
const locale = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN");

const ENCODINGS = {
  "utf-8": (text) => Buffer.from(text),
  "utf-8 with a mark": (text) => Buffer.from(`\ufeff${text}`),
  "utf-16le with a mark": (text) => Buffer.from(`\ufeff${text}`, "utf16le"),
  "utf-16be": (text) => Buffer.from(text, "utf16le").swap16(),
};

/** The ways in which an editor or a program may save the same lines. */
const layout = fc.record({
  encoding: fc.constantFrom(...Object.keys(ENCODINGS)),
  lineEnd: fc.constantFrom("\n", "\r\n", "\r"),
  isSpacedOut: fc.boolean(),
  endsLastLine: fc.boolean(),
  hasComments: fc.boolean(),
  isGzipped: fc.boolean(),
});

/** `comment` is a line that the format ignores, where it has such. */
function save(text, how, comment?) {
  const lines = text.trimEnd().split("\n");
  if (comment && how.hasComments) lines.splice(-1, 0, comment);
  const joined = how.isSpacedOut ? `\n${lines.join("  \n\n ")}` : lines.join("\n");
  const ended = (joined + (how.endsLastLine ? "\n" : "")).replaceAll("\n", how.lineEnd);
  const bytes = ENCODINGS[how.encoding](ended);
  return how.isGzipped ? gzipSync(bytes) : bytes;
}

/** Each agent's bids as [items, price], which no naming of bundles can change. */
const bidsIn = ({ system, agents }) =>
  agents.map(({ weights }) => Object.entries(weights).map(([e, w]) => [system.edges[e], w]));

describe("round trips", () => {
  test("a decimal of any length, as a fraction and as JSON", () => {
    const parts = fc.tuple(
      fc.bigInt({ min: -(10n ** 18n), max: 10n ** 18n }),
      fc.nat(18),
      fc.nat(18),
    );
    forAll(
      parts,
      ([long, cut, places]) => {
        const digits = long / 10n ** BigInt(cut);
        const padded = `${digits}`.replace("-", "").padStart(places + 1, "0");
        const point = padded.length - places;
        const text = `${digits < 0 ? "-" : ""}${padded.slice(0, point)}.${padded.slice(point)}`;
        const value = parseNumber(text.replace(/\.$/, ""));
        expect(value.equals(Fraction.of(digits, 10n ** BigInt(places)))).toBe(true);
        expect(parseNumber(String(writeNumber(value))).equals(value)).toBe(true);
      },
      2000,
    );
  });

  test.each(SAMPLES)("%s in any encoding and layout, without a warning", (_, text, as) => {
    const read = reader();
    const { json } = read(text, as);
    forAll(layout, (how) => expect(read(save(text, how), as)).toEqual({ json, warnings: "" }), 30);
    expect(read(iconv.encode(text, "windows-1252"), as).json).toEqual(json);
  });

  test("a bid sheet, with any names, delimiter and locale", () => {
    const read = reader();
    const item = fc
      .stringMatching(/^[a-zé+,;]([a-z +]{0,3}[a-z+])?$/)
      .filter((x) => !x.includes("  "));
    const bid = fc.tuple(fc.uniqueArray(item, { minLength: 1, maxLength: 3 }), cents);
    forAll(
      fc.tuple(few(bid), fc.constantFrom(",", ";", "\t"), locale, layout),
      ([bids, gap, where, how]) => {
        const rows = bids.map(([items, price], i) => [
          `b "${i}",`,
          items.map((name) => `"${name}"`).join(i % 2 ? " " : "+"),
          shown(price, where),
        ]);
        const text = [["bidder", "bundle", "price"], ...rows]
          .map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(gap))
          .join("\n");
        expect(bidsIn(read(save(text, how)).json)).toEqual(
          bids.map(([items, price]) => [[items.toSorted(), price / 100]]),
        );
      },
    );
  });

  test("CATS", () => {
    const read = reader();
    const bid = fc.tuple(fc.subarray(range(200), { minLength: 1, maxLength: 4 }), cents);
    forAll(
      fc.tuple(few(bid), fc.constantFrom(" ", "\t"), locale, layout),
      ([bids, gap, where, how]) => {
        const rows = bids.map(([goods, price], i) =>
          [i, shown(price, where), ...goods, "#"].join(gap),
        );
        const text = `goods 200\nbids ${bids.length}\n${rows.join("\n")}`;
        const { json } = read(save(text, how, "% 1 2 3 #"));
        expect(bidsIn(json)).toEqual(
          bids.map(([goods, price]) => [[goods.map(String), price / 100]]),
        );
      },
    );
  });

  test.each([
    ["an edge list", () => "", "", " "],
    ["an edge list with tabs", () => "", "", "\t"],
    ["an edge list with semicolons", () => "from;to;weight\n", "", ";"],
    ["KONECT", (m) => `% sym posweighted\n% ${m} 300 300\n`, "", " "],
    ["DIMACS", (m) => `p edge 300 ${m}\n`, "e ", " "],
    [
      "Matrix Market",
      (m) => `%%MatrixMarket matrix coordinate real symmetric\n300 300 ${m}\n`,
      "",
      " ",
    ],
  ])("%s", (_, header, prefix, gap) => {
    const read = reader();
    const edge = fc.tuple(
      fc.subarray(
        range(300).map((i) => `${i + 1}`),
        { minLength: 2, maxLength: 2 },
      ),
      cents.map((n) => n + 1),
    );
    const graph = fc.uniqueArray(edge, { minLength: 1, selector: ([ends]) => ends.join() });
    forAll(fc.tuple(graph, locale, layout), ([edges, where, how]) => {
      const rows = edges.map(
        ([ends, weight]) => prefix + [...ends, shown(weight, where)].join(gap),
      );
      const text = header(edges.length) + rows.join("\n");
      const { json } = read(save(text, how, "% 1, 2; or 3"), "matching");
      expect(bidsIn(json)).toEqual(edges.map(([ends, weight]) => [[ends, weight / 100]]));
    });
  });

  test("a table of edges, with quoted names and its columns in any order", () => {
    const read = reader();
    const name = fc.stringMatching(/^v[a-zé,;|"' ]{0,4}[a-z"]$/).filter((x) => !x.includes("  "));
    const edge = fc.tuple(name, name, fc.integer({ min: 1, max: 999 }));
    const graph = fc.uniqueArray(edge, {
      minLength: 1,
      maxLength: 5,
      selector: ([u, v]) => JSON.stringify([u, v].sort()),
    });
    const order = fc.shuffledSubarray(range(3), { minLength: 3 });
    forAll(
      fc.tuple(graph, order, fc.constantFrom(",", ";", "\t"), layout),
      ([edges, columns, gap, how]) => {
        const rows = [["source", "target", "weight"], ...edges].map((row) =>
          columns.map((i) => `"${String(row[i]).replaceAll('"', '""')}"`).join(gap),
        );
        const { json } = read(save(rows.join("\n"), how, "# a note"), "graphic");
        expect(bidsIn(json)).toEqual(edges.map(([u, v, weight]) => [[[u, v], weight]]));
      },
    );
  });

  test("a catalogue's line for a graphic matroid", () => {
    const read = reader();
    const graph = fc.array(fc.tuple(fc.nat(3), fc.nat(3)), { minLength: 2, maxLength: 6 });
    forAll(
      fc.tuple(graph, layout),
      ([edges, how]) => {
        const isForest = DEFINITIONS.graphic({ edges });
        const mask = (set) => set.reduce((sum, e) => sum + 2 ** e, 0);
        const sets = subsets(range(edges.length)).sort((a, b) => mask(a) - mask(b));
        const rank = Math.max(...sets.filter(isForest).map(({ length }) => length));
        const full = sets.filter(({ length }) => length === rank);
        const line = full.map((set) => (isForest(set) ? "*" : "0")).join("");
        const { json } = read(save(`# n${edges.length}r${rank}\n${line}`, how, "# a note"));
        expect(json.system.maximal).toEqual(full.filter(isForest).map((set) => set.map(String)));
      },
      50,
    );
  });

  test("a matrix in each layout and symmetry", () => {
    const read = reader();
    const kinds = fc.constantFrom(["general", 0], ["symmetric", 1], ["skew-symmetric", -1]);
    const values = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 16, maxLength: 16 });
    forAll(fc.tuple(kinds, values, fc.boolean()), ([[kind, mirror], entries, isArray]) => {
      const isStored = (i, j) => mirror === 0 || i > j || (i === j && mirror === 1);
      const at = (i, j) => (isStored(i, j) ? entries[4 * i + j] : i === j ? 0 : mirror * at(j, i));
      const stored = range(4).flatMap((j) =>
        range(4).flatMap((i) => (isStored(i, j) ? [[i + 1, j + 1, at(i, j)]] : [])),
      );
      const text = [
        `%%MatrixMarket matrix ${isArray ? "array" : "coordinate"} integer ${kind}`,
        isArray ? "4 4" : `4 4 ${stored.length}`,
        ...stored.map((entry) => (isArray ? entry[2] : entry.join(" "))),
      ].join("\n");
      expect(Object.values(read(text, "sparse").json.system.columns)).toEqual(
        range(4).map((j) =>
          Object.fromEntries(range(4).flatMap((i) => (at(i, j) ? [[`r${i + 1}`, at(i, j)]] : []))),
        ),
      );
    });
  });
});

describe("damaged input ends in a result or an InputError", () => {
  const PIECES = [
    "",
    "",
    "\n",
    "1e9999",
    "99999999999",
    "__proto__",
    "sep=",
    " # ",
    ..."\"';,.+-#%/{}[]()*0 \t€é\0".split(""),
  ];
  const edit = fc.record({
    at: fc.nat(),
    isAtLineStart: fc.boolean(),
    cut: fc.constantFrom(0, 1, 1, 3, 20, 999),
    piece: fc.constantFrom(...PIECES),
  });

  function damage(text, { at, isAtLineStart, cut, piece }) {
    const offset = at % (text.length + 1);
    const start = isAtLineStart ? text.slice(0, offset).lastIndexOf("\n") + 1 : offset;
    return text.slice(0, start) + piece + text.slice(start + cut);
  }

  function expectNoCrash(texts, options, runs) {
    const read = reader();
    const outcomes = new Set();
    forAll(
      fc.tuple(texts, few(edit, 3), options),
      ([text, edits, chosen]) => {
        try {
          read(edits.reduce(damage, text), chosen);
          outcomes.add("read");
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          outcomes.add("refused");
        }
      },
      runs,
    );
    expect(outcomes.size).toBe(2);
  }

  test.each(SAMPLES)("for %s", (_, text, as) => {
    expectNoCrash(fc.constant(text), fc.constant(as), 250);
  });

  test("for the files that were once misread, with any options", () => {
    const texts = readdirSync(fixture(".")).map((name) => readFileSync(fixture(name), "utf8"));
    const rarely = (...values) =>
      fc.oneof(
        { weight: 3, arbitrary: fc.constant(undefined) },
        { weight: 1, arbitrary: fc.constantFrom(...values) },
      );
    const options = fc.record({
      as: fc.constantFrom("graphic", "graphic", "matching", "sparse", undefined),
      format: rarely(...FORMATS),
      header: rarely("yes", "no"),
      sides: rarely(1, 2),
      weights: rarely("none", 1, 3, "weight"),
    });
    expectNoCrash(fc.constantFrom(...texts), options, 1500);
  });
});

describe("the JSON Schema", () => {
  const schema = readJson(join(ROOT, "schema/instance.schema.json"));
  const validate = new Ajv().compile(schema);
  const faults = (json) => (validate(json) ? [] : validate.errors);

  test("names every family", () => {
    expect(schema.definitions.system.properties.type.enum.toSorted()).toEqual(
      FAMILIES.map(({ name }) => name).toSorted(),
    );
  });

  test.each(FAMILIES.map(({ name }) => name))("holds for %s, whose JSON reads back", (name) => {
    const read = reader();
    forAll(
      instances(name),
      (json) => {
        const back = read(jsonText(json)).json;
        expect([back, faults(back)]).toEqual([JSON.parse(JSON.stringify(json)), []]);
      },
      25,
    );
  });

  const fieldNames = ({ properties = {}, items }) => [
    ...Object.entries(properties).flatMap(([key, inner]) => [key, ...fieldNames(inner)]),
    ...(items ? fieldNames(items) : []),
  ];

  test.each(FAMILIES)("has the keywords of $name, which are read in any case", (family) => {
    const keywords = new Set(["type", ...(family.keywords ?? [])]);
    expect(new Set(fieldNames(schema.definitions[family.name]))).toEqual(keywords);
    const read = reader();
    const respell = (key) => (keywords.has(JSON.parse(key)) ? key.toUpperCase() : key);
    forAll(
      instances(family.name),
      (json) => {
        const text = JSON.stringify(json);
        expect(read(text.replace(/"\w+"(?=:)/g, respell)).json).toEqual(JSON.parse(text));
      },
      10,
    );
  });

  test("holds for the fixtures and for what each reader gives", () => {
    const [folder, read] = [join(ROOT, "fixtures/reference"), reader()];
    const files = readdirSync(folder).filter((name) =>
      /(?<!expected|guarantees)\.json$/.test(name),
    );
    for (const name of files) expect(faults(readJson(join(folder, name)))).toEqual([]);
    for (const [, text, as] of SAMPLES) expect(faults(read(text, as).json)).toEqual([]);
  });

  const system = { type: "partition", parts: [["a"]] };
  test.each([
    {},
    { system: { type: "tree" } },
    { system: { ...system, rank: 1 } },
    { system: { type: "matchoid", matroids: [{ type: "graphic", edges: { e: ["a"] } }] } },
    { system, agents: [{}] },
    ...[-1, "-1/2", "1,5"].map((a) => ({ system, agents: [{ weights: { a } }] })),
  ])("refuses %j, as the reader does", (json) => {
    expect(validate(json)).toBe(false);
    expect(() => reader()(JSON.stringify(json))).toThrow(InputError);
  });
});
