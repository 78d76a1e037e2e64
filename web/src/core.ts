// One instance of the WebAssembly module: its memory, and the protocol of binding/binding.h.
import { QuickvisError, refuse } from "./error.js";
import type { ErrorCode } from "./error.js";
import type { Point } from "./shapes.js";

/** Called now and then during a long build. Returning false cancels it. */
export type Progress = (stage: string, done: number) => unknown;

/** @internal An address in the module's memory. */
export type Address = number;

/** @internal In the order of qv_status. */
export const STATUSES = [
  "ok",
  "outside",
  "unreachable",
  "bad argument",
  "bad map",
  "too large",
  "no memory",
  "cancelled",
  "missed",
] as const;

/** @internal */
export type Status = (typeof STATUSES)[number];

type Native = (...values: number[]) => number;

/** @internal */
export type Destructor = `qv_${"map" | "source" | "router" | "target"}_destroy`;

type Exports = Record<`web_${string}` | Destructor, Native> &
  Record<"_initialize" | "malloc" | "free" | "qv_version", Native> & { memory: WebAssembly.Memory };

type Numbers = Uint8Array | Uint32Array | Float64Array | BigUint64Array;

/** The module is linked with this limit, so that every address is a positive 32-bit integer. */
const MEMORY_BYTES_MAX = 2 ** 31;

/** WASI's number for a call that is not supported. */
const ENOSYS = 52;

function outOfMemory(): QuickvisError {
  return new QuickvisError("no memory", "out of memory; dispose of objects that are not in use");
}

/** @internal Reads a reply from the front. It is valid until the next call. */
export class Reply {
  readonly #numbers: Float64Array;
  #next: number;

  constructor(memory: Float64Array, address: Address) {
    this.#numbers = memory;
    this.#next = address / Float64Array.BYTES_PER_ELEMENT;
  }

  number(): number {
    return this.#numbers[this.#next++];
  }

  flag(): boolean {
    return this.number() !== 0;
  }

  index(): number | null {
    const index = this.number();
    return index < 0 ? null : index;
  }

  point(): Point {
    return [this.number(), this.number()];
  }

  points(): Point[] {
    const points: Point[] = [];
    for (let left = this.number(); left > 0; left--) points.push(this.point());
    return points;
  }

  list<T>(readItem: () => T): T[] {
    const items: T[] = [];
    while (this.flag()) items.push(readItem());
    return items;
  }
}

/** @internal */
export class Core {
  #exports!: Exports;
  #doubles = new Float64Array();

  /** What the calls under way have allocated. */
  readonly #blocks: Address[] = [];

  /** Whether the module is running, and has called back. It cannot be entered twice. */
  #isRunning = false;
  #progress: Progress | undefined;
  #thrownByProgress: { error: unknown } | undefined;

