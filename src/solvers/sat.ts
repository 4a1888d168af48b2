import type { Cadical } from "cadical-wasm";
import { Stopped } from "../run/stop.js";

/** A solver that the engine stopped is kept from the garbage collector, since freeing it could crash. */
const undisposed = new Set<Cadical>();

export type MakeSat = (seed: number, secondsLeft: () => number) => Sat;

/** A formula in conjunctive normal form that can grow between solves. A literal is ± a variable. */
export class Sat {
  #variables = 0;
  #isOutOfTime = false;

  constructor(
    private readonly solver: Cadical,
    secondsLeft: () => number,
  ) {
    undisposed.add(solver);
    solver.setTerminate(() => (this.#isOutOfTime = secondsLeft() === 0));
  }

  variable(): number {
    return ++this.#variables;
  }

  add(clause: readonly number[]): void {
    this.solver.addClause(clause);
  }

  /** One clause for each k + 1 of the literals, which suits short lists only. */
  atMost(k: number, literals: readonly number[], chosen: readonly number[] = []): void {
    if (chosen.length > k) return this.add(chosen);
    for (let i = 0; i < literals.length - k + chosen.length; i++)
      this.atMost(k, literals.slice(i + 1), [...chosen, -literals[i]!]);
  }

  /** Whether it is satisfiable, or undefined where that many conflicts did not tell. */
  solve(conflicts: number): boolean | undefined {
    this.solver.ensureVars(this.#variables);
    const status = this.solver.solve({ conflicts });
    if (this.#isOutOfTime) throw new Stopped({ reason: "time" });
    return status === "unknown" ? undefined : status === "satisfiable";
  }

  /** Each variable's value, after a satisfiable solve. */
  model(): boolean[] {
    return this.solver.model();
  }

  dispose(): void {
    this.solver.dispose();
    undisposed.delete(this.solver);
  }
}

/** Loads CaDiCaL, and gives the way to make empty formulas. They share no memory with those of another load. */
export async function loadSat(): Promise<MakeSat> {
  const { Cadical, createModule } = await import("cadical-wasm");
  const module = await createModule();
  return (seed, secondsLeft) => new Sat(new Cadical(module, { quiet: true, seed }), secondsLeft);
}
