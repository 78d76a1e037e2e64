// The worker's side of runner.ts.
import { load } from "../src/index.js";
import type { Quickvis } from "../src/index.js";
import { readLink } from "./link.js";
import { readFile } from "./open.js";
import type { Opened } from "./open.js";
import type { Plan, Scene } from "./scene.js";
import { Solver, buildMap } from "./solver.js";
import type { LayersAnswer, LiveAnswer, Sampling, TourAnswer } from "./solver.js";

/** What a worker can be asked. Each job gets the present scene first. */
export interface Jobs {
  live(scene: Scene): LiveAnswer;
  tour(scene: Scene): TourAnswer;
  layers(scene: Scene, sampling: Sampling): LayersAnswer;
  openFile(scene: Scene, file: File, asObstacles: boolean): Promise<Opened>;
  openLink(scene: Scene, link: string): Promise<Opened>;
}

export interface Request {
  readonly job: keyof Jobs;
  readonly scene: Omit<Scene, "plan">;
  /** Null if it is the same as last time: a large one takes longer to send than to query. */
  readonly plan: Plan | null;
  readonly details: unknown[];
}

export type Response<T> = { readonly answer: T } | { readonly fault: string };

function startJobs(quickvis: Quickvis): Jobs {
  const solver = new Solver(quickvis);
  return {
    live: (scene) => solver.live(scene),
    tour: (scene) => solver.tour(scene),
    layers: (scene, sampling) => solver.layers(scene, sampling),
    openFile: (scene, file, asObstacles) => readFile(quickvis, scene, file, asObstacles),
    async openLink(_, link) {
      const scene = await readLink(link);
      buildMap(quickvis, scene.plan, scene.plan.radius).dispose(); // throws if the plan is no map
      return { scene, note: "" };
    },
  };
}

const jobs = load().then(startJobs);
let plan: Plan;

async function respond(request: Request): Promise<Response<unknown>> {
  plan = request.plan ?? plan;
  try {
    const ready = (await jobs) as Record<keyof Jobs, (...values: unknown[]) => unknown>;
    return { answer: await ready[request.job]({ ...request.scene, plan }, ...request.details) };
  } catch (error) {
    return { fault: error instanceof Error ? error.message : String(error) };
  }
}

addEventListener("message", (event: MessageEvent<Request>) => {
  void respond(event.data).then((response) => {
    postMessage(response);
  });
});
