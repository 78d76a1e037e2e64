// Bad input, progress callbacks, and memory.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { QuickvisError, load } from "../dist/index.js";
import { ROOM, box, line, polygon } from "./support/fixtures.js";

const quickvis = await load();
const room = quickvis.map(ROOM);
const source = room.source([1, 1]);

/** Large enough for builds to report progress, and for a leak to show. */
const SIDE = 61;
const PILLARS = {
  blocked: Uint8Array.from({ length: SIDE ** 2 }, (_, i) => (i % SIDE) & Math.floor(i / SIDE) & 1),
  columns: SIDE,
};

function assertFails(action, code, message) {
  assert.throws(action, (error) => {
    assert.ok(error instanceof QuickvisError, error.stack);
    assert.equal(error.code, code, error.message);
    assert.match(error.message, message);
    return true;
  });
}

test("a bad argument gets a message that names it", async () => {
  const loop = { type: "GeometryCollection", geometries: [] };
  loop.geometries.push(loop);
  const foreign = (await load()).map(ROOM);

  const cases = [
    [() => quickvis.map(), /GeoJSON/],
    [() => quickvis.map("POLYGON ((0 0, 1 0, 0 1))"), /GeoJSON/],
    [() => quickvis.map(box(0, 0, 1, 1)), /in brackets/],
    [() => quickvis.map(line([0, 0], [1, 1])), /no polygon/],
    [
      () =>
        quickvis.map(
          polygon([
            [0, 0],
            [1, "0"],
            [0, 1],
          ]),
        ),
      /each point of a ring/,
    ],
    [() => quickvis.map(loop), /nested/],
    [() => quickvis.map(ROOM, { radius: -1 }), /radius/],
    [() => quickvis.map(ROOM, { raduis: 1 }), /"raduis" is unknown/],
    [() => quickvis.map(ROOM, { obstacles: box(1, 1, 2, 2) }), /one point/],
    [() => quickvis.map(ROOM, { sight: foreign }), /same load/],
    [() => quickvis.grid({ blocked: [0, 0, 0], columns: 2 }), /rows of 2/],
    [() => quickvis.grid({ blocked: [[0], [0]], columns: 1 }), /flat array/],
    [() => room.source([1, NaN]), /the source must be \[x, y\]/],
    [() => room.source([1, 1], { engine: "fast" }), /auto, windows/],
    [() => room.source([1, 1], { uses: [] }).see([2, 2]), /add "see"/],
    [() => room.source(line([1, 1], [2, 1])).hide([2, 2]), /only paths/],
    [() => room.edit({ remove: ["door"] }), /"door"/],
    [() => room.path(new Float64Array(2), new Float64Array(4)), /1 and 2 points/],
    [() => room.step([], 1), /no points/],
    [() => room.shoot([1, 1], [1, 1]), /two different/],
    [() => room.tour([1, 1], [[2, 2]], { effort: 0 }), /effort/],
    [() => source.see({ x: 1, y: 1 }), /the target must be \[x, y\]/],
    [
      () =>
        source.see([
          [1, 1],
          [2, 2],
        ]),
      /Float64Array/,
    ],
    [() => source.see(new Float64Array(3)), /an x and a y/],
    [() => source.see(Float64Array.of(1, 1, Infinity, 1)), /Infinity at index 2/],
    [() => source.see([2, 2], 5), /sensor must be an object/],
    [() => source.see([2, 2], { min_range: 1 }), /minRange/],
    [() => source.see([2, 2], { range: -1 }), /range/],
    [() => source.see(new Float64Array(4), [{}]), /1 sensors for 2 targets/],
  ];
  for (const [action, message] of cases) assertFails(action, "bad argument", message);
});

test("a failed build has the library's message and place", () => {
  assertFails(() => quickvis.map(ROOM, { radius: 6 }), "bad map", /radius|walker/);
  assert.throws(
    () =>
      room.source([
        [1, 1],
        [5, 5],
      ]),
    { code: "outside", ring: 1, where: [5, 5] },
  );
});

