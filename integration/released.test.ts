import { join } from "node:path";
import { expect, test } from "vitest";
import { cli, ROOT } from "../properties/support/harness.js";

const released = (path) => join(ROOT, "fixtures/released", path);

test.each([
  ["certifier", 0],
  ["graphic-right", 0],
  ["graphic-wrong", 1],
  ["greedy-sampler", 0],
  ["lottery-sampler", 0],
])("the plug-in %s exits %i", async (name, code) => {
  const plugin = released(`plugins/${name}.ts`);
  const flags = ["--cases", 16, "--max-elements", 12, "--time", 600];
  expect((await cli("verify", "--plugin", plugin, ...flags)).code).toBe(code);
});
