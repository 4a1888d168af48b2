import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { DEFAULTS } from "../dist/options/defaults.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { LAWS } from "../dist/laws/all.js";
import { checkInstance } from "../dist/laws/check.js";
import { TEMPLATE_MODELS } from "../dist/domain/algorithms/template/all.js";
import { MUTANTS } from "../dist/commands/mutants/all.js";
import { kill, STEPS } from "../dist/commands/mutants/kill.js";
import { templateIn } from "../dist/domain/algorithms/template/all.js";
import { cli, cliJson, family, readJson, reference, scratch } from "./support/harness.js";

const settings = { seed: DEFAULTS.seed, alpha: DEFAULTS.alpha, cases: 64 };
const lawOf = (id) => LAWS.find((law) => law.id === id);
const named = (name) => MUTANTS.find((mutant) => mutant.name === name);

/** The right templates, put where a wrong one would go. */
const withOwnTemplates = (json) => ({
  ...buildInstance(json),
  templates: Object.fromEntries(
    TEMPLATE_MODELS.map((model) => [
      model,
      (certifier, draw) => templateIn(model).rule(certifier, draw),
    ]),
  ),
});

describe("mutants", () => {
  it("are at least 30, with distinct names", () => {
    expect(new Set(MUTANTS.map(({ name }) => name)).size).toBe(MUTANTS.length);
    expect(MUTANTS.length).toBeGreaterThanOrEqual(30);
  });

  const victims = {
    "system.downward-closed": "transversal/hall-once",
    "system.exchange": "transversal/no-augmenting",
    "certifier.domain": "graphic/certified-loops",
    "certifier.same-element": "transversal/slots-alone",
    "certifier.independent": "graphic/long-cycles",
    "certifier.directed": "graphic/reversed",
    "sampler.approximation": "partition/greedy",
    "sampler.blocking": "hypergraph/missing-row",
    "optimum.bounded": "hypergraph/lp-whole-weights",
    "sampler.order-invariant": "hypergraph/ties-by-arrival",
    "template.feasible": "partition/last-accepted",
    "template.evaluator": "partition/p-one-half",
  };
  it.each(LAWS.map(({ id }) => id))("%s kills one that the earlier laws pass", (id) => {
    // The theorems say that the ratio follows from the earlier laws, so it meets its mutant alone.
    const mutant = named(victims[id] ?? "hypergraph/k-less-one");
    const steps = STEPS.filter((step) => id in victims || step.law.id === id);
    const { law, model, instance, elements } = kill(mutant, settings, steps);
    expect(law).toBe(id);
    expect(elements).toBeLessThanOrEqual(5);
    // The witness must show the mistake, and not a fault of the law.
    const verdictWith = (build) =>
      checkInstance(
        { ...settings, law: lawOf(id), model, subject: "", build },
        { json: instance, instance: build(instance), role: "alone" },
      ).verdict;
    expect(verdictWith(mutant.build)).toBe("refuted");
    expect(verdictWith(buildInstance)).not.toBe("refuted");
  });

  it("spare correct code", () => {
    const control = { name: "control", family: family("partition"), build: withOwnTemplates };
    const steps = STEPS.filter(({ law, model }) => law.id !== "template.ratio" || model !== "iid");
    expect(kill(control, { ...settings, cases: 15 }, steps)).toBeUndefined();
  });

  it.each([1, 2, 3])("prove a right secretary template where k = %i is tight", (k) => {
    const lone = { system: { type: "partition", parts: [["a"]] }, agents: [{ weights: { a: 1 } }] };
    const json = k === 2 ? readJson(reference("tight-secretary")) : lone;
    const right = withOwnTemplates(json);
    const instance = { ...right, certifier: { ...right.certifier, k } };
    const task = {
      ...settings,
      law: lawOf("template.ratio"),
      model: "secretary",
      subject: "",
      build: () => instance,
    };
    expect(checkInstance(task, { json, instance, role: "alone" }).verdict).toBe("proved");
  });
});

describe("the mutants command", () => {
  it("is inconclusive with a survivor, and saves its result", async () => {
    const out = scratch();
    const result = await cliJson("mutants", "--cases", 1, "--out", out);
    expect(result).toMatchObject({
      code: 3,
      version: 1,
      command: "mutants",
      verdict: "inconclusive",
    });
    expect(new Set(result.mutants.map(({ killed }) => killed))).toEqual(new Set([true, false]));
    for (const { killed, law } of result.mutants) expect(law !== null).toBe(killed);
    expect(readJson(join(out, "mutants.json")).mutants).toEqual(result.mutants);
  });

  it("says when the time ran out", async () => {
    const { code, stdout } = await cli("mutants", "--time", 1e-9, "--out", scratch());
    expect(code).toBe(3);
    expect(stdout).toContain("raise --time");
  });
});
