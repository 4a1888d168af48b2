import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { buildInstance } from "../dist/domain/families/instance.js";
import { finiteBound, theoremBound } from "../dist/domain/algorithms/template/all.js";
import { Fraction } from "../dist/math/fraction.js";
import { flip, seededChance } from "../dist/math/chance.js";
import { range, sortedNames } from "../dist/math/lists.js";
import { secretaryAfter } from "../dist/domain/algorithms/template/secretary.js";
import { templateIn } from "../dist/domain/algorithms/template/all.js";
import { verdictOf } from "../dist/commands/paper/check.js";
import { LONG } from "./support/clock.js";
import { evaluatorRow, statementRow } from "./support/internals.js";
import { errataTally } from "../dist/commands/paper/grades.js";
import { HardInstance } from "../dist/commands/paper/statements/hard-instance.js";
import {
  hardOnlineValue,
  hardOptimum,
  serveEachLabel,
  simulateHard,
  takeWhatFits,
} from "../dist/commands/paper/statements/hard-values.js";
import { Fixtures } from "../dist/commands/paper/fixtures.js";
import { inTerminal } from "../dist/report/terminal.js";
import { paperMarkdown, paperView } from "../dist/commands/paper/view.js";
import { style } from "../dist/report/table.js";
import { cli, cliJson, fileWith, scratch } from "./support/harness.js";

const numbered = (kind, numbers) => numbers.map((n) => `${kind}-${n}`);
const upTo = (last) => range(last).map((i) => i + 1);
const CONSTRUCTIONS = numbered("construction", [
  "partition",
  "graphic",
  "transversal",
  "matching-matroid",
  "sparse",
  "framed",
  "gammoid",
  "packing",
]);
const labWith = (build) => new Fixtures({ build, seed: "test", alpha: 1e-6, cases: 3 });

/** Real instances, with some of their parts replaced. */
const labWhere = (change) =>
  labWith((json, overrides) => {
    const instance = buildInstance(json, overrides);
    return { ...instance, ...change(instance) };
  });

describe("the hard instance", () => {
  test("has the known values", () => {
    expect([hardOnlineValue(3), hardOptimum(3)].map(String)).toEqual(["19/12", "19/9"]);
    expect(hardOnlineValue(4).toNumber()).toBe(1.87451171875);
    for (const [m, value] of Object.entries({ 8: 2.69931413, 16: 3.64479045, 64: 5.66564112 }))
      expect(hardOnlineValue(Number(m)).toNumber()).toBeCloseTo(value, 8);
  });

  test("written out has the paper's sizes", () => {
    const { system, certifier } = buildInstance(new HardInstance(3).writtenOut());
    expect([system.elements.length, system.items.length, certifier.k]).toEqual([144, 15, 5]);
  });

  const settings = () => ({ trials: 500, alpha: 1e-6, chance: seededChance("test") });

  test("is easy once the columns are not random, and the simulation sees that", () => {
    const hard = new HardInstance(16);
    hard.demanded = ({ label }, row) => hard.node(row, label, 1);
    const { low } = simulateHard(hard, takeWhatFits, settings());
    expect(low.compare(hardOnlineValue(16))).toBe(1);
  });

  test("gives no value for edges that overlap", () => {
    const hard = new HardInstance(8);
    hard.offlineEdge = (bidder) => hard.freeEdge(bidder, new Uint8Array(hard.nodes));
    expect(simulateHard(hard, serveEachLabel, settings())).toBeUndefined();
  });
});

