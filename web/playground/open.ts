// From the user's file to a scene. Errors have messages for the user.
import type { GeoJson, Outline, Point, Quickvis, World } from "../src/index.js";
import { distortion, looksLikeDegrees, toMetres } from "./degrees.js";
import { readImage } from "./image.js";
import { COORDINATE_MAX, NAME_MAX, NO_CONE, TARGETS_MAX } from "./scene.js";
import { boxAround, rectangle, target } from "./scene.js";
import type { Box, Obstacle, Plan, Polygon, Scene, Target } from "./scene.js";
import { buildMap } from "./solver.js";

export interface Opened {
  readonly scene: Scene;
  /** How the file was understood. */
  readonly note: string;
}

const FILE_MEGABYTES_MAX = 64;

/** With more holes than this, they stay in the floor: each obstacle adds to the cost of an edit. */
const MOVABLE_HOLES_MAX = 2000;

/** Round obstacles, as a part of their longer side. */
const FRAME_MARGIN = 0.1;

// ---- From a map to a scene ----

function isInBox([x, y]: Point, { low, high }: Box): boolean {
  return low[0] <= x && x <= high[0] && low[1] <= y && y <= high[1];
}

/** Walls become obstacles that can be moved, and so do holes with no other floor inside. */
function planOf(outline: Outline, origin: Point | null): Plan {
  const inMetres = (line: Point[]): Point[] => line.map((point) => toMetres(point, origin));
  const [polygons, walls] = outline.geometries;
  const parts = polygons.coordinates.map((rings) => rings.map((ring) => inMetres(ring.slice(1))));
  const holeCount = parts.flat().length - parts.length;

  const isMovable = (hole: Point[], part: Polygon): boolean => {
    if (holeCount > MOVABLE_HOLES_MAX) return false;
    const box = boxAround(hole);
    return parts.every((other) => other === part || !isInBox(other[0][0], box));
  };

  const obstacles: Obstacle[] = walls.coordinates.map((line) => ({
    points: inMetres(line),
    isWall: true,
  }));
  const floor = parts.map((part) =>
    part.filter((ring, i) => {
      if (i === 0 || !isMovable(ring, part)) return true;
      obstacles.push({ points: ring, isWall: false });
      return false;
    }),
  );
  return { floor, obstacles, radius: 0 };
}

/** Free places that are spread over the map. */
function spreadPlaces(world: World): Point[] {
  const { low, high } = world.info();
  const parts = [0.2, 0.5, 0.8];
  return parts.flatMap((u) =>
    parts.map((v) =>
      world.nearest([low[0] + u * (high[0] - low[0]), low[1] + v * (high[1] - low[1])]),
    ),
  );
}

/** Of some places, the two with the longest walk between them. */
function remotePair(world: World, places: Point[]): [Point, Point] {
  const batch = Float64Array.from(places.flat());
  let [best, longest]: [[Point, Point], number] = [[places[0], places[0]], 0];
  for (const from of places) {
    world.path(from, batch).length.forEach((length, i) => {
      if (length > longest && length < Infinity) [best, longest] = [[from, places[i]], length];
    });
  }
  return best;
}

/** Consumes the map. */
function sceneOf(quickvis: Quickvis, map: World, name: string, origin: Point | null): Scene {
  const plan = planOf(map.toGeoJSON(), origin);
  map.dispose();

  const world = buildMap(quickvis, plan);
  const places = spreadPlaces(world);
  const [source, far] = remotePair(world, places);
  world.dispose();

  return {
    name: name.slice(0, NAME_MAX),
    unit: origin ? "m" : "",
    origin,
    plan,
    query: "see",
    source,
    targets: [target(far)],
    sights: places.filter((at) => at !== source).map((at) => target(at)),
    range: null,
    within: NO_CONE,
    layers: [],
  };
}

// ---- GeoJSON ----

interface Member extends GeoJson {
  readonly name?: unknown;
  readonly crs?: { readonly properties?: { readonly name?: unknown } } | null;
  readonly properties?: { readonly name?: unknown; readonly role?: unknown } | null;
}

/** A geometry that is no collection, with its feature's properties. */
type Leaf = Pick<Member, "type" | "coordinates" | "properties">;

function leaves(value: unknown, properties?: Member["properties"]): Leaf[] {
  if (typeof value !== "object" || value === null) return [];
  const { type, coordinates, features, geometries, geometry, ...rest } = value as Member;

  const members = features ?? geometries;
  if (Array.isArray(members)) return members.flatMap((member) => leaves(member, properties));
  if (type === "Feature") return leaves(geometry, rest.properties);
  return [{ type, coordinates, properties }];
}

function isCoordinate(value: unknown): value is number {
  return typeof value === "number" && Math.abs(value) <= COORDINATE_MAX;
}

