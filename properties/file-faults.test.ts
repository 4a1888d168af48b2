import { gzipSync } from "node:zlib";
import { describe, expect, test } from "vitest";
import { convert, opt } from "../dist/index.js";
import { EDGES, fixture, reader } from "./support/files.js";
import { cli, fileWith, scratch } from "./support/harness.js";

const [FOREST, MATCHING] = [
  ["--as", "graphic"],
  ["--as", "matching"],
];
const NO_WARNING = /^(?![^]*warning)/;

describe("files that were once misread", () => {
  test.each([
    ["konect-tab-then-spaces.txt", FOREST, "2", /KONECT, 3 edges on 3 vertices/],
    ["konect-multi-counted.txt", FOREST, "2", /column 3 counts parallel edges/],
    ["konect-multi-lines.txt", FOREST, "2", /a repeated edge counts once/],
    ["konect-multi-counted.txt", [...FOREST, "--weights", 3], "4", NO_WARNING],
    ["konect-multi-lines.txt", [...FOREST, "--weights", 3], "4", NO_WARNING],
    ["konect-optional-count.txt", FOREST, "2", /3 edges on 3 vertices/],
    ["konect-dynamic.txt", FOREST, "1", /after the last change, 1 edge on 2 vertices/],
    ["count-line.txt", FOREST, "4", /line 1, "5 6": skipped, since it gives the size/],
    ["count-line.txt", [...FOREST, "--header", "no"], "5", NO_WARNING],
    ["unknown-header.csv", MATCHING, "3", /may be a header; add --header yes/],
    ["unknown-header.csv", [...MATCHING, "--header", "yes"], "2", NO_WARNING],
    ["two-sided.csv", MATCHING, "4", /as "worker" and as "job"; add --sides 2/],
    ["two-sided.csv", [...MATCHING, "--sides", 2], "11", /4 vertices in two sides/],
    ["tuples.txt", FOREST, "2", NO_WARNING],
    ["r-row-names.txt", FOREST, "2", /taken for its name/],
    ["snap-temporal.txt", FOREST, "2200000005", /look like times; add --weights none/],
    ["snap-temporal.txt", [...FOREST, "--weights", "none"], "2", NO_WARNING],
    ["nx-numpy.txt", FOREST, "2", NO_WARNING],
    ["nx-two-attributes.txt", FOREST, "7", NO_WARNING],
    ["mm-unsigned.mtx", ["--as", "sparse"], "1", NO_WARNING],
    ["cats-chained-dummies.txt", [], "10", /is an item, and counts toward k/],
    ["cats-good-past-header.txt", [], "12", /past the 2 goods and 1 dummies/],
    ["cats-good-past-dummies.txt", [], "5", /"17": this good is past the 2 goods/],
    ["bid-and-price.csv", ["--weights", "bid"], "25", /prices from "bid"/],
    ["big-integers.json", [], "2", /^$/],
    ["big-modulus.json", [], "1", /^$/],
  ])("%s %j gives %s", async (name, flags, value, message) => {
    const { code, stdout, stderr } = await cli("opt", fixture(name), ...flags, "--json");
    expect([code, stderr]).toEqual([0, expect.stringMatching(message)]);
    expect(JSON.parse(stdout).opt.exact).toBe(value);
  });

  test.each([
    ["opt", "adjacency.txt", FOREST, /:1: this is an adjacency matrix.*Matrix Market/],
    ["opt", "bid-and-price.csv", [], /:1: both "bid" and "price" could be the price/],
    ["opt", "other-auction-layout.txt", [], /^(?!.*--).*this is not a JSON instance/],
    ["verify", "no-basis.txt", [], /:2: .*no basis/],
  ])("%s %s says why not", async (command, name, flags, message) => {
    const { code, stderr } = await cli(command, fixture(name), ...flags);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe("long JSON numbers", () => {
  test("may be names, and probabilities as C prints them still sum to 1", () => {
    const { json } = reader()(`{"system": {"type": "partition", "parts": [[12345678901234567891]]},
      "agents": [{"outcomes": [{"p": 0.10000000000000001, "weights": {}},
                               {"p": 0.90000000000000002, "weights": {}}]}]}`);
    expect(json.system.parts).toEqual([["12345678901234567891"]]);
  });
});

describe("gzip", () => {
  const tar = Buffer.alloc(1024);
  tar.write("ustar\0", 257);
  test.each([
    [() => gzipSync(Buffer.alloc(33 << 20, " ")), /unpacked, the file is past the limit of 32 MiB/],
    [() => gzipSync(EDGES).subarray(0, 20), /may be truncated/],
    [() => gzipSync(EDGES).fill(7, 12, 20), /is damaged/],
    [() => gzipSync(gzipSync(EDGES)), /compressed twice/],
    [() => gzipSync(tar), /a tar archive/],
    [() => Buffer.from("BZh91AY&SY\x01"), /bzip2/],
  ])("refusal %#", (bytes, message) => {
    expect(() => reader()(bytes(), "graphic")).toThrow(message);
  });
});

describe("the library", () => {
  test("hears what was understood, and gets no warning for a file that is fine", async () => {
    const [file, lines, warnings] = [fileWith("% bip posweighted\n1 1 5\n2 1 3\n"), [], []];
    const hooks = { onRead: (line) => lines.push(line), onWarning: (line) => warnings.push(line) };
    await opt(file, { as: "matching", ...hooks });
    const summary = "KONECT, 2 edges on 3 vertices in two sides, weights from column 3";
    expect([lines, warnings]).toEqual([[`${file}: ${summary}`], []]);
  });

  test("takes and checks the options of a file", async () => {
    const file = fileWith("1 1 5\n1 2 7\n");
    const options = { as: "matching", format: "edge-list", sides: 2, weights: "none" } as const;
    expect((await convert(file, options)).agents).toEqual([
      { name: "L1-R1", weights: { "L1-R1": 1 } },
      { name: "L1-R2", weights: { "L1-R2": 1 } },
    ]);
    for (const wrong of [{ sides: 3 }, { format: "gml" }, { weights: 0 }, { header: "maybe" }])
      await expect(opt(file, { ...options, ...wrong })).rejects.toThrow(/is invalid/);
  });
});

test("compare says once what it read", async () => {
  const algorithms = ["--algorithm", "template", "--algorithm", "best-online"];
  const args = [...MATCHING, "--model", "iid", ...algorithms, "--out", scratch()];
  const { stderr } = await cli("compare", fixture("two-sided.csv"), ...args);
  expect(stderr.match(/^read /gm)).toHaveLength(1);
});
