// The map and the walk as GeoJSON that the quickvis program reads, and that opens here again.
import type { Outline, Point } from "../src/index.js";
import { toDegrees } from "./degrees.js";
import { activeTargets } from "./scene.js";
import type { Scene } from "./scene.js";
import type { Places } from "./solver.js";

/** As the program writes it. Without it, GeoJSON is in longitude and latitude. */
const PLANAR = { type: "name", properties: { name: 'LOCAL_CS["planar",UNIT["metre",1]]' } };

/** Long enough for any browser to have started the download. */
const DOWNLOAD_MILLISECONDS = 60_000;

type Coordinates = Point | readonly Coordinates[];

function inFileCoordinates(value: Coordinates, origin: Point | null): Coordinates {
  if (typeof value[0] === "number") return toDegrees(value as Point, origin);
  return (value as Coordinates[]).map((member) => inFileCoordinates(member, origin));
}

function feature(scene: Scene, type: string, value: Coordinates, properties: object): object {
  const coordinates = inFileCoordinates(value, scene.origin);
  return { type: "Feature", properties, geometry: { type, coordinates } };
}

function download(scene: Scene, kind: string, features: object[]): void {
  const crs = scene.origin ? undefined : PLANAR;
  const text = JSON.stringify({ type: "FeatureCollection", name: scene.name, crs, features });
  const stem = scene.name.replace(/\.\w+$/, "").match(/[\p{L}\p{N}]+/gu) ?? [];

  const link = document.createElement("a");
  link.href = URL.createObjectURL(new Blob([text, "\n"], { type: "application/geo+json" }));
  link.download = `${[...stem, kind].join("-").toLowerCase()}.geojson`;
  link.click();
  setTimeout(() => {
    URL.revokeObjectURL(link.href);
  }, DOWNLOAD_MILLISECONDS);
}

/** Free space and thin walls, without the radius. */
export function saveMap(scene: Scene, { geometries }: Outline): void {
  const present = geometries.filter(({ coordinates }) => coordinates.length > 0);
  const features = present.map(({ type, coordinates }) => feature(scene, type, coordinates, {}));
  download(scene, "map", features);
}

export function saveWalk(scene: Scene, places: Places, points: Point[], length: number): void {
  const targets = activeTargets(scene).map(({ name }, i) =>
    feature(scene, "Point", places.targets[i], { role: "target", name }),
  );
  download(scene, "walk", [
    feature(scene, "LineString", points, { query: scene.query, length }),
    feature(scene, "Point", places.source, { role: "source" }),
    ...targets,
  ]);
}
