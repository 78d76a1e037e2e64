// The package's answers, against worked examples.
import assert from "node:assert/strict";
import { test } from "node:test";
import { load } from "../dist/index.js";
import { ROOM, box, line, polygon } from "./support/fixtures.js";

const quickvis = await load();
const room = quickvis.map(ROOM);

/** Either side of the pillar. */
const [WEST, EAST] = [
  [1, 5],
  [8, 5],
];

/** From the west to the line through (8, 5) and (6, 4), and round the pillar to the east. */
const TO_SEE = 7 / Math.sqrt(5);
const TO_REACH = Math.sqrt(10) + 2 + Math.sqrt(5);

function assertNear(value, expected, tolerance = 1e-8) {
  assert.ok(Math.abs(value - expected) <= tolerance, `${value} is not ${expected}`);
}

test("a source, a target and a one-off query all find the walk into sight", () => {
  const walks = [room.source(WEST).see(EAST), room.target(EAST).see(WEST), room.see(WEST, EAST)];
  for (const walk of walks) {
    assert.equal(walk.status, "ok");
    assertNear(walk.length, TO_SEE);
    assert.deepEqual(walk.points, [WEST, walk.end]);
    assert.equal(room.visible(walk.end, EAST), true);
  }
  assert.equal(room.visible(WEST, EAST), false);
});

test("a path bends at the corners, with or without preparing the map", () => {
  const prepared = quickvis.map(ROOM).prepare();
  for (const world of [room, prepared]) {
    assert.deepEqual(world.path([1, 4.5], EAST).points, [[1, 4.5], [4, 4], [6, 4], EAST]);
    assertNear(world.path(WEST, EAST).length, TO_REACH);
  }
  assertNear(room.source(WEST).path(EAST).length, TO_REACH);
});

test("outside is NaN and unreachable is Infinity, singly and in a batch", () => {
  const source = quickvis.map(ROOM, { obstacles: [line([9, -1], [9, 11])] }).source(WEST);
  const none = { end: null, points: [], sourceIndex: null };
  assert.deepEqual(source.see([5, 5]), { status: "outside", length: NaN, ...none });
  assert.deepEqual(source.see([9.5, 5]), { status: "unreachable", length: Infinity, ...none });

  for (const Type of [Float64Array, Float32Array]) {
    const { length, end } = source.path(Type.of(5, 5, 9.5, 5, 1, 7));
    assert.deepEqual([...length], [NaN, Infinity, 2]);
    assert.deepEqual([...end], [NaN, NaN, NaN, NaN, 1, 7]);
  }
  assert.deepEqual([...source.path(new Float64Array()).length], []);
});

test("one point is paired with each of a batch, and two batches row by row", () => {
  const batch = Float64Array.of(9, 9, 1, 2, 1, 4).subarray(2);
  assert.deepEqual([...room.path([1, 1], batch).length], [1, 3]);
  assert.deepEqual([...room.path(batch, [1, 9]).length], [7, 5]);
  assert.deepEqual([...room.path(batch, Float64Array.of(3, 2, 1, 8)).length], [2, 4]);
  assert.deepEqual([...room.visible(Float64Array.of(1, 5, 8, 1), EAST)], [0, 1]);
  assert.deepEqual([...room.contains(Float64Array.of(5, 5, 4, 5))], [0, 1]);
  assert.equal(room.contains([5, 5]), false);
});

test("each member of a sensor limits sight, for all targets or for each", () => {
  const source = room.source([1, 1]);
  assertNear(source.see([9, 1], { range: 3 }).length, 5);
  assertNear(source.see([2, 1], { minRange: 1.5 }).length, 0.5);
  assertNear(source.see([3, 1], { facing: 90, within: 45 }).length, Math.SQRT2);
  assertNear(source.see([9, 1], { range: 3, margin: 1 }).length, 6, 0.011);
  assert.equal(room.visible([1, 1], [9, 1], { range: 3 }), false);

  const twice = Float64Array.of(9, 1, 9, 1);
  const rounded = ({ length }) => [...length].map((value) => Number(value.toFixed(6)));
  assert.deepEqual(rounded(source.see(twice, { range: 3 })), [5, 5]);
  assert.deepEqual(rounded(source.see(twice, [{ range: 3 }, { range: 7 }])), [5, 1]);
});

