import * as fc from "fast-check";
import { describe, expect, test } from "vitest";
import { buildInstance } from "../dist/domain/families/instance.js";
import { loadInstances } from "../dist/formats/load.js";
import { range } from "../dist/math/lists.js";
import { reader, SAMPLES } from "./support/files.js";
import { cliJson, fileWith, forAll } from "./support/harness.js";

/** In these tables "/" ends a line. */
function read(text, options = {}) {
  const { json, warnings } = reader()(text.replaceAll(" / ", "\n"), { as: "graphic", ...options });
  const edges = json.agents.map(({ name, weights }) => [name, weights[name]].join(":"));
  return { edges: edges.join(" "), warnings };
}

const PLAIN = "1-2:1 2-3:1 1-3:1";
const WEIGHTED = "1-2:5 2-3:7 1-3:9";
const NAMED = "a-b:5 b-c:7";

describe("what programs write", () => {
  test.each([
    ["# Nodes: 3 Edges: 3 / # FromNodeId\tToNodeId / 1\t2 / 2\t3 / 1\t3", PLAIN],
    ["1\t2 5 / 2\t3 7 / 1\t3 9", WEIGHTED],
    ["1 2\t5 / 2 3\t7 / 1 3\t9", WEIGHTED],
    ["1|2|5 / 2|3|7 / 1|3|9", WEIGHTED],
    ["1 -- 2 / 2 -- 3 / 1 -- 3", PLAIN],
    ["a -> b 5 / b -> c 7", NAMED],
    ["1 2 {} / 2 3 {} / 1 3 {}", PLAIN],
    ["1,2,{'weight': 5, 'c': 'x'} / 2,3,{'c': [1, 2], 'weight': 7} / 1,3,{'weight': 9}", WEIGHTED],
    ["a\tb\t{'label': 'x, y: z', 'weight': 5} / b\tc\t{'weight': np.int64(7)}", NAMED],
    [`a b {"weight": Fraction(10, 2)} / b c {'weight': Decimal('7')}`, NAMED],
    ["a b {'color': 'red'} / b c {}", "a-b:1 b-c:1"],
    ["(0, 0) (0, 1) {} / (0, 1) (1, 1) {}", "(0, 0)-(0, 1):1 (0, 1)-(1, 1):1"],
    ["(0, 0) (0, 1) / (0, 1) (1, 1)", "(0, 0)-(0, 1):1 (0, 1)-(1, 1):1"],
    ["('a', 'b', {'weight': 5}), / ('b', 'c', {'weight': 7})", NAMED],
    ["(1,2,5) / (np.int64(2), np.int64(3), 7) / (1, 3, 9)", WEIGHTED],
    [",source,target,weight / 0,a,b,5 / 1,b,c,7", NAMED],
    [`"","from","to","weight" / "1","a","b",5 / "2","b","c",7`, NAMED],
    [`"from" "to" "weight" / "a" "b" 5 / "b" "c" 7`, NAMED],
    ["id,source,target,weight / 7,a,b,5 / 9,b,c,7", NAMED],
    [`"a;x","b",5 / "b","c;y",7`, "a;x-b:5 b-c;y:7"],
    [`"a,x" "b" 5 / "b" "c,y" 7`, "a,x-b:5 b-c,y:7"],
    ["node1 node2 / node2 node3", "node1-node2:1 node2-node3:1"],
    ["0,1 / 1,2 / 0,2", "0-1:1 1-2:1 0-2:1"],
    ["1 2 / 2 3", "1-2:1 2-3:1"],
    ["2 3 / 1 3 / 1 2", "2-3:1 1-3:1 1-2:1"],
    ["a b / c d", "a-b:1 c-d:1"],
    ["1.1 1.2 / 1.2 2.1", "1.1-1.2:1 1.2-2.1:1"],
    ["99999 1e+05 / 100000 3", "99999-100000:1 100000-3:1"],
    ["% sym unweighted / 1,2,1,1100000001 / 2,3,1,1100000002 / 1,3,1,0", PLAIN],
    ["% asym posweighted / % 3 3 3 / 1\t2\t5 100 / 2 3\t7  200.5 / 1 3 9", WEIGHTED],
    ["% sym dynamic / 2 1 -1 9 / 1 2 +1 5 / 2 3 1 6 / 3 4 -1 1 / 3 4 1 2", "3-4:1 2-3:1"],
    ["% asym dynamic / 1 2 +1 1 / 2 1 +1 2 / 1 2 -1 3", "2-1:1"],
  ])("%s is read without a warning", (text, edges) => {
    expect(read(text)).toEqual({ edges, warnings: "" });
  });

  test.each([
    ["3 3 / 1 2 5 / 2 3 7 / 1 3 9", WEIGHTED, /gives the size/],
    ["3 3 3 / 1 2 / 2 3 / 1 3", PLAIN, /gives the size/],
    ["3 3 3 / 1 2 5 / 2 3 7 / 1 3 9", WEIGHTED, /gives the size/],
    ["3 / 3 / 1 2 / 2 3 / 1 3", PLAIN, /gives the size/],
    ["3 / 1 2 / 2 3 / 1 3", PLAIN, /gives the size/],
    ["3 2 / a b 5 / b c 7", NAMED, /gives the size/],
    ["3 2 / 0 1 / 1 2", "0-1:1 1-2:1", /gives the size/],
    ["9 3 / 1 2 / 2 3 / 1 3", PLAIN, /gives the size/],
    ["3 3 / 1 2 / 1 3 / 2 3", "1-2:1 1-3:1 2-3:1", /gives the size/],
    ["3 2 / 2 1 / 3 1", "3-2:1 2-1:1 3-1:1", /may give the size/],
    ["3 9 / 1 2 / 2 3 / 1 3", `3-9:1 ${PLAIN}`, /may give the size/],
    ["% sym unweighted / 3 3 3 / 1 2 / 2 3 / 1 3", PLAIN, /skipped/],
    ["% sym positive / 1 2 0.5 / 2 3 7", "1-2:0.5 2-3:7", /read as weights/],
    ["% sym positive / % 4 3 3 / 1 2 3 / 2 3", "1-2:1 2-3:1", /counts parallel edges/],
    ["# Nodes: 9 Edges: 20 / 1 2 / 2 3 / 1 3", PLAIN, /may be truncated/],
    [`"V1" "V2" / "1" 1 2 / "2" 2 3 / "5" 1 3`, PLAIN, /taken for its name/],
    [`"who" "whom" "n" / "1" "a" "b" 5 / "2" "b" "c" 7`, NAMED, /taken for its name/],
    [`"who" "whom" / "1" "a" "b" / "2" "b" "c"`, "a-b:1 b-c:1", /taken for its name/],
    ["V1 V2 / 1 1 2 / 2 2 3 / 3 1 3", PLAIN, /taken for its name/],
    [`"1" 1 2 / "2" 2 3 / "3" 1 3`, PLAIN, /taken for its name/],
    [`"","V1","V2" / "1",1,2 / "2",2,3 / "3",1,3`, PLAIN, /header/],
    [",0,1 / 0,1,2 / 1,2,3 / 2,1,3", PLAIN, /header/],
    [",u,v,w / 0,a,b,5 / 1,b,c,7", NAMED, /header/],
    ["0,1 / a,b / b,c", "a-b:1 b-c:1", /header/],
    ["0,1,2 / a,b,5 / b,c,7", NAMED, /header/],
    ["0,1,2 / 1,2,0.5 / 2,3,1.5", "0-1:2 1-2:0.5 2-3:1.5", /may be a header/],
    ["0,1,2 / 1,2,3 / 2,1,3 / 3,0,3 / 4,0,2 / 5,0,1", /^0-1:2/, /only counts the rows/],
    ["who,whom,score / a,b,5 / b,c,7", NAMED, /"score": read as the weights/],
    ["userId,movieId,rating,timestamp / a,b,5,1 / b,c,7,2", NAMED, /"timestamp": an extra/],
    ["source,target,timestamp / 1,2,5 / 2,3,7 / 1,3,9", PLAIN, /"timestamp": an extra/],
    ["from to / 1 2 5 / 2 3 7 / 1 3 9", WEIGHTED, /read as the weights/],
    ["worker,job,value / ,,(EUR) / 1,2,5 / 2,3,7 / 1,3,9", WEIGHTED, /two sides/],
    ["My graph / a b {'weight': 5} / b c {'weight': 7}", NAMED, /skipped/],
    ["worker,job,value / -,-,- / 1,2,5 / 2,3,7 / 1,3,9", WEIGHTED, /two sides/],
    ["row,column,value / 1,2,5 / 2,3,7 / 1,3,9", WEIGHTED, /two sides/],
    ["工人,任务,价值 / 1,2,5 / 2,3,7 / 1,3,9", WEIGHTED, /two sides/],
    ["id,u,v,w / 7,1,2,5 / 8,2,3,7 / 9,1,3,9", WEIGHTED, /header/],
    [`"1" "a" "b" / "2" "b" "c"`, "a-b:1 b-c:1", /taken for its name/],
    [", {'weight': 5} / b c {}", "b-c:1", /skipped as a title/],
    ["p q / a b / b c", "p-q:1 a-b:1 b-c:1", /may be a header/],
    ["a b {'weight': 5} / b c {}", "a-b:5 b-c:1", /has 1, as in NetworkX/],
    ["a b {'cost': 5} / b c {'cost': 7}", "a-b:1 b-c:1", /"cost": an attribute was ignored/],
    ["a\tb 5 / b\tc 7", "a-b 5:1 b-c 7:1", /read as one name/],
    ["1 2 1700000000000 / 2 3 1700000000001", /^1-2/, /look like times/],
    ["1 2 20240131 / 2 3 20240201", /^1-2/, /look like times/],
  ])("%s is read with a warning", (text, edges, warning) => {
    const found = read(text);
    expect(found.edges).toEqual(typeof edges === "string" ? edges : expect.stringMatching(edges));
    expect(found.warnings).toMatch(warning);
  });

  const MATRIX = "%%MatrixMarket matrix coordinate real";
  test.each([
    ["a b {'cost': 5} / b c {'cost': 7}", { weights: "cost" }, NAMED],
    ["from,to,km,toll / a,b,1,5 / b,c,2,7", { weights: "Toll" }, NAMED],
    ["5.0 a b / 7.0 b c", { weights: 1 }, NAMED],
    ["1 2 -1 / 2 3 1 / 1 3 -1", { weights: "none" }, PLAIN],
    ["1 2 friend / 2 3 foe / 1 3 foe", { weights: "none" }, PLAIN],
    ["p edge 3 3 / e 1 2 5 / e 2 3 7 / e 1 3 9", { weights: "none" }, PLAIN],
    ["0,1,2 / 1,2,5 / 2,3,7 / 1,3,9", { header: "yes" }, WEIGHTED],
    [
      `${MATRIX} general / 1 2 2 / 1 1 5 / 1 2 -7`,
      { sides: 2, weights: "none" },
      "L1-R1:1 L1-R2:1",
    ],
    [`${MATRIX} symmetric / 2 2 1 / 2 1 5`, { sides: 2 }, "L2-R1:5 L1-R2:5"],
    [`${MATRIX} symmetric / % 3 3 3 / 1 2 / 2 3 / 1 3`, { format: "edge-list" }, PLAIN],
    ["% bip unweighted / 1 2 / 2 3 / 1 3", { sides: 1 }, PLAIN],
    ["0 1 5 / 1 0 7 / 2 1 0", { format: "konect", sides: 2 }, "L0-R1:5 L1-R0:7 L2-R1:0"],
  ])("%s is read with %j", (text, options, edges) => {
    expect(read(text, options)).toEqual({ edges, warnings: "" });
  });
});

