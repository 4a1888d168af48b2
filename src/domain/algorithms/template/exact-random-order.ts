import { Fraction, lcm } from "../../../math/fraction.js";
import { product, range } from "../../../math/lists.js";
import { TooLarge } from "../../../run/too-large.js";
import { work } from "../../../run/work.js";
import type { Distribution } from "../../core/agents.js";
import { CertificateIndex } from "./certificate-index.js";
import type { TemplateSetting } from "./template.js";

const WORK_OF_A_STATE = 2_000;

const { ZERO, ONE } = Fraction;
type Outcome = Distribution[number] | undefined;

/** A certificate that the sampler may give an agent in one profile. */
interface Proposal {
  readonly number: number;
  readonly bit: bigint;
  readonly p: Fraction;
  readonly worth: Fraction;
}

/** E[ALG] of Algorithm 2. */
export function exactProphetSecretary(
  setting: TemplateSetting,
  agents: readonly Distribution[],
  mostStates: number,
): Fraction {
  const arrivals = new RandomOrder(setting, agents, mostStates);
  return Fraction.sum(
    arrivals.profiles.map(({ p }, code) => p.times(arrivals.expectedAfter(0, code))),
  );
}

/** E[ALG | τ] of Algorithm 3, for each τ from 0 to m. These are rational even where p_k is not. */
export function exactSecretary(
  setting: TemplateSetting,
  agents: readonly Distribution[],
  mostStates: number,
): Fraction[] {
  const arrivals = new RandomOrder(
    setting,
    agents.map((agent) => [undefined, ...agent]),
    mostStates,
  );
  const sums = range(agents.length + 1).map(() => ZERO);
  arrivals.profiles.forEach(({ p, present }, code) => {
    const tau = bitCount(present);
    sums[tau] = sums[tau]!.plus(p.times(arrivals.expectedAfter(present, code)));
  });
  const m = agents.length;
  return sums.map((sum, tau) =>
    sum.times(Fraction.of(factorial(tau) * factorial(m - tau), factorial(m))),
  );
}

/**
 * Backward induction for both random-order templates. A state is who has arrived, the profile that
 * the sampler sees, and the blocked certificates. An arrival replaces its entry in the profile:
 * a sample in Algorithm 2, and a blank in Algorithm 3.
 */
class RandomOrder {
  /** By code: a profile's digits in mixed radix are its agents' outcomes. */
  readonly profiles: { p: Fraction; present: number; proposals: Proposal[][] }[] = [];
  readonly #index: CertificateIndex;
  readonly #strides: number[];
  /** For each agent, the certificates that it can ever be given. */
  readonly #within: bigint[];
  readonly #known = new Map<number, { relevant: bigint; totals: Map<bigint, Fraction> }>();
  /** Weights are scaled to integers, and sums run over orders, so that few gcds are needed. */
  readonly #scale: Fraction;
  readonly #orders: Fraction[];

  constructor(
    { certifier, sampler, award }: TemplateSetting,
    private readonly choices: readonly (readonly Outcome[])[],
    private statesLeft: number,
  ) {
    this.#index = new CertificateIndex(certifier);
    this.#strides = choices.map((_, a) =>
      choices.slice(a + 1).reduce((n, { length }) => n * length, 1),
    );
    this.#within = choices.map(() => 0n);
    this.#orders = range(choices.length + 1).map((n) => Fraction.of(factorial(n)));
    this.#scale = Fraction.of(
      choices.flat().reduce((d, o) => lcm(d, o?.weights.denominator ?? 1n), 1n),
    );
    for (const outcomes of product(choices)) {
      const profile = outcomes.flatMap((o, agent) => (o ? [{ agent, weights: o.weights }] : []));
      const lotteries = sampler.lotteries(profile);
      const proposals = outcomes.map((outcome, agent) =>
        (lotteries.get(agent) ?? []).map(({ certificate, p }): Proposal => {
          const number = this.#index.add(certificate);
          const bit = 1n << BigInt(number);
          this.#within[agent]! |= bit;
          const { element } = certificate;
          const isAward = agent === award?.agent && element === award.element;
          const payoff = award ? Fraction.of(Number(isAward)) : outcome!.weights.of(element);
          return { number, bit, p, worth: payoff.times(this.#scale) };
        }),
      );
      this.profiles.push({
        p: outcomes.reduce((chance, outcome) => chance.times(outcome?.p ?? ONE), ONE),
        present: profile.reduce((bits, { agent }) => bits | (1 << agent), 0),
        proposals,
      });
    }
  }

  /** The expected weight still to come, with nothing accepted so far. */
  expectedAfter(arrived: number, code: number): Fraction {
    const left = this.choices.length - bitCount(arrived);
    return this.#total(arrived, left, code, 0n).over(this.#orders[left]!.times(this.#scale));
  }

  #total(arrived: number, left: number, code: number, allBlocked: bigint): Fraction {
    work.done += WORK_OF_A_STATE;
    const key = code * 2 ** this.choices.length + arrived;
    let state = this.#known.get(key);
    if (!state) {
      const relevant = this.#within.reduce(
        (bits, own, a) => (arrived & (1 << a) ? bits : bits | own),
        0n,
      );
      this.#known.set(key, (state = { relevant, totals: new Map() }));
    }
    const blocked = allBlocked & state.relevant;
    if (blocked === state.relevant) return ZERO;
    const known = state.totals.get(blocked);
    if (known) return known;
    if (--this.statesLeft < 0) throw new TooLarge();

    let total = ZERO;
    this.choices.forEach((outcomes, agent) => {
      if (arrived & (1 << agent)) return;
      const stride = this.#strides[agent]!;
      const cleared = code - (Math.floor(code / stride) % outcomes.length) * stride;
      outcomes.forEach((outcome, digit) => {
        if (!outcome) return;
        const after = this.#arrive(agent, arrived, left, cleared + digit * stride, blocked);
        total = total.plus(after.times(outcome.p));
      });
    });
    state.totals.set(blocked, total);
    return total;
  }

  #arrive(agent: number, before: number, left: number, code: number, blocked: bigint): Fraction {
    const rest = (mask: bigint): Fraction =>
      this.#total(before | (1 << agent), left - 1, code, mask);
    let total = ZERO;
    let declined = ONE;
    for (const { number, bit, p, worth } of this.profiles[code]!.proposals[agent]!) {
      if (blocked & bit) continue;
      const gain = worth.times(this.#orders[left - 1]!);
      total = total.plus(gain.plus(rest(blocked | this.#index.blockedBy(number))).times(p));
      declined = declined.minus(p);
    }
    return declined.sign === 0 ? total : total.plus(rest(blocked).times(declined));
  }
}

function factorial(n: number): bigint {
  return n === 0 ? 1n : BigInt(n) * factorial(n - 1);
}

function bitCount(bits: number): number {
  return bits === 0 ? 0 : 1 + bitCount(bits & (bits - 1));
}
