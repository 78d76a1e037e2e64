// Asks the library about a scene. It runs in a worker, and knows nothing of the page.
import type { Outline, Point, Quickvis, Sensor, SightWindow } from "../src/index.js";
import type { Source, Structure, Tour, Use, Walk, World } from "../src/index.js";
import { Crowd } from "./crowd.js";
import type { CrowdAnswer } from "./crowd.js";
import { NO_CONE, activeTargets, sensorOf } from "./scene.js";
import type { Box, Plan, Scene } from "./scene.js";
import { timed } from "./stopwatch.js";

/** Rounds of timing. A drag can afford only one, but the first answer waits for the compiler. */
const ROUNDS_WHEN_COLD = 3;

/** The source and the targets, each moved to the nearest place where it can stand. */
export interface Places {
  readonly source: Point;
  readonly targets: Point[];
}

/** All that must follow a drag at once. */
export interface LiveAnswer extends Places {
  /** Only when it has changed. */
  readonly outline: Outline | null;
  readonly vertices: number;
  /** For each target, the rings of what it sees. */
  readonly views: Point[][][];
  readonly walk?: Walk;
  /** For comparison with a `see`: the walk to the target itself. */
  readonly wholeWay?: Walk;
  readonly windows?: SightWindow[];
  readonly crowd?: CrowdAnswer;
  /** In milliseconds. */
  readonly buildTime?: number;
  readonly queryTime?: number;
}

export interface TourAnswer extends Places {
  readonly tour: Tour;
  readonly time: number;
}

/** Where to sample the field: at the centres of so many cells of a box. */
export interface Sampling extends Box {
  readonly columns: number;
  readonly rows: number;
}

export interface Field extends Sampling {
  /** Row by row from the top. */
  readonly lengths: Float64Array;
}

export interface LayersAnswer {
  readonly field: Field | null;
  readonly structure: Structure | null;
}

/** Holds what was built last, for as long as its inputs stay the same. */
class Kept<T extends { dispose(): void }> {
  #inputs: unknown[] = [];
  #value: T | null = null;

  get(inputs: unknown[], build: () => T): T {
    if (this.#value && inputs.every((input, i) => input === this.#inputs[i])) return this.#value;

    this.#value?.dispose();
    this.#value = null; // in case the build throws
    this.#value = build();
    this.#inputs = inputs;
    return this.#value;
  }
}

export function buildMap(quickvis: Quickvis, { floor, obstacles }: Plan, radius = 0): World {
  return quickvis.map(
    { type: "MultiPolygon", coordinates: floor },
    {
      obstacles: obstacles.map(({ points, isWall }) =>
        isWall ? { type: "LineString", coordinates: points } : points,
      ),
      radius,
    },
  );
}

function sensorsOf(scene: Scene): Sensor[] {
  return activeTargets(scene).map((target) => sensorOf(scene, target));
}

function samplePoints({ low, high, columns, rows }: Sampling): Float64Array {
  const points = new Float64Array(2 * columns * rows);
  for (let i = 0; i < columns * rows; i++) {
    points[2 * i] = low[0] + (((i % columns) + 0.5) / columns) * (high[0] - low[0]);
    points[2 * i + 1] = high[1] - ((Math.floor(i / columns) + 0.5) / rows) * (high[1] - low[1]);
  }
  return points;
}

export class Solver {
  readonly #quickvis: Quickvis;
  readonly #plain = new Kept<World>();
  readonly #shrunk = new Kept<World>();
  readonly #source = new Kept<Source>();
  readonly #crowd = new Crowd();
  #outlined: World | null = null;
  #sourceTime = 0;

  constructor(quickvis: Quickvis) {
    this.#quickvis = quickvis;
  }

  live(scene: Scene): LiveAnswer {
    const world = this.#world(scene.plan);
    const places = this.#places(scene);
    const sensors = sensorsOf(scene);

    const lit = scene.query === "path" ? [] : places.targets;
    const views = lit.map((at, i) => world.view(at, sensors[i])?.geometry.coordinates.flat() ?? []);
    const answer = this.#answerQuery(scene, places, sensors);

    const plain = this.#plainWorld(scene.plan);
    const outline = plain === this.#outlined ? null : plain.toGeoJSON();
    this.#outlined = plain;

    const { vertices } = plain.info();
    return { ...places, ...answer, outline, vertices, views };
  }

