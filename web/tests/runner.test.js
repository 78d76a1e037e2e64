// How the playground shares out work, with a stand-in for the browser's workers.
import assert from "node:assert/strict";
import { once } from "node:events";
import { test } from "node:test";
import { Runner } from "../build/compiled/playground/runner.js";
import { SCENES } from "../build/compiled/playground/scenes.js";

const workers = [];

globalThis.Worker = class extends EventTarget {
  requests = [];

  constructor() {
    super();
    workers.push(this);
  }

  postMessage(request) {
    this.requests.push(request);
  }

  terminate() {
    this.dispatchEvent(new Event("end"));
  }

  respond(answer) {
    this.dispatchEvent(new MessageEvent("message", { data: { answer } }));
  }
};

const museum = SCENES.get("museum");
const named = (name) => ({ ...museum, name });

function startRunner() {
  const heard = [];
  return { heard, runner: new Runner(({ answer }, { name }) => heard.push([answer, name])) };
}

test("only the newest request waits, and the plan is sent once", () => {
  const { heard, runner } = startRunner();
  for (const name of ["first", "second", "third"]) runner.request("tour", named(name));
  const worker = workers.at(-1);
  worker.respond(1);
  worker.respond(2);

  assert.deepEqual(heard, [
    [1, "first"],
    [2, "third"],
  ]);
  assert.deepEqual(
    worker.requests.map(({ plan }) => plan),
    [museum.plan, null],
  );
  assert.equal(runner.isBusy, false);
});

test("a long job that is out of date ends with its worker, and is not heard", async () => {
  const { heard, runner } = startRunner();
  for (const name of ["endless", "next"]) runner.request("tour", named(name));
  const stuck = workers.at(-1);
  await once(stuck, "end");

  const fresh = workers.at(-1);
  stuck.respond("late");
  fresh.respond("new");
  assert.deepEqual(heard, [["new", "next"]]);
  assert.equal(fresh.requests[0].plan, museum.plan);
});
