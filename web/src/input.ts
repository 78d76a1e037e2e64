// Checks arguments, and writes them into the module's memory until the end of `Core.scoped`.
import type { Address, Core } from "./core.js";
import { refuse } from "./error.js";
import { RING_KINDS, isBatch, isList, isOnePoint, readPoint, readPoints } from "./shapes.js";
import type { Ring } from "./shapes.js";

/**
 * What it takes to see a target, or what a watcher sees. What is left out sets no limit. Angles are
 * in degrees, counterclockwise from +x.
 */
export interface Sensor {
  readonly range?: number;
  readonly minRange?: number;
  /** The walker's direction from the target is at most `within` off `facing`. */
  readonly facing?: number;
  readonly within?: number;
  /** A walk ends this far inside the light, or for `hide` the dark, walls apart. */
  readonly margin?: number;
}

/** One sensor for all the targets, or one for each. */
export type Sensors = Sensor | readonly Sensor[];

/** QV_SENSOR_INIT, in the order of qv_sensor's members. */
const NO_LIMITS = { range: Infinity, minRange: 0, facing: 0, within: 180, margin: 0 };
const SENSOR_MEMBERS = Object.keys(NO_LIMITS) as (keyof Sensor)[];

/** @internal */
export const NULL: Address = 0;

/** @internal A misspelt option would otherwise be ignored, and give a wrong answer. */
export function checkOptions(options: unknown, known: readonly string[], what: string): void {
  if (typeof options !== "object" || options === null) refuse(`${what} must be an object`);
  for (const name of Object.keys(options))
    if (!known.includes(name)) refuse(`"${name}" is unknown in ${what}; use ${known.join(", ")}`);
}

/** @internal */
export function readNumber(value: unknown, what: string): number {
  return typeof value === "number" && !Number.isNaN(value)
    ? value
    : refuse(`${what} must be a number`);
}

/** @internal */
export function readDistance(value: unknown, what: string): number {
  const distance = readNumber(value, what);
  return distance >= 0 ? distance : refuse(`${what} must not be negative`);
}

/** @internal The place of a name in a list. */
export function readChoice(value: string, choices: readonly string[], what: string): number {
  const index = choices.indexOf(value);
  return index >= 0 ? index : refuse(`${what} must be one of ${choices.join(", ")}`);
}

/** @internal */
export function writePoint(core: Core, value: unknown, what: string): Address {
  return core.writeDoubles(readPoint(value, what));
}

/** @internal Values in memory. A batch's rows move through them by `step`, or share them with 0. */
export interface Column {
  readonly address: Address;
  readonly count: number;
  readonly step: 0 | 1;
}

/** @internal One point, or a batch. */
export function writeColumn(core: Core, value: unknown, what: string): Column {
  if (isBatch(value)) return { ...writePoints(core, value, what), step: 1 };
  if (isList(value) && isList(value[0]))
    refuse(`${what} must be one point, or a batch as a Float64Array of x, y, x, y and so on`);
  return { address: writePoint(core, value, what), count: 1, step: 0 };
}

/** @internal One point or a list, as a whole. */
export function writePoints(core: Core, value: unknown, what: string): Column {
  const coordinates = isOnePoint(value) ? readPoint(value, what) : readPoints(value, what);
  return { address: core.writeDoubles(coordinates), count: coordinates.length / 2, step: 0 };
}

/** @internal How many rows two columns make, or null if neither is a batch. */
export function countRows(from: Column, to: Column): number | null {
  if (from.step && to.step && from.count !== to.count)
    refuse(`batches must be equally long, but have ${from.count} and ${to.count} points`);
  return from.step ? from.count : to.step ? to.count : null;
}

/** @internal The sensors of some targets. One sensor is copied for each, unless they are a batch. */
export function writeSensors(core: Core, sensors: Sensors | undefined, targets: Column): Column {
  if (sensors === undefined) return { address: NULL, count: 0, step: 0 };
  const hasOneEach = isList(sensors);
  if (hasOneEach && sensors.length !== targets.count)
    refuse(`there are ${sensors.length} sensors for ${targets.count} targets`);

  const count = hasOneEach || !targets.step ? targets.count : 1;
  const numbers: number[] = [];
  for (let i = 0; i < count; i++) {
    const sensor = hasOneEach ? sensors[i] : sensors;
    checkOptions(sensor, SENSOR_MEMBERS, "a sensor");
    for (const name of SENSOR_MEMBERS)
      numbers.push(readNumber(sensor[name] ?? NO_LIMITS[name], name));
  }

  const address = core.writeDoubles(numbers);
  core.call("web_check_sensors", address, count);
  return { address, count, step: hasOneEach ? targets.step : 0 };
}

/** @internal Returns the two arguments that C takes. */
export function writeRings(core: Core, rings: readonly Ring[]): [Address, count: number] {
  const table = rings.flatMap(({ kind, coordinates }) => [
    core.writeDoubles(coordinates),
    coordinates.length / 2,
    RING_KINDS.indexOf(kind),
  ]);
  return [core.write(Uint32Array.from(table)), rings.length];
}
