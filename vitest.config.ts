import { defineConfig } from "vitest/config";

// c8 measures truly only what Node itself loads, so the tests import the built code, kept external.
const shared = {
  pool: "threads",
  isolate: false,
  testTimeout: 180_000,
  server: { deps: { external: [/\/dist\//] } },
} as const;

// Counting coverage makes these long searches up to three times as slow, so they run without it.
const LONG = ["verdicts", "reference", "laws", "families"].map(
  (name) => `properties/${name}.test.ts`,
);

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...shared, name: "properties", include: ["properties/*.test.ts"], exclude: LONG } },
      {
        test: {
          ...shared,
          name: "long",
          include: LONG,
          pool: "forks",
          env: { NODE_V8_COVERAGE: "" },
        },
      },
      { test: { ...shared, name: "browser", include: ["integration/browser/*.test.ts"] } },
      {
        test: {
          ...shared,
          name: "package",
          include: ["integration/package/*.test.ts"],
          hookTimeout: 180_000,
        },
      },
      { test: { ...shared, name: "real", include: ["integration/real/*.test.ts"] } },
    ],
  },
});
