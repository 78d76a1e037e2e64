/* Which edges of a path in a tree meet a segment: the paper's "SP-segment-intersection query"
 * (Section 4, lem:SP, where the structure is T_1).
 *
 * In a frozen tree, a path is made of parts of O(log n) heavy paths, whose nodes have consecutive
 * numbers. Each heavy path is divided into blocks of 2, 4, 8 and more edges. A block is stored as a
 * capsule: the segment between its two ends, and a radius within which the whole block stays.
 *
 *          .-----------------------------.
 *         /      o---o                    \       one capsule round four edges
 *        (   o-'- - - -`.- - - - - - -o    )
 *         \              `o---------'     /
 *          `-----------------------------'
 *
 * A block that zigzags also has its convex hull (path_hulls.h). A search opens only the blocks that
 * the segment touches. That is O(1) of each size, and so O(log^2 n) in all, unless the path winds
 * round an end of the segment many times: each turn may then open blocks of its own. Capsules only
 * narrow the search, so their rounding costs only time. They take O(n) time and memory. */
#ifndef QV_PATH_CROSSING_H
#define QV_PATH_CROSSING_H

#include "common/source/source.h"

/* A test against a capsule or a box is made this many point errors wider. The shape's own points,
 * the line's zero and its direction each add up to one, and the test's arithmetic less than one. */
#define QV_BOUNDING_POINT_ERRORS 4

/* A frozen tree with its capsules. An edge is named by the node at its lower end. */
typedef struct qv_paths {
    qv_tree tree;
    double unit;            /* of the radii and bulges, which are floats: the map's tolerance */
    qv_id *heavy_path_size; /* by the first node of a heavy path */
    float *radius; /* of each block of two edges or more, at the first edge of its second half */
    float *bulge;  /* by edge: how far the curve that it stands for strays from it; or NULL */
    struct qv_hull *hull; /* NULL where there are bulges */
    qv_id *hull_node;
} qv_paths;

/* A path of the tree from `top` down to `bottom`, and then straight on to `end`. */
typedef struct qv_route {
    qv_id top, bottom;
    qv_point end;
} qv_route;

/* A piece of the line through two input points. Which side of it a point is on is exact. Positions
 * along it are rounded. */
typedef struct qv_line {
    qv_point origin, toward;
    qv_point zero;      /* the point from which positions are measured */
    qv_point direction; /* a unit vector */
    double from, to;    /* the positions of the piece's ends */
    /* For qv_paths_cross, `toward` itself counts as on the left if this is positive, and otherwise
     * as on the right. For a window it is the sign of the side that the obstacle is on. */
    double grazed_sign;
    uint64_t *counts;
} qv_line;

static inline double qv_line_position(const qv_line *line, qv_point point) {
    return qv_dot(qv_sub(point, line->zero), line->direction);
}

/* A point in the line's own frame: x is its position, and y how far it is to the left. */
static inline qv_point qv_in_line_frame(const qv_line *line, qv_point point) {
    qv_point offset = qv_sub(point, line->zero);
    return (qv_point){qv_dot(line->direction, offset), qv_cross(line->direction, offset)};
}

/* Adds the capsules to `paths`, whose tree, of `count` nodes, and bulges are set. */
bool qv_paths_build(qv_pool *pool, const qv_map *map, qv_paths *paths, qv_id count);

/* Builds source->capsules, over the source's own tree, for qv_meet. */
bool qv_source_capsules_build(qv_source *source);

/* Is offered the edge from a to b, where a is the node `start`. Returns true to end the search. */
typedef bool qv_edge_fn(void *context, const qv_line *line, qv_id start, qv_point a, qv_point b);

/* Offers, from the top down, every edge that might meet the piece; true if the search was ended. */
bool qv_paths_search(const qv_paths *paths, qv_route route, const qv_line *line, qv_edge_fn *visit,
                     void *context);

/* How many positions it gives at which an edge meets the whole line: none, one, or for an edge that
 * lies in the line those of its two ends. */
int qv_line_meets(const qv_line *line, qv_point a, qv_point b, double point_error,
                  double positions[2]);

/* Whether the path changes sides strictly within the piece. The paper does not say what it means by
 * "crosses". Counting every touch breaks its lem:key, and ignoring a path that bends at a window's
 * own corner loses answers; a change of side, with `grazed_sign`, does neither. */
bool qv_paths_cross(const qv_paths *paths, qv_route route, const qv_line *line);

#endif
