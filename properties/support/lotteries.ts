import { expect } from "vitest";
import { certificateKey } from "../../dist/domain/core/certifier.js";

/** The same certificates, with chances that differ by rounding at most. */
export function expectSameLottery(quick = [], exact = []) {
  expect(quick.map(({ certificate, p }) => [certificateKey(certificate), p.toNumber()])).toEqual(
    exact.map(({ certificate, p }) => [
      certificateKey(certificate),
      expect.closeTo(p.toNumber(), 9),
    ]),
  );
}
