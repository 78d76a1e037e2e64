// A scene is all that the user has set up. Scenes never change: an edit makes a new one that shares
// what it leaves alone, so undo is a stack of them, and `===` tells what needs computing again.
import type { Point, Sensor } from "../src/index.js";

export const QUERIES = ["see", "path", "hide", "tour", "crowd"] as const;
export type Query = (typeof QUERIES)[number];

export const LAYERS = ["windows", "field", "pathMap", "decomposition"] as const;
export type Layer = (typeof LAYERS)[number];

/** An outer ring, and then its holes. */
export type Polygon = readonly (readonly Point[])[];

export interface Obstacle {
  readonly points: readonly Point[];
  /** An open line of no thickness. Otherwise the points are a ring. */
  readonly isWall: boolean;
}

/** What a map is built from. */
export interface Plan {
  readonly floor: readonly Polygon[];
  readonly obstacles: readonly Obstacle[];
  readonly radius: number;
}

export interface Target {
  readonly at: Point;
  readonly facing: number;
  readonly name: string;
}

export interface Scene {
  readonly name: string;
  /** Of lengths; empty if it is not known. */
  readonly unit: string;
  /** The longitude and latitude of (0, 0), if the map came in degrees. */
  readonly origin: Point | null;
  readonly plan: Plan;
  readonly query: Query;
  readonly source: Point;
  /** At least one. The walker hides from them all; the other queries take the first. */
  readonly targets: readonly Target[];
  /** What a tour must see: at least one. */
  readonly sights: readonly Target[];
  /** Null for no limit. */
  readonly range: number | null;
  /** Half the angle of each target's cone, in degrees. */
  readonly within: number;
  readonly layers: readonly Layer[];
}

/** More targets than this would crowd the picture, and make each tour a long wait. */
export const TARGETS_MAX = 200;

/** A name is cut to what fits in a label. */
export const NAME_MAX = 60;

/** The library refuses more. */
export const COORDINATE_MAX = 1e50;

export const NO_CONE = 180;

export function target(at: Point, facing = 0, name = ""): Target {
  return { at, facing, name };
}

export function takesManyTargets(query: Query): boolean {
  return query === "hide" || query === "tour";
}

/** The targets of the scene's query. */
export function activeTargets(scene: Omit<Scene, "plan">): readonly Target[] {
  if (scene.query === "tour") return scene.sights;
  return scene.query === "hide" ? scene.targets : scene.targets.slice(0, 1);
}

/** Edits the list that `activeTargets` is the start of. */
export function editTargets(scene: Scene, edit: (list: readonly Target[]) => Target[]): Scene {
  return scene.query === "tour"
    ? { ...scene, sights: edit(scene.sights) }
    : { ...scene, targets: edit(scene.targets) };
}

export function editTarget(scene: Scene, index: number, change: Partial<Target>): Scene {
  return editTargets(scene, (list) =>
    list.map((old, i) => (i === index ? { ...old, ...change } : old)),
  );
}

export function withObstacles(scene: Scene, obstacles: readonly Obstacle[]): Scene {
  return { ...scene, plan: { ...scene.plan, obstacles } };
}

export function sensorOf(scene: Omit<Scene, "plan">, { facing }: Target): Sensor {
  return { range: scene.range ?? Infinity, facing, within: scene.within };
}

export interface Box {
  readonly low: Point;
  readonly high: Point;
}

export function boxAround(points: readonly Point[]): Box {
  let [left, bottom, right, top] = [Infinity, Infinity, -Infinity, -Infinity];
  for (const [x, y] of points) {
    left = Math.min(left, x);
    bottom = Math.min(bottom, y);
    right = Math.max(right, x);
    top = Math.max(top, y);
  }
  return { low: [left, bottom], high: [right, top] };
}

const floorBoxes = new WeakMap<Plan["floor"], Box>();

export function floorBox({ floor }: Plan): Box {
  const box = floorBoxes.get(floor) ?? boxAround(floor.flatMap(([outer]) => outer));
  floorBoxes.set(floor, box);
  return box;
}

/** The length of the map's longer side, by which sliders and steps are scaled. */
export function extent(plan: Plan): number {
  const { low, high } = floorBox(plan);
  return Math.max(high[0] - low[0], high[1] - low[1]);
}

export function rectangle([left, bottom]: Point, [right, top]: Point): Point[] {
  return [
    [left, bottom],
    [right, bottom],
    [right, top],
    [left, top],
  ];
}

/** Rounds to a power of ten no larger than `step`, which keeps links and saved files short. */
export function rounded(value: number, step: number): number {
  const exponent = Math.floor(Math.log10(step));
  const power = Number(`1e${Math.abs(exponent)}`);
  const result =
    exponent < 0 ? Math.round(value * power) / power : Math.round(value / power) * power;
  return result + 0; // turns -0, which JSON cannot hold, into 0
}