  tour(scene: Scene): TourAnswer {
    const world = this.#world(scene.plan);
    const places = this.#places(scene);
    const options = { sensors: sensorsOf(scene), end: places.source };
    const start = performance.now();
    const tour = world.tour(places.source, places.targets, options);
    return { ...places, tour, time: performance.now() - start };
  }

  layers(scene: Scene, sampling: Sampling): LayersAnswer {
    const showsCells = scene.layers.includes("pathMap") || scene.layers.includes("decomposition");
    const showsField = scene.layers.includes("field");
    return {
      field: showsField ? { ...sampling, lengths: this.#field(scene, sampling) } : null,
      structure: showsCells && scene.query !== "crowd" ? this.#structure(scene) : null,
    };
  }

  // ---- What is kept between questions ----

  /** Without the radius. */
  #plainWorld(plan: Plan): World {
    return this.#plain.get([plan], () => buildMap(this.#quickvis, plan));
  }

  #world(plan: Plan): World {
    if (plan.radius === 0) return this.#plainWorld(plan);
    return this.#shrunk.get([plan], () => buildMap(this.#quickvis, plan, plan.radius));
  }

  #rounds(): number {
    return this.#sourceTime === 0 ? ROUNDS_WHEN_COLD : 1;
  }

  #sourceAt(scene: Scene, at: Point): Source {
    const world = this.#world(scene.plan);
    const uses: Use[] = scene.query === "path" || scene.query === "hide" ? [] : ["see"];

    return this.#source.get([world, ...at, uses.length], () => {
      const [source, time] = timed(
        this.#rounds(),
        () => world.source(at, { uses }),
        (spare) => spare.dispose(),
      );
      this.#sourceTime = time;
      return source;
    });
  }

  #places(scene: Scene): Places {
    const world = this.#world(scene.plan);
    const forTargets = scene.query === "path" ? world : this.#plainWorld(scene.plan);
    return {
      source: world.nearest(scene.source),
      targets: activeTargets(scene).map(({ at }) => forTargets.nearest(at)),
    };
  }

  // ---- Questions ----

  #answerQuery(scene: Scene, places: Places, sensors: Sensor[]): Partial<LiveAnswer> {
    const { query } = scene;
    const [[target], [sensor]] = [places.targets, sensors];
    if (query === "tour") return {};
    if (query === "crowd")
      return this.#crowd.advance(this.#world(scene.plan), scene.plan, target, sensor);

    const rounds = this.#rounds();
    const source = this.#sourceAt(scene, places.source);
    const [walk, queryTime] = timed(rounds, () => {
      if (query === "see") return source.see(target, sensor);
      return query === "path" ? source.path(target) : source.hide(places.targets, sensors);
    });
    const answer = { walk, queryTime, buildTime: this.#sourceTime };
    if (query !== "see") return answer;

    const showsWindows = scene.layers.includes("windows") && scene.within === NO_CONE;
    const windows = showsWindows ? source.windows(target, sensor.range) : undefined;
    return { ...answer, windows, wholeWay: source.path(target) };
  }

  /** The answer with the target at each sample; for a crowd, with the walker there. */
  #field(scene: Scene, sampling: Sampling): Float64Array {
    const samples = samplePoints(sampling);
    const places = this.#places(scene);
    const [sensor] = sensorsOf(scene);

    if (scene.query === "crowd") {
      const index = this.#world(scene.plan).target(places.targets[0], sensor);
      try {
        return index.see(samples).length;
      } finally {
        index.dispose();
      }
    }

    const source = this.#sourceAt(scene, places.source);
    if (scene.query === "path") return source.path(samples).length;
    if (scene.query === "hide") return source.hide(samples, sensor).length;
    return source.see(samples, sensor).length;
  }

  #structure(scene: Scene): Structure {
    const at = this.#places(scene).source;
    const source = this.#world(scene.plan).source(at, { uses: ["structure"] });
    try {
      return source.structure();
    } finally {
      source.dispose();
    }
  }
}
