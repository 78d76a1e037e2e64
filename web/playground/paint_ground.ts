// The lower canvas: the map, and the layers that cover it. A drag seldom changes these.
import type { Outline, Point, RimPiece, Structure } from "../src/index.js";
import type { Pen } from "./pen.js";
import type { Scene } from "./scene.js";
import type { Field, LayersAnswer } from "./solver.js";

const FLOOR = "#151d2e";
const SOLID = "#46536f";
const SOLID_EDGE = "#8290b1";
const THIN_WALL = "#b9c4dd";
const MARGIN = "#222c43";
const BISECTOR = "#ff9ec4";
const EXTENSION = "#ffffff26";
const CUT = "#e8edf8";

/** From short walks to long ones. style.css has the same in the legend. */
const FIELD_RAMP = [
  [26, 36, 84],
  [84, 50, 148],
  [168, 62, 140],
  [226, 104, 96],
];

/** Steps of this part of a range never repeat, and keep neighbours in order far apart. */
const GOLDEN_SECTION = 0.618034;

/** From teal to violet, which leaves the warm colours to light. */
function tint(index: number): string {
  return `hsl(${165 + 125 * ((index * GOLDEN_SECTION) % 1)} 75% 52% / 0.3)`;
}

// ---- The field ----

export function longestInField({ lengths }: Field): number {
  return lengths.reduce((most, length) => (length < Infinity ? Math.max(most, length) : most), 0);
}

/** A sample in a wall takes a neighbour's length, so that the colour reaches up to the wall. */
function lengthNear({ lengths, columns }: Field, i: number): number {
  if (!Number.isNaN(lengths[i])) return lengths[i];
  const neighbours = [i - 1, i + 1, i - columns, i + columns].map((k) => lengths[k]);
  return neighbours.find((length) => length >= 0) ?? NaN;
}

function fieldPicture(field: Field): OffscreenCanvas {
  const pixels = new ImageData(field.columns, field.rows);
  const longest = longestInField(field) || 1;

  for (let i = 0; i < field.lengths.length; i++) {
    const length = lengthNear(field, i);
    if (!Number.isFinite(length)) continue;

    const along = (length / longest) * (FIELD_RAMP.length - 1);
    const step = Math.min(Math.floor(along), FIELD_RAMP.length - 2);
    const [from, to] = [FIELD_RAMP[step], FIELD_RAMP[step + 1]];
    for (let k = 0; k < 3; k++)
      pixels.data[4 * i + k] = from[k] + (along - step) * (to[k] - from[k]);
    pixels.data[4 * i + 3] = 255;
  }

  const picture = new OffscreenCanvas(field.columns, field.rows);
  picture.getContext("2d")?.putImageData(pixels, 0, 0);
  return picture;
}

function paintField(pen: Pen, field: Field): void {
  const [left, bottom] = pen.camera.toScreen(field.low);
  const [right, top] = pen.camera.toScreen(field.high);
  pen.context.drawImage(fieldPicture(field), left, top, right - left, bottom - top);
}

// ---- The shortest path map and its decomposition ----

/** Fills the sectors from roots to their pieces of the rim. One path for a group leaves no seams. */
function fillGroups(pen: Pen, { nodes }: Structure, pieces: [group: number, RimPiece][]): void {
  const groups = new Map<number, Point[][]>();
  for (const [group, { root, points }] of pieces) {
    const sectors = groups.get(group) ?? [];
    sectors.push([nodes[root].at, ...points]);
    groups.set(group, sectors);
  }
  for (const [group, sectors] of groups) pen.fill(pen.rings(sectors), tint(group));
}

/** Each bisector is on the rim twice; this takes it from one side. */
function bisectors({ rim }: Structure): Point[][] {
  return rim
    .filter(({ root, rival }) => rival !== null && root < rival)
    .map(({ points }) => points);
}

function paintPathMap(pen: Pen, structure: Structure, isFilled: boolean): void {
  const pieces = structure.rim.map((piece): [number, RimPiece] => [piece.root, piece]);
  if (isFilled) fillGroups(pen, structure, pieces);

  const roots = structure.nodes.filter(({ isRoot }) => isRoot);
  pen.stroke(pen.lines(roots.map(({ at, extension }) => [at, extension])), EXTENSION, 1);
  pen.stroke(pen.lines(bisectors(structure)), BISECTOR, 1.3);
}

/** The paths to the ends of the bisectors, with each edge of the tree once. */
function cuts({ nodes, regions }: Structure): Point[][] {
  const drawn = new Set<number>();
  return regions.map(({ end, root }) => {
    const line = [end];
    for (let node = root; node !== null; node = nodes[node].parent) {
      line.push(nodes[node].at);
      if (drawn.has(node)) break;
      drawn.add(node);
    }
    return line;
  });
}

function paintDecomposition(pen: Pen, structure: Structure, isFilled: boolean): void {
  const { rim, regions } = structure;
  const pieces = regions.flatMap(({ cell, rimBegin, rimEnd }) =>
    Array.from({ length: rimEnd - rimBegin }, (_, i): [number, RimPiece] => [
      cell,
      rim[(rimBegin + i) % rim.length],
    ]),
  );
  if (isFilled) fillGroups(pen, structure, pieces);

  pen.stroke(pen.lines(bisectors(structure)), BISECTOR, 1, [2, 4]);
  pen.stroke(pen.lines(cuts(structure)), `${CUT}88`, 1);
}

// ---- The map ----

function paintLayers(pen: Pen, { layers }: Scene, { field, structure }: LayersAnswer): void {
  const showsField = field !== null && layers.includes("field");
  const showsDecomposition = layers.includes("decomposition");
  if (showsField) paintField(pen, field);
  if (!structure) return;

  if (showsDecomposition) paintDecomposition(pen, structure, !showsField);
  if (layers.includes("pathMap")) paintPathMap(pen, structure, !showsField && !showsDecomposition);
}

export function paintGround(
  pen: Pen,
  scene: Scene,
  outline: Outline | null,
  layers: LayersAnswer | null,
): void {
  if (!outline) return;

  const ground = pen.rings(scene.plan.floor.map(([outer]) => outer));
  pen.fill(ground, SOLID);
  pen.stroke(ground, SOLID, 7);

  const [polygons, walls] = outline.geometries;
  const free = pen.lines(polygons.coordinates.flat());
  const thinWalls = pen.lines(walls.coordinates);
  pen.fill(free, FLOOR);

  pen.context.save();
  pen.context.clip(free);
  const marginWidth = 2 * scene.plan.radius * pen.camera.scale;
  if (layers) paintLayers(pen, scene, layers);
  if (marginWidth > 0) for (const path of [free, thinWalls]) pen.stroke(path, MARGIN, marginWidth);
  pen.context.restore();

  pen.stroke(free, SOLID_EDGE, 1);
  pen.stroke(thinWalls, THIN_WALL, 2.5);
}