test("an array of watchers gives one walk from them all, and a batch one for each", () => {
  const watchers = [
    [3, 2],
    [1, 2],
  ];
  const sensor = { range: Math.SQRT2 };
  const source = room.source([2, 2]);

  // The two discs' rims cross at (2, 1) and (2, 3).
  assertNear(source.hide(watchers, sensor).length, 1);
  assertNear(room.hide([2, 2], watchers, [sensor, sensor]).length, 1);
  assertNear(room.hide(Float64Array.of(9, 9, 2, 2), watchers, sensor).length[1], 1);
  for (const length of source.hide(Float64Array.from(watchers.flat()), sensor).length)
    assertNear(length, Math.SQRT2 - 1);
  assert.equal(room.hide(WEST, EAST).length, 0);
});

test("a walk starts at the best of several points, or at the best point of a line", () => {
  const source = room.source([
    [1, 1],
    [9, 1],
  ]);
  assert.equal(source.path([8, 1]).sourceIndex, 1);
  assert.deepEqual([...source.path(Float64Array.of(8, 1, 2, 1)).sourceIndex], [1, 0]);
  assert.deepEqual(room.source(line([0, 1], [10, 1])).path([2, 3]).points, [
    [2, 1],
    [2, 3],
  ]);
});

test("reach, meet and farthest find their ends", () => {
  const source = room.source([0, 0], { uses: ["reach", "meet"] });
  assertNear(source.reach(polygon(box(2, -1, 3, 3))).length, 2);
  assertNear(room.reach([0, 0], line([-1, 3], [3, 3])).length, 3);
  assertNear(source.meet([8, 0], [2, -1], [2, 1]).length, 2);
  assert.equal(source.meet([8, 0], [2, 1], [2, 2]).status, "missed");
  assertNear(source.farthest().length, 2 * Math.hypot(4, 6), 1e-4);
});

test("a tour sees the targets in a good order, and lists those that it cannot see", () => {
  const targets = [
    [9, 1],
    [5, 5],
    [5, 1],
  ];
  const tour = room.tour([1, 1], targets, { sensors: { range: 1 }, end: [1, 1] });
  assertNear(tour.length, 14, 1e-3);
  assert.deepEqual(tour.missed, [{ target: 1, status: "outside" }]);
  assert.deepEqual(new Set(tour.stops.map(({ target }) => target)), new Set([0, 2, null]));
  assert.deepEqual(tour.stops.at(-1).leg.at(-1), [1, 1]);

  assertNear(room.tour([1, 1], targets, { query: "path" }).length, 8);
  assertNear(room.tour([1, 1], targets, { query: "path", keepOrder: true }).length, 12);
});

test("a view has its measures, and its arcs become chords", () => {
  // The pillar's shadow is a trapezium with sides of 2 and 10, 4 apart.
  const view = room.view([3, 5]);
  assertNear(view.area, 100 - 24 - 20);
  assertNear(view.windowLength, 8 * Math.SQRT2);
  assert.equal(view.rings[0].filter(({ edge }) => edge === "window").length, 2);
  assert.equal(room.view([5, 5]), null);

  const annulus = room.view([2, 2], { range: 2, minRange: 1 });
  assertNear(annulus.area, 3 * Math.PI);
  assertNear(quickvis.map(annulus.geometry).info().area, 3 * Math.PI, 1e-3);
  assert.equal(annulus.geometry.coordinates[0].length, 2);
});

