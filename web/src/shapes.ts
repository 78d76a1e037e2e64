// Points, and shapes as GeoJSON or arrays, to and from the library's rings.
import { refuse } from "./error.js";

export type Point = readonly [x: number, y: number];

/** `[x, y]`. A third number, such as GeoJSON's height, is ignored. */
export type PointLike = readonly number[];

/** Points as x, y, x, y and so on. */
export type Batch = Float64Array | Float32Array;

/** A list of points. As a ring, it need not repeat its first. */
export type Points = readonly PointLike[] | Batch;

/** Any geometry, feature or collection. Coordinates are taken as planar. */
export interface GeoJson {
  readonly type: string;
  readonly coordinates?: unknown;
  readonly geometries?: unknown;
  readonly geometry?: unknown;
  readonly features?: unknown;
}

/** Free space. Polygons are valid and closed; lines are thin walls. */
export interface Outline {
  type: "GeometryCollection";
  geometries: [
    { type: "MultiPolygon"; coordinates: Point[][][] },
    { type: "MultiLineString"; coordinates: Point[][] },
  ];
}

/** @internal In the order of qv_ring_kind. A wall of one point is a point. */
export const RING_KINDS = ["outer", "hole", "wall"] as const;

/** @internal */
export interface Ring {
  readonly kind: (typeof RING_KINDS)[number];
  readonly coordinates: ArrayLike<number>;
}

/** QV_COORDINATE_MAX. */
const COORDINATE_MAX = 1e50;

/** Collections within collections. It also stops at one that contains itself. */
const NESTING_MAX = 64;

// ---- Points ----

/** @internal */
export function isBatch(value: unknown): value is Batch {
  return value instanceof Float64Array || value instanceof Float32Array;
}

/** @internal */
export function isList(value: unknown): value is readonly unknown[] {
  return Array.isArray(value);
}

function isCoordinate(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= COORDINATE_MAX;
}

/** @internal `what` names the argument in a message. */
export function readPoint(value: unknown, what: string): Point {
  const [x, y] = isList(value) ? value : [];
  if (isCoordinate(x) && isCoordinate(y)) return [x, y];
  return refuse(`${what} must be [x, y]: two finite numbers, up to 1e50`);
}

/** @internal Returns x, y, x, y and so on. */
export function readPoints(value: unknown, what: string): Batch {
  if (isBatch(value)) {
    if (value.length % 2 !== 0) refuse(`${what} must have an x and a y for each point`);
    for (let i = 0; i < value.length; i++)
      if (!isCoordinate(value[i]))
        refuse(`${what} has ${value[i]} at index ${i}; coordinates are finite, up to 1e50`);
    return value;
  }

  if (!isList(value)) refuse(`${what} must be an array of [x, y], or a Float64Array`);
  const coordinates = new Float64Array(2 * value.length);
  const each = `each point of ${what}`;
  for (let i = 0; i < value.length; i++) coordinates.set(readPoint(value[i], each), 2 * i);
  return coordinates;
}

/** @internal Whether an argument that takes one point or several has one. */
export function isOnePoint(value: unknown): boolean {
  return isList(value) && typeof value[0] === "number";
}

// ---- From shapes to rings ----

function members(value: unknown, what: string): unknown[] {
  return isList(value) ? Array.from(value) : refuse(`${what} must be an array`);
}

/** @internal */
export function pointRings(coordinates: Batch): Ring[] {
  return Array.from({ length: coordinates.length / 2 }, (_, i) => ({
    kind: "wall",
    coordinates: coordinates.subarray(2 * i, 2 * i + 2),
  }));
}

function lineRings(line: unknown): Ring[] {
  const coordinates = readPoints(line, "a line");
  return coordinates.length > 0 ? [{ kind: "wall", coordinates }] : [];
}

/** @internal */
export function polygonRings(polygon: unknown): Ring[] {
  return members(polygon, "a polygon's rings").map((ring, i) => ({
    kind: i === 0 ? "outer" : "hole",
    coordinates: readPoints(ring, "a ring"),
  }));
}

/** @internal */
export function geoJsonRings(value: unknown, depth = 0): Ring[] {
  if (depth > NESTING_MAX) refuse(`GeoJSON is nested more than ${NESTING_MAX} deep`);
  const { type, coordinates, geometries, geometry, features } = (value ?? {}) as Partial<GeoJson>;
  const inner = (member: unknown): Ring[] => geoJsonRings(member, depth + 1);

  switch (type) {
    case "FeatureCollection":
      return members(features, "a collection's features").flatMap(inner);
    case "GeometryCollection":
      return members(geometries, "a collection's geometries").flatMap(inner);
    case "Feature":
      return geometry === null ? [] : inner(geometry);
    case "Point":
      return pointRings(readPoints([coordinates], "a Point"));
    case "MultiPoint":
      return pointRings(readPoints(coordinates, "a MultiPoint"));
    case "LineString":
      return lineRings(coordinates);
    case "MultiLineString":
      return members(coordinates, "a MultiLineString's coordinates").flatMap(lineRings);
    case "Polygon":
      return polygonRings(coordinates);
    case "MultiPolygon":
      return members(coordinates, "a MultiPolygon's coordinates").flatMap(polygonRings);
    default:
      return refuse('expected GeoJSON: an object with a type such as "Polygon" or "Feature"');
  }
}

/** @internal */
export function isPoint(ring: Ring): boolean {
  return ring.kind === "wall" && ring.coordinates.length === 2;
}

// ---- From rings to GeoJSON ----

function closed(ring: Point[]): Point[] {
  return [...ring, ring[0]];
}

/** @internal Each hole must come after its outer ring. */
export function toOutline(rings: { kind: Ring["kind"]; points: Point[] }[]): Outline {
  const polygons: Point[][][] = [];
  const walls: Point[][] = [];
  for (const { kind, points } of rings) {
    if (kind === "wall") walls.push(points);
    else if (kind === "outer") polygons.push([closed(points)]);
    else polygons[polygons.length - 1].push(closed(points));
  }

  return {
    type: "GeometryCollection",
    geometries: [
      { type: "MultiPolygon", coordinates: polygons },
      { type: "MultiLineString", coordinates: walls },
    ],
  };
}
