// The built-in scenes. Each shows off one query, and has targets for the others too.
import type { Point } from "../src/index.js";
import { NO_CONE, rectangle, target } from "./scene.js";
import type { Obstacle, Plan, Scene, Target } from "./scene.js";
import { box, dice, island, pairs, pillar, slab, solid, wallsAcross, wallsUp } from "./sketch.js";

const DEFAULTS = { unit: "m", origin: null, range: null, within: NO_CONE, layers: [] } as const;

function plan(outline: Point[], obstacles: Obstacle[], radius = 0): Plan {
  return { floor: [[outline]], obstacles, radius };
}

function targetsAt(...numbers: number[]): Target[] {
  return pairs(...numbers).map((at) => target(at));
}

function steps(first: number, step: number, count: number): number[] {
  return Array.from({ length: count }, (_, i) => first + i * step);
}

function museum(): Scene {
  const outline = pairs(0, 0, 45, 0, 48, 3, 48, 29, 45, 32, 3, 32, 0, 29);
  const obstacles = [
    ...wallsUp(11, 0, 6.5, 9.5, 22, 25, 32),
    ...wallsAcross(13, 0, 3, 6, 11),
    ...wallsAcross(21, 11, 16, 19, 25),
    ...wallsUp(25, 20.8, 26, 29, 32),
    ...wallsUp(38, 0, 3.5, 6.5, 11.2),
    ...wallsAcross(11, 38, 42, 45, 48),
    ...steps(16, 4.4, 5).map((x) => pillar([x, 5], 0.75)),
    ...steps(0, Math.PI / 4, 8).map((angle) =>
      pillar([36.5 + 6.4 * Math.cos(angle + 0.2), 22 + 6.4 * Math.sin(angle + 0.2)], 0.7),
    ),
    slab([19.3, 13.1], 8.2, 0.6, 62),
    slab([27.5, 11], 4.5, 0.6, -18),
    slab([18, 27], 5, 1.4, 0),
    slab([5.5, 19], 5, 0.5, 0),
    slab([5.5, 25.5], 2, 2, 45),
    slab([6.5, 5], 0.6, 5, 0),
    slab([43, 5.5], 1.6, 1.6, 45),
  ];
  return {
    ...DEFAULTS,
    name: "Museum",
    plan: plan(outline, obstacles),
    query: "see",
    source: [2, 16.5],
    targets: [target([37.5, 23], 225)],
    sights: targetsAt(37.5, 23, 2.5, 28, 13, 30, 46, 2, 23, 23, 2, 2, 36, 1.5, 13, 19),
  };
}

/** Blocks of houses in rings about a square, with lanes between them. */
function oldTown(): Scene {
  const random = dice(11);
  const polar = (distance: number, angle: number): Point => [
    150 + 1.42 * distance * Math.cos(angle),
    100 + 0.95 * distance * Math.sin(angle),
  ];

  const blocks = steps(24, 20, 4).flatMap((inner, ring) => {
    const count = 5 + 3 * ring;
    const turn = random(0, 1);
    const lanes = steps(0, 1, count).map(
      (i) => (2 * Math.PI * (i + turn + random(0, 0.5))) / count,
    );

    return lanes.map((from, i) => {
      const to = lanes[i + 1] ?? lanes[0] + 2 * Math.PI;
      const frontage = (distance: number): Point[] => {
        const gap = 3.6 / distance;
        const angles = steps(from + gap, (to - from - 2 * gap) / 3, 4);
        return angles.map((angle) => polar(distance + random(-0.7, 0.7), angle));
      };
      return solid([...frontage(inner + 9.5), ...frontage(inner).reverse()]);
    });
  });

  const townWall = solid(steps(0, Math.PI / 14, 28).map((angle) => polar(103, angle)));
  return {
    ...DEFAULTS,
    name: "Old town",
    plan: plan([...townWall.points], [...blocks, pillar([150, 100], 6, 8)]),
    query: "path",
    source: [24, 56],
    targets: [target([258, 138], 200)],
    sights: targetsAt(258, 138, 160, 104, 150, 178, 60, 122, 205, 50, 118, 42, 243, 96),
    layers: ["pathMap"],
  };
}

function vault(): Scene {
  const obstacles = [
    ...wallsUp(9, 0, 4, 7, 19, 22, 26),
    ...wallsUp(31, 0, 11, 15, 26),
    ...wallsAcross(13, 0, 3, 6, 9),
    ...wallsAcross(7, 31, 35, 38, 40),
    ...wallsAcross(19, 31, 33, 36, 40),
    ...pairs(14, 5, 20, 5, 20, 21, 26, 21).map((at) => pillar(at, 0.8, 8)),
    slab([12.5, 10], 1.5, 1.5, 20),
    slab([27.5, 17], 1.5, 1.5, -15),
    slab([4.5, 20], 3, 1.2, 0),
    slab([4, 6], 1.2, 3, 0),
    slab([36, 13], 1.6, 1.6, 45),
  ];
  return {
    ...DEFAULTS,
    name: "Vault",
    plan: plan(rectangle([0, 0], [40, 26]), obstacles),
    query: "hide",
    source: [20, 13],
    targets: [
      target([10.5, 24.5], -45, "Camera 1"),
      target([29.5, 1.5], 135, "Camera 2"),
      target([38.5, 9.5], 168, "Guard"),
      target([1.5, 1.5], 30, "Camera 3"),
    ],
    sights: [
      target([1, 25], -45),
      target([39, 25], 225),
      target([39, 1], 135),
      target([1, 1], 45),
      target([39, 13], 180),
    ],
    range: 25,
    within: 36,
  };
}

