// Runs one kind of job in a worker of its own, so that the page never waits.
//
// A drag asks faster than some jobs can answer. So a runner has at most one job under way and one
// waiting, and a newer request takes the place of the one that waits. A job that is out of date and
// takes long is ended with its worker.
import type { Plan, Scene } from "./scene.js";
import type { Jobs, Request, Response } from "./worker.js";

/** In milliseconds: well above the cost of a new worker, which must build its map again. */
const PATIENCE = 1500;

type Details<Job extends keyof Jobs> = Parameters<Jobs[Job]> extends [Scene, ...infer D] ? D : [];

type Listener<Job extends keyof Jobs> = (
  response: Response<Awaited<ReturnType<Jobs[Job]>>>,
  scene: Scene,
) => void;

interface Order<Job extends keyof Jobs> {
  readonly job: Job;
  readonly scene: Scene;
  readonly details: unknown[];
}

export class Runner<Job extends keyof Jobs> {
  readonly #listener: Listener<Job>;
  #worker: Worker | null = null;
  #sentPlan: Plan | null = null;
  #running: Order<Job> | null = null;
  #waiting: Order<Job> | null = null;
  #impatience: number | undefined;

  constructor(listener: Listener<Job>) {
    this.#listener = listener;
  }

  get isBusy(): boolean {
    return this.#running !== null;
  }

  request<J extends Job>(job: J, scene: Scene, ...details: Details<J>): void {
    this.#waiting = { job, scene, details };
    if (!this.#running) {
      this.#startNext();
      return;
    }

    // The wait starts anew with each request, so a drag on a huge map still gets some answers.
    clearTimeout(this.#impatience);
    this.#impatience = setTimeout(() => {
      this.#endWorker();
      this.#startNext();
    }, PATIENCE);
  }

  #startNext(): void {
    clearTimeout(this.#impatience);
    this.#running = this.#waiting;
    this.#waiting = null;
    if (!this.#running) return;

    const { job, details } = this.#running;
    const { plan, ...scene } = this.#running.scene;
    const request: Request = { job, scene, details, plan: plan === this.#sentPlan ? null : plan };
    this.#worker ??= this.#startWorker();
    this.#worker.postMessage(request);
    this.#sentPlan = plan;
  }

  #startWorker(): Worker {
    const worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
    worker.addEventListener("message", (event: MessageEvent<Parameters<Listener<Job>>[0]>) => {
      if (worker === this.#worker) this.#finish(event.data);
    });
    worker.addEventListener("error", () => {
      if (worker !== this.#worker) return;
      this.#endWorker();
      this.#finish({ fault: "the library did not start; reload, or try a newer browser" });
    });
    return worker;
  }

  #endWorker(): void {
    this.#worker?.terminate();
    this.#worker = this.#sentPlan = null;
  }

  #finish(response: Parameters<Listener<Job>>[0]): void {
    const done = this.#running;
    this.#startNext();
    if (done) this.#listener(response, done.scene);
  }
}
