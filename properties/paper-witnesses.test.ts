import { describe, expect, test } from "vitest";
import { buildInstance } from "../dist/domain/families/instance.js";
import { statementRow } from "./support/internals.js";
import {
  gammoidExchangeability,
  packingExchangeability,
} from "../dist/commands/paper/statements/exchangeability.js";
import { Fixtures } from "../dist/commands/paper/fixtures.js";
import { searchOneDirected } from "../dist/commands/paper/statements/one-directed.js";

const labWith = (build) => new Fixtures({ build, seed: "test", alpha: 1e-6, cases: 3 });

/** Real instances, with some of their parts replaced. */
const labWhere = (change) =>
  labWith((json, overrides) => {
    const instance = buildInstance(json, overrides);
    return { ...instance, ...change(instance) };
  });

describe("the witnesses against k = μ", () => {
  const pairs = (text) => text.split(" ").map((pair) => pair.split(""));

  test("measure an exchangeability above 1 where there is one", () => {
    const arcs = pairs("su ua tv vb uv vc");
    expect(gammoidExchangeability({ arcs, sources: ["s", "t"], terminals: ["a", "b", "c"] })).toBe(
      2,
    );
    expect(packingExchangeability({ edges: pairs("ab bc ca"), terminals: ["a", "b", "c"] })).toBe(
      2,
    );
  });

  test("find a 1-directed certifier where there is one", () => {
    const system = { type: "partition", parts: [["a", "b"], ["c"]] };
    expect(searchOneDirected(buildInstance({ version: 1, system })).exists).toBe(true);
  });

  const free = labWhere(({ system }) => ({ system: { ...system, isIndependent: () => true } }));
  const unsound = labWhere(({ certifier }) => ({
    certifier: { ...certifier, blocks: () => false },
  }));
  test.each(["erratum-gammoid", "erratum-packing"])(
    "refute nothing unless the least k is 2: %s",
    async (id) => {
      for (const fixtures of [free, unsound])
        expect((await statementRow(id, fixtures)).verdict).toBe("inconclusive");
    },
  );
});
