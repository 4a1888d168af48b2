import { defineConfig } from "vitest/config";

// c8 measures truly only what Node itself loads, so the tests import the built code, kept external.
const shared = {
  pool: "threads",
  isolate: false,
  testTimeout: 180_000,
  server: { deps: { external: [/\/dist\//] } },
} as const;

export default defineConfig({
  test: {
    maxWorkers: 2,
    projects: [
      { test: { ...shared, name: "properties", include: ["properties/*.test.ts"] } },
      { test: { ...shared, name: "browser", include: ["properties/browser/*.test.ts"] } },
      {
        test: {
          ...shared,
          name: "package",
          include: ["properties/package/*.test.ts"],
          hookTimeout: 180_000,
        },
      },
      { test: { ...shared, name: "real", include: ["properties/real/*.test.ts"] } },
    ],
  },
});
