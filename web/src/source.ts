// The two indexes: a source serves any number of targets, and a target any number of walkers.
import type { Address, Core, Progress } from "./core.js";
import { refuse } from "./error.js";
import { readDistance, writePoint, writeRings } from "./input.js";
import type { Sensors } from "./input.js";
import { Resource } from "./resource.js";
import type { Handle } from "./resource.js";
import { geoJsonRings } from "./shapes.js";
import type { GeoJson, PointLike, Points } from "./shapes.js";
import { readStructure, readWindows } from "./structure.js";
import type { SightWindow, Structure } from "./structure.js";
import { OWN_POINT, Question, askWalks, readWalk } from "./walks.js";
import type { Answer, Place, Walk } from "./walks.js";

/** @internal In the order of qv_engine. */
export const ENGINES: readonly Engine[] = ["auto", "windows", "bundles", "corridors"];

/** @internal In the order of the QV_FOR_ flags' bits. */
export const USES: readonly Use[] = ["see", "reach", "structure", "meet"];

/** How `see` works. Lengths do not depend on it. */
export type Engine = "auto" | "windows" | "bundles" | "corridors";

export type Use = "see" | "reach" | "structure" | "meet";

export interface SourceOptions {
  /**
   * What to build it for, beyond `path`, `hide` and `farthest`. The default is "see" and "reach"
   * for points, and nothing for lines and areas, which serve only `path` and `farthest`.
   */
  readonly uses?: readonly Use[];
  readonly engine?: Engine;
  readonly progress?: Progress;
}

export interface TargetOptions {
  readonly progress?: Progress;
}

/** Every shortest walk from one point, or from the best of several. Made by `World.source`. */
export class Source extends Resource {
  readonly #uses: readonly Use[];
  readonly #isOfPoints: boolean;

  /** @internal */
  constructor(core: Core, handle: Handle, uses: readonly Use[], isOfPoints: boolean) {
    super(core, "source", [handle]);
    this.#uses = uses;
    this.#isOfPoints = isOfPoints;
  }

  /** The shortest walk to a point. */
  path<To extends Place>(target: To): Answer<PointLike, To> {
    return askWalks(this.core, Question.SourcePath, () => this.#address(), OWN_POINT, target);
  }

  /** The shortest walk after which the target is in sight: of length 0 if it already is. */
  see<To extends Place>(target: To, sensors?: Sensors): Answer<PointLike, To> {
    const index = (): Address => this.#address("see");
    return askWalks(this.core, Question.SourceSee, index, OWN_POINT, target, sensors);
  }

  /**
   * The shortest walk to where a watcher does not see the walker. An array of watchers gives one
   * walk that hides from them all, and a batch gives a walk for each.
   */
  hide<To extends PointLike | Points>(watchers: To, sensors?: Sensors): Answer<PointLike, To> {
    const index = (): Address => this.#address("hide");
    return askWalks(this.core, Question.SourceHide, index, OWN_POINT, watchers, sensors);
  }

  /** The shortest walk to any free point of some points, lines or areas. */
  reach(shape: GeoJson): Walk {
    const { core } = this;
    return core.scoped(() => {
      const rings = writeRings(core, geoJsonRings(shape));
      return readWalk(core, core.ask("web_reach", this.#address("reach"), ...rings));
    });
  }

  /** The path to the target, up to where it first meets the segment from `a` to `b`. */
  meet(target: PointLike, a: PointLike, b: PointLike): Walk {
    const { core } = this;
    return core.scoped(() => {
      const points = [target, a, b].map((point) => writePoint(core, point, "each point"));
      return readWalk(core, core.ask("web_meet", this.#address("meet"), ...points));
    });
  }

  /** The path to the reachable point that is most remote. */
  farthest(): Walk {
    return readWalk(this.core, this.core.ask("web_farthest", this.#address()));
  }

  /** The target's windows, counterclockwise, and which of them `see` has to search. */
  windows(target: PointLike, range = Infinity): SightWindow[] {
    const { core } = this;
    return core.scoped(() => {
      const values = [writePoint(core, target, "the target"), readDistance(range, "the range")];
      const status = core.ask("web_windows", this.#address("see"), ...values);
      if (status === "outside") return [];
      if (status !== "ok" && status !== "unreachable") core.fail(status);
      return readWindows(core.reply());
    });
  }

  /** The shortest path map, and its decomposition. */
  structure(): Structure {
    return readStructure(this.core.call("web_structure", this.#address("structure")));
  }

  #address(use?: Use | "hide"): Address {
    const [{ address }] = this.handles;
    if (use && !this.#isOfPoints) refuse("a source with lines or areas serves only paths");
    if (use && use !== "hide" && !this.#uses.includes(use))
      refuse(`this source was not built for that; add "${use}" to its option "uses"`);
    return address;
  }
}

/** The shortest walk from everywhere until one point is in sight. Made by `World.target`. */
export class Target extends Resource {
  /** @internal */
  constructor(core: Core, handle: Handle) {
    super(core, "target", [handle]);
  }

  /** The shortest walk from a point, or from each of a batch, until the target is in sight. */
  see<From extends Place>(from: From): Answer<From, PointLike> {
    return askWalks(this.core, Question.TargetSee, () => this.handles[0].address, from, OWN_POINT);
  }
}
