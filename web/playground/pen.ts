// A canvas that takes the map's coordinates. Widths and sizes stay in CSS pixels.
//
// Points go through the camera here, and not through the canvas's own transform, whose floats would
// round a map in national grid coordinates to half a metre.
import type { Point } from "../src/index.js";
import type { Camera } from "./camera.js";

type Lines = readonly (readonly Point[])[];

export class Pen {
  readonly context: CanvasRenderingContext2D;
  readonly camera: Camera;
  #painted: unknown[] = [];

  constructor(canvas: HTMLCanvasElement, camera: Camera) {
    const context = canvas.getContext("2d");
    if (!context) throw new Error("this browser cannot draw on a canvas");
    this.context = context;
    this.camera = camera;
  }

  /** Clears the canvas and paints it, unless the inputs and the camera are as they were last time. */
  repaint(inputs: unknown[], paint: () => void): void {
    const { width, height, scale, centre } = this.camera;
    const wanted = [...inputs, width, height, scale, ...centre, devicePixelRatio];
    if (wanted.every((input, i) => input === this.#painted[i])) return;

    this.#painted = wanted;
    this.#clear();
    paint();
  }

  #clear(): void {
    const { context, camera } = this;
    const { canvas } = context;
    const [width, height] = [camera.width, camera.height].map((side) =>
      Math.round(side * devicePixelRatio),
    );
    if (canvas.width !== width || canvas.height !== height)
      [canvas.width, canvas.height] = [width, height];

    context.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    context.clearRect(0, 0, camera.width, camera.height);
    context.lineCap = context.lineJoin = "round";
  }

  lines(lines: Lines): Path2D {
    const path = new Path2D();
    for (const line of lines) {
      line.forEach((point, i) => {
        const [x, y] = this.camera.toScreen(point);
        if (i === 0) path.moveTo(x, y);
        else path.lineTo(x, y);
      });
    }
    return path;
  }

  /** `closePath` takes time for each ring that the path already has, so it is not used. */
  rings(rings: Lines): Path2D {
    return this.lines(rings.map((ring) => [...ring, ring[0]]));
  }

  dots(points: readonly Point[], radius: number): Path2D {
    const path = new Path2D();
    for (const point of points) {
      const [x, y] = this.camera.toScreen(point);
      path.moveTo(x + radius, y);
      path.arc(x, y, radius, 0, 2 * Math.PI);
    }
    return path;
  }

  fill(path: Path2D, colour: string | CanvasGradient, rule: CanvasFillRule = "nonzero"): void {
    this.context.fillStyle = colour;
    this.context.fill(path, rule);
  }

  stroke(path: Path2D, colour: string, width: number, dashes: number[] = []): void {
    this.context.strokeStyle = colour;
    this.context.lineWidth = width;
    this.context.setLineDash(dashes);
    this.context.stroke(path);
  }

  text(text: string, at: Point, colour: string, size: number): void {
    const { context } = this;
    context.font = `700 ${size}px system-ui, sans-serif`;
    context.textAlign = "center";
    context.textBaseline = "middle";
    context.fillStyle = colour;
    context.fillText(text, ...this.camera.toScreen(at));
  }
}
