/* Exact sight on a small map, by scanning its edges in integer arithmetic.
 *
 * The edges that meet at a point cut its surroundings into wedges. A line that runs along a wall is
 * on its left or on its right, and it gets past a vertex only if it comes and goes in one wedge.
 * That one rule covers thin walls, grazed corners and obstacles that touch.
 *
 * Coordinates are whole numbers within 256 and denominators at most 2^40, so products fit 63 bits.
 */
#ifndef TEST_EXACT_H
#define TEST_EXACT_H

#include "drawing.h"

enum {
    EXACT_MAX = 256 /* edges, and vertices */
};

typedef struct vector {
    int64_t x, y;
} vector;

/* The point (x / w, y / w), with w > 0. */
typedef struct fraction {
    int64_t x, y, w;
} fraction;

typedef struct exact_edge {
    vector a, b;
    bool thin;
} exact_edge;

typedef struct exact_map {
    exact_edge edge[EXACT_MAX];
    vector vertex[EXACT_MAX]; /* distinct, by x and then y */
    int edge_count, vertex_count;
} exact_map;

/* A way to stand at a point: a hair along `toward`, and a far finer hair to one side of it. */
typedef struct stance {
    vector toward;
    int side; /* 1 for left, -1 for right */
} stance;

/* A set of the wedges at one point, a bit each. */
typedef uint64_t wedges;

static inline vector minus(vector a, vector b) {
    return (vector){a.x - b.x, a.y - b.y};
}

static inline int64_t cross(vector u, vector v) {
    return u.x * v.y - u.y * v.x;
}

static inline int64_t dot(vector u, vector v) {
    return u.x * v.x + u.y * v.y;
}

static inline fraction as_fraction(vector p) {
    return (fraction){p.x, p.y, 1};
}

/* A positive multiple of to - from. */
static inline vector heading(vector from, fraction to) {
    return (vector){to.x - from.x * to.w, to.y - from.y * to.w};
}

static inline qv_point rounded(fraction p) {
    return (qv_point){(double)p.x / (double)p.w, (double)p.y / (double)p.w};
}

/* Ends the program unless the point is on small whole numbers. */
vector as_vector(qv_point p);
void exact_map_read(exact_map *map, const drawing *d);

/* The order of directions, counterclockwise from the x axis: negative if u comes first. */
int compare_directions(vector u, vector v);
bool on_segment(vector a, vector b, fraction p);
bool exact_contains(const exact_map *map, fraction p);
bool stance_is_free(const exact_map *map, fraction p, stance how);
wedges wedge_of(const exact_map *map, fraction p, stance how);

/* One stance in each free wedge; returns how many. */
int free_stances(const exact_map *map, vector p, stance found[EXACT_MAX]);
wedges free_wedges(const exact_map *map, vector p);

/* Goes straight from the wedges `start` of one point to another point. Returns the wedges of `seen`
 * in which it can arrive; `seen` is the same map, or one that contains it. */
wedges travel(const exact_map *map, vector from, wedges start, fraction to, const exact_map *seen);

#endif
