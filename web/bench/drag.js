// Drags the source across the playground's islands in Chromium, and compares the processor time
// of each step with that of a native source and query at the same places.
//
//     node bench/drag.js NATIVE_DRAG
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { SCENES } from "../build/compiled/playground/scenes.js";
import { buildMap } from "../build/compiled/playground/solver.js";
import { load } from "../dist/index.js";
import { startBrowser } from "../tests/support/browser.js";

const STEPS = 100;
const STEP_PIXELS = [6, -4];

/** Times the native time, for all the computing that a step needs. */
const RATIO_MAX = 3;

/**
 * Runs in the page, so that the driver's own traffic is not timed. Moves the pointer to each pixel,
 * and waits until the answer is drawn.
 * @param {number[][]} pixels
 * @returns {Promise<number[][]>} the source of each request to a worker
 */
async function moveThrough(pixels) {
  const sources = [];
  const post = Worker.prototype.postMessage;
  Worker.prototype.postMessage = function (request) {
    sources.push(request.scene.source);
    post.call(this, request);
  };

  const stage = document.getElementById("stage");
  for (const [clientX, clientY] of pixels) {
    stage.dispatchEvent(new PointerEvent("pointermove", { clientX, clientY }));
    while (stage.ariaBusy === "true") await new Promise(requestAnimationFrame);
  }
  Worker.prototype.postMessage = post;
  return sources;
}

/**
 * The processor time of a thread's tasks, in milliseconds.
 * @param {object[]} events of a trace
 * @param {string} threadName
 * @returns {number}
 */
function threadTime(events, threadName) {
  const named = events.filter(
    ({ name, args }) => name === "thread_name" && args.name === threadName,
  );
  const threads = new Set(named.map(({ tid }) => tid));
  const tasks = events.filter(({ name, tid }) => name === "RunTask" && threads.has(tid));
  assert.ok(tasks.length > 0, `the trace has no task of ${threadName}`);
  return tasks.reduce((sum, { tdur = 0 }) => sum + tdur, 0) / 1000;
}

/** @returns {Promise<{ worker: number, page: number, sources: number[][], length: number }>} */
async function dragInBrowser() {
  const browser = await startBrowser();
  try {
    const visit = await browser.open("#islands");
    const { page } = visit;
    const [x, y] = await visit.centreOf(".source");
    const pixels = Array.from({ length: STEPS }, (_, i) => [
      x + i * STEP_PIXELS[0],
      y + i * STEP_PIXELS[1],
    ]);

    // The way out warms up the compiler, and the way back is timed.
    await page.mouse.move(x, y);
    await page.mouse.down();
    await page.evaluate(moveThrough, pixels);

    const chromium = page.context().browser();
    await chromium.startTracing(page, { categories: ["disabled-by-default-devtools.timeline"] });
    const sources = await page.evaluate(moveThrough, pixels.reverse());
    const { traceEvents } = JSON.parse(await chromium.stopTracing());

    return {
      worker: threadTime(traceEvents, "DedicatedWorker thread") / sources.length,
      page: threadTime(traceEvents, "CrRendererMain") / sources.length,
      sources,
      length: await visit.length(),
    };
  } finally {
    await browser.close();
  }
}

const { worker, page, sources, length } = await dragInBrowser();

const scene = SCENES.get("islands");
const world = buildMap(await load(), scene.plan);
const list = (points) => [points.length, ...points.flat()];
const rings = world
  .toGeoJSON()
  .geometries[0].coordinates.flatMap((part) =>
    part.map((ring, i) => [Math.min(i, 1), ...list(ring)]),
  );
const places = [scene.targets[0].at, ...sources].map((at) => world.nearest(at));

const input = Float64Array.from([rings.length, ...rings.flat(), ...list(places)]);
const [native, nativeLength] = String(execFileSync(process.argv[2], { input }))
  .split(" ")
  .map(Number);
assert.ok(Math.abs(length - nativeLength) < 1e-6, "the two did not answer the same question");

const row = (what, time) =>
  console.log(
    `${time.toFixed(2).padStart(7)} ms ${(time / native).toFixed(2).padStart(6)} x  ${what}`,
  );
console.log(`Processor time for a step of a drag, on ${world.info().vertices} vertices:`);
row("native: a source and a query", native);
row(`the worker: a source, two walks, the view and messages (at most ${RATIO_MAX} x)`, worker);
row("the page: events, layout and painting, with no graphics card", page);
process.exitCode = worker <= RATIO_MAX * native ? 0 : 1;
