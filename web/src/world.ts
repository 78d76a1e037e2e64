// A map, and every query that starts from one.
//
// A World holds two maps of the library: the walker's, and the one that sight passes through. They
// are the same unless it has a radius or a sight map. Its router is built by the first one-off query.
import { buildEdited, buildShrunk, newKey, obstacleRings } from "./builders.js";
import type { MapOptions, Obstacle } from "./builders.js";
import type { Address, Core, Progress } from "./core.js";
import { QuickvisError, refuse } from "./error.js";
import { NULL, checkOptions, countRows, readChoice, readDistance } from "./input.js";
import { writeColumn, writePoint, writePoints, writeRings, writeSensors } from "./input.js";
import type { Sensor, Sensors } from "./input.js";
import { Handle, Resource } from "./resource.js";
import { RING_KINDS, geoJsonRings, isBatch, isList, isOnePoint, isPoint } from "./shapes.js";
import { pointRings, readPoint, readPoints, toOutline } from "./shapes.js";
import type { GeoJson, Outline, Point, PointLike, Points, Ring } from "./shapes.js";
import { ENGINES, Source, Target, USES } from "./source.js";
import type { SourceOptions, TargetOptions, Use } from "./source.js";
import { planTour } from "./tour.js";
import type { Tour, TourOptions } from "./tour.js";
import { readView } from "./view.js";
import type { View } from "./view.js";
import { Question, askWalks, readWalk } from "./walks.js";
import type { Answer, Place, Walk } from "./walks.js";

export interface MapInfo {
  readonly vertices: number;
  /** Pieces of free space with no walk between them. */
  readonly parts: number;
  /** Obstacles that a walk can go round. */
  readonly holes: number;
  readonly area: number;
  readonly low: Point;
  readonly high: Point;
}

export interface Edit {
  /** Obstacles by names of your choice. A name that is in use replaces its obstacle. */
  readonly add?: Readonly<Record<string, Obstacle>>;
  /** Names that earlier edits added. */
  readonly remove?: readonly string[];
  readonly progress?: Progress;
}

/** The places of a World's handles. */
const [WALK, SIGHT, ROUTER] = [0, 1, 2];

function sourceRings(at: unknown): Ring[] {
  if (isOnePoint(at)) return [{ kind: "wall", coordinates: readPoint(at, "the source") }];
  return isList(at) || isBatch(at) ? pointRings(readPoints(at, "the sources")) : geoJsonRings(at);
}

/** Free space, which never changes. Made by `Quickvis.map` and `Quickvis.grid`. */
export class World extends Resource {
  /** The library's keys for the obstacles that edits have added. */
  readonly #keys: ReadonlyMap<string, bigint>;

  private constructor(core: Core, walk: Handle, sight: Handle, keys = new Map<string, bigint>()) {
    super(core, "map", [walk, sight]);
    this.#keys = keys;
  }

  /** @internal Adds the radius and the sight map to what `buildPlain` makes. */
  static build(core: Core, options: MapOptions, buildPlain: () => Handle): World {
    checkOptions(options, ["obstacles", "radius", "sight", "progress"], "a map's options");
    const { sight, progress } = options;
    const radius = readDistance(options.radius ?? 0, "the radius");
    if (sight !== undefined && !(sight instanceof World && sight.core === core))
      refuse("sight must be a map from the same load()");

    return core.reporting(progress, () => {
      const plain = buildPlain();
      try {
        return World.#shrunk(core, plain, sight ? sight.handles[SIGHT] : plain, radius);
      } finally {
        plain.release();
      }
    });
  }

