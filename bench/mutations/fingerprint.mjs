// Prints a hash of each part's outputs on the instances in a file. It uses no law.
import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { evaluationOf } from "../../dist/evaluate/evaluation.js";
import { FAMILIES } from "../../dist/domain/families/built-in.js";
import { readerOf } from "../../dist/domain/families/family.js";
import { buildInstance } from "../../dist/domain/families/instance.js";
import { Field } from "../../dist/input/field.js";
import { TEMPLATE_MODELS } from "../../dist/domain/algorithms/template/all.js";
import { seededChance, shuffled } from "../../dist/math/chance.js";
import { Fraction } from "../../dist/math/fraction.js";
import { ascending, range, takeUpTo } from "../../dist/math/lists.js";
import { drawProfile } from "../../dist/domain/core/agents.js";
import { play } from "../../dist/domain/models/play.js";
import { bestAssignment } from "../../dist/domain/core/best-assignment.js";
import { offersOf, Weights } from "../../dist/domain/core/profile.js";
import { expectedWeight } from "../../dist/domain/core/sampler.js";
import { listedCertifier } from "../../dist/domain/core/certifier.js";
import { exchangesOf, firstCircuit, greedy } from "../../dist/domain/core/system.js";

/** Up to this many elements, the outputs that take exponential time are included. */
const FEW_ELEMENTS = 8;

const hashes = new Map();

function plain(_key, value) {
  return typeof value === "bigint" || value instanceof Fraction ? String(value) : value;
}

/** An error is an output like any other. */
function record(part, output) {
  if (!hashes.has(part)) hashes.set(part, createHash("sha256"));
  try {
    hashes.get(part).update(JSON.stringify([output()], plain));
  } catch (error) {
    hashes.get(part).update(error.name);
  }
}

function recordOracle(system, chance) {
  const elements = range(system.elements.length);
  record("oracle", () => [system.isMatroid, system.isIndependent([])]);
  for (let i = 0; i < 6; i++) {
    const order = shuffled(chance, elements);
    const size = chance.below(elements.length + 1);
    const set = greedy(system, order, [], size);
    const outside = elements.filter((element) => !set.includes(element));
    record("oracle", () => [set, system.isIndependent(order.slice(0, size))]);
    record("oracle", () => outside.map((element) => system.isIndependent([...set, element])));
    record("circuits", () => ascending(firstCircuit(system, order) ?? []));
    if (system.grower) {
      const grown = system.grower();
      const takes = (element) => {
        const fits = grown.fits(element);
        if (fits) grown.add(element);
        return fits;
      };
      record("oracle", () => order.filter(takes));
    }
    if (!system.isMatroid) continue;
    record("circuits", () =>
      outside.map(exchangesOf(system)(set)).map((rivals) => rivals && ascending(rivals)),
    );
  }
}

/** Near misses, which a certifier must tell from its certificates. */
function variantsOf(certificate, elementCount) {
  const { element, set, bundle } = certificate;
  const next = (element + 1) % elementCount;
  const sets = [[], set.toReversed(), [element, ...set], ascending([...set, next])];
  return [
    certificate,
    { ...certificate, element: next },
    ...sets.map((other) => ({ element, set: other, bundle: bundle?.map(() => other) })),
    { element, set: [...set, elementCount] },
  ];
}

function recordCertifier(part, certifier, system, chance) {
  const elements = range(system.elements.length);
  record(`${part} k`, () => [certifier.k, certifier.isDirected, Boolean(certifier.isUserSupplied)]);
  const drawn = range(elements.length > 0 ? 16 : 0).flatMap(
    () => certifier.draw(chance.below(elements.length), elements, chance) ?? [],
  );
  record(`${part} draws`, () => drawn);
  for (const earlier of drawn) {
    record(`${part} blocks`, () => drawn.map((later) => certifier.blocks(earlier, later)));
    record(`${part} shortcut`, () => elements.map((e) => certifier.shutsOut?.(earlier, e)));
    for (const variant of variantsOf(earlier, elements.length))
      record(`${part} domain`, () => certifier.contains(variant));
  }
  if (elements.length <= FEW_ELEMENTS)
    record(`${part} domain`, () => takeUpTo(certifier.certificates(), 200).items);
  return drawn;
}

