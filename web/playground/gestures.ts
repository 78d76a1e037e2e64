// Turns the mouse, fingers and keys into edits and camera moves.
import type { Point } from "../src/index.js";
import type { Camera } from "./camera.js";
import type { Editor, Piece } from "./editor.js";
import { pieceOfHandle } from "./handles.js";
import type { Store } from "./store.js";

/** In pixels. A press that strays less is a click. */
const CLICK_SLOP = 4;

/** In pixels, for an arrow key alone and with Shift. */
const KEY_STEP = 10;
const KEY_STEP_FINE = 1;

export const ZOOM_STEP = 1.4;

/** Pixels of the wheel that make one step of zoom, and in one of the lines that some wheels count. */
const WHEEL_STEP = 150;
const WHEEL_LINE = 30;

const ARROWS = new Map<string, Point>([
  ["ArrowLeft", [-1, 0]],
  ["ArrowRight", [1, 0]],
  ["ArrowUp", [0, 1]],
  ["ArrowDown", [0, -1]],
]);

const FIRST_TARGET: Piece = { kind: "target", index: 0 };

export interface Controls {
  readonly stage: HTMLElement;
  readonly camera: Camera;
  readonly editor: Editor;
  readonly store: Store;
  /** Where a piece is shown, which is outside any obstacle that it has been left in. */
  shownPlace(piece: Piece): Point;
  redraw(): void;
}

/** What a press does, once it has turned out to be a drag. It gets pixels. */
interface Drag {
  move(pixel: Point): void;
  end?(isKept: boolean): void;
}

function distance(a: Point, b: Point): number {
  return Math.hypot(a[0] - b[0], a[1] - b[1]);
}

function middle(a: Point, b: Point): Point {
  return [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
}

export class Pointers {
  readonly #controls: Controls;
  readonly #down = new Map<number, Point>();
  #press: { pixel: Point; handle: Piece | null; drag: Drag | null } | null = null;
  #held: Piece | null = null;

  constructor(controls: Controls) {
    this.#controls = controls;
    const { stage } = controls;
    stage.addEventListener("pointerdown", this.#onDown);
    stage.addEventListener("pointermove", this.#onMove);
    stage.addEventListener("pointerup", this.#onUp);
    stage.addEventListener("pointercancel", this.#onUp);
    stage.addEventListener("wheel", this.#onWheel, { passive: false });
  }

  /** The piece that is being dragged. */
  get held(): Piece | null {
    return this.#held;
  }

  #pixelOf({ clientX, clientY }: MouseEvent): Point {
    const { left, top } = this.#controls.stage.getBoundingClientRect();
    return [clientX - left, clientY - top];
  }

  readonly #onDown = (event: PointerEvent): void => {
    if (event.button !== 0) return;
    const { stage, editor, store } = this.#controls;
    const pixel = this.#pixelOf(event);
    stage.setPointerCapture(event.pointerId);
    this.#down.set(event.pointerId, pixel);

    editor.showCursor(null);
    this.#endPress(false);

    // A crowd's handle is under the mouse wherever that goes, and must not hide the obstacles.
    const takesHandle = editor.tool === "move" && store.scene.query !== "crowd";
    const handle = takesHandle ? pieceOfHandle(event.target) : null;
    if (this.#down.size === 1) this.#press = { pixel, handle, drag: null };
  };

  readonly #onMove = (event: PointerEvent): void => {
    const pixel = this.#pixelOf(event);
    const press = this.#press;

    if (press) {
      if (distance(pixel, press.pixel) > CLICK_SLOP)
        press.drag ??= this.#startDrag(press.pixel, press.handle);
      press.drag?.move(pixel);
    } else if (this.#down.size === 0) {
      this.#hover(pixel);
    } else if (this.#down.size === 2) {
      this.#pinch(event.pointerId, pixel);
    }
    if (this.#down.has(event.pointerId)) this.#down.set(event.pointerId, pixel);
  };

  readonly #onUp = (event: PointerEvent): void => {
    const { editor, camera } = this.#controls;
    const press = this.#press;
    const isKept = event.type === "pointerup";
    this.#down.delete(event.pointerId);
    this.#endPress(isKept);
    if (!press || press.drag || !isKept) return;

    this.#hover(press.pixel);
    if (press.handle) editor.select(press.handle);
    else editor.click(camera.toMap(press.pixel));
  };

  readonly #onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const pixels = event.deltaY * (event.deltaMode === event.DOM_DELTA_PIXEL ? 1 : WHEEL_LINE);
    this.#controls.camera.zoom(ZOOM_STEP ** (-pixels / WHEEL_STEP), this.#pixelOf(event));
    this.#controls.redraw();
  };

  #endPress(isKept: boolean): void {
    this.#press?.drag?.end?.(isKept);
    this.#press = this.#held = null;
    this.#controls.store.endGesture();
    this.#controls.redraw();
  }

  /** A crowd's target is the pointer itself. */
  #hover(pixel: Point): void {
    const { editor, camera, store } = this.#controls;
    const at = camera.toMap(pixel);
    editor.hover(at);
    if (store.scene.query === "crowd" && editor.tool === "move")
      store.amend(editor.moved(FIRST_TARGET, at));
  }

  #pinch(pointer: number, pixel: Point): void {
    const { camera } = this.#controls;
    const before = this.#down.get(pointer);
    const other = [...this.#down].find(([id]) => id !== pointer)?.[1];
    if (!before || !other || distance(before, other) === 0) return;

    const place = camera.toMap(middle(before, other));
    camera.zoom(distance(pixel, other) / distance(before, other));
    camera.bring(place, middle(pixel, other));
    this.#controls.redraw();
  }

  #startDrag(from: Point, handle: Piece | null): Drag {
    const { editor, camera, store } = this.#controls;
    const grasped = camera.toMap(from);

    if ((editor.tool === "block" || editor.tool === "wall") && !editor.isDrawing)
      return {
        move: (pixel) => editor.stretch(grasped, camera.toMap(pixel)),
        end: (isKept) => editor.endStretch(isKept),
      };

    if (editor.tool === "move") {
      const piece = handle ?? editor.obstacleAt(grasped);
      if (piece) return this.#carry(piece, grasped);
      if (store.scene.query === "crowd") return { move: (pixel) => this.#hover(pixel) };
    }

    return {
      move: (pixel) => {
        camera.bring(grasped, pixel);
        this.#controls.redraw();
      },
    };
  }

  #carry(piece: Piece, grasped: Point): Drag {
    const { editor, camera, store } = this.#controls;
    const [x, y] = this.#controls.shownPlace(piece);
    editor.select(piece);
    this.#held = piece;

    return {
      move: (pixel) => {
        if (editor.selection !== piece) return; // deleted or undone in mid-drag
        const [u, v] = camera.toMap(pixel);
        store.change(editor.moved(piece, [x + u - grasped[0], y + v - grasped[1]]), "drag");
      },
    };
  }
}

