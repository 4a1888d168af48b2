/** A binary heap that gives out the least item first. */
export class Heap<T> {
  readonly #items: T[] = [];

  constructor(private readonly isLess: (a: T, b: T) => boolean) {}

  push(item: T): void {
    const items = this.#items;
    let at = items.length;
    for (; at > 0 && this.isLess(item, items[(at - 1) >> 1]!); at = (at - 1) >> 1) {
      items[at] = items[(at - 1) >> 1]!;
    }
    items[at] = item;
  }

  pop(): T | undefined {
    const items = this.#items;
    const least = items[0];
    const last = items.pop();
    if (items.length === 0) return least;
    let at = 0;
    for (let child = 1; child < items.length; child = 2 * at + 1) {
      if (child + 1 < items.length && this.isLess(items[child + 1]!, items[child]!)) child++;
      if (!this.isLess(items[child]!, last!)) break;
      items[at] = items[child]!;
      at = child;
    }
    items[at] = last!;
    return least;
  }
}
