import { blockedMask } from "../evaluate/certificate-index.js";
import { ifItFits } from "../evaluate/exact.js";
import { tick, TooLarge } from "../math/deadline.js";
import { groupBy, takeUpTo } from "../math/lists.js";
import type { Certificate, Certifier } from "../systems/certifier.js";
import { independentSets, type ElementSet, type System } from "../systems/system.js";
import { involvedIn } from "./certifier-laws.js";
import { searchSize, type Law } from "./law.js";
import { Naming } from "./naming.js";
import { allCertificates, drawCertificates, neighbourhoods } from "./scope.js";

const MOST_ORACLE_CALLS = 300_000;
const MOST_STEPS_COMPLETE = 2_000_000;
const MOST_STEPS_SAMPLED = 5_000;

/** Every circuit, shortest first, or undefined where the system is too large to list them. */
export function allCircuits(system: System): ElementSet[] | undefined {
  const size = system.elements.length;
  const { items: sets, complete } = takeUpTo(
    independentSets(system),
    Math.floor(MOST_ORACLE_CALLS / (size + 1)),
  );
  if (!complete) return undefined;
  const independent = new Set(sets.map((set) => set.join()));
  const circuits: ElementSet[] = [];
  for (const set of sets) {
    tick();
    for (let element = (set.at(-1) ?? -1) + 1; element < size; element++) {
      const grown = [...set, element];
      if (independent.has(grown.join())) continue;
      if (set.every((_, i) => independent.has(grown.toSpliced(i, 1).join()))) circuits.push(grown);
    }
  }
  return circuits.sort((a, b) => a.length - b.length);
}

/** Looks for a certification that covers a given set, among given certificates. */
export class CertificationSearch {
  readonly #byElement: Map<number, Certificate[]>;
  readonly #blocked = new Map<Certificate, bigint[]>();

  constructor(
    private readonly certifier: Certifier,
    certificates: readonly Certificate[],
    private stepsLeft: number,
  ) {
    this.#byElement = groupBy(certificates, ({ element }) => element);
  }

  /** Tries every order and every choice of certificates. Throws `TooLarge` when out of steps. */
  covering(set: ElementSet): Certificate[] | undefined {
    const failed = new Set<string>();
    // For each element still to come, the mask of its certificates that nothing has blocked.
    const extend = (
      open: readonly { element: number; mask: bigint }[],
    ): Certificate[] | undefined => {
      if (open.length === 0) return [];
      if (open.some(({ mask }) => mask === 0n)) return undefined;
      const key = open.map(({ element, mask }) => `${element}:${mask.toString(32)}`).join();
      if (failed.has(key)) return undefined;
      for (const [i, { element, mask }] of open.entries()) {
        for (const [bit, certificate] of this.#byElement.get(element)!.entries()) {
          if (!((mask >> BigInt(bit)) & 1n)) continue;
          if (--this.stepsLeft < 0) throw new TooLarge();
          tick();
          const rest = extend(
            open.toSpliced(i, 1).map((other) => ({
              element: other.element,
              mask: other.mask & ~this.#blockedBy(certificate, other.element),
            })),
          );
          if (rest) return [certificate, ...rest];
        }
      }
      failed.add(key);
      return undefined;
    };
    const everything = (element: number): bigint =>
      (1n << BigInt(this.#byElement.get(element)?.length ?? 0)) - 1n;
    return extend(set.map((element) => ({ element, mask: everything(element) })));
  }

  #blockedBy(certificate: Certificate, element: number): bigint {
    if (!this.#blocked.has(certificate)) this.#blocked.set(certificate, []);
    return (this.#blocked.get(certificate)![element] ??= blockedMask(
      this.certifier,
      certificate,
      this.#byElement.get(element)!,
    ));
  }
}

/** Definition 1 (c). A dependent certification holds one of a circuit, so circuits are enough. */
export const independent: Law = {
  id: "certifier.independent",
  about: "system",
  check(instance, context) {
    const { system, certifier } = instance;
    const { evidence, chance } = context;
    const naming = new Naming(instance);
    const refutes = (search: CertificationSearch, circuit: ElementSet): boolean => {
      const found = search.covering(circuit);
      evidence.cases++;
      evidence.note("a circuit", true);
      if (!found) return false;
      const summary =
        found.length === 1
          ? `${naming.certificates(found)} is a certificate, but its element is a loop`
          : `none of ${naming.certificates(found)} blocks a later one, but ${naming.set(circuit)} is not independent`;
      evidence.refute(
        { summary, certification: found.map(naming.certificateJson) },
        involvedIn(found),
      );
      return true;
    };

    const all = allCertificates(certifier);
    const circuits = all && allCircuits(system);
    if (all && circuits) {
      const search = new CertificationSearch(certifier, all, MOST_STEPS_COMPLETE);
      evidence.note("a circuit", false);
      if (ifItFits(() => circuits.some((circuit) => refutes(search, circuit))) !== undefined) {
        if (circuits.length === 0) evidence.cases++;
        evidence.scope =
          circuits.length > 0 ? "every certification of every circuit" : "every set is independent";
        return;
      }
    }
    for (const { circuit, nearby } of neighbourhoods(system, chance, searchSize(context, 400))) {
      if (!circuit) {
        evidence.cases++;
        evidence.scope = "every set is independent";
        return;
      }
      const each = circuit.length > 20 ? 1 : 3;
      const certificates = drawCertificates(
        certifier,
        circuit,
        chance.below(2) ? nearby : circuit,
        each,
        chance,
      );
      if (
        ifItFits(() =>
          refutes(new CertificationSearch(certifier, certificates, MOST_STEPS_SAMPLED), circuit),
        )
      )
        return;
    }
  },
};
