// The controls round the map. Each changes the scene, and `showPanel` makes them all match it.
import { element, inputsNamed, onClick, setEnabled, setText } from "./dom.js";
import type { Editor, Tool } from "./editor.js";
import { longestInField } from "./paint_ground.js";
import { lengthText } from "./readout.js";
import { LAYERS, NO_CONE, activeTargets, editTarget, extent, rounded } from "./scene.js";
import type { Query, Scene } from "./scene.js";
import { SCENES } from "./scenes.js";
import type { LayersAnswer, LiveAnswer } from "./solver.js";
import type { Store } from "./store.js";

/** The sliders for lengths run from 0 to this. The range's last step is no limit. */
const STEPS = 100;

/** The last steps of those sliders, as parts of the map's longer side. */
const RANGE_MAX = 1;
const RADIUS_MAX = 0.025;

interface Slider {
  position(scene: Scene, target: number): number;
  text(scene: Scene, target: number): string;
  moved(scene: Scene, position: number, target: number): Scene;
  applies(scene: Scene): boolean;
}

/** Rounded to about a step, so that it reads well. */
function lengthAt(position: number, scene: Scene, most: number): number {
  const step = (most * extent(scene.plan)) / STEPS;
  return rounded(position * step, step);
}

function positionOf(length: number, scene: Scene, most: number): number {
  return Math.round((STEPS * length) / (most * extent(scene.plan)));
}

function facingOf(scene: Scene, target: number): number {
  return ((activeTargets(scene)[target].facing % 360) + 360) % 360;
}

const SLIDERS: Record<string, Slider> = {
  range: {
    position: (scene) => (scene.range === null ? STEPS : positionOf(scene.range, scene, RANGE_MAX)),
    text: (scene) => (scene.range === null ? "no limit" : lengthText(scene.range, scene)),
    moved: (scene, position) => ({
      ...scene,
      range: position === STEPS ? null : lengthAt(position, scene, RANGE_MAX),
    }),
    applies: ({ query }) => query !== "path",
  },
  cone: {
    position: ({ within }) => 2 * within,
    text: ({ within }) => (within === NO_CONE ? "all round" : `${2 * within}°`),
    moved: (scene, position) => ({ ...scene, within: position / 2 }),
    applies: ({ query }) => query !== "path",
  },
  facing: {
    position: facingOf,
    text: (scene, target) => `${facingOf(scene, target)}°`,
    moved: (scene, facing, target) => editTarget(scene, target, { facing }),
    applies: ({ query, within }) => query !== "path" && within < NO_CONE,
  },
  radius: {
    position: (scene) => positionOf(scene.plan.radius, scene, RADIUS_MAX),
    text: (scene) => (scene.plan.radius === 0 ? "a point" : lengthText(scene.plan.radius, scene)),
    moved: (scene, position) => ({
      ...scene,
      plan: { ...scene.plan, radius: lengthAt(position, scene, RADIUS_MAX) },
    }),
    applies: () => true,
  },
};

const QUERY_NOTES: Record<Query, string> = {
  see: "The shortest walk until the target comes into sight: into its light.",
  path: "The shortest walk to the target itself.",
  hide: "The shortest walk to where no watcher sees you.",
  tour: "A short round trip from which every target is seen.",
  crowd: "Hundreds of walks a frame, all to see one target.",
};

const FIELD_NOTES: Record<Query, string> = {
  see: "The walk to see each place",
  path: "The walk to each place",
  hide: "The walk to hide from each place",
  tour: "The walk to see each place",
  crowd: "The walk from each place",
};

const TOOL_HINTS: Record<Tool, string> = {
  move: "Drag the dots, or any obstacle.",
  block: "Drag a box, or click round a shape.",
  wall: "Drag, or click bends and press Enter.",
  target: "Click where the target should go.",
};

function onChange(name: string, action: (input: HTMLInputElement) => void): void {
  for (const input of inputsNamed(name)) input.addEventListener("change", () => action(input));
}

