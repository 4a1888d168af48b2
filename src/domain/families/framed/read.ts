import { exchangesOf, type ElementSet } from "../../core/system.js";
import { quote } from "../../../input/errors.js";
import type { Field } from "../../../input/field.js";
import { ascending, positions, range } from "../../../math/lists.js";
import { readMatroid, readSubset, type Member, type SystemReader } from "../family.js";
import { supportCertifier, type FramedMatroid } from "../sparse/system.js";

export function readFramed(field: Field, readSystem: SystemReader): Member {
  const { matroid, frame, elements } = field.fields("type", "matroid", "frame", "elements");
  const whole = readMatroid(matroid, readSystem).system;
  const basis = readSubset(frame, whole.elements, "an element of the matroid");
  if (!whole.isIndependent(basis)) frame.fail("the frame is not independent");
  const kept = elements.isPresent
    ? readSubset(elements, whole.elements, "an element of the matroid")
    : range(whole.elements.length);
  const exchanges = exchangesOf(whole);
  const [spanning, inFrame, place] = [exchanges(basis), new Set(basis), positions(kept)];
  const outward = (set: ElementSet): number[] => set.map((element) => kept[element]!);
  const system: FramedMatroid = {
    elements: kept.map((element) => whole.elements[element]!),
    supports: kept.map((element) => {
      const support = inFrame.has(element) ? [element] : spanning(element);
      return ascending(
        support ?? frame.fail(`the frame does not span ${quote(whole.elements[element]!)}`),
      );
    }),
    isMatroid: true,
    isIndependent: (set) => whole.isIndependent(outward(set)),
    exchanges(set) {
      const replaceable = exchanges(outward(set));
      return (element) => replaceable(kept[element]!)?.map((member) => place.get(member)!);
    },
  };
  return { system, certifier: supportCertifier(system, "framed") };
}