test("a progress callback cancels by returning false or by throwing, and cannot re-enter", () => {
  const stages = new Set();
  quickvis.grid(PILLARS, { progress: (stage) => stages.add(stage) }).dispose();
  assert.ok([...stages].some((stage) => /^[a-z ]+$/.test(stage)));

  const mine = new Error("mine");
  const build = (progress) => () => quickvis.grid(PILLARS, { progress });
  assertFails(
    build(() => false),
    "cancelled",
    /cancel/,
  );
  assert.throws(
    build(() => assert.fail(mine)),
    (error) => error === mine,
  );
  assertFails(
    build(() => room.contains([1, 1])),
    "bad argument",
    /callback/,
  );
  assertFails(
    build(() => room.dispose()),
    "bad argument",
    /callback/,
  );
  assert.equal(room.contains([1, 1]), true);
});

test("a disposed object throws, and what was made from it keeps working", () => {
  const glass = quickvis.map([box(0, 0, 10, 10)]);
  const world = quickvis.map(ROOM, { sight: glass });
  const [start, target] = [world.source([1, 4]), world.target([8, 5], { range: 6 })];

  for (const object of [glass, world, world]) object.dispose();
  quickvis.grid(PILLARS).dispose(); // overwrites whatever has been freed
  assert.equal(start.path([9, 4]).length, 8);
  assert.equal(Math.round(target.see([1, 5]).length), 1);

  start.dispose();
  target.dispose();
  assert.equal(world.disposed, true);
  assertFails(() => world.path([1, 1], [2, 2]), "disposed", /the map/);
  assertFails(() => world.source([1, 1]), "disposed", /the map/);
  assertFails(() => quickvis.map(ROOM, { sight: glass }), "disposed", /the map/);
  assertFails(() => start.see([1, 1]), "disposed", /the source/);
  assertFails(() => target.see([1, 1]), "disposed", /the target/);
});

/** Makes one of everything, and returns those that hold memory. */
function makeEverything(library) {
  const world = library.grid(PILLARS, { obstacles: [box(4, 4, 5, 5)] });
  const edited = world.edit({ add: { door: box(2, 2, 3, 3) } });
  const start = edited.source([0, 0]);
  start.see(new Float64Array(20_000));
  world.path([0, 0], [9, 9]);
  assert.throws(() => world.source([1.5, 1.5]));
  assert.throws(() => library.grid(PILLARS, { radius: 0.1, sight: world, progress: () => false }));
  return [world, edited, start, world.target([0, 0])];
}

const ROUNDS = 8;

async function assertMemoryLevelsOff(letGo) {
  const library = await load(readFileSync(new URL("../dist/quickvis.wasm", import.meta.url)));
  const empty = library.memoryBytes;
  const sizes = [];
  for (let round = 0; round < ROUNDS; round++) {
    await letGo(library);
    sizes.push(library.memoryBytes - empty);
  }
  assert.ok(sizes[0] > 0 && sizes.at(-1) < 1.5 * sizes[1], `memory grew: ${sizes}`);
}

test("dispose frees memory", async () => {
  await assertMemoryLevelsOff((library) => {
    for (const object of makeEverything(library)) object.dispose();
  });
});

test("the collector frees memory", async () => {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc");

  await assertMemoryLevelsOff(async (library) => {
    let alive = 0;
    const registry = new FinalizationRegistry(() => alive--);
    makeEverything(library).forEach((object) => registry.register(object, alive++));
    while (alive > 0) {
      collect();
      await sleep(1);
    }
    await sleep(1); // for the package's own registry, which has a task of its own
  });
});

test("input beyond the memory is refused, and the library carries on", () => {
  assertFails(
    () => quickvis.grid({ blocked: new Uint8Array(2 ** 31), columns: 2 }),
    "no memory",
    /memory/,
  );
  assert.equal(source.path([1, 2]).length, 1);
});
