// Visibility polygons.
import type { Reply } from "./core.js";
import type { Point } from "./shapes.js";

/**
 * "window" is the edge of a shadow, and "cone" a side of the sensor's cone. "arc" is the limit of
 * its range, counterclockwise about the viewer, and "near arc" of its least range, clockwise.
 */
export type EdgeKind = "wall" | "window" | "arc" | "near arc" | "cone";

/** In the order of qv_edge_kind. */
const EDGE_KINDS: readonly EdgeKind[] = ["wall", "window", "arc", "near arc", "cone"];

/** A corner of a view, and the edge that leaves it. */
export interface ViewCorner {
  readonly at: Point;
  readonly edge: EdgeKind;
}

/** What is visible from a point. */
export interface View {
  readonly area: number;
  readonly perimeter: number;
  /** The part of the perimeter that is the edge of a shadow. */
  readonly windowLength: number;
  /** 4π area / perimeter², which is 1 for a disc. */
  readonly compactness: number;
  /** From the viewer to the perimeter. */
  readonly leastRadius: number;
  readonly greatestRadius: number;
  /** Counterclockwise. A hole is clockwise, and comes after the ring that it lies in. */
  readonly rings: ViewCorner[][];
  /** The same as GeoJSON, with arcs drawn a degree at a time. */
  readonly geometry: { type: "MultiPolygon"; coordinates: Point[][][] };
}

/** @internal */
export function readView(reply: Reply): View {
  const view: View = {
    area: reply.number(),
    perimeter: reply.number(),
    windowLength: reply.number(),
    compactness: reply.number(),
    leastRadius: reply.number(),
    greatestRadius: reply.number(),
    rings: [],
    geometry: { type: "MultiPolygon", coordinates: [] },
  };

  const polygons = view.geometry.coordinates;
  while (reply.flag()) {
    const ring = reply.list(() => ({ at: reply.point(), edge: EDGE_KINDS[reply.number()] }));
    const isHole = ring[0].edge === "near arc";
    if (!isHole) polygons.push([]);
    polygons[polygons.length - 1].push(reply.points());
    view.rings.push(ring);
  }
  return view;
}
