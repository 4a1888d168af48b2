export const KINDS = ["oracle", "certifier", "sampler", "template"];

/**
 * What is mutated: a file of the build, its kind, and the families that `verify` runs on. A row that
 * names top-level functions takes them from the row of their file.
 */
const TARGETS = [
  ["domain/core/system.js", "oracle", ["explicit", "graphic"]],
  ["domain/families/hypergraph/system.js", "oracle", ["hypergraph"]],
  ["domain/families/partition/system.js", "oracle", ["partition"]],
  ["domain/families/graphic/system.js", "oracle", ["graphic"]],
  ["domain/families/graphic/forest.js", "oracle", ["graphic"]],
  ["domain/families/graphic/system.js", "certifier", ["graphic"], ["heads"]],
  ["domain/families/transversal/system.js", "oracle", ["transversal"]],
  ["domain/families/uniform/system.js", "oracle", ["uniform"]],
  ["domain/families/laminar/system.js", "oracle", ["laminar"]],
  ["domain/families/sparse/system.js", "oracle", ["sparse"]],
  ["domain/families/gammoid/system.js", "oracle", ["gammoid"]],
  ["domain/families/gammoid/system.js", "certifier", ["gammoid"], ["longestPathBound"]],
  ["domain/families/packing/system.js", "oracle", ["packing"]],
  ["domain/families/packing/star-packing.js", "oracle", ["packing"]],
  ["domain/families/packing/matching-packing.js", "oracle", ["packing"]],
  ["domain/families/explicit/system.js", "oracle", ["explicit"]],
  ["domain/families/matchoid/system.js", "oracle", ["matchoid"]],
  ["domain/families/matchoid/system.js", "certifier", ["matchoid"], ["bundleOf", "MOST_LISTED"]],
  ["domain/core/certifier.js", "certifier", ["graphic", "transversal"]],
  ["domain/core/certifier.js", "certifier", ["explicit"], ["canonicalCertifier"]],
  ["domain/core/best-assignment.js", "sampler", ["graphic", "explicit"]],
  ["domain/core/best-assignment.js", "sampler", ["hypergraph"], ["stillFits"]],
  ["domain/core/optimum-sampler.js", "sampler", ["graphic", "explicit"]],
  ["domain/core/warm-matroid.js", "sampler", ["graphic"]],
  ["domain/families/hypergraph/relaxation.js", "sampler", ["hypergraph"]],
  ["domain/families/hypergraph/sampler.js", "sampler", ["hypergraph"]],
  ["domain/families/hypergraph/warm-auction.js", "sampler", ["hypergraph"]],
  ["domain/families/hypergraph/auction-program.js", "sampler", ["hypergraph"]],
  ["domain/families/matchoid/sampler.js", "sampler", ["matchoid"]],
  ["domain/families/matchoid/program.js", "sampler", ["matchoid"]],
  ["domain/core/profile.js", "sampler", ["graphic", "hypergraph"]],
  ["domain/core/sampler.js", "sampler", ["hypergraph"]],
  ["domain/algorithms/template/certification.js", "template", ["hypergraph", "explicit"]],
  ...["iid", "prophet-secretary", "secretary"].map((model) => [
    `domain/algorithms/template/${model}.js`,
    "template",
    ["hypergraph"],
  ]),
].map(([file, kind, families, names]) => ({ file, kind, families, names }));

/** These hold a template's bounds and its evaluator, which are the checker's and not the algorithm's. */
export const NOT_MUTATED = /Template$/;

export const FILES = [...new Set(TARGETS.map(({ file }) => file))];

/** The kind and the families of the top-level declaration `name` in `file`. */
export function targetOf(file, name) {
  const rows = TARGETS.filter((row) => row.file === file);
  const { kind, families } = rows.find(({ names }) => names?.includes(name)) ?? rows[0];
  // A family's oracle and its certifier share a file.
  return { kind: name.endsWith("Certifier") ? "certifier" : kind, families };
}
