// Walks, and the queries between points that sources, maps and targets share.
import type { Address, Core, Status } from "./core.js";
import { countRows, writeColumn, writePoints, writeSensors } from "./input.js";
import type { Sensors } from "./input.js";
import { isBatch } from "./shapes.js";
import type { Batch, Point, PointLike } from "./shapes.js";

export interface FoundWalk {
  readonly status: "ok";
  readonly length: number;
  readonly end: Point;
  /** The start, each bend and the end: at least two. */
  readonly points: Point[];
  /** Which of a source's points, lines or rings it starts from; otherwise 0. */
  readonly sourceIndex: number;
}

export interface NoWalk {
  /** "outside" means that a point is not in free space. Only `meet` gives "missed". */
  readonly status: "outside" | "unreachable" | "missed";
  /** NaN if outside, and otherwise Infinity. */
  readonly length: number;
  readonly end: null;
  readonly points: [];
  readonly sourceIndex: null;
}

export type Walk = FoundWalk | NoWalk;

/** The answers to a batch, row by row. */
export interface Walks {
  /** NaN where outside, and Infinity where unreachable. */
  readonly length: Float64Array;
  /** x, y, x, y and so on; NaN where there is no walk. */
  readonly end: Float64Array;
  readonly sourceIndex: Uint32Array;
}

/** One point, or a typed array that gets one answer for each of its points. */
export type Place = PointLike | Batch;

/** `One` if neither argument is a batch, and otherwise `Many`. */
export type Answer<From, To, One = Walk, Many = Walks> = From extends Batch
  ? Many
  : To extends Batch
    ? Many
    : One;

/** @internal In the order of `question`, in binding/walks.c. */
export enum Question {
  SourcePath,
  SourceSee,
  SourceHide,
  RouterPath,
  RouterSee,
  RouterHide,
  TargetSee,
}

/** @internal Stands for the end of a query that the index already holds. */
export const OWN_POINT: Point = [0, 0];

/** @internal */
export function readWalk(core: Core, status: Status): Walk {
  if (status === "outside" || status === "unreachable" || status === "missed") {
    const length = status === "outside" ? NaN : Infinity;
    return { status, length, end: null, points: [], sourceIndex: null };
  }
  if (status !== "ok") core.fail(status);

  const reply = core.reply();
  const [length, end, sourceIndex] = [reply.number(), reply.point(), reply.number()];
  return { status, length, end, points: reply.points(), sourceIndex };
}

/** @internal */
export function askWalks<From, To>(
  core: Core,
  question: Question,
  index: () => Address,
  from: From,
  to: To,
  sensors?: Sensors,
): Answer<From, To> {
  const hides = question === Question.SourceHide || question === Question.RouterHide;
  const hidesFromAll = hides && !isBatch(to);

  return core.scoped((): Walk | Walks => {
    const starts = writeColumn(core, from, "the start");
    const targets = hidesFromAll
      ? writePoints(core, to, "the watchers")
      : writeColumn(core, to, "the target");
    const limits = writeSensors(core, sensors, targets);
    const watchers = hidesFromAll ? targets.count : 1;

    const rows = countRows(starts, targets);
    if (rows === null) {
      const addresses = [index(), starts.address, targets.address, limits.address];
      return readWalk(core, core.ask("web_walk", question, ...addresses, watchers));
    }

    const lengths = core.allocate(rows * Float64Array.BYTES_PER_ELEMENT);
    const ends = core.allocate(2 * rows * Float64Array.BYTES_PER_ELEMENT);
    const rings = core.allocate(rows * Uint32Array.BYTES_PER_ELEMENT);
    const columns = [starts, targets, limits].flatMap(({ address, step }) => [address, step]);
    core.call("web_walks", question, index(), ...columns, watchers, rows, lengths, ends, rings);
    return {
      length: core.read(lengths, new Float64Array(rows)),
      end: core.read(ends, new Float64Array(2 * rows)),
      sourceIndex: core.read(rings, new Uint32Array(rows)),
    };
  }) as Answer<From, To>;
}
