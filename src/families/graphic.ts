import { byElement, multigraph } from "../generators/pieces.js";
import { graphicCertifier, graphicMatroid } from "../systems/graphic.js";
import { readIncidence, type Family } from "./family.js";

export const graphicFamily: Family = {
  name: "graphic",
  read(field) {
    const { elements, names, lists } = readIncidence(field.fields("type", "edges").edges, (edge) =>
      edge.pair(),
    );
    const system = graphicMatroid(
      elements,
      names,
      lists.map(([u, v]) => [u!, v!]),
    );
    return { system, certifier: graphicCertifier(system) };
  },
  generate: (fc) => multigraph(fc).map((edges) => ({ edges: byElement(edges) })),
};
