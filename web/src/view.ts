// Visibility polygons.
import type { Reply } from "./core.js";
import { refuse } from "./error.js";
import { closed } from "./shapes.js";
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

/** Finer chords than this cannot be told from the arc, and would fill memory. */
const CHORD_DEGREES_MIN = 0.01;

/** The points after `from` that divide an arc about `centre`, of under half a turn, into chords. */
function pointsOnArc(centre: Point, from: Point, to: Point, chordDegrees: number): Point[] {
  const [x, y] = [from[0] - centre[0], from[1] - centre[1]];
  const [u, v] = [to[0] - centre[0], to[1] - centre[1]];
  const angle = Math.atan2(x * v - y * u, x * u + y * v);
  const chords = Math.ceil((Math.abs(angle) * 180) / Math.PI / chordDegrees);

  return Array.from({ length: Math.max(chords - 1, 0) }, (_, i) => {
    const turn = (angle * (i + 1)) / chords;
    const [cos, sin] = [Math.cos(turn), Math.sin(turn)];
    return [centre[0] + x * cos - y * sin, centre[1] + x * sin + y * cos];
  });
}

/** Only a least range makes a hole, so a hole is a ring of its arcs and nothing else. */
function isHole(ring: ViewCorner[]): boolean {
  return ring.every(({ edge }) => edge === "near arc");
}

/** What is visible from a point. Made by `World.view`. */
export class View {
  readonly at: Point;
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

  /** @internal */
  constructor(at: Point, reply: Reply) {
    this.at = at;
    this.area = reply.number();
    this.perimeter = reply.number();
    this.windowLength = reply.number();
    this.compactness = reply.number();
    this.leastRadius = reply.number();
    this.greatestRadius = reply.number();
    this.rings = reply.list(() =>
      reply.list(() => ({ at: reply.point(), edge: EDGE_KINDS[reply.number()] })),
    );
  }

  /** For drawing: arcs become chords, each of at most so many degrees. */
  toGeoJSON(chordDegrees = 2): { type: "MultiPolygon"; coordinates: Point[][][] } {
    if (!(chordDegrees >= CHORD_DEGREES_MIN))
      refuse(`a chord must span at least ${CHORD_DEGREES_MIN} degrees`);

    const polygons: Point[][][] = [];
    for (const ring of this.rings) {
      const points = ring.flatMap(({ at, edge }, i) => {
        const next = ring[(i + 1) % ring.length].at;
        return edge.endsWith("arc") ? [at, ...pointsOnArc(this.at, at, next, chordDegrees)] : [at];
      });
      if (!isHole(ring)) polygons.push([]);
      polygons[polygons.length - 1].push(closed(points));
    }
    return { type: "MultiPolygon", coordinates: polygons };
  }
}