  static #shrunk(core: Core, map: Handle, sight: Handle, radius: number): World {
    const walk = radius > 0 ? buildShrunk(core, map, radius) : map.retain();
    return new World(core, walk, sight.retain());
  }

  // ---- The map itself ----

  /** With a radius, these describe where the walker's centre can stand. */
  info(): MapInfo {
    const reply = this.core.call("web_map_info", this.handles[WALK].address);
    const [vertices, parts, holes] = [reply.number(), reply.number(), reply.number()];
    return {
      vertices,
      parts,
      holes,
      area: reply.number(),
      low: reply.point(),
      high: reply.point(),
    };
  }

  /** Free space and its thin walls, after obstacles and the radius are taken out. */
  toGeoJSON(): Outline {
    const reply = this.core.call("web_map_rings", this.handles[WALK].address);
    return toOutline(
      reply.list(() => ({ kind: RING_KINDS[reply.number()], points: reply.points() })),
    );
  }

  /** A new map, with obstacles added and removed. They block sight too. This one stays usable. */
  edit(edit: Edit): World {
    checkOptions(edit, ["add", "remove", "progress"], "an edit");
    const { add = {}, remove = [], progress } = edit;
    if (isList(add) || typeof add !== "object") refuse("add must be an object, such as { door }");
    if (!isList(remove)) refuse("remove must be an array of names");

    const keys = new Map(this.#keys);
    for (const name of remove) {
      if (!this.#keys.has(name)) refuse(`no edit has added an obstacle called "${name}"`);
      keys.delete(name);
    }

    const added = new Map<bigint, Ring[]>();
    for (const [name, obstacle] of Object.entries(add)) {
      const key = newKey();
      keys.set(name, key);
      added.set(key, obstacleRings(obstacle));
    }
    const removed = [...this.#keys].flatMap(([name, key]) => (keys.get(name) === key ? [] : key));

    const { core } = this;
    return core.reporting(progress, () => {
      const [oldWalk, oldSight] = this.handles;
      const walk = buildEdited(core, oldWalk, added, removed);
      try {
        const sight =
          oldSight === oldWalk ? walk.retain() : buildEdited(core, oldSight, added, removed);
        return new World(core, walk.retain(), sight, keys);
      } finally {
        walk.release();
      }
    });
  }

  // ---- Points and sight ----

  /** Whether the walker can stand there. A batch gives 1 or 0 for each point. */
  contains<At extends Place>(at: At): Answer<At, PointLike, boolean, Uint8Array> {
    const { core } = this;
    return core.scoped(() => {
      const { address, count, step } = writeColumn(core, at, "the point");
      const answers = core.allocate(count);
      core.call("web_contains", this.handles[WALK].address, address, count, answers);
      return this.#readFlags(answers, step ? count : null);
    }) as Answer<At, PointLike, boolean, Uint8Array>;
  }

  /** Whether the target is in sight from there. A batch gives 1 or 0 for each pair. */
  visible<From extends Place, To extends Place>(
    from: From,
    target: To,
    sensors?: Sensors,
  ): Answer<From, To, boolean, Uint8Array> {
    const { core } = this;
    return core.scoped(() => {
      const starts = writeColumn(core, from, "the start");
      const targets = writeColumn(core, target, "the target");
      const limits = writeSensors(core, sensors, targets);
      const rows = countRows(starts, targets);

      const answers = core.allocate(rows ?? 1);
      const columns = [starts, targets, limits].flatMap(({ address, step }) => [address, step]);
      core.call("web_visible", this.handles[SIGHT].address, ...columns, rows ?? 1, answers);
      return this.#readFlags(answers, rows);
    }) as Answer<From, To, boolean, Uint8Array>;
  }

  /** What is visible from a point, or null if it is not in free space. */
  view(at: PointLike, sensor?: Sensor): View | null {
    const { core } = this;
    const eye = readPoint(at, "the viewer");
    return core.scoped(() => {
      const point = writePoints(core, eye, "the viewer");
      const limits = writeSensors(core, sensor, point);
      const status = core.ask(
        "web_view",
        this.handles[SIGHT].address,
        point.address,
        limits.address,
      );
      if (status === "outside") return null;
      return status === "ok" ? readView(core.reply()) : core.fail(status);
    });
  }

  /** Where the line of sight from `from` through `toward` stops, or null if `from` is not free. */
  shoot(from: PointLike, toward: PointLike): Point | null {
    const { core } = this;
    return core.scoped(() => {
      const ray = [writePoint(core, from, "the start"), writePoint(core, toward, "the direction")];
      const status = core.ask("web_shoot", this.handles[SIGHT].address, ...ray);
      if (status === "outside") return null;
      if (status === "bad argument") refuse("a ray needs two different points");
      return status === "ok" ? core.reply().point() : core.fail(status);
    });
  }

  /** The nearest point where the walker can stand: the point itself, if it is free. */
  nearest(point: PointLike): Point {
    const { core } = this;
    return core.scoped(() => {
      const address = writePoint(core, point, "the point");
      return core.call("web_nearest", this.handles[WALK].address, address).point();
    });
  }

  /** The point so far along a walk's points, or their end. It is always in free space. */
  step(points: Points, distance: number): Point {
    const { core } = this;
    return core.scoped(() => {
      const { address, count } = writePoints(core, points, "the walk");
      if (count === 0) refuse("the walk has no points; check its status first");
      const along = readDistance(distance, "the distance");
      const status = core.ask("web_step", this.handles[WALK].address, address, count, along);
      if (status === "outside") throw new QuickvisError(status, "the walk leaves free space");
      return status === "ok" ? core.reply().point() : core.fail(status);
    });
  }

  /** The way that the nearest wall faces, in degrees, judged over `stretch` of it to each side. */
  wallFacing(at: PointLike, stretch = 0): number {
    const { core } = this;
    return core.scoped(() => {
      const values = [writePoint(core, at, "the point"), readDistance(stretch, "the stretch")];
      return core.call("web_wall_facing", this.handles[SIGHT].address, ...values).number();
    });
  }

  #readFlags(address: Address, rows: number | null): boolean | Uint8Array {
    const flags = this.core.read(address, new Uint8Array(rows ?? 1));
    return rows === null ? flags[0] === 1 : flags;
  }

  // ---- Indexes ----

  /** An index of every walk from a point, or from the best of several points, lines or areas. */
  source(at: PointLike | Points | GeoJson, options: SourceOptions = {}): Source {
    checkOptions(options, ["uses", "engine", "progress"], "a source's options");
    const rings = sourceRings(at);
    const isOfPoints = rings.every(isPoint);
    const engine = readChoice(options.engine ?? "auto", ENGINES, "the engine");
    const uses: Use[] = [...(options.uses ?? (isOfPoints ? (["see", "reach"] as const) : []))];
    const flags = uses.reduce((bits, use) => bits | (1 << readChoice(use, USES, "each use")), 0);

    const { core } = this;
    return core.reporting(options.progress, () => {
      const reply = core.call(
        "web_source",
        ...this.#maps(),
        ...writeRings(core, rings),
        engine,
        flags,
      );
      const handle = new Handle(core, "qv_source_destroy", reply.number(), this.#mapHandles());
      return new Source(core, handle, uses, isOfPoints);
    });
  }

  /** An index for a crowd that must see one point. It costs about as much as a source. */
  target(at: PointLike, sensor?: Sensor, options: TargetOptions = {}): Target {
    checkOptions(options, ["progress"], "a target's options");
    const { core } = this;
    return core.reporting(options.progress, () => {
      const point = writePoints(core, readPoint(at, "the target"), "the target");
      const limits = writeSensors(core, sensor, point);
      const reply = core.call("web_target", ...this.#maps(), point.address, limits.address);
      const handle = new Handle(core, "qv_target_destroy", reply.number(), this.#mapHandles());
      return new Target(core, handle);
    });
  }

  #mapHandles(): Handle[] {
    return this.handles.slice(WALK, ROUTER);
  }

  /** As C takes them. */
  #maps(): [walk: Address, sight: Address] {
    const [walk, sight] = this.handles;
    return [walk.address, sight === walk ? NULL : sight.address];
  }

  // ---- One-off queries ----

  /** The shortest walk between two points, with no index. Either may be a batch. */
  path<From extends Place, To extends Place>(from: From, target: To): Answer<From, To> {
    return askWalks(this.core, Question.RouterPath, () => this.#router(), from, target);
  }

  /** As `Source.see`, with no index. */
  see<From extends Place, To extends Place>(
    from: From,
    target: To,
    sensors?: Sensors,
  ): Answer<From, To> {
    return askWalks(this.core, Question.RouterSee, () => this.#router(), from, target, sensors);
  }

  /** As `Source.hide`, with no index. */
  hide<From extends Place, To extends PointLike | Points>(
    from: From,
    watchers: To,
    sensors?: Sensors,
  ): Answer<From, To> {
    return askWalks(this.core, Question.RouterHide, () => this.#router(), from, watchers, sensors);
  }

  /** As `Source.reach`, with no index. */
  reach(from: PointLike, shape: GeoJson): Walk {
    const { core } = this;
    return core.scoped(() => {
      const values = [
        writePoint(core, from, "the start"),
        ...writeRings(core, geoJsonRings(shape)),
      ];
      return readWalk(core, core.ask("web_router_reach", this.#router(), ...values));
    });
  }

  /** A short walk that sees every target that can be seen. A shorter one may exist. */
  tour(from: PointLike, targets: Points, options: TourOptions = {}): Tour {
    return planTour(this.core, () => this.#maps(), from, targets, options);
  }

  /** Spends the time of some thirty sources, so that each later one-off query is faster. */
  prepare(options: { readonly progress?: Progress } = {}): this {
    checkOptions(options, ["progress"], "the options");
    this.core.reporting(options.progress, () => this.#buildRouter(true));
    return this;
  }

  #router(): Address {
    return this.handles.at(ROUTER)?.address ?? this.#buildRouter(false);
  }

  #buildRouter(isPrepared: boolean): Address {
    const address = this.core.call("web_router", ...this.#maps(), Number(isPrepared)).number();
    this.handles.at(ROUTER)?.release();
    this.handles[ROUTER] = new Handle(this.core, "qv_router_destroy", address, this.#mapHandles());
    return address;
  }
}
