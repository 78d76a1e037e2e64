// Shapes from which the built-in scenes are drawn.
import type { Point } from "../src/index.js";
import { rectangle, rounded } from "./scene.js";
import type { Obstacle } from "./scene.js";

/** Scenes are drawn to the centimetre, which also hides how each browser rounds sin and cos. */
const GRAIN = 0.01;

const WALL_THICKNESS = 0.4;

/** Seeded random numbers from `low` up to `high`. */
export type Dice = (low: number, high: number) => number;

/** Park and Miller's generator: its products are exact in doubles. */
export function dice(seed: number): Dice {
  const [multiplier, modulus] = [48271, 2 ** 31 - 1];
  let state = (seed * multiplier) % modulus;
  return (low, high) => {
    state = (state * multiplier) % modulus;
    return low + ((high - low) * state) / modulus;
  };
}

export function tidy(points: readonly Point[]): Point[] {
  return points.map(([x, y]) => [rounded(x, GRAIN), rounded(y, GRAIN)]);
}

/** Points from x, y, x, y and so on. */
export function pairs(...numbers: number[]): Point[] {
  return numbers.flatMap((x, i) => (i % 2 === 0 ? [[x, numbers[i + 1]] as const] : []));
}

export function solid(points: readonly Point[]): Obstacle {
  return { points: tidy(points), isWall: false };
}

export function box(left: number, bottom: number, right: number, top: number): Obstacle {
  return solid(rectangle([left, bottom], [right, top]));
}

/** A box about its centre, turned counterclockwise. */
export function slab([x, y]: Point, width: number, height: number, degrees: number): Obstacle {
  const angle = (degrees * Math.PI) / 180;
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const corners = rectangle([-width / 2, -height / 2], [width / 2, height / 2]);
  return solid(corners.map(([u, v]) => [x + u * cos - v * sin, y + u * sin + v * cos]));
}

/** Walls along the line at `y`, from each even stop to the next. The gaps are doors. */
export function wallsAcross(y: number, ...stops: number[]): Obstacle[] {
  const half = WALL_THICKNESS / 2;
  return pairs(...stops).map(([from, to]) => box(from, y - half, to, y + half));
}

/** The same along the line at `x`. */
export function wallsUp(x: number, ...stops: number[]): Obstacle[] {
  const half = WALL_THICKNESS / 2;
  return pairs(...stops).map(([from, to]) => box(x - half, from, x + half, to));
}

/** A ring whose distance from its centre depends on the angle. */
function around([x, y]: Point, corners: number, reach: (angle: number) => number): Point[] {
  return Array.from({ length: corners }, (_, i) => {
    const angle = (2 * Math.PI * (i + 0.5)) / corners;
    const distance = reach(angle);
    return [x + distance * Math.cos(angle), y + distance * Math.sin(angle)];
  });
}

export function pillar(centre: Point, radius: number, corners = 12): Obstacle {
  return solid(around(centre, corners, () => radius));
}

/** A ragged shore: a circle with waves on it, each weaker the shorter it is. */
export function island(random: Dice, centre: Point, radius: number, corners: number): Obstacle {
  const waves = Array.from({ length: Math.floor(corners / 4) }, (_, i) => ({
    count: i + 2,
    height: random(0.1, 0.5) / (i + 2) ** 1.15,
    phase: random(0, 2 * Math.PI),
  }));
  const swell = (angle: number): number =>
    waves.reduce((sum, wave) => sum + wave.height * Math.sin(wave.count * angle + wave.phase), 0);
  return solid(around(centre, corners, (angle) => radius * Math.exp(swell(angle))));
}
