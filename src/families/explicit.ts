import { listOf, someLetters } from "../generators/pieces.js";
import { quote } from "../input/errors.js";
import { largest } from "../math/lists.js";
import { canonicalCertifier } from "../systems/certifier.js";
import { explicitSystem } from "../systems/explicit.js";
import { numbering, type Family } from "./family.js";

export const explicitFamily: Family = {
  name: "explicit",
  read(field) {
    const { maximal, loops } = field.fields("type", "maximal", "loops");
    const sets = maximal.list().map((set) => set.names());
    const used = new Set(sets.flat());
    const unused = loops.isPresent ? loops.names() : [];
    const clash = unused.find((name) => used.has(name));
    if (clash !== undefined) loops.fail(`${quote(clash)} is in a listed set, so it is not a loop`);
    const elements = numbering([...used, ...unused], maximal);
    const system = explicitSystem(
      elements.names,
      sets.map((set) => set.map((name) => elements.of(name))),
    );
    return {
      system,
      certifier: canonicalCertifier(
        system,
        largest(
          sets.map(({ length }) => length),
          0,
        ),
      ),
    };
  },
  generate: (fc) => listOf(fc, someLetters(fc, 6, 1, 4), 1, 4).map((maximal) => ({ maximal })),
};