describe("the command", () => {
  test("passes every statement, refutes every erratum and saves the tables", async () => {
    const out = scratch();
    const result = await cliJson("paper", "--cases", 3, "--time", LONG, "--out", out);
    expect(result).toMatchObject({ code: 0, version: 1, command: "paper", verdict: "supported" });
    const statements = result.claims.filter(({ erratum }) => !erratum);
    expect(sortedNames(statements.map(({ id }) => id))).toEqual(
      sortedNames([
        "proposition-1",
        ...numbered("theorem", upTo(7)),
        ...numbered("lemma", upTo(11)),
        ...numbered("claim", upTo(3)),
        ...CONSTRUCTIONS,
      ]),
    );
    const errata = result.claims.filter(({ erratum }) => erratum);
    expect(errata.map(({ verdict }) => verdict)).toEqual(Array(7).fill("refuted"));
    expect(Object.fromEntries(errata.map(({ id, grade }) => [id, grade]))).toEqual({
      "erratum-theorem-1-bracket": "notation",
      "erratum-empty-edge": "convention",
      "erratum-lemma-3": "proof-gap",
      "erratum-theorem-2-closed-form": "proof-gap",
      "erratum-matching-matroid": "proof-gap",
      "erratum-gammoid": "false-claim",
      "erratum-packing": "false-claim",
    });
    const linked = result.claims.flatMap(({ sameAs, repairOf, evidenceFrom }) =>
      [sameAs, repairOf, ...(evidenceFrom?.ids ?? [])].filter(Boolean),
    );
    expect(result.claims.map(({ id }) => id)).toEqual(expect.arrayContaining(linked));
    expect(result.evaluators.map(({ verdict }) => verdict)).toEqual(Array(3).fill("supported"));
    expect(result.premises).toMatchObject([
      { id: "run-whole", verdict: "proved" },
      { id: "evaluator-agrees", verdict: "supported" },
    ]);
    expect(errata.find(({ id }) => id.endsWith("matroid")).witness.blockers).toHaveLength(4);

    expect(result.table1).toHaveLength(12);
    for (const { lowest, finiteBound: tight } of result.table1)
      expect(lowest.value).toBeCloseTo(tight.value, 4);
    for (const { source, lowest, lowestGenerated = lowest } of result.table1) {
      expect(source).toBe("built");
      expect(lowestGenerated.value).toBeGreaterThanOrEqual(lowest.value);
    }
    const last = result.theorem1.at(-1);
    expect(last.m).toBe(256);
    expect(last.bestOnline.value).toBeCloseTo(7.7001771, 8);
    expect(last.simulatedOnline.high).toBeLessThan(last.simulatedOpt.low / 10);

    const retimed = {
      ...result,
      seconds: -1,
      claims: result.claims.map((c) => ({ ...c, seconds: -1 })),
    };
    expect(readFileSync(join(out, "paper.md"), "utf8")).toBe(paperMarkdown(retimed));

    await cli("report", fileWith(JSON.stringify(result)), "--out", out);
    const page = readFileSync(join(out, "report.html"), "utf8");
    for (const view of [
      page,
      paperMarkdown(result),
      inTerminal(paperView)(result, style(false)).join("\n"),
    ]) {
      expect(view).toContain("errata: 2 false claims, 2 gaps in proofs, 1 slip of notation");
      expect(view).toContain("k exchangeable matroidal packings");
      expect(view).toContain("counted with erratum-lemma-3");
      expect(view).toContain("Shares the ratios with theorem-2");
      expect(view).toContain("A built auction");
      expect(view).toContain("evaluator-secretary");
    }
  });

  test("is inconclusive without time, and survives a folder that cannot be written", async () => {
    const { code, stdout, stderr } = await cli("paper", "--time", "1e-9", "--out", fileWith("x"));
    expect(code).toBe(3);
    expect(stdout).toContain("30 inconclusive");
    expect(stdout).toContain("raise --time");
    expect(stderr).toContain("cannot be written");
  });

  test("gives one row for one seed", async () => {
    const row = async () => ({
      ...(await statementRow("lemma-4", labWith(buildInstance))),
      seconds: 0,
    });
    const [first, second] = [await row(), await row()];
    expect(first).toEqual(second);
  });
});

