// What the user can do to a scene, in the map's coordinates. gestures.ts drives it.
import type { Point } from "../src/index.js";
import type { Marks } from "./paint_action.js";
import type { Pen } from "./pen.js";
import { TARGETS_MAX, activeTargets, editTarget, editTargets, rectangle } from "./scene.js";
import { rounded, takesManyTargets, target, withObstacles } from "./scene.js";
import type { Obstacle, Scene } from "./scene.js";
import type { Store } from "./store.js";

export type Tool = "move" | "block" | "wall" | "target";

/** Something that can be moved. */
export interface Piece {
  readonly kind: "source" | "target" | "obstacle";
  readonly index: number;
}

/** In pixels: how near a press must be to a thin obstacle, or to a corner that ends a drawing. */
const REACH = 8;

export class Editor {
  #tool: Tool = "move";
  #selection: Piece | null = null;
  /** The corners that have been clicked, and where the next would go. */
  #corners: Point[] = [];
  #hover: Point | null = null;
  /** A box or a wall that is being drawn by a drag. */
  #stretched: Obstacle | null = null;
  #cursor: Point | null = null;

  readonly #store: Store;
  readonly #pen: Pen;
  readonly #onChange: () => void;

  constructor(store: Store, pen: Pen, onChange: () => void) {
    this.#store = store;
    this.#pen = pen;
    this.#onChange = onChange;
  }

  get tool(): Tool {
    return this.#tool;
  }

  get selection(): Piece | null {
    return this.#selection;
  }

  get isDrawing(): boolean {
    return this.#corners.length > 0;
  }

  get cursor(): Point | null {
    return this.#cursor;
  }