test.each([
  ["graph [ /  node [ id 0 ] / ]", /this is GML.*nx.read_gml/],
  [`Creator "x" / graph / [ / directed 0 / ]`, /this is GML/],
  [`<?xml version="1.0"?> / <graphml xmlns="x"> / </graphml>`, /this is GraphML.*nx.read_graphml/],
  [`*Vertices 2 / 1 "a" / 2 "b" / *Edges / 1 2`, /this is Pajek.*nx.read_pajek/],
  ["*Network x / *vertices 2 / *arcs / 1 2 1", /this is Pajek/],
  ["strict graph G { / a -- b; / }", /this is Graphviz DOT/],
  ["IheA@GUAo", /this is graph6.*nx.read_graph6/],
  [">>graph6<<C~ / Bw", /this is graph6/],
  [`{${"?".repeat(295)}`, /this is graph6/],
  [":Fa@x^", /sparse6/],
  ["[(0, 1), (1, 2)]", /a Python list/],
  ["% a cycle / 4 4 / 2 4 / 1 3 / 2 4 / 1 3", /this is a METIS graph/],
  ["4 2 / 3 /  / 1 4 / 3", /this is a METIS graph/],
  ["3 2 001 / 2 5 / 1 5 3 7 / 2 7", /this is a METIS graph/],
  ["3 3 010 / 9 2 3 / 8 1 3 / 7 1 2", /this is a METIS graph/],
  ["4 7 / 1 2 / 1 7 5 6 / 5 6 4 / 2 3 4", /this is an hMETIS hypergraph.*bid sheet/],
  ["2 5 / 1 2 3 / 3 4 5", /hMETIS/],
  ["3 4 1 / 5 1 2 / 7 2 3 / 9 3 4", /hMETIS/],
  ["2 3 10 / 1 2 / 2 3 / 5 / 7 / 9", /hMETIS/],
  ["0,5,9 / 5,0,7 / 9,7,0", /an adjacency matrix/],
  ["3 / 0 1 1 / 1 0 1 / 1 1 0", /an adjacency matrix/],
  [",a,b / a,0,1 / b,1,0", /an adjacency matrix/],
  ["a,b,c / 0,1,1 / 1,0,1 / 1,1,0", /an adjacency matrix/],
  [`"a" "b" "c" / "a" 0 1 1 / "b" 1 0 1 / "c" 1 1 0`, /an adjacency matrix/],
  ["1 0 0 1 / 0 1 0 1 / 0 0 1 1", /a matrix of zeros and ones/],
  ["0 1 2 / 1 2 / 2", /an adjacency list/],
  ["0: 1 2 / 1: 0 2 / 2: 0 1", /an adjacency list/],
  ["a b / ; # note / b c", /:2: expected "u v"/],
  ["[a b] / [b c]", /a bracket that is not paired/],
  ["0.5 1.25 / 2.5 3.75", /:1: "0.5" is a decimal/],
  ["1 2 friend / 2 3 foe", /"friend" is not a number; add --weights none/],
  ["% sym signed / 1 2 -1", /negative; add --weights none/],
  ["% sym dynamic / 1 2 3 100", /:2: expected \+1 or -1/],
])("%s is refused by name", (text, message) => {
  expect(() => read(text)).toThrow(message);
});

