/* Rings and lines in two flat arrays: what every reader fills and every later stage works on.
 *
 * The holes of a polygon follow its outer ring. Walls may come between polygons. As read, a closed
 * ring repeats its first point at its end; once tidied it does not, and repeats no point in a row.
 */
#ifndef QVF_SHAPES_H
#define QVF_SHAPES_H

#include <math.h>

#include "base/report.h"

typedef struct qvf_ring {
    size_t first, count; /* of points */
    qv_ring_kind kind;
    size_t number, line; /* where it stood in its file, from 1; 0 if it was made here */
} qvf_ring;

typedef struct qvf_shapes {
    QVF_ARRAY(qv_point) points;
    QVF_ARRAY(qvf_ring) rings;
} qvf_shapes;

typedef QVF_ARRAY(qv_ring) qvf_ring_list;

typedef struct qvf_box {
    qv_point low, high;
} qvf_box;

/* Unlike fmin and fmax, these need not care for NaN, and so are one instruction. */
static inline double qvf_min(double a, double b) {
    return a < b ? a : b;
}

static inline double qvf_max(double a, double b) {
    return a > b ? a : b;
}

static inline bool qvf_same(qv_point a, qv_point b) {
    return a.x == b.x && a.y == b.y;
}

/* By x, then by y. Along any line this is the order of its points. */
static inline int qvf_compare(qv_point a, qv_point b) {
    if (a.x != b.x) return a.x < b.x ? -1 : 1;
    return (a.y > b.y) - (a.y < b.y);
}

static inline qv_point *qvf_points(const qvf_shapes *shapes, const qvf_ring *ring) {
    return shapes->points.items + ring->first;
}

static inline qvf_ring *qvf_last_ring(const qvf_shapes *shapes) {
    return &shapes->rings.items[shapes->rings.count - 1];
}

/* The core takes a coordinate under QV_COORDINATE_MIN for 0, so exact tests here must do so too. */
static inline qv_point qvf_admitted(qv_point point) {
    return (qv_point){fabs(point.x) < QV_COORDINATE_MIN ? 0 : point.x,
                      fabs(point.y) < QV_COORDINATE_MIN ? 0 : point.y};
}

/* Of a tidy ring. Edge i runs from point i to point qvf_after(ring, i). */
static inline size_t qvf_edge_count(const qvf_ring *ring) {
    return ring->count - (ring->kind == QV_RING_WALL);
}

static inline size_t qvf_after(const qvf_ring *ring, size_t index) {
    return index + 1 == ring->count ? 0 : index + 1;
}

static inline size_t qvf_before(const qvf_ring *ring, size_t index) {
    return (index ? index : ring->count) - 1;
}

bool qvf_begin_ring(qvf_shapes *shapes, qv_ring_kind kind);

/* Begins a ring of a file, which messages will call by its number and line. */
bool qvf_begin_ring_at(qvf_shapes *shapes, qv_ring_kind kind, size_t line);

/* Adds to the last ring. */
bool qvf_add_point(qvf_shapes *shapes, qv_point point);

/* The same for a point of a file, which is checked against the core's limits and the report's. */
bool qvf_add_read_point(qvf_shapes *shapes, qv_point point, qvf_report *report);

/* The same for a computed point, which is left out if rounding has made it a repeat. */
bool qvf_add_made_point(qvf_shapes *shapes, qv_point point);

/* Leaves the last ring, of such points, tidy. Returns whether it has enough of them to be kept. */
bool qvf_end_made_ring(qvf_shapes *shapes);
void qvf_drop_last_ring(qvf_shapes *shapes);
void qvf_reverse_last_ring(qvf_shapes *shapes);

bool qvf_add_ring(qvf_shapes *shapes, const qvf_shapes *from, const qvf_ring *ring);
bool qvf_add_shapes(qvf_shapes *shapes, const qvf_shapes *from);

/* The index past the last hole of the polygon whose outer ring is given. */
size_t qvf_polygon_end(const qvf_shapes *shapes, size_t outer);

/* Some of the rings, to be read only and not freed. */
qvf_shapes qvf_slice(const qvf_shapes *shapes, size_t first, size_t end);

/* Exchanges outer rings and holes, which leaves them out of order. */
void qvf_turn_inside_out(qvf_shapes *shapes);

/* Empties it, and keeps its room. */
void qvf_shapes_clear(qvf_shapes *shapes);

/* Frees what `shapes` held, and moves `from` there. */
void qvf_replace(qvf_shapes *shapes, qvf_shapes *from);
void qvf_shapes_free(qvf_shapes *shapes);

/* Appends the rings in the core's form. They point into `shapes`. */
bool qvf_list_rings(qvf_ring_list *list, const qvf_shapes *shapes);

qvf_box qvf_empty_box(void);

static inline void qvf_box_add(qvf_box *box, qv_point point) {
    box->low = (qv_point){qvf_min(point.x, box->low.x), qvf_min(point.y, box->low.y)};
    box->high = (qv_point){qvf_max(point.x, box->high.x), qvf_max(point.y, box->high.y)};
}

void qvf_box_add_shapes(qvf_box *box, const qvf_shapes *shapes);

/* The largest coordinate, whatever its sign. */
static inline double qvf_box_reach(qvf_box box) {
    return qvf_max(qvf_max(-box.low.x, box.high.x), qvf_max(-box.low.y, box.high.y));
}

void qvf_box_corners(qvf_box box, qv_point corners[4]);

#endif
