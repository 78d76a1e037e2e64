// quickvis for browsers, workers and Node: the C library in WebAssembly. See docs/javascript.md.
import { buildFromGrid, buildFromShapes } from "./builders.js";
import type { Grid, MapOptions, Space } from "./builders.js";
import { Core } from "./core.js";
import { checkOptions } from "./input.js";
import { compile } from "./module.js";
import type { Wasm } from "./module.js";
import { World } from "./world.js";

export { QuickvisError } from "./error.js";
export type { Grid, MapOptions, Obstacle, Space } from "./builders.js";
export type { Progress } from "./core.js";
export type { ErrorCode, Fault } from "./error.js";
export type { Sensor, Sensors } from "./input.js";
export type { Wasm } from "./module.js";
export type { Batch, GeoJson, Outline, Point, PointLike, Points } from "./shapes.js";
export type { Engine, Source, SourceOptions, Target, TargetOptions, Use } from "./source.js";
export type { Region, RimPiece, SightWindow, Structure, TreeNode } from "./structure.js";
export type { Tour, TourOptions, TourStop } from "./tour.js";
export type { EdgeKind, View, ViewCorner } from "./view.js";
export type { Answer, FoundWalk, NoWalk, Place, Walk, Walks } from "./walks.js";
export type { Edit, MapInfo, World } from "./world.js";
export type { Quickvis };

/** The library, with a memory of its own. Made by `load`. */
class Quickvis {
  readonly #core: Core;

  /** @internal */
  constructor(core: Core) {
    this.#core = core;
  }

  /** Of the C library. */
  get version(): string {
    return this.#core.version;
  }

  /** The size of its memory, which is used again once freed, but never shrinks. */
  get memoryBytes(): number {
    return this.#core.memoryBytes;
  }

  /**
   * A map of planar free space. Overlaps and crossings are repaired. With null, free space is a
   * rectangle round the obstacles, with as much room again on each side as their longer side.
   */
  map(space: Space | null, options: MapOptions = {}): World {
    const core = this.#core;
    return World.build(core, options, () => buildFromShapes(core, space, options.obstacles));
  }

  /** A map of a grid's free cells. Nothing passes between two that meet only at a corner. */
  grid(grid: Grid, options: MapOptions = {}): World {
    checkOptions(grid, ["blocked", "columns", "cellSize", "origin", "turn"], "a grid");
    const core = this.#core;
    return World.build(core, options, () => buildFromGrid(core, grid, options.obstacles));
  }
}

/** Starts the library. `wasm` is needed only if quickvis.wasm is not beside this file. */
export async function load(wasm?: Wasm): Promise<Quickvis> {
  return new Quickvis(await Core.start(await compile(wasm)));
}
