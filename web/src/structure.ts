// The structures behind a source, for drawing. docs/how-it-works.md explains them.
import type { Reply } from "./core.js";
import type { Point } from "./shapes.js";

/** A line of sight that goes on past a corner that it grazes: the edge of a shadow. */
export interface SightWindow {
  readonly corner: Point;
  readonly end: Point;
  /** Otherwise the engine pruned it. */
  readonly searched: boolean;
}

/** A node of the shortest path tree. The source is node 0. */
export interface TreeNode {
  readonly at: Point;
  readonly length: number;
  readonly parent: number | null;
  /** Whether shortest paths make their last bend here. Each root has a cell of the map. */
  readonly isRoot: boolean;
  /** The far end of the segment between its cell and its parent's, or else `at`. */
  readonly extension: Point;
}

/** Where shortest paths end. A root's cell is the union of the sectors from it to its pieces. */
export interface RimPiece {
  readonly root: number;
  /** The root across a bisector, or null at a wall. */
  readonly rival: number | null;
  /** Along it, counterclockwise. A bisector is a hyperbola, and is given as chords. */
  readonly points: Point[];
}

/** What lies between two neighbouring paths to the ends of bisectors. */
export interface Region {
  /** Of the path before it, counterclockwise, and the node at which that path last bends. */
  readonly end: Point;
  readonly root: number | null;
  /** The node at which its two paths part. */
  readonly superRoot: number | null;
  /** Two regions that share a bisector are one cell. */
  readonly cell: number;
  /** Its pieces of the rim. The last region's run on past the end of the list, to its start. */
  readonly rimBegin: number;
  readonly rimEnd: number;
}

export interface Structure {
  readonly nodes: TreeNode[];
  readonly rim: RimPiece[];
  readonly regions: Region[];
}

/** @internal */
export function readWindows(reply: Reply): SightWindow[] {
  return reply.list(() => ({ corner: reply.point(), end: reply.point(), searched: reply.flag() }));
}

/** @internal */
export function readStructure(reply: Reply): Structure {
  return {
    nodes: reply.list(() => ({
      at: reply.point(),
      length: reply.number(),
      parent: reply.index(),
      isRoot: reply.flag(),
      extension: reply.point(),
    })),
    rim: reply.list(() => ({ root: reply.number(), rival: reply.index(), points: reply.points() })),
    regions: reply.list(() => ({
      end: reply.point(),
      root: reply.index(),
      superRoot: reply.index(),
      cell: reply.number(),
      rimBegin: reply.number(),
      rimEnd: reply.number(),
    })),
  };
}
