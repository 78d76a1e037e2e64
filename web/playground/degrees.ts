// Small maps in longitude and latitude, as metres east and north of their middle.
//
// The mapping only scales each axis, so an edge that is straight in degrees stays straight. Its
// price is that east-west lengths are off by a part that grows with the map's height.
import type { Point } from "../src/index.js";
import type { Box } from "./scene.js";

/** WGS 84. */
const EQUATOR_RADIUS = 6378137;
const ECCENTRICITY_SQUARED = 6.69437999014e-3;

const RADIANS_IN_DEGREE = Math.PI / 180;

/**
 * In degrees. A map that is wider, or reaches this near to (0, 0), which is open sea, is much more
 * likely a drawing in units of its own.
 */
const SPAN_MAX = 2;

/** Nearer to a pole, a degree of longitude changes too fast. */
const LATITUDE_MAX = 85;

/** Metres in a degree of longitude and of latitude. */
function metresInDegree(latitude: number): Point {
  const angle = latitude * RADIANS_IN_DEGREE;
  const flattened = 1 - ECCENTRICITY_SQUARED * Math.sin(angle) ** 2;
  const across = (RADIANS_IN_DEGREE * EQUATOR_RADIUS) / Math.sqrt(flattened);
  return [across * Math.cos(angle), (across * (1 - ECCENTRICITY_SQUARED)) / flattened];
}

/** Whether a file that does not name its coordinates should be taken to be in degrees. */
export function looksLikeDegrees({ low, high }: Box): boolean {
  const isSmall = high[0] - low[0] < SPAN_MAX && high[1] - low[1] < SPAN_MAX;
  const isNearZero = low.every((value) => Math.abs(value) < SPAN_MAX);
  return isSmall && !isNearZero && Math.abs(low[0]) <= 180 && Math.abs(low[1]) < LATITUDE_MAX;
}

/** The largest part by which a length in the box may be off. */
export function distortion({ low, high }: Box): number {
  const [middle] = metresInDegree((low[1] + high[1]) / 2);
  return Math.max(...[low, high].map(([, y]) => Math.abs(middle / metresInDegree(y)[0] - 1)));
}

/** With no origin, both return the point as it is. */
export function toMetres(point: Point, origin: Point | null): Point {
  if (!origin) return point;
  const [east, north] = metresInDegree(origin[1]);
  return [(point[0] - origin[0]) * east, (point[1] - origin[1]) * north];
}

export function toDegrees(point: Point, origin: Point | null): Point {
  if (!origin) return point;
  const [east, north] = metresInDegree(origin[1]);
  return [origin[0] + point[0] / east, origin[1] + point[1] / north];
}
