// Runs the checks of `verify --family F --workers 1` up to the first that fails, and prints it.
import { conclude } from "../../dist/commands/verify/conclusion.js";
import { prepareVerification } from "../../dist/commands/verify/passes.js";
import { isPass } from "../../dist/laws/verdict.js";
import { RunContext } from "../../dist/run/run.js";

const [family, likeliest] = process.argv.slice(2);
const run = new RunContext();
const { job } = await prepareVerification([], { family: [family], workers: 1 }, run);

// The checks are seeded apart, so their order changes only how soon a fault shows.
const isLikely = (place) => Number(job.plan[place].law.id.startsWith(likeliest));
const places = [...job.plan.keys()].sort((a, b) => isLikely(b) - isLikely(a));

async function firstFailure() {
  const checks = [];
  for (const place of places) {
    const { value: check, stop } = await run.step((step) =>
      job.check({ place, depth: "full" }, step),
    );
    if (stop && check?.verdict !== "refuted")
      return { verdict: "inconclusive", law: job.plan[place].law.id, note: "the time ran out" };
    if (!isPass(check.verdict)) return check;
    checks.push(check);
  }
  return conclude(checks).checks.find(({ verdict }) => !isPass(verdict));
}

const { verdict = "passed", law, note } = (await firstFailure()) ?? {};
console.log(JSON.stringify({ verdict, law, note }));
