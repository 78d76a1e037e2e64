// A scene as the fragment of a link. docs/playground.md describes the format.
//
// Links that people have shared must keep opening. So version 1 may gain optional members, and any
// other change needs a new version, with this reader kept beside the new one.
import type { Point } from "../src/index.js";
import { COORDINATE_MAX, LAYERS, NAME_MAX, NO_CONE, QUERIES, TARGETS_MAX } from "./scene.js";
import type { Obstacle, Plan, Scene, Target } from "./scene.js";

const VERSION = 1;

/** Chromium refuses addresses of 2 MB, and Firefox those of 1 MB. */
const LINK_CHARACTERS_MAX = 1_000_000;

/** Coordinates shrink about fourfold, so no link that is written here unpacks to more. */
const UNPACKED_BYTES_MAX = 32 * LINK_CHARACTERS_MAX;

// ---- Bytes ----

function toBase64Url(bytes: Uint8Array): string {
  const text = Array.from(bytes, (byte) => String.fromCharCode(byte)).join("");
  return btoa(text).replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

function fromBase64Url(text: string): Uint8Array<ArrayBuffer> {
  const plain = atob(text.replaceAll("-", "+").replaceAll("_", "/"));
  return Uint8Array.from(plain, (character) => character.charCodeAt(0));
}

async function pack(text: string): Promise<string> {
  const stream = new Blob([text]).stream().pipeThrough(new CompressionStream("deflate"));
  return toBase64Url(new Uint8Array(await new Response(stream).arrayBuffer()));
}

async function unpack(packed: string): Promise<string> {
  const stream = new Blob([fromBase64Url(packed)]).stream();
  const reader = stream.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder();

  let text = "";
  for (let chunk = await reader.read(); !chunk.done; chunk = await reader.read()) {
    text += decoder.decode(chunk.value, { stream: true });
    if (text.length > UNPACKED_BYTES_MAX) {
      await reader.cancel();
      throw new RangeError("its scene is too large");
    }
  }
  return text;
}

// ---- Checking what a stranger wrote ----

/** Returns a value as a T, or throws with the name of the member at fault. */
type Reader<T> = (value: unknown, name: string) => T;

function refuse(name: string, expected: string): never {
  throw new RangeError(`“${name}” must be ${expected}`);
}

function record<T>(members: { [K in keyof T]: Reader<T[K]> }): Reader<T> {
  return (value, name) => {
    if (typeof value !== "object" || value === null) refuse(name, "an object");
    const entries = Object.entries<Reader<unknown>>(members);
    const given = value as Record<string, unknown>;
    return Object.fromEntries(entries.map(([key, read]) => [key, read(given[key], key)])) as T;
  };
}

function list<T>(item: Reader<T>, fewest = 0, most = Infinity): Reader<T[]> {
  return (value, name) => {
    if (!Array.isArray(value)) refuse(name, "a list");
    if (value.length < fewest) refuse(name, `a list of at least ${fewest}`);
    if (value.length > most) refuse(name, `a list of at most ${most}`);
    return value.map((member) => item(member, name));
  };
}

function number(least = -COORDINATE_MAX, most = COORDINATE_MAX): Reader<number> {
  return (value, name) => {
    if (typeof value !== "number") refuse(name, "a number");
    if (value < least) refuse(name, `at least ${least}`);
    if (value > most) refuse(name, `at most ${most}`);
    return value;
  };
}

function oneOf<T extends string | boolean>(choices: readonly T[]): Reader<T> {
  return (value, name) =>
    choices.find((choice) => choice === value) ?? refuse(name, `one of ${choices.join(", ")}`);
}

function orNull<T>(read: Reader<T>): Reader<T | null> {
  return (value, name) => (value === null ? null : read(value, name));
}

const label: Reader<string> = (value, name) =>
  typeof value === "string" ? value.slice(0, NAME_MAX) : refuse(name, "text");

const point = list(number(), 2, 2) as Reader<unknown> as Reader<Point>;

const targets = list(record<Target>({ at: point, facing: number(), name: label }), 1, TARGETS_MAX);

const readScene = record<Scene>({
  name: label,
  unit: label,
  origin: orNull(point),
  plan: record<Plan>({
    floor: list(list(list(point, 3), 1), 1),
    obstacles: list(record<Obstacle>({ points: list(point, 2), isWall: oneOf([true, false]) })),
    radius: number(0),
  }),
  query: oneOf(QUERIES),
  source: point,
  targets,
  sights: targets,
  range: orNull(number(0)),
  within: number(0, NO_CONE),
  layers: list(oneOf(LAYERS)),
});

// ---- Links ----

/** The part of the link after `#`, or null if the scene is too large for one. */
export async function writeLink(scene: Scene): Promise<string | null> {
  const text = JSON.stringify(scene);
  if (text.length > UNPACKED_BYTES_MAX) return null;

  const link = `v${VERSION}.${await pack(text)}`;
  return link.length <= LINK_CHARACTERS_MAX ? link : null;
}

/** Throws an error whose message is for the user. */
export async function readLink(link: string): Promise<Scene> {
  const parts = /^v(\d+)\.(.*)$/s.exec(link);
  if (!parts) throw new Error("it holds no scene");

  const [, version, packed] = parts;
  if (Number(version) !== VERSION)
    throw new Error(`its format is not version ${VERSION}; open it in a newer playground`);

  let value: unknown;
  try {
    value = JSON.parse(await unpack(packed));
  } catch (error) {
    if (error instanceof RangeError) throw error;
    throw new Error("it is damaged or cut short; ask for the whole link", { cause: error });
  }
  return readScene(value, "scene");
}
