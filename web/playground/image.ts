// A floor plan's picture, as a grid. Dark is wall; light and transparent are floor.
import type { Grid } from "../src/index.js";

/** Cells along the longer side. Each step of a slanted wall is a vertex, and more slow a drag. */
const CELLS_MAX = 600;

/** The most that canvases hold on phones. */
const PIXELS_MAX = 4096 * 4096;

/** Of 255. The grey of what a robot has not mapped, 205, is a wall too. */
const DARKEST_FLOOR = 210;

async function decode(file: Blob): Promise<ImageData> {
  const picture = await createImageBitmap(file).catch(() => {
    throw new Error("it is neither GeoJSON nor a picture in PNG, JPEG, GIF, WebP or BMP");
  });
  const { width, height } = picture;
  if (width * height > PIXELS_MAX)
    throw new Error(`it has ${width} by ${height} pixels; scale it down to 4096 by 4096`);

  const context = new OffscreenCanvas(width, height).getContext("2d");
  if (!context) throw new Error("this browser cannot read pictures in a worker");
  context.fillStyle = "white";
  context.fillRect(0, 0, width, height);
  context.drawImage(picture, 0, 0);
  return context.getImageData(0, 0, width, height);
}

/** The unit is a pixel. A cell is blocked if any of its pixels is, so no thin wall is lost. */
export async function readImage(file: Blob): Promise<Required<Omit<Grid, "origin" | "turn">>> {
  const { width, height, data } = await decode(file);
  const cellSize = Math.ceil(Math.max(width, height) / CELLS_MAX);
  const columns = Math.ceil(width / cellSize);
  const blocked = new Uint8Array(columns * Math.ceil(height / cellSize));

  for (let y = 0; y < height; y++) {
    const row = Math.floor((height - 1 - y) / cellSize); // a picture starts at the top
    for (let x = 0, i = 4 * y * width; x < width; x++, i += 4) {
      const grey = (data[i] + data[i + 1] + data[i + 2]) / 3;
      if (grey < DARKEST_FLOOR) blocked[row * columns + Math.floor(x / cellSize)] = 1;
    }
  }

  if (!blocked.includes(0)) throw new Error("it is dark all over; the floor must be white");
  return { blocked, columns, cellSize };
}
