const WARM_UP = 20;

/**
 * The generator Tyche-i of Neves and Araujo, with the streams of the package seedrandom. Each trial
 * starts a stream, and that package takes longer to start one than a simple rule takes to run.
 */
export class Tyche {
  #a = 0;
  #b = 0;
  #c = 0x9e3779b9 | 0;
  #d = 0x517cc1b7;

  constructor(seed: string) {
    for (let i = 0; i < seed.length; i++) {
      this.#b ^= seed.charCodeAt(i);
      this.#next();
    }
    for (let i = 0; i < WARM_UP; i++) this.#next();
  }

  /** Uniform in [0, 1), with 53 bits. */
  double(): number {
    return ((this.#next() >>> 11) + (this.#next() >>> 0) / 2 ** 32) / 2 ** 21;
  }

  #next(): number {
    const b = ((this.#b << 25) | (this.#b >>> 7)) ^ this.#c;
    const c = (this.#c - this.#d) | 0;
    const d = ((this.#d << 24) | (this.#d >>> 8)) ^ this.#a;
    const a = (this.#a - b) | 0;
    this.#b = ((b << 20) | (b >>> 12)) ^ c;
    this.#c = (c - d) | 0;
    this.#d = (d << 16) ^ (this.#c >>> 16) ^ a;
    return (this.#a = (a - this.#b) | 0);
  }
}
