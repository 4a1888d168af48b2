// Made-up results, for what a page must show and a quick run would not produce.

export const MARKUP = `</script><img src=x onerror="window.ran=1"><script>window.ran=1</script>'"&amp;]]>`;

const exact = (top, bottom) => ({ value: top / bottom, exact: `${top}/${bottom}` });
const between = (low, high) => ({ value: (low + high) / 2, low, high });
const run = { version: 1, seed: "0", alpha: 1e-6, seconds: 1 };

export const history = [16, 64, 256, 1024, 4096, 16384].map((trials, i) => {
  const [value, noise] = [0.62 + (-0.4) ** i / 10, 1.2 / Math.sqrt(trials)];
  return { trials, low: value - noise, value, high: value + noise };
});

export function check(fields) {
  return {
    law: "certifier.domain",
    subject: "s",
    verdict: "proved",
    cases: 3,
    exercised: {},
    seconds: 0,
    ...fields,
  };
}

export function verifyResult(checks, verdict = "refuted") {
  return { ...run, command: "verify", verdict, checks };
}

/** A system of each kind of picture, all on the elements x, y and z. `t` ends every name. */
export function systems(t = "") {
  const [x, y, z, a, b, c] = ["x", "y", "z", "a", "b", "c"].map((name) => name + t);
  const edges = { [x]: [a, b], [y]: [b, c], [z]: [c, a], twin: [b, a], loop: [c, c] };
  const graphic = { type: "graphic", edges };
  const uniform = { type: "uniform", elements: [x, y, z], rank: 2 };
  const arcs = [
    [a, c],
    [b, c],
    [c, x],
    [c, y],
    [b, z],
    [z, b],
  ];
  return [
    graphic,
    {
      type: "matching-matroid",
      edges: [
        [x, y],
        [y, z],
        [a, b],
      ],
    },
    {
      type: "packing",
      edges: [
        [x, a],
        [y, a],
        [z, a],
      ],
      stars: 2,
      terminals: [x, y, z],
    },
    { type: "gammoid", arcs, sources: [a, b], terminals: [x, y, z] },
    { type: "hypergraph", edges: { [x]: [a, b], [y]: [b, c], [z]: [c] } },
    { type: "transversal", neighbors: { [x]: [a], [y]: [a, b], [z]: [] } },
    { type: "partition", parts: [[x, y], [z]] },
    { type: "sparse", columns: { [x]: { [a]: 1 }, [y]: { [a]: "-1/2", [b]: 3 }, [z]: { [b]: 1 } } },
    { type: "explicit", maximal: [[x, y], [z]], loops: [a] },
    {
      type: "laminar",
      sets: [
        { elements: [x, y, z], capacity: 2 },
        { elements: [x, y], capacity: 1 },
      ],
    },
    uniform,
    { type: "framed", matroid: graphic, frame: [x, y] },
    { type: "matchoid", matroids: [graphic, uniform] },
    { type: `mine${t}`, anything: [a] },
  ];
}

export function witnesses(t = "") {
  const [x, y, z] = ["x", "y", "z"].map((name) => name + t);
  const [first, second] = [x, y].map((element) => ({ set: [x, y], element }));
  const last = { set: [z], element: z };
  const all = {
    independent: { certification: [first, second, last] },
    directed: { blocked: last, blockers: [first, second] },
    sameElement: { certificates: [first, { set: [x], element: x }] },
    blocking: { blocked: last, blockers: [{ sets: [[x], [x, y]], element: x, p: "1/2" }] },
    crowd: { blocked: last, blockers: Array(7).fill(first) },
    domain: { certificate: first },
    closed: { set: [x, y], subset: [x] },
    exchange: { smaller: [z], larger: [x, y] },
    feasible: { arrivals: [{ agent: `agent${t}`, weights: { [x]: 1 }, element: x }] },
  };
  return Object.fromEntries(
    Object.entries(all).map(([name, rest]) => [name, { summary: `why${t}`, ...rest }]),
  );
}

export function refutation(system, witness, t = "") {
  const agents = [{ name: `agent${t}`, count: 2, outcomes: [{ p: 1, weights: { [`x${t}`]: 1 } }] }];
  const counterexample = { ...run, law: "certifier.domain", witness, instance: { system, agents } };
  return check({ subject: system.type, verdict: "refuted", counterexample, saved: `saved${t}` });
}

/** One result of each command, with `t` at the end of every free text. */
export function results(t = "") {
  const [all, found] = [systems(t), Object.values(witnesses(t))];
  const { instance, witness } = refutation(all[0], found[0], t).counterexample;
  const [ratio, bound] = [between(0.61, 0.63), exact(1, 2)];
  const [subject, note, seed] = [`subject${t}`, `note${t}`, `seed${t}`];
  const common = { ...run, seed, verdict: "supported", k: 2, agents: 3, note };
  const measure = { measures: "ratio", measured: ratio, claimed: bound, history };
  const cell = {
    ...common,
    ratio,
    bound,
    instance,
    evaluations: 90,
    rounds: 1,
    method: "exact",
    saved: subject,
  };
  const steps = [30, 60].map((evaluations) => ({ evaluations, ratio: 0.6 + 1 / evaluations }));
  const claim = {
    id: subject,
    statement: note,
    scope: note,
    cases: 1,
    verdict: "refuted",
    seconds: 0,
  };
  const sides = { bestOnline: ratio, onlineBound: exact(2, 1), opt: exact(3, 2), ratio };
  const who = { model: "iid", algorithm: `algorithm${t}` };
  return {
    verify: verifyResult([
      ...all.map((system, i) => refutation(system, found[i % found.length], t)),
      check({ law: `law${t}`, subject, verdict: "inconclusive", note }),
      check({ law: "template.ratio", model: "iid", subject, verdict: "supported", ...measure }),
    ]),
    ratio: {
      ...common,
      ...who,
      command: "ratio",
      subject,
      method: "simulate",
      trials: 16384,
      alg: ratio,
      opt: exact(1, 1),
      ratio,
      bound,
      history,
    },
    hunt: {
      ...cell,
      ...who,
      command: "hunt",
      family: subject,
      conjecture: note,
      simplest: cell,
      table: [
        { ...cell, history: steps },
        { ...cell, k: 3 },
      ],
    },
    paper: {
      ...common,
      command: "paper",
      claims: [
        { ...claim, witness, instance },
        { ...claim, erratum: true, witness },
      ],
      table1: [
        { model: "iid", k: 2, bound, lowest: ratio, agents: 3, finiteBound: bound, instances: 1 },
      ],
      theorem1: [2, 4].map((m) => ({ m, k: 2 * m - 1, items: 6, ...sides })),
    },
    opt: {
      ...run,
      command: "opt",
      subject,
      k: 2,
      agents: 3,
      opt: bound,
      lp: bound,
      assignment: [{ agent: subject, element: note, weight: bound }],
    },
    synth: {
      ...common,
      command: "synth",
      verdict: "inconclusive",
      results: [
        {
          system: subject,
          k: 2,
          lowerBound: 1,
          lowerBoundBy: "sat",
          least: false,
          proved: true,
          certifier: note,
          elements: 3,
          rank: 2,
          seconds: 0,
        },
      ],
    },
    mutants: {
      ...common,
      command: "mutants",
      cases: 1,
      mutants: [
        {
          family: subject,
          seconds: 0,
          name: subject,
          mistake: note,
          killed: true,
          law: note,
          cases: 1,
        },
      ],
    },
  };
}
