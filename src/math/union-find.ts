/** Disjoint sets of numbers. It stores only the numbers that were joined. */
export class UnionFind {
  readonly #parent = new Map<number, number>();

  find(item: number): number {
    let root = item;
    while (this.#parent.has(root)) root = this.#parent.get(root)!;
    for (let at = item; at !== root;) {
      const next = this.#parent.get(at)!;
      this.#parent.set(at, root);
      at = next;
    }
    return root;
  }

  /** Joins two sets under the representative of `a`, and says whether they were apart. */
  join(a: number, b: number): boolean {
    const first = this.find(a);
    const second = this.find(b);
    if (first !== second) this.#parent.set(second, first);
    return first !== second;
  }
}