function plant(): Scene {
  const obstacles = [
    ...[6, 14, 22].flatMap((x) => [20, 27.5].map((y) => pillar([x, y], 2.5, 20))),
    ...steps(3.5, 3.6, 3).flatMap((y) => [box(9, y, 19, y + 1.3), box(22, y, 30, y + 1.3)]),
    ...wallsUp(34, 0, 5, 8, 21, 24, 32),
    ...wallsAcross(14, 34, 42, 45, 48),
    box(38, 4, 44, 6.5),
    box(38, 8.5, 40, 11),
    box(27.5, 17, 30, 28),
    slab([41, 23], 7, 2.4, 35),
    pillar([45, 17.5], 1.2),
    pillar([37.5, 28.5], 1.2),
  ];
  const gauges = [
    target([2.6, 28.5], 160, "Tank 1"),
    target([17.2, 27.5], 0, "Tank 2"),
    target([14, 16.8], 270, "Tank 5"),
    target([26, 9.6], 90, "Bay 4"),
    target([13, 9.4], 90, "Bay 2"),
    target([32, 28], 0, "Boiler"),
    target([43, 27.5], 120, "Pump"),
    target([45, 3], 0, "Meter"),
    target([37, 12.5], 90, "Valve"),
  ];
  return {
    ...DEFAULTS,
    name: "Plant",
    plan: plan(rectangle([0, 0], [48, 32]), obstacles, 0.4),
    query: "tour",
    source: [3, 3],
    targets: [gauges[6]],
    sights: gauges,
    range: 6,
  };
}

/** Broken walls, each a corner or a straight piece, scattered about a lattice. */
function ruins(): Scene {
  const random = dice(5);
  const obstacles = steps(5, 7.15, 8).flatMap((column) =>
    steps(5, 7.5, 5).map((row) => {
      const [x, y] = [column + random(-1, 1), row + random(-1, 1)];
      const [u, v] = [random(-1, 1), random(-1, 1)].map((side) => 2.3 * Math.sign(side));
      const kind = random(0, 1);

      if (kind < 0.2) return pillar([x, y], random(1, 1.7), 8);
      if (kind < 0.45) return slab([x, y], 5.5, 0.8, 90 * Math.floor(random(0, 2)));
      const corner = pairs(-1, -1, 1, -1, 1, -0.65, -0.65, -0.65, -0.65, 1, -1, 1);
      return solid(corner.map(([a, b]) => [x + a * u, y + b * v]));
    }),
  );
  return {
    ...DEFAULTS,
    name: "Crowd",
    plan: plan(rectangle([0, 0], [60, 40]), obstacles),
    query: "crowd",
    source: [1.5, 1.5],
    targets: [target([30, 23.5])],
    sights: targetsAt(30, 23.5, 58, 38, 58, 2, 2, 38, 16, 16, 44, 16),
  };
}

/** About 3,000 vertices: the map on which dragging is timed. */
function islands(): Scene {
  const random = dice(8);
  const placed: { centre: Point; radius: number }[] = [];
  const isClear = ([x, y]: Point, radius: number): boolean =>
    placed.every(
      (other) =>
        Math.hypot(x - other.centre[0], y - other.centre[1]) > 1.28 * (radius + other.radius),
    );

  // The large islands go first, while there is room for them.
  for (let radius = 62; radius > 7; radius *= 0.995) {
    const centre: Point = [random(radius, 900 - radius), random(radius, 600 - radius)];
    if (isClear(centre, radius) && placed.length < 1000 / radius ** 1.1)
      placed.push({ centre, radius });
  }

  const obstacles = placed.map(({ centre, radius }) =>
    island(random, centre, radius, Math.round(2.02 * radius)),
  );
  return {
    ...DEFAULTS,
    name: "Islands",
    plan: plan(rectangle([0, 0], [900, 600]), obstacles),
    query: "see",
    source: [40, 50],
    targets: [target([700, 400], 200, "Lighthouse")],
    sights: targetsAt(700, 400, 120, 520, 450, 300, 840, 80, 400, 40, 480, 570),
  };
}

/** By the names that stand for them in links. */
export const SCENES: ReadonlyMap<string, Scene> = new Map([
  ["museum", museum()],
  ["town", oldTown()],
  ["vault", vault()],
  ["plant", plant()],
  ["crowd", ruins()],
  ["islands", islands()],
]);
