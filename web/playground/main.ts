// The playground. Everything flows one way:
//
//     gestures, panel, files  ->  store  ->  workers  ->  canvases and words
//
// Each change of the scene is sent to the workers at once, and the page is drawn at most once a frame.
import type { Point } from "../src/index.js";
import { Answers } from "./answers.js";
import { Camera } from "./camera.js";
import { element, onClick } from "./dom.js";
import { Editor } from "./editor.js";
import type { Piece } from "./editor.js";
import { Pointers, ZOOM_STEP, listenToKeys } from "./gestures.js";
import { isSamePiece, showHandles } from "./handles.js";
import { paintAction } from "./paint_action.js";
import { paintGround } from "./paint_ground.js";
import { showLayerNotes, showPanel, startPanel } from "./panel.js";
import { Pen } from "./pen.js";
import { showAnswer, showFault, showMessage } from "./readout.js";
import { activeTargets, floorBox } from "./scene.js";
import type { Scene } from "./scene.js";
import { SCENES } from "./scenes.js";
import { Sharing } from "./sharing.js";
import { Store } from "./store.js";

const stage = element("stage", HTMLElement);
const camera = new Camera();
const groundPen = new Pen(element("ground", HTMLCanvasElement), camera);
const actionPen = new Pen(element("action", HTMLCanvasElement), camera);

const [firstScene] = SCENES.values();
const store = new Store(SCENES.get(location.hash.slice(1)) ?? firstScene, update);
const editor = new Editor(store, actionPen, update);
const answers = new Answers(update);
const sharing = new Sharing(store, answers, open, update);
const controls = { stage, camera, editor, store, shownPlace, redraw: update };
const pointers = new Pointers(controls);

let fittedFloor: Scene["plan"]["floor"] | null = null;
let isFrameDue = false;

function open(scene: Scene): void {
  editor.useTool("move");
  showMessage("");
  if (scene !== store.scene) store.change(scene);
}

/** A piece in the hand is where the pointer is. Once let go, it is where the answer stood it. */
function shownPlace(piece: Piece): Point {
  const { live } = answers;
  const own = editor.placeOf(piece);
  if (!live || piece.kind === "obstacle" || isSamePiece(piece, pointers.held)) return own;

  if (piece.kind === "source") return live.scene.source === own ? live.answer.source : own;
  const asked = activeTargets(live.scene).at(piece.index);
  return asked?.at === own ? live.answer.targets[piece.index] : own;
}

function update(): void {
  const { scene } = store;
  if (scene.plan.floor !== fittedFloor) camera.fit(floorBox(scene.plan));
  fittedFloor = scene.plan.floor;

  answers.follow(scene, camera);
  stage.ariaBusy = "true";
  if (!isFrameDue) requestAnimationFrame(drawFrame);
  isFrameDue = true;
}

function drawFrame(): void {
  isFrameDue = false;
  const { scene } = store;
  const { outline, live, tour, layers, fault } = answers;
  const { marks } = editor;

  groundPen.repaint([outline, layers, scene.layers, scene.plan.radius], () =>
    paintGround(groundPen, scene, outline, layers),
  );
  actionPen.repaint([live, tour, marks.selected, marks.draft, marks.cursor], () =>
    paintAction(actionPen, live, tour, marks),
  );
  showHandles(scene, camera, editor.selection, shownPlace);
  showPanel(store, editor);
  showLayerNotes(scene, live?.answer, layers ?? undefined);
  if (fault !== null) showFault(fault);
  else if (live) showAnswer(live, tour);

  sharing.follow();
  stage.ariaBusy = String(!answers.isSettled || sharing.isOpening);
  answers.tick();
}

function onZoomButton(id: string, move: () => void): void {
  onClick(id, () => {
    move();
    update();
  });
}

startPanel(store, editor, open);
listenToKeys(controls);
onZoomButton("zoom-in", () => camera.zoom(ZOOM_STEP));
onZoomButton("zoom-out", () => camera.zoom(1 / ZOOM_STEP));
onZoomButton("zoom-fit", () => camera.fit());
onClick("dismiss", () => showMessage(""));
stage.addEventListener("pointerdown", () => showMessage(""));

new ResizeObserver(() => {
  [camera.width, camera.height] = [stage.clientWidth, stage.clientHeight];
  update();
}).observe(stage);

sharing.openLink();
