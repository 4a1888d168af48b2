import { readdirSync } from "node:fs";
import { join } from "node:path";
import Ajv from "ajv";
import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { FAMILIES } from "../dist/domain/families/built-in.js";
import { jsonText } from "../dist/formats/json-text.js";
import { InputError } from "../dist/input/errors.js";
import { parseNumber, writeNumber } from "../dist/input/numbers.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { reader, SAMPLES } from "./support/files.js";
import { forAll, instances, readJson, ROOT } from "./support/harness.js";

const cents = fc.integer({ min: 0, max: 1e9 });
const few = (item, most = 6) => fc.array(item, { minLength: 1, maxLength: most });
const shown = (amount, locale) =>
  (amount / 100).toLocaleString(locale, { minimumFractionDigits: 2 });
const locale = fc.constantFrom("en-US", "de-DE", "fr-FR", "de-CH", "en-IN");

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

  test("a bid sheet, with any names, delimiter and locale", () => {
    const read = reader();
    const item = fc
      .stringMatching(/^[a-zé+,;]([a-z +]{0,3}[a-z+])?$/)
      .filter((x) => !x.includes("  "));
    const bid = fc.tuple(fc.uniqueArray(item, { minLength: 1, maxLength: 3 }), cents);
    forAll(fc.tuple(few(bid), fc.constantFrom(",", ";", "\t"), locale), ([bids, gap, where]) => {
      const rows = bids.map(([items, price], i) => [
        `b "${i}",`,
        items.map((name) => `"${name}"`).join(i % 2 ? " " : "+"),
        shown(price, where),
      ]);
      const text = [["bidder", "bundle", "price"], ...rows]
        .map((row) => row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(gap))
        .join("\n");
      expect(bidsIn(read(text).json)).toEqual(
        bids.map(([items, price]) => [[items.toSorted(), price / 100]]),
      );
    });
  });

  test("CATS", () => {
    const read = reader();
    const bid = fc.tuple(fc.subarray(range(200), { minLength: 1, maxLength: 4 }), cents);
    forAll(fc.tuple(few(bid), fc.constantFrom(" ", "\t"), locale), ([bids, gap, where]) => {
      const rows = bids.map(([goods, price], i) =>
        [i, shown(price, where), ...goods, "#"].join(gap),
      );
      const { json } = read(`goods 200\nbids ${bids.length}\n${rows.join("\n")}`);
      expect(bidsIn(json)).toEqual(
        bids.map(([goods, price]) => [[goods.map(String), price / 100]]),
      );
    });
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
    forAll(fc.tuple(graph, locale), ([edges, where]) => {
      const rows = edges.map(
        ([ends, weight]) => prefix + [...ends, shown(weight, where)].join(gap),
      );
      const { json } = read(header(edges.length) + rows.join("\n"), "matching");
      expect(bidsIn(json)).toEqual(edges.map(([ends, weight]) => [[ends, weight / 100]]));
    });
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

test.each(SAMPLES)("damage to %s ends in a result or in bad input", (_, text, as) => {
  const read = reader();
  const pieces = [
    "",
    "",
    "\n",
    "1e9999",
    "99999999999",
    "__proto__",
    "sep=",
    ..."\"';,.+-#%/{}[]*0 \t€é\0".split(""),
  ];
  const edit = fc.tuple(
    fc.nat(text.length),
    fc.constantFrom(0, 1, 1, 3, 20, 999),
    fc.constantFrom(...pieces),
  );
  const outcomes = new Set();
  forAll(
    few(edit, 3),
    (edits) => {
      const damaged = edits.reduce(
        (now, [at, cut, piece]) => now.slice(0, at) + piece + now.slice(at + cut),
        text,
      );
      try {
        read(damaged, as);
        outcomes.add("read");
      } catch (error) {
        if (!(error instanceof InputError)) throw error;
        outcomes.add("refused");
      }
    },
    500,
  );
  expect(outcomes.size).toBe(2);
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