test("no edge of a headerless list is lost or changed in silence", () => {
  const readText = reader();
  const vertex = fc.integer({ min: 0, max: 6 });
  const edge = fc.tuple(vertex, vertex, fc.integer({ min: 1, max: 6 }));
  const graph = fc.uniqueArray(edge, {
    minLength: 1,
    maxLength: 7,
    selector: ([u, v]) => `${Math.min(u, v)} ${Math.max(u, v)}`,
  });
  forAll(
    fc.tuple(graph, fc.constantFrom(2, 3), fc.constantFrom(" ", ",", "\t")),
    ([edges, width, gap]) => {
      const text = edges.map((fields) => fields.slice(0, width).join(gap)).join("\n");
      const expected = edges.map(([u, v, w]) => ({ [`${u}-${v}`]: width === 3 ? w : 1 }));
      const weightsIn = ({ json }) => json.agents.map(({ weights }) => weights);
      const told = readText(text, { as: "graphic", format: "edge-list", header: "no" });
      expect(weightsIn(told)).toEqual(expected);
      let found;
      try {
        found = readText(text, "graphic");
      } catch (error) {
        expect(error.message).toContain("--format edge-list");
        return;
      }
      if (!found.warnings.includes("--header no")) expect(weightsIn(found)).toEqual(expected);
    },
    400,
  );
});

