// The package gives the native library's bits. The program writes numbers that read back exactly.
import assert from "node:assert/strict";
import { test } from "node:test";
import { SCENES } from "../build/compiled/playground/scenes.js";
import { dice } from "../build/compiled/playground/sketch.js";
import { buildMap } from "../build/compiled/playground/solver.js";
import { load } from "../dist/index.js";
import { line, program, writeScratch, writeTargets } from "./support/fixtures.js";

const quickvis = await load();

const TARGETS = 200;
const TOUR_TARGETS = 8;

/** As a batch has them. */
function numbersOf({ status, length, x, y }) {
  if (status === "ok") return [length, x, y].map(Number);
  return [status === "outside" ? NaN : Infinity, NaN, NaN];
}

function assertSameWalks({ length, end }, rows) {
  assert.ok(rows.some((row) => Number(row.length) > 0));
  const ours = Array.from(length, (value, i) => [value, end[2 * i], end[2 * i + 1]]);
  assert.deepEqual(ours, rows.map(numbersOf));
}

function flagsOf(sensor) {
  return Object.entries(sensor).flatMap(([name, value]) => [
    name === "minRange" ? "--min-range" : `--${name}`,
    value,
  ]);
}

for (const name of ["museum", "town", "islands"]) {
  const scene = SCENES.get(name);
  const outline = buildMap(quickvis, scene.plan).toGeoJSON();
  const map = [writeScratch(`${name}.geojson`, JSON.stringify(outline)), "--planar"];
  const world = quickvis.map(outline);
  const from = world.nearest(scene.source);

  // Random points, and corners, where everything is degenerate.
  const random = dice(3);
  const { low, high } = world.info();
  const corners = outline.geometries[0].coordinates.flat(2);
  const points = Array.from({ length: TARGETS }, (_, i) =>
    i % 4 === 0
      ? corners[Math.floor(random(0, corners.length))]
      : [random(low[0], high[0]), random(low[1], high[1])],
  );
  const batch = Float64Array.from(points.flat());
  const ask = (command, ...flags) =>
    program(command, ...map, "--from", from, "--targets", writeTargets(points), ...flags);

  const range = (high[0] - low[0]) / 3;
  const cone = { range, minRange: range / 7, facing: 33.3, within: 71 };

  test(`${name}: see and path have the native bits, under every engine`, () => {
    for (const engine of ["auto", "windows", "bundles", "corridors"])
      assertSameWalks(world.source(from, { engine }).see(batch), ask("see", "--engine", engine));
    assertSameWalks(world.source(from).path(batch), ask("path"));
  });

  test(`${name}: sensors and hiding have the native bits`, () => {
    const source = world.source(from);
    for (const sensor of [{ range }, cone, { range, margin: range / 50 }])
      assertSameWalks(source.see(batch, sensor), ask("see", ...flagsOf(sensor)));
    assertSameWalks(source.hide(batch), ask("hide"));
  });

  test(`${name}: views have the native bits`, () => {
    const rows = program("view", ...map, "--targets", writeTargets(points), ...flagsOf(cone));
    assert.deepEqual(
      points.map((at) => world.view(at, cone)?.area),
      rows.map(({ status, area }) => (status === "ok" ? Number(area) : undefined)),
    );
  });

  test(`${name}: a radius, a line, the farthest point and a tour have the native bits`, () => {
    const radius = range / 300;
    const shrunk = quickvis.map(outline, { radius });
    assertSameWalks(shrunk.source(from).see(batch), ask("see", "--radius", radius));

    const source = world.source(from);
    const segment = points.slice(1, 3);
    const text = `LINESTRING (${segment.map((at) => at.join(" "))})`;
    const [reached] = program("reach", ...map, "--from", from, "--to", text);
    assert.equal(source.reach(line(...segment)).length, Number(reached.length));
    assert.equal(
      source.farthest().length,
      Number(program("farthest", ...map, "--from", from)[0].length),
    );

    const sights = points.filter((at) => world.contains(at)).slice(0, TOUR_TARGETS);
    const rows = program("tour", ...map, "--from", from, "--targets", writeTargets(sights));
    assert.deepEqual(
      world.tour(from, sights).stops.map(({ length, at, heading }) => [length, ...at, heading]),
      rows
        .filter(({ status }) => status === "ok")
        .map((row) => [...numbersOf(row), Number(row.heading)]),
    );
  });
}