// ---- Keys ----

/** Arrows move the selected piece, or else the cursor that stands in for a pointer. */
function nudge(controls: Controls, [across, up]: Point, event: KeyboardEvent): void {
  const { editor, camera, store } = controls;
  const step = (event.shiftKey ? KEY_STEP_FINE : KEY_STEP) / camera.scale;
  const stepped = ([x, y]: Point): Point => [x + across * step, y + up * step];

  const piece = editor.selection ?? pieceOfHandle(event.target);
  if (piece) {
    editor.showCursor(null);
    const gesture = `keys ${piece.kind} ${piece.index}`;
    store.change(editor.moved(piece, stepped(editor.placeOf(piece))), gesture);
  } else {
    editor.showCursor(stepped(editor.cursor ?? camera.centre));
  }
}

/** Returns whether the key means anything on the map. */
function pressOnMap(controls: Controls, event: KeyboardEvent): boolean {
  const { editor, camera, stage } = controls;
  const { key } = event;
  const arrow = ARROWS.get(key);
  const isClick = (key === " " || key === "Enter") && event.target === stage;

  if (arrow) nudge(controls, arrow, event);
  else if (key === "Enter" && editor.isDrawing) editor.finishDrawing();
  else if (isClick) editor.click(editor.cursor ?? camera.centre);
  else if (key === "+" || key === "=") camera.zoom(ZOOM_STEP);
  else if (key === "-") camera.zoom(1 / ZOOM_STEP);
  else if (key === "0") camera.fit();
  else return false;
  return true;
}

/** The same for keys that work anywhere on the page. */
function pressOnPage({ editor }: Controls, event: KeyboardEvent): boolean {
  const hasCommand = event.ctrlKey || event.metaKey;
  const key = event.key.toLowerCase();

  if (hasCommand && (key === "y" || (key === "z" && event.shiftKey))) editor.redo();
  else if (hasCommand && key === "z") editor.undo();
  else if (key === "delete" || key === "backspace") editor.deleteSelection();
  else if (key === "escape") editor.useTool("move");
  else return false;
  return true;
}

export function listenToKeys(controls: Controls): void {
  const { stage, editor } = controls;

  document.addEventListener("keydown", (event) => {
    const isPlain = !event.ctrlKey && !event.metaKey && !event.altKey;
    const isOnMap = isPlain && stage.contains(event.target as Node);
    if (!pressOnPage(controls, event) && !(isOnMap && pressOnMap(controls, event))) return;
    event.preventDefault();
    controls.redraw();
  });

  stage.addEventListener("focusin", (event) => {
    const handle = pieceOfHandle(event.target);
    const isBackFromHandle = !handle && pieceOfHandle(event.relatedTarget) !== null;
    if (editor.tool === "move" && (handle ?? isBackFromHandle)) editor.select(handle);
  });
  stage.addEventListener("blur", () => editor.showCursor(null));
}