describe("a row fails", () => {
  const understated = labWhere(({ certifier }) => ({ certifier: { ...certifier, k: 1 } }));
  test.each([
    ...numbered("theorem", upTo(7)),
    ...numbered("lemma", [3, 4, 6, 8, 9, 11]),
    ...numbered("claim", [1, 3]),
  ])("with k understated: %s", async (id) =>
    expect((await statementRow(id, understated)).verdict).toBe("refuted"),
  );

  test("alone: the lemmas that do not speak of k pass with k understated", async () => {
    const rows = [];
    for (const id of numbered("lemma", [2, 5, 7, 10]))
      rows.push(await statementRow(id, understated));
    expect(rows.map(({ verdict }) => verdict)).toEqual(Array(4).fill("supported"));
  });

  const lenient = labWhere(({ certifier }) => ({
    certifier: { ...certifier, shutsOut: undefined, blocks: (a, b) => a.element === b.element },
  }));
  test.each(["proposition-1", "lemma-2", "lemma-10", ...CONSTRUCTIONS])(
    "with too few blocks: %s",
    async (id) => expect((await statementRow(id, lenient)).verdict).toBe("refuted"),
  );

  const strict = labWhere(({ certifier }) => ({ certifier: { ...certifier, blocks: () => true } }));
  test.each(CONSTRUCTIONS)("with too many blocks: %s", async (id) =>
    expect((await statementRow(id, strict)).witness.summary).toContain("more than k"),
  );

  const idle = labWhere(({ sampler }) => ({ sampler: { ...sampler, lotteries: () => new Map() } }));
  test.each(numbered("lemma", [5, 7, 8, 9, 11]))(
    "with a sampler that serves nobody: %s",
    async (id) => {
      const row = await statementRow(id, idle);
      expect(row).toMatchObject({ verdict: "refuted", instance: { agents: [expect.anything()] } });
      expect(row.slack.high.sign).toBe(-1);
    },
  );

  test.each([...numbered("lemma", [2, 3, 4, 6]), ...numbered("claim", [1, 3])])(
    "to pass when nothing exercises it: %s",
    async (id) => expect((await statementRow(id, idle)).verdict).toBe("inconclusive"),
  );

  test("with a hard instance in which all fits: lemma-1", async () => {
    const free = labWhere(({ system }) => ({ system: { ...system, isIndependent: () => true } }));
    expect((await statementRow("lemma-1", free)).verdict).toBe("refuted");
  });

  test("with a right side too large: claim-2", async () => {
    const fixtures = labWith(buildInstance);
    const rightSide = vi.spyOn(templateIn("prophet-secretary"), "theoremBound");
    onTestFinished(() => rightSide.mockRestore());
    for (const bound of [
      (k) => theoremBound("iid", k),
      (k) => finiteBound("prophet-secretary", k, k),
    ]) {
      rightSide.mockImplementation(bound);
      expect((await statementRow("claim-2", fixtures)).verdict).toBe("refuted");
    }
  });
});

test("an erratum that stands makes the run inconclusive", async () => {
  const defaultCertifier = labWith((json) => buildInstance(json));
  const standing = await statementRow("erratum-matching-matroid", defaultCertifier);
  const refuted = await statementRow("erratum-lemma-3", defaultCertifier);
  expect(standing).toMatchObject({
    verdict: "inconclusive",
    note: "its witness failed to refute it",
  });
  expect(verdictOf([refuted])).toBe("proved");
  expect(verdictOf([refuted, standing])).toBe("inconclusive");
  expect(verdictOf([{ ...refuted, erratum: undefined }])).toBe("refuted");
});

describe("a template that differs from its dynamic program", () => {
  const rate = Fraction.of(37, 100);
  const drawTau = (m, chance) => range(m).filter(() => flip(chance, rate)).length;
  const wrongRate = (certifier, draw) => secretaryAfter(certifier, draw, drawTau);

  test.each([1, 2, 3])("fails the run, with p = 0.37 for k = %i alone", async (k) => {
    const fixtures = labWhere(({ certifier }) =>
      certifier.k === k ? { templates: { secretary: wrongRate } } : {},
    );
    const [evaluator, theorem] = [
      await evaluatorRow("secretary", fixtures),
      await statementRow("theorem-4", fixtures),
    ];
    expect(evaluator.witness.summary).toContain(`for k = ${k}`);
    expect(theorem.verdict).toBe("inconclusive");
    expect(theorem.premises.at(-1)).toMatchObject({ id: "evaluator-agrees", verdict: "refuted" });
    expect(verdictOf([theorem, evaluator])).toBe("refuted");
    expect((await statementRow("theorem-3", fixtures)).verdict).toBe("supported");
  });

  test.each([
    ["iid", "theorem-2"],
    ["prophet-secretary", "theorem-3"],
  ])("fails in %s, where it serves only one agent", async (model, id) => {
    const timid = (certifier, draw) =>
      templateIn(model).rule({ ...certifier, blocks: () => true }, draw);
    const fixtures = labWhere(() => ({ templates: { [model]: timid } }));
    expect((await evaluatorRow(model, fixtures)).verdict).toBe("refuted");
    for (const row of [id, "theorem-5"])
      expect((await statementRow(row, fixtures)).verdict).toBe("inconclusive");
  });
});

test("the tally counts a mistake once, and only if a witness confirmed it", () => {
  const gap = { id: "a", grade: "proof-gap", verdict: "refuted" };
  const consequence = { ...gap, id: "b", sameAs: "a" };
  const convention = { id: "c", grade: "convention", verdict: "refuted" };
  expect(errataTally([gap, consequence, convention])).toBe("1 gap in a proof");
  expect(errataTally([{ ...gap, verdict: "inconclusive" }])).toBe(
    "none confirmed (1 of 1 rows not confirmed)",
  );
  expect(errataTally([{ id: "a", verdict: "refuted" }])).toBe("1 ungraded row");
});
