import { templateIn, type TemplateModel } from "../../domain/algorithms/template/all.js";
import type { Draw } from "../../domain/algorithms/template/draw.js";
import { learningRate } from "../../domain/algorithms/template/secretary-bounds.js";
import { secretaryAfter } from "../../domain/algorithms/template/secretary.js";
import type { Rule } from "../../domain/algorithms/template/template.js";
import type { Certificate } from "../../domain/core/certifier.js";
import { binomial } from "../../math/chance.js";
import { Fraction } from "../../math/fraction.js";
import { mutant, type Mutant, type Mutation } from "./mutant.js";

function withTemplate(model: TemplateModel, own: Rule): Mutation {
  return () => ({ templates: { [model]: own } });
}

/** A template that tests a certificate against only some of those that it accepted. */
function testingOnly(
  model: TemplateModel,
  some: (accepted: Certificate[]) => Certificate[],
): Mutation {
  return withTemplate(model, (certifier, draw) => (knowledge) => {
    const accepted: Certificate[] = [];
    const screened: Draw = (...call) => {
      const drawn = draw(...call);
      if (!drawn || some(accepted).some((earlier) => certifier.blocks(earlier, drawn)))
        return undefined;
      accepted.push(drawn);
      return drawn;
    };
    return templateIn(model).rule(
      { ...certifier, blocks: () => false, shutsOut: undefined },
      screened,
    )(knowledge);
  });
}

/** Algorithm 3 with another p, for each k where the mistake gives one. */
function withLearningRate(wrong: (k: number) => Fraction | undefined): Mutation {
  return ({ certifier: { k } }) => {
    const p = wrong(k);
    if (!p) return {};
    // One draw of τ makes m + 1 runs to enumerate, where m flips would make 2^m.
    const secretary: Rule = (certifier, draw) =>
      secretaryAfter(certifier, draw, (m, chance) => binomial(chance, m, p));
    return { templates: { secretary } };
  };
}

function seeingOnlyTheArrival(model: TemplateModel): Mutation {
  return withTemplate(model, (certifier, draw) =>
    templateIn(model).rule(certifier, (profile, agent, chance) =>
      draw(
        profile.filter((bid) => bid.agent === agent),
        agent,
        chance,
      ),
    ),
  );
}

export const TEMPLATE_MUTANTS: readonly Mutant[] = [
  mutant(
    "partition",
    "last-accepted",
    "Algorithm 1 tests only the last accepted certificate.",
    testingOnly("iid", (accepted) => accepted.slice(-1)),
  ),
  mutant(
    "hypergraph",
    "first-accepted",
    "Algorithm 3 tests only the first accepted certificate.",
    testingOnly("secretary", (accepted) => accepted.slice(0, 1)),
  ),
  mutant(
    "partition",
    "no-samples",
    "Algorithm 1 runs the sampler on the arrival alone.",
    seeingOnlyTheArrival("iid"),
  ),
  mutant(
    "partition",
    "stale-sample",
    "Algorithm 2 decides on a sample of the arrival, not on its weights.",
    withTemplate("prophet-secretary", (certifier, draw) => (knowledge) => {
      const answer = templateIn("prophet-secretary").rule(certifier, draw)(knowledge);
      return ({ agent }) => answer({ agent, weights: knowledge.sample!(agent) });
    }),
  ),
  mutant(
    "partition",
    "p-one-half",
    "Algorithm 3 learns with p = 1/2 whatever k is.",
    withLearningRate(() => Fraction.of(1, 2)),
  ),
  mutant(
    "hypergraph",
    "p-is-alpha",
    "Algorithm 3 learns with α_k in place of p_k.",
    // The two agree for k = 1. A short fraction keeps thousands of exact runs cheap.
    withLearningRate((k) =>
      k > 1 ? Fraction.of(Math.round((100 * learningRate(k).low.toNumber()) / k), 100) : undefined,
    ),
  ),
  mutant(
    "hypergraph",
    "p-classical",
    "Algorithm 3 learns with the classical 37% for k above 1 too.",
    withLearningRate((k) => (k > 1 ? Fraction.of(37, 100) : undefined)),
  ),
];