test("rays, nearest points, steps and wall facings", () => {
  assert.deepEqual(room.shoot(WEST, [2, 5]), [4, 5]);
  assert.equal(room.shoot([5, 5], WEST), null);
  assert.deepEqual(room.nearest([4.25, 5]), [4, 5]);
  assert.deepEqual(
    room.step(
      [
        [1, 1],
        [3, 1],
        [3, 3],
      ],
      3,
    ),
    [3, 2],
  );
  assert.deepEqual(
    room.step(
      [
        [1, 1],
        [3, 1],
      ],
      Infinity,
    ),
    [3, 1],
  );
  assertNear(room.wallFacing([2, 0.1]), 90);
});

test("a source lists the target's windows, and its own structure", () => {
  const source = room.source(WEST, { uses: ["see", "structure"], engine: "windows" });
  const corners = source.windows(EAST).map(({ corner }) => corner);
  assert.deepEqual(corners.sort(), [
    [6, 4],
    [6, 6],
  ]);
  assert.deepEqual(source.windows([5, 5]), []);

  // The two ways round the pillar tie along the line behind it.
  const { nodes, rim, regions } = source.structure();
  assert.deepEqual([nodes[0].at, nodes[0].parent], [WEST, null]);
  const bisector = rim.filter(({ rival }) => rival !== null).flatMap(({ points }) => points);
  assert.ok(bisector.length > 0 && regions.length > 0);
  for (const [, y] of bisector) assertNear(y, 5);
});

test("the same map comes from GeoJSON, rings, obstacles, a grid and its own outline", () => {
  const [outer, hole] = ROOM.coordinates;
  const feature = (geometry) => ({ type: "Feature", properties: {}, geometry });
  const label = { type: "Point", coordinates: [2, 2, 0] };
  const blocked = Array.from({ length: 25 }, (_, i) => i === 12);

  const worlds = [
    quickvis.map({ type: "FeatureCollection", features: [ROOM, label, null].map(feature) }),
    quickvis.map([outer, Float64Array.from(hole.flat())]),
    quickvis.map([outer], { obstacles: [box(4, 4, 5.5, 6), polygon(box(5, 4, 6, 6))] }),
    quickvis.grid({ blocked, columns: 5, cellSize: 2 }),
    quickvis.grid(
      { blocked: [0], columns: 1, cellSize: 10, origin: [10, 0], turn: 90 },
      { obstacles: [hole] },
    ),
    quickvis.map(room.toGeoJSON()),
  ];
  const expected = { vertices: 8, parts: 1, holes: 1, area: 96, low: [0, 0], high: [10, 10] };
  for (const world of worlds) assert.deepEqual(world.info(), expected);
  assertNear(
    quickvis.map(null, { obstacles: [hole] }).path([3, 5], [7, 5]).length,
    2 + 2 * Math.SQRT2,
  );
});

test("a walker with a radius keeps clear, and sees past the true corners", () => {
  const world = quickvis.map(ROOM, { radius: 0.5 });
  assert.equal(world.contains([3.75, 5]), false);
  assert.ok(world.path(WEST, EAST).length > TO_REACH + 0.3);
  assertNear(world.source(WEST).see(EAST).length, TO_SEE);
  assertNear(world.view([3, 5]).area, 56);
});

test("sight passes through a sight map", () => {
  const world = quickvis.map(ROOM, { sight: quickvis.map([box(0, 0, 10, 10)]) });
  assert.equal(world.see(WEST, EAST).length, 0);
  assertNear(world.path(WEST, EAST).length, TO_REACH);
});

test("a door shuts, moves and opens by its name, and each old map stays as it was", () => {
  for (const radius of [0, 0.1]) {
    const open = quickvis.map(ROOM, { radius });
    const shut = open.edit({ add: { door: line([2, -1], [2, 11]), crate: box(8, 8, 9, 9) } });
    const moved = shut.edit({ add: { door: box(9, -1, 9.5, 11) } });
    const opened = shut.edit({ remove: ["door"] });

    const statuses = [open, shut, moved, opened].map((world) => world.see(WEST, EAST).status);
    assert.deepEqual(statuses, ["ok", "unreachable", "ok", "ok"]);
    assert.deepEqual(
      [open, opened].map((world) => world.contains([8.5, 8.5])),
      [true, false],
    );
  }
});
