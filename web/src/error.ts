import type { Point } from "./shapes.js";

/** Why a call failed: the name of the library's status, or a use after `dispose`. */
export type ErrorCode =
  | "outside"
  | "unreachable"
  | "bad argument"
  | "bad map"
  | "too large"
  | "no memory"
  | "cancelled"
  | "disposed";

/** Where the input is at fault. Indices count from 0, and are null if they do not apply. */
export interface Fault {
  readonly ring: number | null;
  readonly vertex: number | null;
  readonly where: Point | null;
}

/** What the package throws, once it is loaded. */
export class QuickvisError extends Error implements Fault {
  override readonly name = "QuickvisError";
  readonly code: ErrorCode;
  readonly ring: number | null;
  readonly vertex: number | null;
  readonly where: Point | null;

  constructor(code: ErrorCode, message: string, fault?: Fault) {
    super(message);
    this.code = code;
    this.ring = fault?.ring ?? null;
    this.vertex = fault?.vertex ?? null;
    this.where = fault?.where ?? null;
  }
}

/** @internal */
export function refuse(message: string): never {
  throw new QuickvisError("bad argument", message);
}
