// The source and the targets are buttons over the canvas, so that they take focus and have names.
import type { Point } from "../src/index.js";
import type { Camera } from "./camera.js";
import { element } from "./dom.js";
import type { Piece } from "./editor.js";
import { activeTargets } from "./scene.js";
import type { Scene } from "./scene.js";

/** In pixels. With less room below a handle, its caption goes above. */
const CAPTION_ROOM = 40;

const pieces = new WeakMap<EventTarget, Piece>();

export function pieceOfHandle(target: EventTarget | null): Piece | null {
  return (target && pieces.get(target)) ?? null;
}

export function isSamePiece(a: Piece, b: Piece | null): boolean {
  return a.kind === b?.kind && a.index === b.index;
}

function addHandle(parent: HTMLElement, piece: Piece): void {
  const button = document.createElement("button");
  button.type = "button";
  button.className = `handle ${piece.kind}`;
  button.append(document.createElement("span"));
  pieces.set(button, piece);
  parent.append(button);
}

function labelOf(scene: Scene, { kind, index }: Piece): string {
  if (kind === "source") return "You";
  const { name } = activeTargets(scene)[index];
  if (name || scene.query === "tour" || scene.query === "crowd") return name;
  return scene.query === "hide" ? "Watcher" : "Target";
}

export function showHandles(
  scene: Scene,
  camera: Camera,
  selection: Piece | null,
  placeOf: (piece: Piece) => Point,
): void {
  const parent = element("handles", HTMLElement);
  const count = 1 + activeTargets(scene).length;
  if (parent.children.length === 0) addHandle(parent, { kind: "source", index: 0 });
  while (parent.children.length > count) parent.lastElementChild?.remove();
  while (parent.children.length < count)
    addHandle(parent, { kind: "target", index: parent.children.length - 1 });

  for (const button of parent.querySelectorAll("button")) {
    const piece = pieces.get(button);
    if (!piece) continue;

    const [x, y] = camera.toScreen(placeOf(piece));
    const label = labelOf(scene, piece);
    const caption = button.firstElementChild;
    if (caption && caption.textContent !== label) caption.textContent = label;

    button.hidden = piece.kind === "source" && scene.query === "crowd";
    button.ariaLabel = `${label || `Target ${piece.index + 1}`}: drag, or use the arrow keys`;
    button.style.transform = `translate(${x}px, ${y}px)`;
    button.classList.toggle("selected", isSamePiece(piece, selection));
    button.classList.toggle("low", y > camera.height - CAPTION_ROOM);
  }
}
