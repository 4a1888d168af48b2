import { describe, expect, test } from "vitest";
import { cli, cliJson, fileWith, readJson, reference } from "./support/harness.js";

const QUICK = ["--cases", 50];

describe("certifier tables", () => {
  const system = reference("certifiers/cycle-4");
  test.each(Object.entries(readJson(reference("certifiers/expected"))))(
    "%s gets its verdicts and its k",
    async (name, { refuted, measured }) => {
      const { checks } = await cliJson(
        "verify",
        system,
        "--certifier",
        reference(`certifiers/${name}`),
        ...QUICK,
      );
      const own = checks.filter(({ law }) => law.startsWith("certifier."));
      expect(own.map(({ verdict }) => verdict)).toEqual(
        own.map(({ law }) => (refuted.includes(law) ? "refuted" : "proved")),
      );
      expect(own.at(-1).measured.value).toBe(measured);
      for (const { saved } of own.filter((check) => check.saved))
        expect((await cli("replay", saved)).code).toBe(1);
    },
  );

  const pair = { system: { type: "partition", parts: [["x", "y"]] } };
  const [x, y] = ["x", "y"].map((element) => ({ set: [element], element }));
  const run = (table) =>
    cli("verify", fileWith(pair), "--certifier", fileWith({ k: 1, ...table }), ...QUICK);

  test("a missing certificate refutes the domain", async () => {
    expect(await run({ certificates: [x], blocks: [[0]] })).toMatchObject({
      code: 1,
      stdout: expect.stringContaining("({y}, y) is missing"),
    });
  });

  test.each([
    [
      { certificates: [x, y], blocks: [[0, 2], []] },
      /:\d+:\d+: blocks\[0\]\[1\]: expected a whole number from 0 to 1/,
    ],
    [{ certificates: [x, y], blocks: [[0]] }, /1 lists for 2 certificates/],
    [{ certificates: [x, x], blocks: [[], []] }, /repeats certificates\[0\]/],
    [{ certificates: [{ set: ["z"], element: "z" }], blocks: [[]] }, /unknown element "z"/],
  ])("a malformed one exits 2: %#", async (table, message) => {
    expect(await run(table)).toMatchObject({ code: 2, stderr: expect.stringMatching(message) });
  });
});
