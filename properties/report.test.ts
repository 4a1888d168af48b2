import { requireResult } from "../dist/commands/report/result-schema.js";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { parseHTML } from "linkedom";
import { describe, expect, test } from "vitest";
import { Field } from "../dist/input/field.js";
import { markdownSummary } from "../dist/commands/verify/summaries.js";
import { article, page } from "../dist/commands/report/page.js";
import { cli, cliJson, fileWith, reference, scratch } from "./support/harness.js";
import {
  check,
  MARKUP,
  refutation,
  results,
  systems,
  verifyResult,
  witnesses,
} from "./support/results.js";

const render = (...some) => page(some.map((result) => article(requireResult(new Field(result)))));
const dom = (text) => parseHTML(text).document;
const opened = (path) => dom(readFileSync(path, "utf8"));
const texts = (root, selector) => [...root.querySelectorAll(selector)].map((e) => e.textContent);
const QUICK = ["--family", "graphic", "--cases", 3, "--k", 1, "--workers", 1];

describe("commands", () => {
  test("verify leaves a page, and report builds the same one from its JSON", async () => {
    const out = scratch();
    const { code, ...result } = await cliJson("verify", ...QUICK, "--out", out);
    expect([code, result.report]).toEqual([1, join(out, "verify.html")]);
    expect(texts(opened(result.report), "h1")).toEqual(["✕ Refuted"]);
    const again = await cliJson("report", fileWith(result), "--out", out);
    expect([again.code, again.report]).toEqual([0, join(out, "report.html")]);
    expect(readFileSync(again.report, "utf8")).toBe(readFileSync(result.report, "utf8"));
  });

  test("hunt says where its page is, above the verdict", async () => {
    const out = scratch();
    const flags = ["--family", "graphic", "--agents", 2, "--model", "iid", "--bound", 0.9];
    const { stdout } = await cli("hunt", ...flags, "--workers", 1, "--out", out);
    expect(stdout).toContain(`The report is in ${join(out, "hunt.html")}\nrefuted`);
    expect(texts(opened(join(out, "hunt.html")), "h2")).toContain("How the hunt converged");
  });

  test("shards leave no page, and their merge leaves one", async () => {
    const [out, files] = [scratch(), [] as string[]];
    for (const shard of ["1/2", "2/2"]) {
      const { stdout } = await cli("verify", ...QUICK, "--shard", shard, "--out", out, "--json");
      files.push(fileWith(stdout));
    }
    expect(existsSync(join(out, "verify.html"))).toBe(false);
    expect((await cliJson("merge", ...files, "--out", out)).report).toBe(join(out, "verify.html"));
  });

  test("a page that cannot be written is a warning, but an error for report", async () => {
    const out = fileWith("not a folder");
    const { code, stdout, stderr } = await cli("verify", ...QUICK, "--out", out, "--json");
    expect([code, JSON.parse(stdout).report]).toEqual([1, undefined]);
    expect(stderr).toMatch(/warning: no report: .*verify\.html: cannot be written/);
    expect((await cli("report", fileWith(stdout), "--out", out)).code).toBe(2);
  });

  test("report reads what opt, ratio and synth print", async () => {
    const [out, file] = [scratch(), reference("triangle")];
    const files: string[] = [];
    for (const args of [["opt"], ["ratio", "--model", "iid"], ["synth"]])
      files.push(fileWith(await cliJson(...args, file, "--out", out)));
    const { report } = await cliJson("report", ...files, "--out", out);
    expect(texts(opened(report), "article h1")).toEqual(["Measured", "✓ Proved", "✓ Proved"]);
  });

  test.each([
    ["{", /input\.json:1:2: /],
    [{ system: {} }, /not the --json output/],
    [{ command: "constructor" }, /command: "constructor" is not one of/],
    [verifyResult([check({ cases: "<b>" })]), /input\.json:\d+:\d+: checks\[0\]\.cases: expected/],
    [verifyResult([check({ measured: { value: 1, exact: "1/0" } })]), /measured\.exact/],
  ])("a bad file exits 2 with the place (%#)", async (content, message) => {
    const { code, stderr } = await cli("report", fileWith(content), "--out", scratch());
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });
});

describe("a plug-in's diagram", () => {
  const verifyWith = (diagram) => {
    const source = `export default {
      family: {
        name: "one-of",
        generate: (fc) => fc.constant({ names: ["x", "y"] }),
        read: (field) => ({
          system: { elements: field.get("names").names(), isMatroid: true, isIndependent: (set) => set.length < 2 },
        }),
        diagram: (field) => (${diagram}),
      },
      certifier: () => ({ k: 1, blocks: () => false }),
    };`;
    const plugin = fileWith(source, "plugin.ts");
    return cli(
      "verify",
      "--plugin",
      plugin,
      "--cases",
      2,
      "--workers",
      1,
      "--out",
      scratch(),
      "--json",
    );
  };

  test("is drawn from the JSON alone, and its text stays text", async () => {
    const edges = `field.get("names").names().map((name) => ({ name, ends: ["u", "v"] }))`;
    const { stdout } = await verifyWith(
      `{ kind: "graph", caption: ${JSON.stringify(MARKUP)}, edges: ${edges} }`,
    );
    const document = dom(render(JSON.parse(stdout)));
    expect(texts(document, "figcaption")[0]).toContain(MARKUP);
    expect(texts(document, "svg text")).toEqual(expect.arrayContaining(["u", "v", "x", "y"]));
    expect(texts(document, "script, img")).toEqual([]);
  });

  test("is refused with the place where it is malformed", async () => {
    const { code, stderr } = await verifyWith(`{ kind: "grid", caption: "", rows: [{}] }`);
    expect([code, stderr]).toEqual([
      2,
      expect.stringMatching(/plugin\.ts.*bad diagram: rows\[0\]\.element: missing/),
    ]);
  });
});

