// Runs the checks of `verify --family F --workers 1` up to the first that fails, and prints it.
import { loadParts } from "../../dist/commands/open.js";
import { conclude } from "../../dist/commands/verify/conclusion.js";
import { planVerification } from "../../dist/commands/verify/plan.js";
import { isPass } from "../../dist/laws/verdict.js";
import { secondsUntil } from "../../dist/run/deadline.js";

const [family, likeliest] = process.argv.slice(2);
const options = { family: [family], workers: 1 };
const { steps, seconds } = planVerification([], options, await loadParts(options));
const until = Date.now() + 1000 * seconds;

// The checks are seeded apart, so their order changes only how soon a fault shows.
const isLikely = ({ law }) => Number(law.startsWith(likeliest));
const ordered = steps.toSorted((a, b) => isLikely(b) - isLikely(a));

function firstFailure() {
  const checks = [];
  for (const [place, step] of ordered.entries()) {
    // The share of the time that the command gives a check.
    const share = Math.max(1 / (steps.length - place), 0.3);
    const check = step.run(share * secondsUntil(until));
    if (!isPass(check.verdict)) return check;
    checks.push(check);
  }
  return conclude(checks).checks.find(({ verdict }) => !isPass(verdict));
}

const { verdict = "passed", law, note } = firstFailure() ?? {};
console.log(JSON.stringify({ verdict, law, note }));
