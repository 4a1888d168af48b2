import { profileCount } from "../../core/agents.js";
import type { Certifier } from "../../core/certifier.js";
import { RandomOrderInDoubles } from "../../doubles/template/random-order-value.js";
import { Fraction } from "../../../math/fraction.js";
import { exactly } from "../../../math/interval.js";
import { range } from "../../../math/lists.js";
import type { OnlineAlgorithm } from "../../models/play.js";
import { Certification } from "./certification.js";
import type { Draw } from "./draw.js";
import { exactProphetSecretary } from "./exact-random-order.js";
import { requireFit, type Template } from "./template.js";

/** Algorithm 2: one sample stands for each agent until it arrives. */
function rule(certifier: Certifier, draw: Draw): OnlineAlgorithm {
  return ({ agents, chance, sample }) => {
    const profile = range(agents).map((agent) => ({ agent, weights: sample!(agent) }));
    const accepted = new Certification(certifier);
    return (arrival) => {
      profile[arrival.agent] = arrival;
      if (accepted.isClosedTo(arrival.weights)) return undefined;
      return accepted.offer(draw(profile, arrival.agent, chance));
    };
  };
}

export const prophetSecretaryTemplate: Template<"prophet-secretary"> = {
  name: "prophet-secretary",
  alsoIn: ["single-sample-prophet-secretary"],
  title: "Algorithm 2",
  rule,
  // Theorem 3.
  theoremBound: (k) => exactly(Fraction.of(1, k + 1)),
  finiteBound: (k, m) => exactly(Fraction.of(1, Math.min(m, k + 1))),
  exactValue(setting, agents, budget) {
    const profiles = profileCount(agents);
    requireFit(agents, { profiles, states: profiles * 2 ** agents.length }, budget);
    return { alg: exactly(exactProphetSecretary(setting, agents, budget.states)) };
  },
  inDoubles: (sampler) => new RandomOrderInDoubles(sampler),
};
