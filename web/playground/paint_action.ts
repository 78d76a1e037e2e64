// The upper canvas: light, walks, and what the user is drawing.
import type { Point, SightWindow } from "../src/index.js";
import type { CrowdAnswer } from "./crowd.js";
import type { Pen } from "./pen.js";
import { extent } from "./scene.js";
import type { Obstacle, Scene } from "./scene.js";
import type { LiveAnswer, TourAnswer } from "./solver.js";

/** style.css has the first three too. */
const WALKER = "#4fe0ff";
const LIGHT = "#ffc55c";
const DANGER = "#ff6b6b";
const BRIGHT = "#fff6df";
const INK = "#0a0f1a";
const PRUNED = "#97a3bf";
const SEARCHED = "#7dffb0";

/** As a part of the map's longer side: how far light is drawn fading. */
const GLOW_REACH = 0.6;

/** Marks keep their size down to a canvas this wide, and shrink a little below it. */
const ROOMY_WIDTH = 700;

function markSize(pen: Pen): number {
  return pen.camera.width < ROOMY_WIDTH ? 0.75 : 1;
}

function paintViews(pen: Pen, scene: Scene, { views, targets }: LiveAnswer): void {
  const colour = scene.query === "hide" ? DANGER : LIGHT;
  const reach = Math.min(scene.range ?? Infinity, GLOW_REACH * extent(scene.plan));
  // Many views of no range overlap everywhere, and must not add up to a glare.
  const strength = scene.range === null ? 1 / Math.sqrt(views.length) : 0.8;
  const isOverField = scene.layers.includes("field"); // whose colours must stay true

  views.forEach((rings, i) => {
    const [x, y] = pen.camera.toScreen(targets[i]);
    const glow = pen.context.createRadialGradient(x, y, 0, x, y, reach * pen.camera.scale + 1);
    glow.addColorStop(0, `${colour}d8`);
    glow.addColorStop(0.3, `${colour}80`);
    glow.addColorStop(1, `${colour}40`);

    const path = pen.lines(rings);
    pen.context.globalAlpha = strength;
    if (!isOverField) pen.fill(path, glow);
    pen.stroke(path, isOverField ? colour : `${colour}66`, 1);
    pen.context.globalAlpha = 1;
  });
}

function paintWindows(pen: Pen, windows: SightWindow[]): void {
  const lines = (searched: boolean): Path2D =>
    pen.lines(windows.filter((it) => it.searched === searched).map((it) => [it.corner, it.end]));
  pen.stroke(lines(false), PRUNED, 1.5, [3, 5]);
  pen.stroke(lines(true), SEARCHED, 2.5);
}

function paintRoute(pen: Pen, lines: Point[][]): void {
  const path = pen.lines(lines);
  pen.stroke(path, `${WALKER}30`, 10 * markSize(pen));
  pen.stroke(path, WALKER, 3.2 * markSize(pen));
}

function paintStops(pen: Pen, scene: Scene, stops: Point[], size: number): void {
  const body = scene.plan.radius * pen.camera.scale;
  if (body > 0) pen.fill(pen.dots(stops, body), `${WALKER}55`);

  const dots = pen.dots(stops, size);
  pen.stroke(dots, WALKER, 4);
  pen.fill(dots, BRIGHT);
}

function paintSightLines(pen: Pen, lines: Point[][]): void {
  pen.stroke(pen.lines(lines), BRIGHT, 1.6, [6, 6]);
}

function paintWalk(pen: Pen, scene: Scene, { walk, wholeWay, targets }: LiveAnswer): void {
  if (walk?.status !== "ok") return;

  if (wholeWay && walk.length > 0)
    pen.stroke(pen.lines([wholeWay.points]), `${WALKER}70`, 2, [0, 6]);
  if (scene.query === "see") paintSightLines(pen, [[walk.end, targets[0]]]);
  paintRoute(pen, [walk.points]);
  if (scene.query !== "path") paintStops(pen, scene, [walk.end], 4 * markSize(pen));
}

function paintTour(pen: Pen, scene: Scene, { tour, targets }: TourAnswer): void {
  const looks = tour.stops.flatMap(({ at, target }) =>
    target === null ? [] : [[at, targets[target]]],
  );
  paintSightLines(pen, looks);
  paintRoute(
    pen,
    tour.stops.map(({ leg }) => leg),
  );

  // One at a time, so that a stop covers the number of an earlier one at the same place.
  looks.forEach(([at], i) => {
    paintStops(pen, scene, [at], 8 * markSize(pen));
    pen.text(String(i + 1), at, INK, 11 * markSize(pen));
  });
}

function paintCrowd(pen: Pen, { seeing, running, stranded }: CrowdAnswer): void {
  const size = 2.8 * markSize(pen);
  const runners = running.map(([at]) => at);

  // Hairlines, one by one, are far faster to draw than one wide path that crosses itself.
  for (const walk of running) pen.stroke(pen.lines([walk]), `${WALKER}24`, 1 / devicePixelRatio);
  pen.fill(pen.dots(stranded, size), PRUNED);
  pen.fill(pen.dots(runners, size), WALKER);
  pen.fill(pen.dots(seeing, size), BRIGHT);
}

/** What the editor adds to the picture. */
export interface Marks {
  readonly selected: Obstacle | null;
  readonly draft: Obstacle | null;
  /** The keyboard's pointer. */
  readonly cursor: Point | null;
}

function paintMarks(pen: Pen, { selected, draft, cursor }: Marks): void {
  for (const obstacle of [selected, draft]) {
    if (!obstacle) continue;
    const { points, isWall } = obstacle;
    const path = isWall ? pen.lines([points]) : pen.rings([points]);
    if (!isWall) pen.fill(path, "#ffffff30");
    pen.stroke(path, "#fff", 2);
  }

  if (draft) pen.fill(pen.dots(draft.points, 4), "#fff");
  if (cursor) {
    pen.stroke(pen.dots([cursor], 9), "#fff", 2, [4, 5]);
    pen.fill(pen.dots([cursor], 1.5), "#fff");
  }
}

/** An answer, with the scene that it is for, which a drag may have left behind. */
export interface Answered<T> {
  readonly answer: T;
  readonly scene: Scene;
}

export function paintAction(
  pen: Pen,
  live: Answered<LiveAnswer> | null,
  tour: Answered<TourAnswer> | null,
  marks: Marks,
): void {
  if (live) {
    const { answer, scene } = live;
    paintViews(pen, scene, answer);
    if (answer.windows) paintWindows(pen, answer.windows);
    if (answer.crowd) paintCrowd(pen, answer.crowd);
    paintWalk(pen, scene, answer);
  }
  if (tour) paintTour(pen, tour.scene, tour.answer);
  paintMarks(pen, marks);
}
