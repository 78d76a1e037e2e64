// The present scene, and the way back from it.
import type { Scene } from "./scene.js";

const UNDO_STEPS_MAX = 200;

export class Store {
  #scene: Scene;
  #past: Scene[] = [];
  #future: Scene[] = [];
  #gesture: string | undefined;
  readonly #onChange: () => void;

  constructor(scene: Scene, onChange: () => void) {
    this.#scene = scene;
    this.#onChange = onChange;
  }

  get scene(): Scene {
    return this.#scene;
  }

  get canUndo(): boolean {
    return this.#past.length > 0;
  }

  get canRedo(): boolean {
    return this.#future.length > 0;
  }

  /** Changes in a row under the name of one gesture, such as a drag, are undone together. */
  change(scene: Scene, gesture?: string): void {
    if (gesture === undefined || gesture !== this.#gesture)
      this.#past = [...this.#past, this.#scene].slice(-UNDO_STEPS_MAX);
    this.#future = [];
    this.#gesture = gesture;
    this.amend(scene);
  }

  endGesture(): void {
    this.#gesture = undefined;
  }

  /** A change that is no step of its own. */
  amend(scene: Scene): void {
    this.#scene = scene;
    this.#onChange();
  }

  undo(): void {
    this.#travel(this.#past, this.#future);
  }

  redo(): void {
    this.#travel(this.#future, this.#past);
  }

  #travel(from: Scene[], to: Scene[]): void {
    const scene = from.pop();
    if (!scene) return;

    to.push(this.#scene);
    this.endGesture();
    this.amend(scene);
  }
}
