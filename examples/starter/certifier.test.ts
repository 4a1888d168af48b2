import { fileURLToPath } from "node:url";
import { testLaws } from "prophet-check/vitest";

// One test for each law. Failures are saved under reports/counterexamples, and run first next time.
await testLaws({ plugin: fileURLToPath(new URL("certifier.ts", import.meta.url)) });
