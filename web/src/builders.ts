// From the user's shapes and grids to maps of the library. Each function runs within
// `Core.reporting`, and returns a handle that its caller must release.
import type { Core, Progress } from "./core.js";
import { refuse } from "./error.js";
import { readNumber, writePoint, writeRings } from "./input.js";
import { Handle } from "./resource.js";
import { geoJsonRings, isBatch, isList, isOnePoint, isPoint, polygonRings } from "./shapes.js";
import type { GeoJson, PointLike, Points, Ring } from "./shapes.js";
import type { World } from "./world.js";

/** Free space: GeoJSON, whose lines are thin walls, or an outer ring followed by its holes. */
export type Space = GeoJson | readonly Points[];

/** GeoJSON, whose lines are thin walls, or one ring. */
export type Obstacle = GeoJson | Points;

export interface MapOptions {
  /** Taken out of free space. They may overlap, cross and stick out. */
  readonly obstacles?: GeoJson | readonly Obstacle[];
  /** The walker is a disc: it keeps this far from obstacles, and sees past the true corners. */
  readonly radius?: number;
  /** Sight passes through this map, which contains the new one: glass, water, low furniture. */
  readonly sight?: World;
  readonly progress?: Progress;
}

/** Before the turn, the cell in column c and row r covers [c, c+1] × [r, r+1], times `cellSize`. */
export interface Grid {
  /** Row after row; 0 or false for a free cell. */
  readonly blocked: ArrayLike<number | boolean>;
  readonly columns: number;
  readonly cellSize?: number;
  readonly origin?: PointLike;
  /** About the origin, in degrees counterclockwise. */
  readonly turn?: number;
}

/** GeoJSON's points, such as labels, block nothing. */
function blockingRings(shape: unknown): Ring[] {
  return geoJsonRings(shape).filter((ring) => !isPoint(ring));
}

/** @internal */
export function obstacleRings(obstacle: unknown): Ring[] {
  if (isOnePoint(obstacle)) refuse("an obstacle must be GeoJSON or a ring, but is one point");
  return isList(obstacle) || isBatch(obstacle) ? polygonRings([obstacle]) : blockingRings(obstacle);
}

function allObstacleRings(obstacles: unknown): Ring[] {
  return isList(obstacles) ? obstacles.flatMap(obstacleRings) : blockingRings(obstacles);
}

function build(core: Core, name: `web_map_${string}`, ...values: number[]): Handle {
  return new Handle(core, "qv_map_destroy", core.call(name, ...values).number());
}

/** @internal With null, free space is a rectangle round the obstacles. */
export function buildFromShapes(core: Core, space: unknown, obstacles: unknown = []): Handle {
  if (isList(space) && isList(space[0]) && isOnePoint(space[0]))
    refuse("a map must be an array of rings; put a lone ring in brackets");

  const rings = space === null ? [] : isList(space) ? polygonRings(space) : blockingRings(space);
  if (space !== null && !rings.some(({ kind }) => kind === "outer"))
    refuse("the map has no polygon; for obstacles alone, pass null and the option obstacles");

  const shapes = [...writeRings(core, rings), ...writeRings(core, allObstacleRings(obstacles))];
  return build(core, "web_map_from_shapes", ...shapes);
}

function blockedBytes(cells: Grid["blocked"]): Uint8Array {
  if (cells instanceof Uint8Array) return cells;
  if (!isList(cells) && !ArrayBuffer.isView(cells)) refuse("a grid's cells must be an array");

  return Uint8Array.from(cells as ArrayLike<unknown>, (cell) =>
    typeof cell === "number" || typeof cell === "boolean"
      ? Number(cell !== 0 && cell !== false)
      : refuse("a grid's cells must be numbers or booleans, in one flat array"),
  );
}

/** @internal */
export function buildFromGrid(core: Core, grid: Grid, obstacles: unknown = []): Handle {
  const { columns, cellSize = 1, origin = [0, 0], turn = 0 } = grid;
  const blocked = blockedBytes(grid.blocked);
  if (!Number.isInteger(columns) || columns < 1 || blocked.length % columns !== 0)
    refuse(`${blocked.length} cells do not make rows of ${columns} columns`);

  const rings = allObstacleRings(obstacles);
  const cells = build(
    core,
    "web_map_from_cells",
    core.write(blocked),
    columns,
    blocked.length / columns,
    writePoint(core, origin, "the origin"),
    readNumber(cellSize, "the cell size"),
    readNumber(turn, "the turn"),
  );
  if (rings.length === 0) return cells;

  try {
    return buildEdited(core, cells, new Map([[newKey(), rings]]), []);
  } finally {
    cells.release();
  }
}

/** @internal */
export function buildShrunk(core: Core, map: Handle, radius: number): Handle {
  return build(core, "web_map_shrink", map.address, radius);
}

let lastKey = 0n;

/** @internal The library's name for an obstacle. No two are alike, even in different maps. */
export function newKey(): bigint {
  return ++lastKey;
}

/** @internal */
export function buildEdited(
  core: Core,
  map: Handle,
  added: ReadonlyMap<bigint, Ring[]>,
  removed: readonly bigint[],
): Handle {
  const shapes = [...added.values()];
  return build(
    core,
    "web_map_edit",
    map.address,
    writeRings(core, shapes.flat())[0],
    core.write(Uint32Array.from(shapes, (rings) => rings.length)),
    core.write(BigUint64Array.from(added.keys())),
    added.size,
    core.write(BigUint64Array.from(removed)),
    removed.length,
  );
}
