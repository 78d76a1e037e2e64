/** Browsers round their clocks to 0.1 ms, so shorter work is repeated until it has taken this. */
const SHORTEST_TIMED = 0.3;

export class Stopwatch {
  /** The first run of a kind of work mostly waits for the compiler, so it is not counted. */
  readonly #warm = new Set<string>();

  /** Returns the work's result, and its time in milliseconds. `discard` gets the other results. */
  time<T>(kind: string, work: () => T, discard: (spare: T) => void = () => undefined): [T, number] {
    if (!this.#warm.has(kind)) discard(work());
    this.#warm.add(kind);

    const start = performance.now();
    for (let runs = 1; ; runs++) {
      const result = work();
      const elapsed = performance.now() - start;
      if (elapsed >= SHORTEST_TIMED) return [result, elapsed / runs];
      discard(result);
    }
  }
}
