export const DEFAULTS = {
  seed: "0",
  algorithm: "template",
  alpha: 1e-6,
  out: "reports",
  cases: 200,
  paperCases: 100,
  width: 0.02,
  huntRounds: 40,
} as const;
