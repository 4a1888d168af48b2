import { expect, test } from "vitest";
import { bestOnlineValue } from "../dist/domain/algorithms/best-online.js";
import { buildInstance } from "../dist/domain/families/instance.js";
import { TooLarge } from "../dist/run/too-large.js";
import { readJson, reference } from "./support/harness.js";

const cases = Object.entries(readJson(reference("expected"))).flatMap(([name, { bestOnline }]) =>
  Object.entries(bestOnline ?? {}).map(([model, { alg }]) => [name, model, alg.exact]),
);

test.each(cases)("%s has its best online value in %s", (name, model, exact) => {
  const { system, agents } = buildInstance(readJson(reference(name)));
  expect(bestOnlineValue(system, model, agents, 1e5).toString()).toBe(exact);
});

test("too many states or agents are refused", () => {
  const json = readJson(reference("triangle"));
  const { system, agents } = buildInstance(json);
  expect(() => bestOnlineValue(system, "prophet-secretary", agents, 3)).toThrow(TooLarge);
  const crowd = buildInstance({ ...json, agents: [{ ...json.agents[0], count: 50_000 }] });
  expect(() => bestOnlineValue(system, "prophet", crowd.agents, Infinity)).toThrow(TooLarge);
});
