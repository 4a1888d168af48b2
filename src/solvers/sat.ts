import type { Cadical } from "cadical-wasm";
import { checkDeadline, secondsLeft, tick } from "../run/deadline.js";

/** A formula in conjunctive normal form that can grow between solves. A literal is ± a variable. */
export class Sat {
  #variables = 0;

  constructor(private readonly solver: Cadical) {
    solver.setTerminate(() => secondsLeft() === 0);
  }

  variable(): number {
    return ++this.#variables;
  }

  add(clause: readonly number[]): void {
    tick();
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
    if (status !== "unknown") return status === "satisfiable";
    checkDeadline();
    return undefined;
  }

  /** Each variable's value, after a satisfiable solve. */
  model(): boolean[] {
    return this.solver.model();
  }

  dispose(): void {
    this.solver.dispose();
  }
}

/** Loads CaDiCaL, and gives the way to make empty formulas. */
export async function loadSat(): Promise<(seed: number) => Sat> {
  const { Cadical, loadCadical } = await import("cadical-wasm");
  const module = await loadCadical();
  return (seed) => new Sat(new Cadical(module, { quiet: true, seed }));
}
