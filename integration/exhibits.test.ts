import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { hunt } from "../dist/index.js";
import { scratch } from "../properties/support/harness.js";

const hasPython = spawnSync("python3", ["--version"]).status === 0;

test.skipIf(!hasPython).each(["prophet", "iid", "prophet-secretary"] as const)(
  "Python finds an exhibit's ratio in %s",
  async (model) => {
    const { exhibit } = await hunt({
      algorithm: "best-online",
      family: "graphic",
      model,
      agents: 3,
      rounds: 1,
      out: scratch(),
    });
    const { status, stdout } = spawnSync("python3", [exhibit!.saved!.at(-1)!], {
      encoding: "utf8",
    });
    expect([status, Number(stdout)]).toEqual([0, expect.closeTo(exhibit!.ratio.value, 12)]);
  },
);
