/* Rings and lines in two flat arrays: what every builder works on, and every reader fills.
 *
 * The holes of a polygon follow its outer ring. Walls may come between polygons. As read, a closed
 * ring repeats its first point at its end; once tidied it does not, and repeats no point in a row.
 */
#ifndef QV_SHAPES_H
#define QV_SHAPES_H

#include "builders/shapes/job.h"
#include "common/geometry/box.h"
#include "common/geometry/predicates.h"

typedef struct qv_ring_span {
    size_t first, count; /* of points */
    qv_ring_kind kind;
    size_t number, line; /* where it stood in the input, from 1; 0 if it was made here */
} qv_ring_span;

typedef struct qv_shapes {
    QV_ARRAY(qv_point) points;
    QV_ARRAY(qv_ring_span) rings;
} qv_shapes;

typedef QV_ARRAY(qv_ring) qv_ring_list;

/* Empty, and to grow in that pool. */
static inline qv_shapes qv_shapes_in(qv_pool *pool) {
    return (qv_shapes){.points = {.pool = pool}, .rings = {.pool = pool}};
}

/* The order of qv_precedes, as a sort takes it. */
static inline int qv_compare_points(qv_point a, qv_point b) {
    if (a.x != b.x) return a.x < b.x ? -1 : 1;
    return (a.y > b.y) - (a.y < b.y);
}

static inline qv_point *qv_points_of(const qv_shapes *shapes, const qv_ring_span *ring) {
    return shapes->points.items + ring->first;
}

static inline qv_ring_span *qv_last_ring(const qv_shapes *shapes) {
    return &shapes->rings.items[shapes->rings.count - 1];
}

/* As qv_admit, for a point that is known not to be too large. */
static inline qv_point qv_admitted(qv_point point) {
    qv_admit(&point);
    return point;
}

/* Of a tidy ring. Edge i runs from point i to point qv_index_after(ring, i). */
static inline size_t qv_edge_count(const qv_ring_span *ring) {
    return ring->count - (ring->kind == QV_RING_WALL);
}

static inline size_t qv_index_after(const qv_ring_span *ring, size_t index) {
    return index + 1 == ring->count ? 0 : index + 1;
}

static inline size_t qv_index_before(const qv_ring_span *ring, size_t index) {
    return (index ? index : ring->count) - 1;
}

bool qv_begin_ring(qv_shapes *shapes, qv_ring_kind kind);

/* Adds to the last ring. */
bool qv_add_point(qv_shapes *shapes, qv_point point);

/* The same for a computed point, which is left out if rounding has made it a repeat. */
bool qv_add_made_point(qv_shapes *shapes, qv_point point);

/* Leaves the last ring, of such points, tidy. Returns whether it has enough of them to be kept. */
bool qv_end_made_ring(qv_shapes *shapes);
void qv_drop_last_ring(qv_shapes *shapes);
void qv_reverse_last_ring(qv_shapes *shapes);

/* Appends a polygon with these corners. */
bool qv_add_corners(qv_shapes *shapes, const qv_point corners[4]);

bool qv_add_ring(qv_shapes *shapes, const qv_shapes *from, const qv_ring_span *ring);
bool qv_add_shapes(qv_shapes *shapes, const qv_shapes *from);

/* The index past the last hole of the polygon whose outer ring is given. */
size_t qv_polygon_end(const qv_shapes *shapes, size_t outer);

/* Some of the rings, to be read only and not freed. */
qv_shapes qv_shapes_slice(const qv_shapes *shapes, size_t first, size_t end);

/* Exchanges outer rings and holes, which leaves them out of order. */
void qv_turn_inside_out(qv_shapes *shapes);

/* Empties it, and keeps its room. */
void qv_shapes_clear(qv_shapes *shapes);

/* Frees what `shapes` held, and moves `from` there. */
void qv_shapes_replace(qv_shapes *shapes, qv_shapes *from);
void qv_shapes_free(qv_shapes *shapes);

/* Appends the rings in the public form. They point into `shapes`. */
bool qv_list_rings(qv_ring_list *list, const qv_shapes *shapes);

qv_box qv_empty_box(void);

static inline void qv_box_add(qv_box *box, qv_point point) {
    box->low = (qv_point){qv_min(point.x, box->low.x), qv_min(point.y, box->low.y)};
    box->high = (qv_point){qv_max(point.x, box->high.x), qv_max(point.y, box->high.y)};
}

void qv_box_add_shapes(qv_box *box, const qv_shapes *shapes);

/* Of polygons and walls together. */
qv_box qv_box_of_both(const qv_shapes *polygons, const qv_shapes *walls);

/* The largest coordinate, whatever its sign. */
static inline double qv_box_reach(qv_box box) {
    return qv_max(qv_max(-box.low.x, box.high.x), qv_max(-box.low.y, box.high.y));
}

/* The box of a segment, with a margin. */
static inline qv_box qv_box_around(qv_point a, qv_point b, double margin) {
    return qv_widened_box(qv_box_of_points(a, b), margin);
}

/* With a margin of that share of its longer side. */
static inline qv_box qv_box_with_share(qv_box box, double share) {
    double side = fmax(box.high.x - box.low.x, box.high.y - box.low.y);
    return qv_widened_box(box, share * side);
}

/* The distance between two boxes: 0 if they meet. */
static inline double qv_box_gap(qv_box a, qv_box b) {
    return qv_norm((qv_point){fmax(0, fmax(a.low.x - b.high.x, b.low.x - a.high.x)),
                              fmax(0, fmax(a.low.y - b.high.y, b.low.y - a.high.y))});
}

static inline bool qv_box_holds(qv_box outer, qv_box inner) {
    return outer.low.x <= inner.low.x && inner.high.x <= outer.high.x &&
           outer.low.y <= inner.low.y && inner.high.y <= outer.high.y;
}

/* Counterclockwise. */
void qv_box_corners(qv_box box, qv_point corners[4]);

#endif
