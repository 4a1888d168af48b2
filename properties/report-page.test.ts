import { requireResult } from "../dist/commands/report/result-schema.js";
import * as fc from "fast-check";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { FieldError } from "../dist/input/errors.js";
import { Field } from "../dist/input/field.js";
import { article, page } from "../dist/commands/report/page.js";
import { forAll } from "./support/harness.js";
import {
  check,
  MARKUP,
  refutation,
  results,
  systems,
  verifyResult,
  witnesses,
} from "./support/results.js";

const render = (...some) => page(some.map((result) => article(requireResult(new Field(result)))));
const dom = (text) => parseHTML(text).document;
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((e) => e.textContent);
const drawn = (system, witness) => dom(render(verifyResult([refutation(system, witness)])));

describe("the page", () => {
  test("several results are led by the worst verdict, and each has its plots", () => {
    const document = dom(render(...Object.values(results()).toReversed()));
    expect(document.querySelector("h1").textContent).toBe("✕ Refuted");
    const saved = [...document.querySelectorAll("a[download]")].map((a) =>
      a.getAttribute("download"),
    );
    for (const stem of [
      "theorem-1-gap",
      "table-1",
      "hunt-simplest",
      "hunt-k-2",
      "simulation-subject",
      "simulation-algorithm",
      "ratios",
    ])
      expect(saved.join(" ")).toContain(stem);
  });

  test("markup in names adds no element and no attribute", () => {
    const anatomy = (ending) => {
      const all = [...dom(render(...Object.values(results(ending)))).querySelectorAll("*")];
      return all.map((element) => [element.localName, ...element.getAttributeNames()].join());
    };
    expect(anatomy(MARKUP)).toEqual(anatomy("-".repeat(MARKUP.length)));
  });

  test("each system is drawn once for each certificate, with the arcs", () => {
    const { directed, independent } = witnesses();
    for (const system of systems()) {
      const words = texts(drawn(system, directed), "svg text");
      expect(words).toEqual(expect.arrayContaining(["({x, y}, x)", "({x, y}, y)", "({z}, z)"]));
      expect(words.filter((word) => word === "blocks")).toHaveLength(2);
      expect(words.filter((word) => word === "z")).toHaveLength(3);
    }
    const words = texts(drawn(systems()[0], independent), "svg text");
    expect(words.filter((word) => word.includes("missing"))).toHaveLength(3);
  });

  test("a large system is drawn in part, around the witness", () => {
    const filler = Array.from({ length: 5_000 }, (_, i) => [`e${i}`, [`u${i}`, `u${i + 1}`]]);
    for (const type of ["graphic", "hypergraph"]) {
      const edges = { ...Object.fromEntries(filler), ...systems()[0].edges };
      const figure = drawn({ type, edges }, witnesses().directed).querySelector("figure");
      expect(texts(figure, "text")).toEqual(expect.arrayContaining(["x", "y", "z"]));
      expect(figure.textContent).toContain("Only a part");
    }
  });

  test("a catalogue's page is small, and keeps the one failure", () => {
    const checks = Array.from({ length: 14_000 }, (_, i) =>
      check({ law: `law-${i % 14}`, subject: `line ${Math.floor(i / 14)}` }),
    );
    const text = render(verifyResult([...checks, refutation(systems()[8], witnesses().domain)]));
    expect(text.length).toBeLessThan(150_000);
    expect(texts(dom(text), "summary")[0]).toBe("✕ refuted: certifier.domain on explicit");
  });

  test("a damaged result gives a page, or an error with a place", () => {
    const odd = [
      undefined,
      null,
      -1,
      0,
      1e308,
      -1e308,
      5e-324,
      Infinity,
      "",
      "x",
      true,
      [],
      {},
      [[]],
      [{}],
    ];
    const places = (value) =>
      value && typeof value === "object"
        ? Object.keys(value).flatMap((key) => [[value, key], ...places(value[key])])
        : [];
    const damage = fc.tuple(
      fc.constantFrom(...Object.keys(results())),
      fc.nat(),
      fc.constantFrom(...odd),
    );
    forAll(
      fc.noBias(damage),
      ([command, where, value]) => {
        const result = structuredClone(results()[command]);
        const all = places(result);
        const [holder, key] = all[where % all.length];
        holder[key] = value;
        try {
          render(result);
        } catch (error) {
          if (!(error instanceof FieldError)) throw error;
        }
      },
      200,
    );
  });
});
