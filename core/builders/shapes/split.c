#include "builders/shapes/split.h"

#include <math.h>

/* A point to be added, and how far along its edge it lies. */
typedef struct edge_stop {
    qv_point point;
    double along;
} edge_stop;

/* The stops of the edge from point i of the shapes end at ends[i], and begin where those of the
 * edge before end. */
typedef struct edge_stops {
    edge_stop *stops;
    uint32_t *ends;
} edge_stops;

static int compare_edge_stops(const void *first, const void *second) {
    const edge_stop *a = first, *b = second;
    if (a->along != b->along) return a->along < b->along ? -1 : 1;
    return qv_compare_points(a->point, b->point);
}

/* One coordinate orders the points of an edge with no rounding: the one that changes most. */
static double along_edge(const qv_shapes *shapes, qv_split split) {
    const qv_ring_span *ring = &shapes->rings.items[split.ring];
    qv_point a = qv_points_of(shapes, ring)[split.edge];
    qv_point b = qv_points_of(shapes, ring)[qv_index_after(ring, split.edge)];
    if (fabs(b.x - a.x) >= fabs(b.y - a.y)) return a.x < b.x ? split.point.x : -split.point.x;
    return a.y < b.y ? split.point.y : -split.point.y;
}

static size_t first_point_of_split(const qv_shapes *shapes, qv_split split) {
    return shapes->rings.items[split.ring].first + split.edge;
}

/* A counting sort by edge. */
static void deal_stops(const qv_shapes *shapes, const qv_splits *splits, edge_stops dealt) {
    for (size_t i = 0; i < splits->count; i++)
        dealt.ends[first_point_of_split(shapes, splits->items[i]) + 1]++;
    for (size_t i = 1; i < shapes->points.count; i++) dealt.ends[i] += dealt.ends[i - 1];

    for (size_t i = 0; i < splits->count; i++) {
        qv_split split = splits->items[i];
        uint32_t *next = &dealt.ends[first_point_of_split(shapes, split)];
        dealt.stops[(*next)++] = (edge_stop){split.point, along_edge(shapes, split)};
    }
}

/* Adds the start of an edge, and each of its stops once. */
static bool add_edge_with_stops(qv_shapes *out, qv_point start, qv_point end, edge_stop *stops,
                                size_t count) {
    if (!qv_add_point(out, start)) return false;
    if (count > 1) qv_sort_items(stops, count, sizeof *stops, compare_edge_stops);

    for (size_t i = 0; i < count; i++) {
        qv_point point = stops[i].point;
        if (qv_same(point, start) || qv_same(point, end)) continue;
        if (i > 0 && qv_same(point, stops[i - 1].point)) continue;
        if (!qv_add_point(out, point)) return false;
    }
    return true;
}

static bool copy_with_stops(qv_shapes *out, const qv_shapes *shapes, edge_stops dealt) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        const qv_point *points = qv_points_of(shapes, ring);
        qv_ring_span copy = {out->points.count, 0, ring->kind, ring->number, ring->line};
        if (!QV_PUSH(out->rings, copy)) return false;

        for (size_t i = 0; i < ring->count; i++) {
            size_t own = ring->first + i, first = own > 0 ? dealt.ends[own - 1] : 0;
            if (!add_edge_with_stops(out, points[i], points[qv_index_after(ring, i)],
                                     dealt.stops + first, dealt.ends[own] - first))
                return false;
        }
    }
    return true;
}

bool qv_apply_splits(qv_shapes *shapes, qv_splits *splits) {
    if (!splits->count) return true;
    qv_pool *pool = shapes->points.pool;
    edge_stops dealt = {qv_take(pool, splits->count, sizeof *dealt.stops),
                        qv_take(pool, shapes->points.count + 1, sizeof *dealt.ends)};
    qv_shapes out = qv_shapes_in(pool);

    bool done = dealt.stops && dealt.ends;
    if (done) deal_stops(shapes, splits, dealt);
    done = done && QV_MAKE_ROOM(out.points, shapes->points.count + splits->count) &&
           copy_with_stops(&out, shapes, dealt);
    if (done) qv_shapes_replace(shapes, &out);

    qv_shapes_free(&out);
    qv_give_back(pool, dealt.stops);
    qv_give_back(pool, dealt.ends);
    splits->count = 0;
    return done;
}

static void order_ends(qv_point *a, qv_point *b) {
    if (qv_compare_points(*a, *b) <= 0) return;
    qv_point first = *b;
    *b = *a;
    *a = first;
}

static double clamp_between(double value, double a, double b) {
    return fmax(fmin(a, b), fmin(value, fmax(a, b)));
}

/* The line from c to d divides the segment from a to b as the distances of its ends, which two
 * cross products measure. Dividing last keeps a crossing exact where all are small whole numbers.
 */
static qv_point crossing_along(qv_point a, qv_point b, qv_point c, qv_point d) {
    double from_a = fabs(qv_cross_exact(c, d, c, a)), from_b = fabs(qv_cross_exact(c, d, c, b));
    qv_point nearer = from_a <= from_b ? a : b, span = qv_sub(from_a <= from_b ? b : a, nearer);
    double share = qv_min(from_a, from_b), whole = from_a + from_b;
    return (qv_point){nearer.x + span.x * share / whole, nearer.y + span.y * share / whole};
}

/* The error is a few roundings of the segment that it is measured along, so that is the shorter. */
qv_point qv_rounded_crossing(qv_point a, qv_point b, qv_point c, qv_point d) {
    order_ends(&a, &b);
    order_ends(&c, &d);
    bool along_first = qv_distance(a, b) <= qv_distance(c, d);
    qv_point at = along_first ? crossing_along(a, b, c, d) : crossing_along(c, d, a, b);

    return qv_admitted((qv_point){clamp_between(clamp_between(at.x, a.x, b.x), c.x, d.x),
                                  clamp_between(clamp_between(at.y, a.y, b.y), c.y, d.y)});
}
