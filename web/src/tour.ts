// Tours: a short walk that sees many targets.
import { STATUSES } from "./core.js";
import type { Address, Core, Progress, Reply } from "./core.js";
import { refuse } from "./error.js";
import { NULL, checkOptions, readChoice, readNumber } from "./input.js";
import { writePoint, writePoints, writeSensors } from "./input.js";
import type { Sensors } from "./input.js";
import type { Point, PointLike, Points } from "./shapes.js";

export interface TourOptions {
  readonly sensors?: Sensors;
  /** Where to finish, which may be the start. By default, at the last stop. */
  readonly end?: PointLike;
  /** See the targets in the order given. */
  readonly keepOrder?: boolean;
  /** With "path", stand on each target. */
  readonly query?: "see" | "path";
  /** Search this many times as long. */
  readonly effort?: number;
  /** Once there is a tour, returning false ends the search with the best so far. */
  readonly progress?: Progress;
}

export interface TourStop {
  /** Its index among the targets; null for the tour's end. */
  readonly target: number | null;
  /** Walked so far. */
  readonly length: number;
  readonly at: Point;
  /** Toward the target, in degrees counterclockwise from +x; NaN for the end. */
  readonly heading: number;
  /** From the stop before. */
  readonly leg: Point[];
}

export interface Tour {
  readonly length: number;
  /** Of the tour that always goes to see the nearest unseen target, or the next in order. */
  readonly greedyLength: number;
  /** In the order of seeing. */
  readonly stops: TourStop[];
  /** The targets that no walk can see. */
  readonly missed: { readonly target: number; readonly status: "outside" | "unreachable" }[];
}

function readTour(reply: Reply): Tour {
  const tour: Tour = {
    length: reply.number(),
    greedyLength: reply.number(),
    stops: [],
    missed: [],
  };

  while (reply.flag()) {
    const [target, status] = [reply.index(), STATUSES[reply.number()]];
    const [length, at, heading] = [reply.number(), reply.point(), reply.number()];
    const leg = reply.points();
    if (target !== null && (status === "outside" || status === "unreachable"))
      tour.missed.push({ target, status });
    else tour.stops.push({ target, length, at, heading, leg });
  }
  return tour;
}

/** @internal `maps` gives the walker's map and the sight map. */
export function planTour(
  core: Core,
  maps: () => Address[],
  from: PointLike,
  targets: Points,
  options: TourOptions,
): Tour {
  const known = ["sensors", "end", "keepOrder", "query", "effort", "progress"];
  checkOptions(options, known, "a tour's options");
  const { sensors, end, keepOrder = false, query = "see", effort = 1, progress } = options;
  if (typeof keepOrder !== "boolean") refuse("keepOrder must be true or false");

  return core.reporting(progress, () => {
    const points = writePoints(core, targets, "the targets");
    const request = [
      writePoint(core, from, "the start"),
      points.address,
      writeSensors(core, sensors, points).address,
      points.count,
      end === undefined ? NULL : writePoint(core, end, "the end"),
      Number(keepOrder),
      readChoice(query, ["see", "path"], "a tour's query"),
      readNumber(effort, "the effort"),
    ];
    return readTour(core.call("web_tour", ...maps(), ...request));
  });
}
