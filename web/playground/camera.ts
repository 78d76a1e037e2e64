// Which part of the map is on the screen. The map's y goes up, and the screen's goes down.
import type { Point } from "../src/index.js";
import type { Box } from "./scene.js";

/** Pixels round a fitted map, in which a handle on its edge can still be grasped. */
const BORDER = 14;

/** Relative to the fitted map. A canvas draws in floats, which blur beyond a few hundredfold. */
const ZOOM_MIN = 0.5;
const ZOOM_MAX = 200;

export class Camera {
  /** In CSS pixels. */
  width = 1;
  height = 1;

  #box: Box = { low: [0, 0], high: [1, 1] };
  #centre: Point = [0.5, 0.5];
  #zoom = 1;

  /** Pixels for each unit of the map. */
  get scale(): number {
    const { low, high } = this.#box;
    const across = Math.max(this.width - 2 * BORDER, 1) / (high[0] - low[0]);
    const down = Math.max(this.height - 2 * BORDER, 1) / (high[1] - low[1]);
    return this.#zoom * Math.min(across, down);
  }

  get centre(): Point {
    return this.#centre;
  }

  /** The part of the fitted box that is in view. */
  get visibleBox(): Box {
    const [left, top] = this.toMap([0, 0]);
    const [right, bottom] = this.toMap([this.width, this.height]);
    const { low, high } = this.#box;
    return {
      low: [Math.max(left, low[0]), Math.max(bottom, low[1])],
      high: [Math.min(right, high[0]), Math.min(top, high[1])],
    };
  }

  fit(box = this.#box): void {
    this.#box = box;
    this.#centre = [(box.low[0] + box.high[0]) / 2, (box.low[1] + box.high[1]) / 2];
    this.#zoom = 1;
  }

  toScreen([x, y]: Point): Point {
    const { scale, centre } = this;
    return [this.width / 2 + (x - centre[0]) * scale, this.height / 2 - (y - centre[1]) * scale];
  }

  toMap([x, y]: Point): Point {
    const { scale, centre } = this;
    return [centre[0] + (x - this.width / 2) / scale, centre[1] - (y - this.height / 2) / scale];
  }

  /** Pans until a place is under a pixel, as far as the middle of the view stays on the map. */
  bring(place: Point, pixel: Point): void {
    const under = this.toMap(pixel);
    const { low, high } = this.#box;
    const along = (axis: 0 | 1): number =>
      Math.min(Math.max(this.#centre[axis] + place[axis] - under[axis], low[axis]), high[axis]);
    this.#centre = [along(0), along(1)];
  }

  zoom(factor: number, pixel: Point = [this.width / 2, this.height / 2]): void {
    const place = this.toMap(pixel);
    this.#zoom = Math.min(Math.max(this.#zoom * factor, ZOOM_MIN), ZOOM_MAX);
    this.bring(place, pixel);
  }
}