  get marks(): Marks {
    const points = this.#hover ? [...this.#corners, this.#hover] : this.#corners;
    const clicked = this.isDrawing ? { points, isWall: this.#tool === "wall" } : null;
    const { kind, index = 0 } = this.#selection ?? {};
    return {
      selected: kind === "obstacle" ? (this.#store.scene.plan.obstacles.at(index) ?? null) : null,
      draft: this.#stretched ?? clicked,
      cursor: this.#cursor,
    };
  }

  /** The target that the slider for facing turns. */
  get targetIndex(): number {
    const { kind, index = 0 } = this.#selection ?? {};
    return kind === "target" && index < activeTargets(this.#store.scene).length ? index : 0;
  }

  /** The last target stays. */
  get canDelete(): boolean {
    const kind = this.#selection?.kind;
    return (
      kind === "obstacle" || (kind === "target" && activeTargets(this.#store.scene).length > 1)
    );
  }

  // ---- Tools and the selection ----

  /** Drops any drawing under way, and the selection. */
  useTool(tool: Tool): void {
    this.#tool = tool;
    this.#corners = [];
    this.#stretched = null;
    this.select(null);
  }

  select(piece: Piece | null): void {
    this.#selection = piece;
    this.#onChange();
  }

  hover(at: Point): void {
    this.#hover = at;
    if (this.isDrawing) this.#onChange();
  }

  showCursor(at: Point | null): void {
    this.#cursor = this.#hover = at;
    this.#onChange();
  }

  obstacleAt(at: Point): Piece | null {
    const pen = this.#pen;
    const [x, y] = pen.camera.toScreen(at);
    const { obstacles } = this.#store.scene.plan;

    pen.context.save();
    pen.context.resetTransform();
    pen.context.setLineDash([]);
    pen.context.lineWidth = 2 * REACH;
    const paths = obstacles.map(({ points, isWall }) =>
      isWall ? pen.lines([points]) : pen.rings([points]),
    );
    const inside = paths.map(
      (path, i) => !obstacles[i].isWall && pen.context.isPointInPath(path, x, y),
    );
    const hits = inside.includes(true)
      ? inside
      : paths.map((path) => pen.context.isPointInStroke(path, x, y));
    pen.context.restore();

    return hits.includes(true) ? { kind: "obstacle", index: hits.lastIndexOf(true) } : null;
  }

  // ---- Moving and deleting ----

  /** To a tenth of a pixel or finer. */
  #tidy([x, y]: Point): Point {
    const step = 0.1 / this.#pen.camera.scale;
    return [rounded(x, step), rounded(y, step)];
  }

  placeOf({ kind, index }: Piece): Point {
    const { scene } = this.#store;
    if (kind === "source") return scene.source;
    return kind === "target"
      ? activeTargets(scene)[index].at
      : scene.plan.obstacles[index].points[0];
  }

  /** The scene with a piece at another place. An obstacle's place is its first corner. */
  moved({ kind, index }: Piece, place: Point): Scene {
    const { scene } = this.#store;
    const at = this.#tidy(place);
    if (kind === "source") return { ...scene, source: at };
    if (kind === "target") return editTarget(scene, index, { at });

    const obstacles = [...scene.plan.obstacles];
    const { points, isWall } = obstacles[index];
    const [dx, dy] = [at[0] - points[0][0], at[1] - points[0][1]];
    obstacles[index] = { points: points.map(([x, y]) => [x + dx, y + dy]), isWall };
    return withObstacles(scene, obstacles);
  }

  deleteSelection(): void {
    if (!this.#selection || !this.canDelete) return;
    const { kind, index } = this.#selection;
    const { scene } = this.#store;
    const without = <T>(list: readonly T[]): T[] => list.filter((_, i) => i !== index);

    this.select(null);
    this.#store.change(
      kind === "target"
        ? editTargets(scene, without)
        : withObstacles(scene, without(scene.plan.obstacles)),
    );
  }

  // ---- Drawing ----

  /** A press and release in one place. */
  click(at: Point): void {
    if (this.#tool === "move") this.select(this.obstacleAt(at));
    else if (this.#tool === "target") this.#addTarget(at);
    else this.#addCorner(at);
  }

  #addTarget(at: Point): void {
    const { scene } = this.#store;
    const count = activeTargets(scene).length;
    const hasRoom = takesManyTargets(scene.query) && count < TARGETS_MAX;
    const piece: Piece = { kind: "target", index: hasRoom ? count : count - 1 };

    this.#store.change(
      hasRoom
        ? editTargets(scene, (list) => [...list, target(this.#tidy(at))])
        : this.moved(piece, at),
    );
    this.useTool("move");
    this.select(piece);
  }

  #isNear(a: Point, b: Point): boolean {
    return Math.hypot(a[0] - b[0], a[1] - b[1]) * this.#pen.camera.scale < REACH;
  }

  /** A click on the last corner ends the drawing, and so does one on a block's first. */
  #addCorner(at: Point): void {
    const corners = this.#corners;
    const ends = [...corners.slice(-1), ...corners.slice(0, this.#tool === "block" ? 1 : 0)];
    if (ends.some((corner) => this.#isNear(corner, at))) this.finishDrawing();
    else this.#corners = [...corners, this.#tidy(at)];
    this.#onChange();
  }

  /** Does nothing until there are enough corners. */
  finishDrawing(): void {
    const isWall = this.#tool === "wall";
    if (this.#corners.length >= (isWall ? 2 : 3)) this.#add({ points: this.#corners, isWall });
  }

  /** Shows the box or the wall of a drag. */
  stretch(from: Point, to: Point): void {
    const [a, b] = [this.#tidy(from), this.#tidy(to)];
    const isWall = this.#tool === "wall";
    this.#stretched = { points: isWall ? [a, b] : rectangle(a, b), isWall };
    this.#onChange();
  }

  endStretch(isKept: boolean): void {
    const obstacle = this.#stretched;
    this.#stretched = null;
    if (obstacle && isKept) this.#add(obstacle);
    this.#onChange();
  }

  #add(obstacle: Obstacle): void {
    const { scene } = this.#store;
    this.#store.change(withObstacles(scene, [...scene.plan.obstacles, obstacle]));
    this.useTool("move");
    this.select({ kind: "obstacle", index: scene.plan.obstacles.length });
  }

  // ---- History ----

  /** An index may mean another piece afterwards, so the selection goes. */
  undo(): void {
    const wasDrawing = this.isDrawing;
    this.useTool("move");
    if (!wasDrawing) this.#store.undo();
  }

  redo(): void {
    this.useTool("move");
    this.#store.redo();
  }
}
