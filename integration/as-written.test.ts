import { spawnSync } from "node:child_process";
import { cpSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { reference, ROOT, scratch } from "../properties/support/harness.js";

/** The folder of a copy of the build, with one edit. */
function copyWith(file, right, wrong) {
  const folder = scratch();
  for (const name of ["dist", "schema", "package.json"])
    cpSync(join(ROOT, name), join(folder, name), { recursive: true });
  symlinkSync(join(ROOT, "node_modules"), join(folder, "node_modules"));
  const source = readFileSync(join(folder, "dist", file), "utf8");
  expect(source).toContain(right);
  writeFileSync(join(folder, "dist", file), source.replace(right, wrong));
  return folder;
}

/** The command line of such a copy. */
function builtWith(...edit) {
  const folder = copyWith(...edit);
  return (...args) =>
    spawnSync(process.execPath, [join(folder, "dist/cli/bin.js"), ...args, "--workers", "1"], {
      cwd: folder,
      encoding: "utf8",
      env: {},
    });
}

test("p = 0.37 in the real Algorithm 3 fails verify and ratio", () => {
  const run = builtWith(
    "domain/algorithms/template/secretary.js",
    "learningRate(certifier.k).low",
    "learningRate(2).low.constructor.of(37, 100)",
  );
  expect(run("verify", "--family", "partition", "--cases", "12")).toMatchObject({
    status: 1,
    stdout: expect.stringContaining("refuted: template.evaluator (secretary)"),
  });
  expect(run("ratio", reference("triangle"), "--model", "secretary")).toMatchObject({
    status: 4,
    stderr: expect.stringContaining("evaluators of secretary disagree"),
  });
});

test("an optimum that is too low is an error, exactly and by simulation", () => {
  const run = builtWith(
    "domain/core/optimum.js",
    "bestAssignment(system, offers, bracket.keep)",
    "[]",
  );
  for (const method of ["exact", "simulate"])
    expect(
      run("ratio", reference("graphic-1"), "--model", "iid", "--method", method),
    ).toMatchObject({ status: 4, stderr: expect.stringContaining("The optimum is wrong") });
});

test.each([
  [
    "certifier.domain",
    "graphic",
    "domain/core/certifier.js",
    "includes(element) &&",
    "includes(element) ||",
  ],
  [
    "certifier.domain",
    "matchoid",
    "domain/families/matchoid/system.js",
    "members.length &&",
    "members.length ||",
  ],
  [
    "optimum.bounded",
    "hypergraph",
    "domain/families/hypergraph/relaxation.js",
    "x).over(",
    "x).times(",
  ],
  [
    "system.exchange",
    "uniform",
    "domain/families/uniform/system.js",
    "set.length < rank ?",
    "set.length >= rank ?",
  ],
  [
    "sampler.order-invariant",
    "hypergraph",
    "domain/families/hypergraph/auction-program.js",
    "if (!isOn(slot))",
    "if (false)",
  ],
])("%s fails on %s when %s is broken", (law, family, ...edit) => {
  const { status, stdout } = builtWith(...edit)("verify", "--family", family, "--cases", "7");
  expect([status, stdout]).toEqual([1, expect.stringContaining(`refuted: ${law}`)]);
});

test.each([
  ["known-optima.js", "!losesToCopy(profile, own, own.weights.elements[i])", "true", 12, 3],
  ["quick-matching.js", "value === 0 ?", "value === 1 ?", 80, 2],
])(
  "on a file, sampler.order-invariant fails when %s is broken",
  async (file, right, wrong, m, size) => {
    const items = (i) => [i % 7, 7 + (i % 11), 18 + (i % 2)].slice(0, size);
    const bids = Array.from({ length: m }, (_, i) => i);
    const json = {
      system: { type: "hypergraph", edges: Object.fromEntries(bids.map((i) => [i, items(i)])) },
      agents: bids.map((i) => ({ weights: { [i]: 1 + ((i * i * 7919) % 10_007) } })),
    };
    const witnessIn = async (folder) => {
      const load = (name) => import(join(folder, "dist", name));
      const instance = (await load("domain/families/instance.js")).buildInstance(json);
      const { orderInvariant: law } = await load("laws/order-law.js");
      return (await load("laws/task.js")).applyLaw({ law, seed: "0" }, instance, "alone").witness;
    };
    expect(await witnessIn(ROOT)).toBeUndefined();
    const broken = await witnessIn(copyWith(`domain/families/hypergraph/${file}`, right, wrong));
    expect(broken.summary).toContain("to the warm solver");
  },
);
