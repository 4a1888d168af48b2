/** One way to serve an agent, and what it is worth. */
export interface Offer {
  readonly agent: number;
  readonly element: number;
  readonly worth: bigint;
}

export function totalWorth(offers: readonly Offer[]): bigint {
  return offers.reduce((sum, { worth }) => sum + worth, 0n);
}

export function topWorth(offers: readonly Offer[]): bigint {
  return offers.reduce((most, { worth }) => (worth > most ? worth : most), 0n);
}
