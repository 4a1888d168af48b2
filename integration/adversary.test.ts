import { join } from "node:path";
import { expect, test } from "vitest";
import { hunt, ratio, verify } from "../dist/index.js";
import { ROOT } from "../properties/support/harness.js";

const fixture = (name) => join(ROOT, "fixtures/algorithms", name);
const options = { seed: process.env.TEST_SEED, workers: 1, time: 600 };

// `npm run bench:algorithms -- 5` repeats these on more seeds.
test.each(["watch-half", "improving"])("the default run refutes %s", async (name) => {
  const algorithm = fixture(`${name}.ts`);
  const { instance } = (await verify([], { algorithm, ...options })).checks[1].counterexample;
  expect(JSON.stringify(instance).length).toBeLessThan(3_000);
  const again = await ratio(instance, { model: "secretary", algorithm, width: 0.1, ...options });
  expect(again.ratio.low).toBeLessThan(again.bound.value);
});

test("a hunt refutes improving on 29 agents", async () => {
  const found = await hunt({
    algorithm: fixture("improving.ts"),
    model: "secretary",
    agents: 29,
    ...options,
  });
  expect(found.verdict).toBe("refuted");
});
