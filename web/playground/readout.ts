// The answer in words.
import type { Walk } from "../src/index.js";
import type { CrowdAnswer } from "./crowd.js";
import { element, setText } from "./dom.js";
import type { Answered } from "./paint_action.js";
import type { Scene } from "./scene.js";
import type { LiveAnswer, TourAnswer } from "./solver.js";

/** A headline, with its figure apart, and a line of detail. */
interface Words {
  readonly before: string;
  readonly figure?: string;
  readonly after?: string;
  readonly detail: string;
}

const FOUR_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const TWO_DIGITS = new Intl.NumberFormat("en", { maximumSignificantDigits: 2 });

export function lengthText(length: number, { unit }: Scene): string {
  return `${FOUR_DIGITS.format(length)} ${unit}`.trim();
}

function timeText(milliseconds: number): string {
  if (milliseconds < 1) return `${TWO_DIGITS.format(milliseconds * 1000)} µs`;
  return `${TWO_DIGITS.format(milliseconds)} ms`;
}

function counted(count: number, one: string, many = `${one}s`): string {
  return `${count.toLocaleString("en")} ${count === 1 ? one : many}`;
}

function seeWords(scene: Scene, walk: Walk, wholeWay: Walk | undefined): Words {
  if (walk.status !== "ok")
    return { before: "No walk brings the target into sight", detail: "Its light is out of reach." };
  if (walk.length === 0)
    return { before: "The target is in sight", detail: "Drag yourself out of its light." };

  const detail =
    wholeWay?.status === "ok"
      ? `Going all the way to it would take ${lengthText(wholeWay.length, scene)}.`
      : "You could not go and stand on it.";
  const figure = lengthText(walk.length, scene);
  return { before: "Walk ", figure, after: " to see the target", detail };
}

function pathWords(scene: Scene, walk: Walk): Words {
  if (walk.status !== "ok")
    return { before: "No walk leads to the target", detail: "It is walled off." };

  const detail = `The shortest way has ${counted(walk.points.length - 2, "bend")}.`;
  const figure = lengthText(walk.length, scene);
  return { before: "Walk ", figure, after: " to reach the target", detail };
}

function hideWords(scene: Scene, walk: Walk): Words {
  if (walk.status !== "ok")
    return { before: "There is nowhere to hide", detail: "Draw a block to get behind." };
  if (walk.length === 0)
    return { before: "Nobody sees you", detail: "Drag yourself into the red light." };

  const detail = `That is the nearest cover from ${counted(scene.targets.length, "watcher")}.`;
  const figure = lengthText(walk.length, scene);
  return { before: "Walk ", figure, after: " to get out of sight", detail };
}

function tourWords({ scene, answer: { tour, targets } }: Answered<TourAnswer>): Words {
  const seen = targets.length - tour.missed.length;
  const greedy = lengthText(tour.greedyLength, scene);
  return {
    before: "Walk ",
    figure: lengthText(tour.length, scene),
    after: ` to see ${seen < targets.length ? `${seen} of ` : ""}${counted(targets.length, "target")}`,
    detail: `Short, if not the best: nearest first takes ${greedy}.`,
  };
}

function crowdWords({ seeing, running, stranded }: CrowdAnswer): Words {
  return {
    before: "",
    figure: String(seeing.length),
    after: ` of ${seeing.length + running.length + stranded.length} can see your pointer`,
    detail: "The rest are on their shortest walks into its light.",
  };
}

function liveWords({ scene, answer: { walk, wholeWay, crowd } }: Answered<LiveAnswer>): Words {
  if (crowd) return crowdWords(crowd);
  if (!walk) return { before: "Planning a tour…", detail: "" };
  if (scene.query === "see") return seeWords(scene, walk, wholeWay);
  return scene.query === "path" ? pathWords(scene, walk) : hideWords(scene, walk);
}

function show({ before, figure = "", after = "", detail }: Words, length?: number): void {
  setText("before", before);
  setText("figure", figure);
  setText("after", after);
  setText("detail", detail);
  element("figure", HTMLDataElement).value = length === undefined ? "" : String(length);
}

export function showAnswer(live: Answered<LiveAnswer>, tour: Answered<TourAnswer> | null): void {
  const { walk, crowd, vertices, buildTime, queryTime } = live.answer;
  if (tour) show(tourWords(tour), tour.answer.tour.length);
  else show(liveWords(live), walk?.length);

  const facts = [counted(vertices, "vertex", "vertices")];
  if (tour) facts.push(`planned in ${timeText(tour.answer.time)}`);
  if (buildTime !== undefined) facts.push(`index ${timeText(buildTime)}`);
  if (queryTime !== undefined) facts.push(`${crowd ? "each" : "query"} ${timeText(queryTime)}`);
  setText("timing", facts.join(" · "));
}

export function showFault(fault: string): void {
  show({ before: "There is no answer", detail: `${fault[0].toUpperCase()}${fault.slice(1)}` });
  setText("timing", "");
}

export function showMessage(text: string, isFault = false): void {
  const box = element("message", HTMLElement);
  box.hidden = text === "";
  box.classList.toggle("fault", isFault);
  setText("message-text", text);
}
