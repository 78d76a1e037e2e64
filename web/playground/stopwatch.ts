/** Browsers round their clocks to 0.1 ms, so quick work is repeated until it has taken this. */
const SHORTEST_ROUND = 0.2;

/**
 * Returns the work's result, and its time in milliseconds. That is the best of some rounds, since
 * one may wait for the compiler or for another program. `discard` gets the other results.
 */
export function timed<T>(rounds: number, work: () => T, discard?: (spare: T) => void): [T, number] {
  let best = Infinity;
  let [start, runs] = [performance.now(), 0];

  for (let left = rounds; ;) {
    const result = work();
    const elapsed = performance.now() - start;
    runs++;
    if (elapsed >= SHORTEST_ROUND) {
      best = Math.min(best, elapsed / runs);
      if (--left === 0) return [result, best];
      [start, runs] = [performance.now(), 0];
    }
    discard?.(result);
  }
}
