/** Browsers round their clocks to 0.1 ms, so shorter work is repeated until it has taken this. */
const SHORTEST_TIMED = 0.3;

/** Returns the work's result, and its time in milliseconds. `discard` gets each repeat's result. */
export function timed<T>(work: () => T, discard?: (spare: T) => void): [T, number] {
  const start = performance.now();
  for (let runs = 1; ; runs++) {
    const result = work();
    const elapsed = performance.now() - start;
    if (elapsed >= SHORTEST_TIMED) return [result, elapsed / runs];
    discard?.(result);
  }
}
