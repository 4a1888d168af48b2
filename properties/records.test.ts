import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { huntSpace } from "./support/internals.js";
import { whyInstanceOutside } from "../dist/search/restrictions.js";
import { ratio } from "../dist/index.js";
import { readJson, ROOT } from "./support/harness.js";

const record = (name: string): string => join(ROOT, "reports/records", name);
const index = readJson(record("index.json"));
const page = readFileSync(join(ROOT, "reports/records.md"), "utf8");

test.each(Object.keys(index))(
  "%s is within its setting, and has the ratio that the page gives",
  async (name) => {
    const { options, agents, ratio: claimed } = index[name];
    const { model, algorithm, k } = options;
    const found = await ratio(record(`${name}.json`), { model, algorithm, workers: 1 });
    expect(found.ratio).toEqual(claimed);
    const job = await huntSpace(options);
    const instance = job.parts.build(readJson(record(`${name}.json`)));
    expect(whyInstanceOutside(job.searchOptions(k, agents), instance)).toBeUndefined();
    const row = page.split("\n").find((line) => line.includes(`records/${name}.json`));
    expect(row).toContain((Math.ceil(claimed.value * 1e6) / 1e6).toFixed(6));
  },
);
