import { quote } from "../../../input/errors.js";
import { Field } from "../../../input/field.js";
import { ascending, positions, range } from "../../../math/lists.js";
import { exchangesOf, greedy, type ElementSet } from "../../core/system.js";
import { hardGraph } from "../../generators/hard-systems.js";
import type { Diagram, DiagramReader } from "../diagram.js";
import {
  readerOf,
  readMatroid,
  readSubset,
  systemArbitraryOf,
  type Family,
  type Member,
  type SystemReader,
} from "../family.js";
import { graphicFamily } from "../graphic/family.js";
import { sparseFamily } from "../sparse/family.js";
import { supportCertifier, type FramedMatroid } from "../sparse/system.js";
import { transversalFamily } from "../transversal/family.js";
import { uniformFamily } from "../uniform/family.js";

export const framedFamily: Family = {
  name: "framed",
  keywords: ["matroid", "frame", "elements"],
  read: readFramed,
  diagram: framedDiagram,
  generateHard(chance, elements) {
    const matroid = { type: "graphic", edges: hardGraph(chance, elements) };
    const { system } = readerOf([graphicFamily])(new Field(matroid));
    return {
      matroid,
      frame: greedy(system, system.elements.keys()).map((e) => system.elements[e]!),
    };
  },
  generate(fc, size) {
    const matroids = [graphicFamily, uniformFamily, transversalFamily, sparseFamily].map((family) =>
      systemArbitraryOf(family, fc, size).map((matroid) => ({
        matroid,
        system: readerOf([family])(new Field(matroid)).system,
      })),
    );
    return fc
      .tuple(fc.oneof(...matroids), fc.nat(5), fc.nat(2))
      .map(([{ matroid, system }, turn, dropped]) => {
        const count = system.elements.length;
        const order = range(count).map((i) => (i + turn) % count);
        const named = (set: ElementSet): string[] =>
          ascending(set).map((element) => system.elements[element]!);
        return {
          matroid,
          frame: named(greedy(system, order)),
          elements: named(order.slice(Math.min(dropped, count - 1))),
        };
      });
  },
};

function readFramed(field: Field, readSystem: SystemReader): Member {
  const { matroid, frame, elements } = field.fields("type", "matroid", "frame", "elements");
  const whole = readMatroid(matroid, readSystem).system;
  const basis = readSubset(frame, whole.elements, "an element of the matroid");
  if (!whole.isIndependent(basis)) frame.fail("the frame is not independent");
  const kept = elements.isPresent
    ? readSubset(elements, whole.elements, "an element of the matroid")
    : range(whole.elements.length);
  const exchanges = exchangesOf(whole);
  const spanning = exchanges(basis);
  const inFrame = new Set(basis);
  const place = positions(kept);
  const toWhole = (set: ElementSet): number[] => set.map((element) => kept[element]!);
  const system: FramedMatroid = {
    elements: kept.map((element) => whole.elements[element]!),
    supports: kept.map((element) => {
      const support = inFrame.has(element) ? [element] : spanning(element);
      return ascending(
        support ?? frame.fail(`the frame does not span ${quote(whole.elements[element]!)}`),
      );
    }),
    isMatroid: true,
    isIndependent: (set) => whole.isIndependent(toWhole(set)),
    exchanges(set) {
      const replaceable = exchanges(toWhole(set));
      return (element) => replaceable(kept[element]!)?.map((member) => place.get(member)!);
    },
  };
  return { system, certifier: supportCertifier(system, "framed") };
}

function framedDiagram(system: Field, diagramOf: DiagramReader): Diagram | undefined {
  const whole = diagramOf(system.get("matroid"));
  const frame = system.get("frame").names().join(", ");
  return whole && { ...whole, caption: `${whole.caption} The frame is {${frame}}.` };
}
