import type { AlgorithmDefinition } from "../../../domain/algorithms/algorithm.js";
import { parseJson, withLocation } from "../../../formats/json.js";
import { readSource } from "../../../formats/text.js";
import { policyAlgorithm } from "./policy.js";

/** What `guarantee --save` wrote, as an algorithm for any command. */
export function loadPolicy(path: string): AlgorithmDefinition {
  const source = readSource(path, () => undefined);
  const json = parseJson(source);
  return withLocation(source, () => policyAlgorithm(path, json));
}
