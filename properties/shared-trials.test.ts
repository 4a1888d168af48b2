import { expect, test } from "vitest";
import { evaluationOf } from "../dist/evaluate/evaluation.js";
import { SharedTrials } from "../dist/evaluate/shared-trials.js";
import { Simulation } from "../dist/evaluate/simulation.js";
import { Tally } from "../dist/evaluate/tally.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { seededChance } from "../dist/math/chance.js";
import { Fraction } from "../dist/math/fraction.js";
import { range } from "../dist/math/lists.js";
import { randomAuction } from "./support/random-instances.js";

test.each(["iid", "secretary"])(
  "threads that share trials each see all of them, in %s",
  (model) => {
    const json = randomAuction(1, { agents: 9, items: 8, prices: 50 });
    const simulation = () =>
      new Simulation(evaluationOf(buildInstance(json), model).experiment, "x");
    const memory = SharedTrials.memory();
    const threads = range(2).map(() => [simulation(), new Tally(), new SharedTrials(memory)]);
    for (const step of range(6)) {
      const [own, tally, shared] = threads[step % 2];
      own.run(tally, tally.trials, Math.min(40, 10 * step + 10), shared);
    }
    const alone = new Tally();
    simulation().run(alone, 0, 40);
    for (const [, tally] of threads) expect(tally.toJSON()).toEqual(alone.toJSON());
  },
);

test("a stored trial is not run again, and one whose thread died is left to the caller", () => {
  const memory = SharedTrials.memory();
  const [first, second] = [new SharedTrials(memory), new SharedTrials(memory)];
  const ran = [];
  const run = (index) => {
    ran.push(index);
    return { alg: index / 100 };
  };
  expect(first.get(0, () => undefined)).toBeUndefined();
  expect(second.get(0, run)).toBeUndefined();
  expect(ran).toEqual(range(64).slice(1));
  expect(first.get(7, run)).toEqual({ alg: 0.07 });
  expect(ran).toHaveLength(63);
});

test("a long list of chances is drawn from as its running sums say", () => {
  const chances = range(40).map((i) => (i % 7 === 3 ? Fraction.ZERO : Fraction.of(i + 1, 1024)));
  const [picker, twin] = [seededChance("long"), seededChance("long")];
  for (const _ of range(5_000)) {
    let rest = twin.below(1024);
    const index = chances.findIndex((p) => (rest -= p.toNumber() * 1024) < 0);
    expect(picker.pick(chances)).toBe(index < 0 ? chances.length : index);
  }
});
