import { largest, product } from "../../../math/lists.js";

// The definitions are those of Soto, Turkieltaub and Verdugo, the paper's [50]. They fix one witness
// for each independent set. Here every witness is tried, so no choice of them has a larger μ.

/** A path or a copy, as its vertices. */
type Vertices = readonly string[];

interface GammoidGraph {
  readonly arcs: readonly (readonly [string, string])[];
  readonly sources: readonly string[];
  readonly terminals: readonly string[];
}

/** A packing with ℋ = {K₂}, whose copies are the edges. */
interface PackingGraph {
  readonly edges: readonly (readonly [string, string])[];
  readonly terminals: readonly string[];
}

/** The most paths of a witness that one path to a terminal outside its set meets. */
export function gammoidExchangeability({ arcs, sources, terminals }: GammoidGraph): number {
  const extensions = (path: Vertices): Vertices[] => {
    const onward = arcs.filter(([from, to]) => from === path.at(-1) && !path.includes(to));
    return [path, ...onward.flatMap(([, to]) => extensions([...path, to]))];
  };
  const paths = sources.flatMap((source) => extensions([source]));
  const pathsTo = (terminal: string): Vertices[] =>
    paths.filter((path) => path.at(-1) === terminal);
  const counts = [...collisions(terminals, pathsTo)].map(({ crossed }) => crossed.length);
  return largest(counts, 0);
}

/** The most terminals in the copies of a witness that one copy covering a missed terminal meets. */
export function packingExchangeability({ edges, terminals }: PackingGraph): number {
  const edgesAt = (terminal: string): Vertices[] => edges.filter((edge) => edge.includes(terminal));
  const counts = [...collisions(terminals, edgesAt)]
    .filter(({ outsider, crossed }) => !crossed.flat().includes(outsider))
    .map(({ crossed }) => crossed.flat().filter((vertex) => terminals.includes(vertex)).length);
  return largest(counts, 0);
}

/** For each witness and each piece of a terminal outside its set, the witness's pieces that it meets. */
function* collisions(
  terminals: readonly string[],
  piecesOf: (terminal: string) => Vertices[],
): Generator<{ outsider: string; crossed: Vertices[] }> {
  const choices = terminals.map((terminal) => [undefined, ...piecesOf(terminal)]);
  for (const chosen of product(choices)) {
    const witness = [...new Set(chosen)].filter((piece) => piece !== undefined);
    if (!areDisjoint(witness)) continue;
    for (const outsider of terminals.filter((_, i) => chosen[i] === undefined)) {
      for (const piece of piecesOf(outsider))
        yield { outsider, crossed: witness.filter((other) => !areDisjoint([piece, other])) };
    }
  }
}

function areDisjoint(pieces: readonly Vertices[]): boolean {
  const vertices = pieces.flat();
  return new Set(vertices).size === vertices.length;
}
