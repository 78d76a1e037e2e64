/* Plain geometry and plain scans, for the searches to be compared with. The arithmetic is exact on
 * small whole numbers. A source's structures are read through the public interface alone. */
#ifndef TEST_PLAIN_H
#define TEST_PLAIN_H

#include "support/scene.h"

static inline double turn_at(qv_point a, qv_point b, qv_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

static inline qv_point between(qv_point a, qv_point b, double t) {
    return AT(a.x + t * (b.x - a.x), a.y + t * (b.y - a.y));
}

/* Where p projects onto the line: 0 at a and 1 at b. */
static inline double fraction_at(qv_point a, qv_point b, qv_point p) {
    qv_point v = {b.x - a.x, b.y - a.y};
    return ((p.x - a.x) * v.x + (p.y - a.y) * v.y) / (v.x * v.x + v.y * v.y);
}

/* At a point inside both. */
static inline bool segments_cross(qv_point a, qv_point b, qv_point c, qv_point d) {
    return turn_at(a, b, c) * turn_at(a, b, d) < 0 && turn_at(c, d, a) * turn_at(c, d, b) < 0;
}

/* How far from a to b the line through c and d crosses. */
static inline double crossing_fraction(qv_point a, qv_point b, qv_point c, qv_point d) {
    return turn_at(c, d, a) / (turn_at(c, d, a) - turn_at(c, d, b));
}

/* How many times a ring goes counterclockwise round a point that is not on it. */
int winding(const qv_point *ring, size_t count, qv_point p);

/* The caller frees the points. */
typedef struct polyline {
    qv_point *points;
    size_t count;
} polyline;

polyline polyline_of(const qv_source *source, qv_walk walk);

qv_tree_node node_at(const qv_source *source, size_t index);
qv_region region_at(const qv_source *source, size_t index);

/* The index may run on past the last piece, as a region's does. */
qv_rim rim_at(const qv_source *source, size_t index, size_t rim_count);
size_t count_rim(const qv_source *source);

/* How often a segment crosses the whole path from the source to a region's first end. `where` gets
 * the fraction of the segment at one crossing. */
int cut_crossings(const qv_source *source, size_t region, const qv_point ends[2], double *where);

/* How many sectors of the shortest path map hold a point; `region` gets the owner of one. */
int sectors_holding(const qv_source *source, qv_point p, size_t *region);

/* The first inlet that winds round a point, or QV_NO_INDEX. */
size_t inlet_holding(const qv_source *source, qv_point p, qv_inlet *inlet);

#endif
