// A crowd that wants to see one target. One index a frame serves them all: those in the dark take
// a step along their walk, and those in the light stroll about.
import type { Point, Sensor, Target, World } from "../src/index.js";
import { extent, floorBox } from "./scene.js";
import type { Plan } from "./scene.js";
import { dice } from "./sketch.js";

const AGENTS = 500;

/** In lengths of the map a second. */
const RUN_SLOWEST = 0.05;
const RUN_FASTEST = 0.13;
const STROLL = 0.025;

/** In radians a second: how fast a stroller's heading may drift. */
const WANDER = 6;

/** In seconds. After a pause, as in a hidden tab, nobody should leap. */
const FRAME_LONGEST = 0.1;

/** Tries to find each agent a free place, before taking the nearest. */
const PLACING_TRIES = 20;

export interface CrowdAnswer {
  readonly seeing: Point[];
  /** The walks of those who are on their way. */
  readonly running: Point[][];
  /** Those whom no walk brings into sight. */
  readonly stranded: Point[];
}

interface Agent {
  at: Point;
  heading: number;
  readonly speed: number;
}

export class Crowd {
  readonly #random = dice(1);
  #agents: Agent[] = [];
  #world: World | null = null;
  #ground = "";
  #lastFrame = 0;

  advance(
    world: World,
    plan: Plan,
    target: Point,
    sensor: Sensor,
  ): { crowd: CrowdAnswer; buildTime: number; queryTime: number } {
    if (world !== this.#world) this.#enter(world, plan);

    const start = performance.now();
    const seconds = Math.min((start - this.#lastFrame) / 1000, FRAME_LONGEST);
    this.#lastFrame = start;

    const index = world.target(target, sensor);
    const built = performance.now();
    try {
      const crowd = this.#move(world, index, seconds, extent(plan));
      return { crowd, buildTime: built - start, queryTime: (performance.now() - built) / AGENTS };
    } finally {
      index.dispose();
    }
  }

  /** On the same ground with other obstacles, agents only step aside. */
  #enter(world: World, plan: Plan): void {
    const ground = JSON.stringify(floorBox(plan));
    if (ground !== this.#ground)
      this.#agents = Array.from({ length: AGENTS }, () => ({
        at: this.#randomPlace(world, plan),
        heading: this.#random(0, 2 * Math.PI),
        speed: this.#random(RUN_SLOWEST, RUN_FASTEST),
      }));

    for (const agent of this.#agents) agent.at = world.nearest(agent.at);
    this.#world = world;
    this.#ground = ground;
  }

  #randomPlace(world: World, plan: Plan): Point {
    const { low, high } = floorBox(plan);
    for (let tries = 1; ; tries++) {
      const at: Point = [this.#random(low[0], high[0]), this.#random(low[1], high[1])];
      if (tries === PLACING_TRIES || world.contains(at)) return at;
    }
  }

  #move(world: World, index: Target, seconds: number, size: number): CrowdAnswer {
    const crowd: CrowdAnswer = { seeing: [], running: [], stranded: [] };

    for (const agent of this.#agents) {
      const walk = index.see(agent.at);
      if (walk.status !== "ok") {
        crowd.stranded.push(agent.at);
      } else if (walk.length === 0) {
        crowd.seeing.push(agent.at);
        this.#stroll(world, index, agent, seconds, size);
      } else {
        crowd.running.push(walk.points);
        agent.at = world.step(walk.points, agent.speed * size * seconds);
      }
    }
    return crowd;
  }

  /** A stroller turns away from walls and from the dark. */
  #stroll(world: World, index: Target, agent: Agent, seconds: number, size: number): void {
    agent.heading += this.#random(-WANDER, WANDER) * seconds;
    const stride = STROLL * size * seconds;
    const [x, y] = agent.at;
    const next: Point = [
      x + stride * Math.cos(agent.heading),
      y + stride * Math.sin(agent.heading),
    ];

    if (world.visible(agent.at, next) && index.see(next).length === 0) agent.at = next;
    else agent.heading = this.#random(0, 2 * Math.PI);
  }
}
