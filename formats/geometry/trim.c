#include "geometry/trim.h"

#include <stdlib.h>

/* The segment in hand. Its points are known by their distance from its start. */
typedef struct ruler {
    qv_point start, end;
    qv_point along; /* of length 1 */
    double length;
    qvf_interval open; /* all before and after this is covered */
} ruler;

static const qvf_interval NOTHING = {INFINITY, -INFINITY};

static bool is_empty(qvf_interval interval) {
    return !(interval.from < interval.to);
}

static ruler ruler_along(qv_point a, qv_point b) {
    double dx = b.x - a.x, dy = b.y - a.y, length = sqrt(dx * dx + dy * dy);
    return (ruler){a, b, {dx / length, dy / length}, length, {0, length}};
}

static qv_point point_at(const ruler *r, double distance) {
    if (distance == r->length) return r->end;
    return (qv_point){r->start.x + distance * r->along.x, r->start.y + distance * r->along.y};
}

/* The point as the ruler sees it: x ahead of its start, and y to its left. */
static qv_point seen_from(const ruler *r, qv_point point) {
    double x = point.x - r->start.x, y = point.y - r->start.y;
    return (qv_point){r->along.x * x + r->along.y * y, r->along.x * y - r->along.y * x};
}

static void extend_to(qvf_interval *interval, double x) {
    interval->from = qvf_min(interval->from, x);
    interval->to = qvf_max(interval->to, x);
}

static void extend_over_disc(qvf_interval *interval, qv_point middle, double radius) {
    double squared = (radius - middle.y) * (radius + middle.y);
    if (squared <= 0) return;
    double half = sqrt(squared);
    extend_to(interval, middle.x - half);
    extend_to(interval, middle.x + half);
}

/* Where the x axis is within the radius of the segment from a to b. That region is bounded by a
 * circle round each end and by two straight sides, so the axis enters and leaves through those. */
static qvf_interval axis_within(qv_point a, qv_point b, double radius) {
    qvf_interval within = NOTHING;
    if (qvf_min(a.y, b.y) >= radius || qvf_max(a.y, b.y) <= -radius) return within;
    extend_over_disc(&within, a, radius);
    extend_over_disc(&within, b, radius);
    if (a.y == b.y) return within;

    double dx = b.x - a.x, dy = b.y - a.y, scale = radius / sqrt(dx * dx + dy * dy);
    for (int side = -1; side <= 1; side += 2) {
        qv_point start = {a.x - side * scale * dy, a.y + side * scale * dx};
        double share = -start.y / dy;
        if (share >= 0 && share <= 1) extend_to(&within, start.x + share * dx);
    }
    return within;
}

static qvf_interval covered_by(const qvf_trimmer *t, const ruler *r, const qvf_segment *edge) {
    return axis_within(seen_from(r, edge->a), seen_from(r, edge->b), t->clearance);
}

/* Takes the interval off an end of what is open. Returns whether it lay over one. */
static bool shorten(ruler *r, qvf_interval covered) {
    if (covered.from <= r->open.from && covered.to > r->open.from)
        r->open.from = covered.to;
    else if (covered.to >= r->open.to && covered.from < r->open.to)
        r->open.to = covered.from;
    else
        return false;
    return true;
}

/* Puts the edge first among the recent ones, in place of the one at `index`. */
static void remember(qvf_trimmer *t, const qvf_segment *edge, size_t index) {
    for (; index > 0; index--) t->recent[index] = t->recent[index - 1];
    t->recent[0] = edge;
}

static void try_recent(qvf_trimmer *t, ruler *r) {
    for (size_t i = 0; i < QVF_RECENT && t->recent[i] && !is_empty(r->open); i++)
        if (shorten(r, covered_by(t, r, t->recent[i]))) remember(t, t->recent[i], i);
}

/* Shortens what is open, and lists the intervals that are covered within it. */
static bool try_all(qvf_trimmer *t, ruler *r) {
    t->covered.count = 0;
    qvf_search search;
    qvf_search_begin(&search, t->edges, point_at(r, r->open.from), point_at(r, r->open.to),
                     t->clearance);
    while (qvf_search_next(&search)) {
        qvf_interval covered = covered_by(t, r, search.found);
        if (covered.to <= r->open.from || covered.from >= r->open.to) continue;
        if (!shorten(r, covered)) {
            if (!QVF_PUSH(t->covered, covered)) return false;
            continue;
        }

        remember(t, search.found, QVF_RECENT - 1);
        if (is_empty(r->open)) break;
        qvf_search_narrow(&search, point_at(r, r->open.from), point_at(r, r->open.to));
    }
    return true;
}

static bool add_part(qvf_shapes *out, const ruler *r, qvf_interval part) {
    if (is_empty(part)) return true;
    qv_point a = qvf_admitted(point_at(r, part.from)), b = qvf_admitted(point_at(r, part.to));
    if (qvf_same(a, b)) return true;

    bool continues = out->points.count && qvf_same(out->points.items[out->points.count - 1], a);
    return (continues || (qvf_begin_ring(out, QV_RING_WALL) && qvf_add_point(out, a))) &&
           qvf_add_point(out, b);
}

static int compare_starts(const void *first, const void *second) {
    const qvf_interval *a = first, *b = second;
    if (a->from == b->from) return 0;
    return a->from < b->from ? -1 : 1;
}

bool qvf_add_trimmed(qvf_shapes *out, qvf_trimmer *trimmer, qv_point a, qv_point b) {
    ruler r = ruler_along(a, b);
    try_recent(trimmer, &r);
    if (!is_empty(r.open) && !try_all(trimmer, &r)) return false;
    if (is_empty(r.open)) return true;

    qvf_interval *covered = trimmer->covered.items;
    size_t count = trimmer->covered.count;
    if (count > 1) qsort(covered, count, sizeof *covered, compare_starts);
    for (size_t i = 0; i < count; i++) {
        if (!add_part(out, &r, (qvf_interval){r.open.from, qvf_min(covered[i].from, r.open.to)}))
            return false;
        r.open.from = qvf_max(r.open.from, covered[i].to);
    }
    return add_part(out, &r, r.open);
}

bool qvf_keeps_clear(const qvf_segment *segment, const qvf_segment *other, double distance) {
    ruler r = ruler_along(segment->a, segment->b);
    qvf_interval near = axis_within(seen_from(&r, other->a), seen_from(&r, other->b), distance);
    return near.to < 0 || near.from > r.length;
}
