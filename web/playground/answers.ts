// Keeps three workers answering the present scene: one for what must follow a drag at once, one for
// tours, and one for the layers. The slow ones never hold up the first.
import type { Outline } from "../src/index.js";
import type { Camera } from "./camera.js";
import type { Answered } from "./paint_action.js";
import { Runner } from "./runner.js";
import type { Scene } from "./scene.js";
import type { LayersAnswer, LiveAnswer, Sampling, TourAnswer } from "./solver.js";

/** How many samples a field gets while things move, and once they have come to rest. */
const SAMPLES_ROUGH = 6_000;
const SAMPLES_FINE = 150_000;

/** In milliseconds: how long things must rest before the fine field is worth starting. */
const REST = 120;

function samplingOf(camera: Camera, samples: number): Sampling {
  const { low, high } = camera.visibleBox;
  const aspect = (high[0] - low[0]) / (high[1] - low[1]);
  const columns = Math.min(Math.ceil(Math.sqrt(samples * aspect)), samples);
  return { low, high, columns, rows: Math.ceil(samples / columns) };
}

function needsLayers({ layers }: Scene): boolean {
  return layers.some((layer) => layer !== "windows");
}

/** Whether an answer for one scene may stand in for another's, until that comes. */
function isAlike(a: Scene, b: Scene): boolean {
  return a.plan.floor === b.plan.floor && a.query === b.query;
}

export class Answers {
  #scene: Scene | null = null;
  #view = "";
  #refinement: number | null = null;

  #outline: Answered<Outline> | null = null;
  #live: Answered<LiveAnswer> | null = null;
  #tour: Answered<TourAnswer> | null = null;
  #layers: Answered<LayersAnswer> | null = null;
  #fault: Answered<string> | null = null;

  readonly #liveRunner: Runner<"live">;
  readonly #tourRunner: Runner<"tour">;
  readonly #layersRunner: Runner<"layers">;

  constructor(onAnswer: () => void) {
    this.#liveRunner = new Runner<"live">((response, scene) => {
      this.#live = "answer" in response ? { answer: response.answer, scene } : null;
      this.#fault = "fault" in response ? { answer: response.fault, scene } : null;
      const outline = this.#live?.answer.outline;
      if (outline) this.#outline = { answer: outline, scene };
      onAnswer();
    });
    this.#tourRunner = new Runner<"tour">((response, scene) => {
      this.#tour = "answer" in response ? { answer: response.answer, scene } : null;
      if ("fault" in response && scene === this.#scene)
        this.#fault = { answer: response.fault, scene };
      onAnswer();
    });
    this.#layersRunner = new Runner<"layers">((response, scene) => {
      this.#layers = "answer" in response ? { answer: response.answer, scene } : null;
      if ("fault" in response && scene === this.#scene)
        this.#fault = { answer: response.fault, scene };
      onAnswer();
    });
  }

  #ifAlike<T>(answered: Answered<T> | null): Answered<T> | null {
    return answered && this.#scene && isAlike(answered.scene, this.#scene) ? answered : null;
  }

  get outline(): Outline | null {
    const outline = this.#outline;
    return outline && outline.scene.plan.floor === this.#scene?.plan.floor ? outline.answer : null;
  }

  get live(): Answered<LiveAnswer> | null {
    return this.#ifAlike(this.#live);
  }

  get tour(): Answered<TourAnswer> | null {
    return this.fault === null ? this.#ifAlike(this.#tour) : null;
  }

  get layers(): LayersAnswer | null {
    return this.fault === null ? (this.#ifAlike(this.#layers)?.answer ?? null) : null;
  }

  get fault(): string | null {
    return this.#ifAlike(this.#fault)?.answer ?? null;
  }

  /** Whether every answer is for the present scene. A crowd's never rest, so any will do. */
  get isSettled(): boolean {
    const isChasing = this.#scene?.query === "crowd" && this.live?.scene === this.#scene;
    const isLive = isChasing || !this.#liveRunner.isBusy;
    const isRefining = this.#refinement !== null || this.#layersRunner.isBusy;
    return isLive && !this.#tourRunner.isBusy && !isRefining;
  }

  /** Asks whatever has changed since the last call. */
  follow(scene: Scene, camera: Camera): void {
    const view = JSON.stringify(camera.visibleBox);
    const isNewScene = scene !== this.#scene;
    const isNewView = view !== this.#view && scene.layers.includes("field");
    this.#scene = scene;
    this.#view = view;

    if (isNewScene) this.#liveRunner.request("live", scene);
    if (isNewScene && scene.query === "tour") this.#tourRunner.request("tour", scene);
    if (isNewScene || isNewView) this.#requestLayers(scene, camera);
  }

  /** Moves a crowd on. Call it once a frame. */
  tick(): void {
    if (this.#scene?.query === "crowd" && this.fault === null && !this.#liveRunner.isBusy)
      this.#liveRunner.request("live", this.#scene);
  }

  #requestLayers(scene: Scene, camera: Camera): void {
    clearTimeout(this.#refinement ?? undefined);
    this.#refinement = null;
    if (!needsLayers(scene)) return;

    this.#layersRunner.request("layers", scene, samplingOf(camera, SAMPLES_ROUGH));
    if (scene.layers.includes("field"))
      this.#refinement = setTimeout(() => {
        this.#refinement = null;
        this.#layersRunner.request("layers", scene, samplingOf(camera, SAMPLES_FINE));
      }, REST);
  }
}
