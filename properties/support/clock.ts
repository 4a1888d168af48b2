import { onTestFinished } from "vitest";

/** A budget in seconds whose real timers never fire in a test. */
export const LONG = 1e6;

/** Stops the clock. It then moves only when it is told to, and by `tick` seconds at each reading. */
export function manualClock(tick = () => 0) {
  const start = performance.now();
  let passed = 0;
  // A spy would remember each of millions of calls.
  const real = Object.getOwnPropertyDescriptor(performance, "now");
  performance.now = () => start + (passed += tick()) * 1000;
  const restore = () => {
    if (real) Object.defineProperty(performance, "now", real);
    else delete performance.now;
  };
  onTestFinished(restore);
  return {
    pass: (seconds) => (passed += seconds),
    setTo: (seconds) => (passed = seconds),
    read: () => passed,
    restore,
  };
}