describe("the headline", () => {
  const { opt, ratio, paper, synth, mutants } = results();
  const proved = { ...ratio, verdict: "proved" };
  const measured = { ...ratio, verdict: undefined, bound: undefined };
  const shard = { ...verifyResult([check({})], "proved"), shard: { index: 1, count: 2, run: "" } };
  const top = (...some) => {
    const document = dom(render(...some));
    const header = document.querySelector("header");
    return {
      document,
      tone: header.className,
      h1: texts(header, "h1")[0],
      text: header.textContent,
    };
  };

  test("gives a verdict only to the result that tested a claim", () => {
    const { document, tone, h1, text } = top(opt, proved, measured);
    expect([tone, h1]).toEqual(["", "1 proved, 2 tested no claim"]);
    expect(text).toContain("The other 2 tested no claim");
    expect(document.title).toMatch(/^1 proved, 2 tested no claim/);
    const cells = texts(document, "main > section td:nth-child(2)");
    expect(cells).toEqual(["no claim tested", "✓ proved", "no claim tested"]);
  });

  test.each([
    [[proved, proved], "proved", "✓ Proved"],
    [[proved, ratio], "supported", "● Supported"],
    [[opt, measured], "", "Measured"],
    [[opt, proved, { ...ratio, verdict: "inconclusive" }], "inconclusive", "? Inconclusive"],
    [[shard], "", "Proved in shard 1 of 2"],
    [[{ ...shard, verdict: "refuted" }], "refuted", "✕ Refuted in shard 1 of 2"],
    [[shard, proved], "", "2 proved (1 in part)"],
    [[paper], "supported", "● Supported apart from 1 erratum"],
    [[{ ...shard, command: "replay", shard: undefined }], "proved", "✓ Proved on one saved case"],
  ])("is no wider than its results (%#)", (some, tone, h1) => {
    expect(top(...some)).toMatchObject({ tone, h1 });
  });

  test.each([
    [{ ...opt, opt: { value: 1, low: 1, high: 2 } }, "is not settled"],
    [{ ...opt, opt: { value: 1, low: 1, high: 2 }, assignment: null }, "is estimated"],
    [{ ...measured, opt: { value: 0, exact: "0" } }, "there is no ratio"],
    [{ ...ratio, witness: { summary: "why", law: "certifier.domain" } }, "certifier.domain fails"],
    [{ ...synth, verdict: "proved" }, "rests on the SAT solver"],
    [mutants, "not your code"],
  ])("says what was left open (%#)", (result, words) => {
    expect(top(result).text).toContain(words);
  });
});

describe("premises, reach and warnings", () => {
  const premises = [
    { id: "matroid", verdict: "proved", note: "every set" },
    { id: "run-whole", verdict: "inconclusive", note: MARKUP },
  ];

  test.each(["verify", "ratio", "opt"])("%s shows the weakest premise first", (command) => {
    const plain = results()[command];
    expect(render(plain)).not.toMatch(/rests on|<aside/i);
    const document = dom(render({ ...plain, premises, warnings: [MARKUP] }));
    const cells = texts(document, "article > section:last-child td");
    expect(cells).toEqual([
      "run-whole",
      "? inconclusive",
      MARKUP,
      "matroid",
      "✓ proved",
      "every set",
    ]);
    expect(texts(document, "header + aside p")).toEqual([
      `Warning: the premise run-whole is inconclusive: ${MARKUP}`,
      ...(command === "verify" ? [`Warning: ${MARKUP}`] : []),
    ]);
    expect(texts(document, "script, img")).toEqual([]);
  });

  test("each check shows its own", () => {
    const checks = [
      check({ premises, reach: { elements: 80, rank: 12, circuit: 9 } }),
      check({ reach: { elements: 6, agents: 1, trials: 2000 } }),
      check({}),
    ];
    const document = dom(render(verifyResult(checks)));
    const details = texts(document, "td .note");
    expect(details.filter((text) => text.startsWith("Up to"))).toEqual([
      "Up to 80 elements, rank 12, a circuit of 9",
      "Up to 6 elements, 1 agent, 2,000 runs held to the oracle",
    ]);
    expect(document.body.textContent).toContain("80 elements, rank 12, a circuit of 9, 1 agent");
    expect(details.filter((text) => text.startsWith("Rests on"))).toEqual([
      `Rests on ? run-whole (${MARKUP}), ✓ matroid`,
    ]);
    expect(texts(document, "script, img")).toEqual([]);
  });
});

test("the Markdown summary stays within GitHub's limit, and keeps the failure", () => {
  const passes = Array.from({ length: 3_000 }, (_, i) =>
    check({ subject: `${"γ".repeat(200)} ${i}` }),
  );
  const failure = refutation(systems()[0], witnesses().domain);
  const summary = markdownSummary(verifyResult([...passes, failure]));
  expect(Buffer.byteLength(summary)).toBeLessThanOrEqual(2 ** 20);
  expect(Buffer.byteLength(summary)).toBeGreaterThan(2 ** 20 - 1_000);
  expect(summary).toContain("### refuted: certifier.domain on graphic");
  expect(summary).toMatch(/Left out: the last [\d,]+ lines\. .*\n$/);
  expect(markdownSummary(verifyResult([failure]))).not.toContain("Left out");
});