test.each(SAMPLES)("%s builds the agents that its JSON does", (_, text, as) => {
  const [{ json, instance }] = loadInstances(fileWith(text), buildInstance, () => {}, { as });
  const agentsOf = ({ agents, agentNames }) => [
    agentNames,
    agents.map((outcomes) => outcomes.map(({ p, weights }) => [p, weights.byElement])),
  ];
  expect(agentsOf(instance)).toEqual(agentsOf(buildInstance(structuredClone(json))));
});

test("in CATS, two bids exclude each other just if they share a good or a dummy", async () => {
  const bid = fc.tuple(fc.subarray(range(8), { minLength: 1, maxLength: 3 }), fc.nat(9));
  const auction = fc.tuple(fc.array(bid, { minLength: 1, maxLength: 7 }), fc.nat(5), fc.nat(4));
  const best = ([first, ...rest]) => {
    if (!first) return 0;
    const apart = rest.filter(([goods]) => !goods.some((good) => first[0].includes(good)));
    return Math.max(best(rest), first[1] + best(apart));
  };
  for (const [bids, goods, dummies] of fc.sample(auction, { seed: 1, numRuns: 120 })) {
    const rows = bids.map(([own, price], i) => `${i} ${price} ${own.join(" ")} #`);
    const text = [`goods ${goods}`, `bids ${bids.length}`, `dummy ${dummies}`, ...rows].join("\n");
    expect([text, (await cliJson("opt", fileWith(text))).opt.value]).toEqual([text, best(bids)]);
  }
});

test("the key of a parallel edge is not its weight", async () => {
  const file = fileWith(
    "Unnamed: 0,u,v,key,length\n0,10,11,0,5.5\n1,10,11,1,7\n2,12,13,0,2\n",
    "edges.csv",
  );
  expect((await cliJson("opt", file, "--as", "matching")).opt.exact).toBe("9");
});