function addSceneButtons(open: (scene: Scene) => void): void {
  for (const [key, scene] of SCENES) {
    const button = document.createElement("button");
    button.type = "button";
    button.id = `scene-${key}`;
    button.textContent = scene.name;
    button.addEventListener("click", () => open(scene));
    element("scenes", HTMLElement).append(button);
  }
}

export function startPanel(store: Store, editor: Editor, open: (scene: Scene) => void): void {
  addSceneButtons(open);

  onChange("query", ({ value }) => {
    editor.useTool("move");
    store.change({ ...store.scene, query: value as Query });
  });
  onChange("layer", () => {
    const checked = inputsNamed("layer").flatMap((input) => (input.checked ? input.value : []));
    store.change({ ...store.scene, layers: LAYERS.filter((layer) => checked.includes(layer)) });
  });
  onChange("tool", ({ value }) => editor.useTool(value as Tool));

  for (const [id, slider] of Object.entries(SLIDERS)) {
    const input = element(id, HTMLInputElement);
    input.addEventListener("input", () => {
      store.change(slider.moved(store.scene, input.valueAsNumber, editor.targetIndex), id);
    });
    input.addEventListener("change", () => store.endGesture());
  }

  onClick("delete", () => editor.deleteSelection());
  onClick("undo", () => editor.undo());
  onClick("redo", () => editor.redo());
}

function showSliders(scene: Scene, target: number): void {
  for (const [id, slider] of Object.entries(SLIDERS)) {
    const input = element(id, HTMLInputElement);
    const text = slider.text(scene, target);
    const position = slider.position(scene, target);
    if (input.valueAsNumber !== position) input.valueAsNumber = position; // else it is laid out anew
    input.disabled = !slider.applies(scene);
    input.ariaValueText = text;
    setText(`${id}-text`, text);
  }
}

export function showPanel(store: Store, editor: Editor): void {
  const { scene } = store;
  for (const input of inputsNamed("query")) input.checked = input.value === scene.query;
  for (const input of inputsNamed("tool")) input.checked = input.value === editor.tool;
  for (const input of inputsNamed("layer"))
    input.checked = scene.layers.some((layer) => layer === input.value);
  for (const [key, { name }] of SCENES)
    element(`scene-${key}`, HTMLElement).ariaPressed = String(name === scene.name);

  showSliders(scene, editor.targetIndex);
  setEnabled("layer-windows", scene.query === "see" && scene.within === NO_CONE);
  setEnabled("layer-path-map", scene.query !== "crowd");
  setEnabled("layer-decomposition", scene.query !== "crowd");
  setEnabled("delete", editor.canDelete);
  setEnabled("undo", store.canUndo || editor.isDrawing);
  setEnabled("redo", store.canRedo);

  const isChased = scene.query === "crowd" && editor.tool === "move";
  setText("hint", isChased ? "Move your pointer over the map." : TOOL_HINTS[editor.tool]);
  setText("query-note", QUERY_NOTES[scene.query]);
  setText("scene-name", scene.name);
  document.body.dataset.query = scene.query;
  document.body.dataset.tool = editor.tool;
}

/** The notes under the layers give their figures while they are on. */
export function showLayerNotes(scene: Scene, live?: LiveAnswer, layers?: LayersAnswer): void {
  const windows = live?.windows;
  const searched = windows?.filter((window) => window.searched).length ?? 0;
  setText(
    "windows-note",
    windows
      ? `${searched} searched (green), ${windows.length - searched} pruned (dashed)`
      : "Edges of shadows (See, with no cone)",
  );

  const field = scene.layers.includes("field") ? layers?.field : null;
  setText("field-note", FIELD_NOTES[scene.query]);
  element("field-legend", HTMLElement).hidden = !field;
  if (field) setText("field-longest", lengthText(longestInField(field), scene));
}