function pointsOf({ type, coordinates }: Leaf): Point[] {
  if (type !== "Point" && type !== "MultiPoint") return [];
  const points: unknown[] = type === "Point" ? [coordinates] : [coordinates].flat();
  return points.map((point) => {
    const [x, y] = Array.isArray(point) ? (point as unknown[]) : [];
    if (isCoordinate(x) && isCoordinate(y)) return [x, y];
    throw new Error(`a point's coordinates must be two numbers, up to ${COORDINATE_MAX}`);
  });
}

/** Points become the targets, except one whose property `role` is "source". */
function withPoints(scene: Scene, shapes: Leaf[]): Scene {
  let { source } = scene;
  const targets: Target[] = [];
  for (const shape of shapes) {
    const { name, role } = shape.properties ?? {};
    const label = typeof name === "string" ? name.slice(0, NAME_MAX) : "";
    for (const point of pointsOf(shape)) {
      const at = toMetres(point, scene.origin);
      if (role === "source") source = at;
      else targets.push(target(at, 0, label));
    }
  }

  if (targets.length > TARGETS_MAX)
    throw new Error(`it has ${targets.length} points, and the playground takes ${TARGETS_MAX}`);
  return targets.length > 0 ? { ...scene, source, targets, sights: targets } : { ...scene, source };
}

/** The library's own frame has the obstacles' longer side to spare all round; this one is closer. */
function mapAroundObstacles(quickvis: Quickvis, obstacles: GeoJson): World {
  const wide = quickvis.map(null, { obstacles });
  const { low, high } = wide.info();
  wide.dispose();

  const inset = ((1 - FRAME_MARGIN) * Math.max(high[0] - low[0], high[1] - low[1])) / 3;
  const frame = rectangle([low[0] + inset, low[1] + inset], [high[0] - inset, high[1] - inset]);
  return quickvis.map([frame], { obstacles });
}

function parse(text: string): Member {
  try {
    return JSON.parse(text) as Member;
  } catch (error) {
    throw new Error(`it is not valid JSON: ${(error as Error).message}`, { cause: error });
  }
}

function openGeoJson(
  quickvis: Quickvis,
  present: Scene,
  file: { name: string; text: string },
  asObstacles: boolean,
): Opened {
  const data = parse(file.text);
  const shapes = leaves(data);
  const has = (kind: string): boolean =>
    shapes.some(({ type }) => type === kind || type === `Multi${kind}`);

  if (!has("Polygon") && has("Point"))
    return { scene: withPoints(present, shapes), note: "Its points are now the targets." };
  if (!has("Polygon") && !has("LineString"))
    throw new Error("it has no GeoJSON polygon, line or point");

  const isFloor = has("Polygon") && !asObstacles;
  const map = isFloor ? quickvis.map(data) : mapAroundObstacles(quickvis, data);
  const box = map.info();

  const system = data.crs?.properties?.name;
  const isProjected = typeof system === "string" && !/(CRS84|:4326)$/.test(system);
  const origin: Point | null =
    !isProjected && looksLikeDegrees(box)
      ? [(box.low[0] + box.high[0]) / 2, (box.low[1] + box.high[1]) / 2]
      : null;

  const percent = Math.ceil(10_000 * distortion(box)) / 100;
  const note = origin
    ? `Read as longitude and latitude. Lengths are in metres, right within ${percent}%.`
    : "Read as flat. Lengths are in the units of its coordinates.";
  const name = typeof data.name === "string" ? data.name : file.name;
  return { scene: withPoints(sceneOf(quickvis, map, name, origin), shapes), note };
}

// ---- Any file ----

/** The first bytes, which are enough to tell the kind of file. */
const HEAD_BYTES = 1024;

/** Windows saves text as UTF-16 too, with a mark in front. */
function encodingOf(head: Uint8Array): string {
  if (head[0] === 0xff && head[1] === 0xfe) return "utf-16le";
  return head[0] === 0xfe && head[1] === 0xff ? "utf-16be" : "utf-8";
}

/** Tells GeoJSON from a picture by the content, not by the name. */
export async function readFile(
  quickvis: Quickvis,
  present: Scene,
  file: File,
  asObstacles: boolean,
): Promise<Opened> {
  if (file.size === 0) throw new Error("it is empty");
  if (file.size > FILE_MEGABYTES_MAX * 2 ** 20)
    throw new Error(`it is over ${FILE_MEGABYTES_MAX} MB; the quickvis program reads larger maps`);

  const bytes = new Uint8Array(await file.arrayBuffer());
  const decoder = new TextDecoder(encodingOf(bytes));
  if (/^\s*[{[]/.test(decoder.decode(bytes.subarray(0, HEAD_BYTES)))) {
    const text = decoder.decode(bytes);
    return openGeoJson(quickvis, present, { name: file.name, text }, asObstacles);
  }

  const scene = sceneOf(quickvis, quickvis.grid(await readImage(file)), file.name, null);
  return {
    scene: { ...scene, unit: "px" },
    note: "White is floor, and all that is darker is wall.",
  };
}