function recordCertifiers(json, { system, certifier }, chance) {
  const drawn = recordCertifier("certifier", certifier, system, chance);
  const { alternatives = [] } = readerOf(FAMILIES)(new Field(json.system));
  for (const other of alternatives) recordCertifier("other certifier", other, system, chance);
  if (system.elements.length <= FEW_ELEMENTS)
    recordCertifier("listed certifier", listedCertifier(drawn, certifier), system, chance);
}

/** Equal weights leave all to the tie-break, and one offer each opens the greedy path. */
function profilesOf({ agents }, chance) {
  const drawn = drawProfile(agents, chance);
  const changed = (change) =>
    drawn.map(({ agent, weights }) => ({
      agent,
      weights: new Weights(change([...weights.byElement])),
    }));
  return [
    drawn,
    changed((offers) => offers.slice(0, 3).map(([element]) => [element, Fraction.ONE])),
    changed((offers) => offers.slice(0, 1)),
    changed((offers) => offers.slice(-1)),
  ];
}

/** The quick path is only meant to agree up to rounding. */
function rounded(lottery = []) {
  return lottery.map(({ certificate, p }) => [certificate, p.toNumber().toFixed(7)]);
}

function recordSampler(instance, chance) {
  const { system, sampler, relaxation } = instance;
  const profiles = profilesOf(instance, chance);
  for (const profile of profiles) {
    record("lotteries", () => {
      const lotteries = sampler.lotteries(profile);
      const own = profile.map(({ agent }) => lotteries.get(agent) ?? []);
      return [sampler.gamma, own, expectedWeight(profile, lotteries)];
    });
    for (const { agent } of profile.slice(0, 3))
      record("quick lotteries", () => rounded(sampler.warmLottery?.(profile, agent)));
  }
  for (const profile of profiles.slice(0, 2)) {
    const arrivals = shuffled(chance, profile);
    for (const [i, { agent }] of arrivals.entries())
      record("quick lotteries", () =>
        rounded(sampler.warmLottery?.(arrivals.slice(0, i + 1), agent)),
      );
  }
  const { offers } = offersOf(profiles[0]);
  if (relaxation)
    record("LP bound", () => [relaxation.value(profiles[0]), relaxation.guide(offers)]);
  if (system.elements.length <= FEW_ELEMENTS)
    record("best assignment", () => bestAssignment(system, offers));
}

function recordTemplates(instance, chance) {
  // A run solves once for each arrival, which takes too long on the large matchoids.
  if (!instance.sampler.warmLottery && instance.agents.length > 8) return;
  for (const model of TEMPLATE_MODELS) {
    if (model === "iid" && instance.agents.length > 20) continue;
    const { distributions, algorithm } = evaluationOf(instance, model).experiment;
    for (let run = 0; run < (instance.agents.length <= 8 ? 3 : 1); run++) {
      record("template runs", () => {
        const profile = drawProfile(distributions, chance);
        const { steps } = play(
          instance.system,
          algorithm,
          { model, distributions, profile },
          chance,
        );
        return steps.map(({ bid, element }) => [bid.agent, element]);
      });
    }
  }
}

const instances = JSON.parse(readFileSync(process.argv[2], "utf8"));
for (const [i, json] of instances.entries()) {
  const chance = (part) => seededChance("fingerprint", i, part);
  record("errors", () => {
    const instance = buildInstance(json);
    recordOracle(instance.system, chance("oracle"));
    recordCertifiers(json, instance, chance("certifier"));
    recordSampler(instance, chance("sampler"));
    recordTemplates(instance, chance("template"));
  });
}
const digests = [...hashes].map(([part, hash]) => [part, hash.digest("hex")]);
console.log(JSON.stringify(Object.fromEntries(digests)));
