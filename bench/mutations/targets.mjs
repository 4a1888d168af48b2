export const KINDS = ["oracle", "certifier", "sampler", "template"];

/**
 * What is mutated: a file of the build, its kind, and the families that `verify` runs on. A row that
 * names top-level functions takes them from the row of their file.
 */
const TARGETS = [
  ["core/system.js", "oracle", ["explicit", "graphic"]],
  ["families/hypergraph/system.js", "oracle", ["hypergraph"]],
  ["families/partition/system.js", "oracle", ["partition"]],
  ["families/graphic/system.js", "oracle", ["graphic"]],
  ["families/graphic/forest.js", "oracle", ["graphic"]],
  ["families/graphic/system.js", "certifier", ["graphic"], ["heads"]],
  ["families/transversal/system.js", "oracle", ["transversal"]],
  ["families/uniform/system.js", "oracle", ["uniform"]],
  ["families/laminar/system.js", "oracle", ["laminar"]],
  ["families/sparse/system.js", "oracle", ["sparse"]],
  ["families/gammoid/system.js", "oracle", ["gammoid"]],
  ["families/gammoid/system.js", "certifier", ["gammoid"], ["longestPathBound"]],
  ["families/packing/system.js", "oracle", ["packing"]],
  ["families/packing/star-packing.js", "oracle", ["packing"]],
  ["families/packing/matching-packing.js", "oracle", ["packing"]],
  ["families/explicit/system.js", "oracle", ["explicit"]],
  ["families/matchoid/system.js", "oracle", ["matchoid"]],
  ["families/matchoid/system.js", "certifier", ["matchoid"], ["bundleOf", "MOST_LISTED"]],
  ["core/certifier.js", "certifier", ["graphic", "transversal"]],
  ["core/certifier.js", "certifier", ["explicit"], ["canonicalCertifier"]],
  ["core/best-assignment.js", "sampler", ["graphic", "explicit"]],
  ["core/best-assignment.js", "sampler", ["hypergraph"], ["stillFits"]],
  ["core/optimum-sampler.js", "sampler", ["graphic", "explicit"]],
  ["core/warm-matroid.js", "sampler", ["graphic"]],
  ["families/hypergraph/relaxation.js", "sampler", ["hypergraph"]],
  ["families/hypergraph/sampler.js", "sampler", ["hypergraph"]],
  ["families/hypergraph/warm-auction.js", "sampler", ["hypergraph"]],
  ["families/hypergraph/auction-program.js", "sampler", ["hypergraph"]],
  ["families/matchoid/sampler.js", "sampler", ["matchoid"]],
  ["families/matchoid/program.js", "sampler", ["matchoid"]],
  ["core/profile.js", "sampler", ["graphic", "hypergraph"]],
  ["core/sampler.js", "sampler", ["hypergraph"]],
  ["algorithms/template/certification.js", "template", ["hypergraph", "explicit"]],
  ...["iid", "prophet-secretary", "secretary"].map((model) => [
    `algorithms/template/${model}.js`,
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
