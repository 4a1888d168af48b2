const WITNESSES = [2n, 3n, 5n, 7n, 11n, 13n, 17n, 19n, 23n, 29n, 31n, 37n];

/** The Miller–Rabin test. With these witnesses it never errs below 2^64. */
export function isPrime(n: bigint): boolean {
  if (n <= 37n) return WITNESSES.includes(n);
  let odd = n - 1n;
  while (odd % 2n === 0n) odd /= 2n;
  return WITNESSES.every((witness) => {
    let value = powerModulo(witness, odd, n);
    if (value === 1n) return true;
    for (let exponent = odd; exponent < n - 1n; exponent *= 2n, value = (value * value) % n) {
      if (value === n - 1n) return true;
    }
    return false;
  });
}

export function powerModulo(base: bigint, exponent: bigint, modulus: bigint): bigint {
  if (exponent === 0n) return 1n;
  const half = powerModulo((base * base) % modulus, exponent / 2n, modulus);
  return exponent % 2n === 0n ? half : (half * base) % modulus;
}
