// The templates as one would first write them: one thread, and one solve from scratch for each arrival.
import loadHighs from "highs";
import { learningRate } from "../dist/domain/algorithms/template/secretary-bounds.js";
import { oneOf, seededChance, shuffled } from "../dist/math/chance.js";
import { offersOf, withTiesBroken } from "../dist/domain/core/profile.js";
import { certifyAssignment } from "../dist/domain/core/optimum-sampler.js";
import { exchangeableSetOf } from "../dist/domain/core/system.js";
import { MatroidAssignment } from "../dist/solvers/matroid-intersection.js";
import { groupBy, range } from "../dist/math/lists.js";

const highs = await loadHighs();
const UNIT = 2 ** 40;

function drawByLp({ system }, profile, agent, chance) {
  const offers = profile.flatMap((bid) =>
    [...bid.weights.byElement].map(([element, weight]) => ({ agent: bid.agent, element, weight })),
  );
  const rows = new Map();
  offers.forEach((offer, j) => {
    for (const row of [
      `a${offer.agent}`,
      ...system.bundles[offer.element].map((item) => `i${item}`),
    ]) {
      if (!rows.get(row)?.push(`x${j}`)) rows.set(row, [`x${j}`]);
    }
  });
  const objective = offers.map(({ weight }, j) => `${weight.toNumber()} x${j}`).join(" + ");
  const constraints = [...rows].map(([name, columns]) => ` ${name}: ${columns.join(" + ")} <= 1`);
  const { Columns } = highs.solve(
    ["Maximize", ` obj: ${objective}`, "Subject To", ...constraints, "End"].join("\n"),
  );
  let rest = chance.below(UNIT) / UNIT;
  const drawn = offers.find(
    (offer, j) => offer.agent === agent && (rest -= Columns[`x${j}`].Primal) < 0,
  );
  return drawn && { set: [drawn.element], element: drawn.element };
}

/** Matroid intersection from scratch: one augmenting path for each agent, with circuits found anew. */
function drawByIntersection({ system }, profile, agent) {
  const solver = new MatroidAssignment(exchangeableSetOf({ ...system, grower: undefined }));
  const offers = withTiesBroken(offersOf(profile).offers);
  for (const [bidder, own] of groupBy(offers, (offer) => offer.agent)) solver.add(bidder, own);
  return certifyAssignment(solver.assignment).get(agent)?.[0].certificate;
}

/** The profile and the agent that the sampler is asked about at each step. Agents have one outcome each. */
function* steps({ agents, certifier }, model, chance) {
  const bids = agents.map(([{ weights }], agent) => ({ agent, weights }));
  const order = shuffled(chance, bids);
  const p = learningRate(certifier.k).low.toNumber();
  const tau = model === "secretary" ? bids.filter(() => chance.below(UNIT) < p * UNIT).length : 0;
  for (const t of range(bids.length).slice(tau)) {
    if (model === "iid")
      yield [
        bids.map(({ agent }) => ({ agent, weights: oneOf(chance, bids).weights })),
        chance.below(bids.length),
      ];
    else yield [model === "secretary" ? order.slice(0, t + 1) : bids, order[t].agent];
  }
}

/** Trials a second. Where one trial outlasts the budget, every n-th arrival is solved and the time scaled. */
export function baselineRate(instance, model, seconds) {
  const stride = Math.ceil(instance.agents.length / 60);
  const chance = seededChance("baseline");
  const start = performance.now();
  let trials = 0;
  do {
    const accepted = [];
    let turn = chance.below(stride);
    for (const [profile, agent] of steps(instance, model, chance)) {
      if (turn++ % stride !== 0) continue;
      const certificate = instance.system.bundles
        ? drawByLp(instance, profile, agent, chance)
        : drawByIntersection(instance, profile, agent);
      if (
        certificate &&
        !accepted.some((earlier) => instance.certifier.blocks(earlier, certificate))
      )
        accepted.push(certificate);
    }
    trials++;
  } while (performance.now() - start < seconds * 1000);
  return trials / stride / ((performance.now() - start) / 1000);
}
