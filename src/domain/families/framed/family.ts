import { greedy, type ElementSet } from "../../core/system.js";
import { Field } from "../../../input/field.js";
import { ascending, range } from "../../../math/lists.js";
import { readerOf, typed, type Family } from "../family.js";
import { graphicFamily } from "../graphic/family.js";
import { sparseFamily } from "../sparse/family.js";
import { transversalFamily } from "../transversal/family.js";
import { uniformFamily } from "../uniform/family.js";
import { framedDiagram } from "./diagram.js";
import { readFramed } from "./read.js";

export const framedFamily: Family = {
  name: "framed",
  read: readFramed,
  diagram: framedDiagram,
  generate(fc, size) {
    const matroids = [graphicFamily, uniformFamily, transversalFamily, sparseFamily].map((family) =>
      typed(family, fc, size).map((matroid) => ({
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
