import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { requireResult } from "../dist/commands/report/result-schema.js";
import { Field } from "../dist/input/field.js";
import { cliJson, fileWith, readJson, ROOT, scratch, withoutTimings } from "./support/harness.js";

// Every file here was written or read by the release e8c9573, and is never edited.
const released = (path) => join(ROOT, "fixtures/released/e8c9573", path);
const filesIn = (folder) => readdirSync(released(folder)).map((name) => `${folder}/${name}`);
const result = (name) => readJson(released(`results/${name}.json`));
const TRIANGLE = released("instances/triangle.json");

/** The reader takes a null field for an absent one. */
const withoutNulls = (json) => JSON.parse(JSON.stringify(json), (_, value) => value ?? undefined);

async function expectPage(file) {
  const { code, report } = await cliJson("report", file, "--out", scratch());
  expect(code).toBe(0);
  expect(readFileSync(report, "utf8")).not.toMatch(
    />[^<]*\b(undefined|NaN|\[object Object)\b[^<]*<\/(td|p|dd|li)>/,
  );
}

test.each([...filesIn("results"), ...filesIn("shards"), ...filesIn("merged")])(
  "%s is read whole, and renders",
  async (path) => {
    const saved = readJson(released(path));
    const read = requireResult(new Field(saved));
    // No page shows where an earlier page went, or what only `merge` needs.
    delete saved.report;
    delete saved.shard?.state;
    expect(withoutNulls(read)).toEqual(withoutNulls(saved));
    await expectPage(released(path));
  },
);

test.each(filesIn("counterexamples"))(
  "%s still refutes its law, with its witness",
  async (path) => {
    const { law, witness } = readJson(released(path));
    // A ratio is now also given as a decimal, in other words.
    if (law === "algorithm.guarantee") witness.summary = expect.stringContaining("is 1/3 ");
    expect(await cliJson("replay", released(path))).toMatchObject({
      code: 1,
      checks: [{ law, verdict: "refuted", counterexample: { witness } }],
    });
  },
);

test.each(["verify", "hunt", "ratio", "guarantee"])(
  "shards of %s merge to what they did",
  async (command) => {
    const shards = [1, 2].map((index) => released(`shards/${command}-${index}.json`));
    const { code, ...merged } = await cliJson("merge", ...shards);
    const { report: _report, ...then } = readJson(released(`merged/${command}.json`));
    expect([code, merged]).toMatchObject([0, withoutTimings(then)]);
    await expectPage(fileWith(merged));
  },
);

test.each([
  ["opt", []],
  ["ratio-policy", ["--algorithm", released("policy.json")]],
  ["ratio-worst-order", ["--algorithm", "half-sample"]],
  ["ratio-infeasible", ["--algorithm", released("code/reckless.ts")]],
  ["ratio-past-doubles", ["--trials", 50]],
])("the instance of %s gives the values that it gave", async (name, flags) => {
  const { command, subject, model, verdict, alg, opt, lp, ratio, witness } = result(name);
  const found = await cliJson(
    command,
    released(subject),
    ...(model ? ["--model", model] : []),
    ...flags,
  );
  expect(found).toMatchObject(withoutNulls({ verdict, alg, opt, lp, ratio, witness }));
});

test("a hunt's instances give the ratios that it found", async () => {
  const { model, algorithm, ...worst } = result("hunt-exhibit");
  const exhibit = { ...worst.exhibit, saved: worst.exhibit.saved[0] };
  for (const { saved, ratio } of [worst, worst.simplest, exhibit]) {
    const found = await cliJson(
      "ratio",
      released(saved),
      "--model",
      model,
      "--algorithm",
      algorithm,
    );
    expect(found.ratio).toEqual(ratio);
  }
});

test.each([
  ["guarantee-least-k", ["--certifier", released("guarantee/certifier-d64c109e.json")]],
  ["guarantee-refuted", ["--algorithm", released("code/improving-rule.ts")]],
])("the instance saved by %s still fails its bound", async (name, flags) => {
  const { objective, results } = result(name);
  const [{ saved, bound }] = results;
  const claim = ["--model", "secretary", "--objective", objective, "--bound", bound.exact];
  expect((await cliJson("ratio", released(saved), ...claim, ...flags)).verdict).toBe("refuted");
});

test("a certifier table is still proved", async () => {
  const { code, checks } = await cliJson("verify", TRIANGLE, "--certifier", released("table.json"));
  const verdicts = checks
    .filter(({ law }) => law.startsWith("certifier."))
    .map(({ verdict }) => verdict);
  expect([code, verdicts]).toEqual([0, Array(4).fill("proved")]);
});

test("a user's family still reads its systems", async () => {
  const agents = [3, 2, 1].map((weight, job) => ({ weights: { [`job${job}`]: weight } }));
  const file = fileWith({ system: { type: "scheduling", deadlines: [1, 1, 2] }, agents });
  const found = await cliJson(
    "ratio",
    file,
    "--model",
    "secretary",
    "--plugin",
    released("code/certifier.ts"),
  );
  expect(found).toMatchObject({ code: 0, k: 2, opt: { exact: "4" } });
});