  static async start(module: WebAssembly.Module): Promise<Core> {
    const core = new Core();
    const unsupported = (): number => ENOSYS;
    const instance = await WebAssembly.instantiate(module, {
      host: { progress: (_: Address, stage: Address, done: number) => core.#report(stage, done) },
      // snprintf links these in, but nothing opens a file.
      wasi_snapshot_preview1: {
        fd_close: unsupported,
        fd_seek: unsupported,
        fd_write: unsupported,
      },
    });

    core.#exports = instance.exports as Exports;
    core.#exports._initialize();
    core.call("web_start");
    return core;
  }

  get version(): string {
    return this.#text(this.#exports.qv_version());
  }

  get memoryBytes(): number {
    return this.#exports.memory.buffer.byteLength;
  }

  // ---- Memory ----

  /** Runs `work`, and then frees what it has allocated. */
  scoped<T>(work: () => T): T {
    const mark = this.#blocks.length;
    try {
      return work();
    } finally {
      while (this.#blocks.length > mark) this.#exports.free(this.#blocks.pop() ?? 0);
    }
  }

  allocate(bytes: number): Address {
    const address = bytes < MEMORY_BYTES_MAX ? this.#exports.malloc(Math.max(bytes, 1)) : 0;
    if (address === 0) throw outOfMemory();
    this.#blocks.push(address);
    return address;
  }

  /** All of memory. Growing it empties the old view, so ask again after each allocation. */
  #asDoubles(): Float64Array {
    if (this.#doubles.length === 0) this.#doubles = new Float64Array(this.#exports.memory.buffer);
    return this.#doubles;
  }

  writeDoubles(numbers: ArrayLike<number>): Address {
    const address = this.allocate(numbers.length * Float64Array.BYTES_PER_ELEMENT);
    this.#asDoubles().set(numbers, address / Float64Array.BYTES_PER_ELEMENT);
    return address;
  }

  write({ buffer, byteOffset, byteLength }: Numbers): Address {
    const address = this.allocate(byteLength);
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    new Uint8Array(this.#exports.memory.buffer).set(bytes, address);
    return address;
  }

  /** Fills a new array from memory. */
  read<T extends Numbers>(address: Address, array: T): T {
    const bytes = new Uint8Array(this.#exports.memory.buffer, address, array.byteLength);
    new Uint8Array(array.buffer).set(bytes);
    return array;
  }

  #text(address: Address): string {
    const bytes = new Uint8Array(this.#exports.memory.buffer, address);
    return new TextDecoder().decode(bytes.subarray(0, bytes.indexOf(0)));
  }

  // ---- Calls ----

  /** Throws if this is a progress callback. */
  checkIdle(): void {
    if (this.#isRunning) refuse("a progress callback cannot use quickvis; return false to cancel");
  }

  /** Returns the status of a query. Pass it to `fail` if it is no answer. */
  ask(name: `web_${string}`, ...values: number[]): Status {
    this.checkIdle();
    this.#exports.web_clear();
    this.#isRunning = true;
    try {
      return STATUSES[this.#exports[name](...values)];
    } finally {
      this.#isRunning = false;
    }
  }

  /** For a function that has nothing to say unless it succeeds. */
  call(name: `web_${string}`, ...values: number[]): Reply {
    const status = this.ask(name, ...values);
    return status === "ok" ? this.reply() : this.fail(status);
  }

  reply(): Reply {
    const address = this.#exports.web_reply();
    if (address === 0) throw outOfMemory();
    return new Reply(this.#asDoubles(), address);
  }

  fail(status: Status): never {
    const code = status as ErrorCode;
    const message = this.#exports.web_last_error();
    if (message === 0) throw code === "no memory" ? outOfMemory() : new QuickvisError(code, code);

    const reply = this.reply();
    const [ring, vertex, place] = [reply.index(), reply.index(), reply.point()];
    const where = Number.isNaN(place[0]) ? null : place;
    throw new QuickvisError(code, this.#text(message), { ring, vertex, where });
  }

  destroy(destructor: Destructor, address: Address): void {
    this.#exports[destructor](address);
  }

  // ---- Progress ----

  /** Runs builds that report to `progress`. What it throws cancels them, and is thrown again. */
  reporting<T>(progress: Progress | undefined, build: () => T): T {
    this.checkIdle();
    if (progress !== undefined && typeof progress !== "function")
      refuse("progress must be a function");

    this.#progress = progress;
    try {
      const result = this.scoped(build);
      if (this.#thrownByProgress) throw this.#thrownByProgress.error;
      return result;
    } catch (error) {
      throw this.#thrownByProgress ? this.#thrownByProgress.error : error;
    } finally {
      this.#progress = this.#thrownByProgress = undefined;
    }
  }

  /** An exception must not unwind through C, which would leak all that the build holds. */
  #report(stage: Address, done: number): boolean {
    try {
      return this.#progress?.(this.#text(stage), done) !== false;
    } catch (error) {
      this.#thrownByProgress = { error };
      return false;
    }
  }
}
