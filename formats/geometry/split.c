#include "geometry/split.h"

#include <math.h>
#include <stdlib.h>

typedef struct stop {
    qvf_split split;
    double along;
} stop;

static int compare_stops(const void *first, const void *second) {
    const stop *a = first, *b = second;
    if (a->split.ring != b->split.ring) return a->split.ring < b->split.ring ? -1 : 1;
    if (a->split.edge != b->split.edge) return a->split.edge < b->split.edge ? -1 : 1;
    if (a->along != b->along) return a->along < b->along ? -1 : 1;
    return qvf_compare(a->split.point, b->split.point);
}

/* One coordinate orders the points of an edge with no rounding: the one that changes most. */
static double along_edge(const qvf_shapes *shapes, qvf_split split) {
    const qvf_ring *ring = &shapes->rings.items[split.ring];
    qv_point a = qvf_points(shapes, ring)[split.edge];
    qv_point b = qvf_points(shapes, ring)[qvf_after(ring, split.edge)];
    if (fabs(b.x - a.x) >= fabs(b.y - a.y)) return a.x < b.x ? split.point.x : -split.point.x;
    return a.y < b.y ? split.point.y : -split.point.y;
}

static bool copy_with_stops(qvf_shapes *out, const qvf_shapes *shapes, const stop *next,
                            const stop *end) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        const qv_point *points = qvf_points(shapes, ring);
        qvf_ring copy = {out->points.count, 0, ring->kind, ring->number, ring->line};
        if (!QVF_PUSH(out->rings, copy)) return false;
        for (size_t i = 0; i < ring->count; i++) {
            qv_point last = points[i];
            if (!qvf_add_point(out, last)) return false;
            for (; next < end && next->split.ring == r && next->split.edge == i; next++) {
                qv_point point = next->split.point;
                if (qvf_same(point, last) || qvf_same(point, points[i]) ||
                    qvf_same(point, points[qvf_after(ring, i)]))
                    continue;
                last = point;
                if (!qvf_add_point(out, point)) return false;
            }
        }
    }
    return true;
}

bool qvf_apply_splits(qvf_shapes *shapes, qvf_splits *splits) {
    if (!splits->count) return true;
    stop *stops = calloc(splits->count, sizeof *stops);
    if (!stops) return false;
    for (size_t i = 0; i < splits->count; i++)
        stops[i] = (stop){splits->items[i], along_edge(shapes, splits->items[i])};
    qsort(stops, splits->count, sizeof *stops, compare_stops);

    qvf_shapes out = {0};
    bool done = copy_with_stops(&out, shapes, stops, stops + splits->count);
    if (done) qvf_replace(shapes, &out);
    qvf_shapes_free(&out);
    free(stops);
    splits->count = 0;
    return done;
}

static void order(qv_point *a, qv_point *b) {
    if (qvf_compare(*a, *b) <= 0) return;
    qv_point first = *b;
    *b = *a;
    *a = first;
}

static double clamp(double value, double a, double b) {
    return fmax(fmin(a, b), fmin(value, fmax(a, b)));
}

qv_point qvf_crossing_point(qv_point a, qv_point b, qv_point c, qv_point d) {
    order(&a, &b);
    order(&c, &d);
    long double wide = (long double)d.x - c.x, tall = (long double)d.y - c.y;
    long double from_a = fabsl(wide * ((long double)a.y - c.y) - tall * ((long double)a.x - c.x));
    long double from_b = fabsl(wide * ((long double)b.y - c.y) - tall * ((long double)b.x - c.x));
    long double share = from_a + from_b > 0 ? from_a / (from_a + from_b) : 0.5;
    double x = (double)(a.x + share * ((long double)b.x - a.x));
    double y = (double)(a.y + share * ((long double)b.y - a.y));
    return qvf_admitted(
        (qv_point){clamp(clamp(x, a.x, b.x), c.x, d.x), clamp(clamp(y, a.y, b.y), c.y, d.y)});
}
