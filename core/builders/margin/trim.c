#include "builders/margin/trim.h"

/* The segment in hand. Its points are known by their distance from its start. */
typedef struct ruler {
    qv_point start, end;
    qv_point along; /* of length 1 */
    double length;
    qv_ruler_range open; /* all before and after this is covered */
} ruler;

static const qv_ruler_range EMPTY_RANGE = {INFINITY, -INFINITY};

static bool is_range_empty(qv_ruler_range interval) {
    return !(interval.from < interval.to);
}

static ruler ruler_along(qv_point a, qv_point b) {
    double dx = b.x - a.x, dy = b.y - a.y, length = sqrt(dx * dx + dy * dy);
    return (ruler){a, b, {dx / length, dy / length}, length, {0, length}};
}

static qv_point point_on_ruler(const ruler *r, double distance) {
    if (distance == r->length) return r->end;
    return (qv_point){r->start.x + distance * r->along.x, r->start.y + distance * r->along.y};
}

/* The point as the ruler sees it: x ahead of its start, and y to its left. */
static qv_point seen_from_ruler(const ruler *r, qv_point point) {
    double x = point.x - r->start.x, y = point.y - r->start.y;
    return (qv_point){r->along.x * x + r->along.y * y, r->along.x * y - r->along.y * x};
}

static void extend_range_to(qv_ruler_range *interval, double x) {
    interval->from = qv_min(interval->from, x);
    interval->to = qv_max(interval->to, x);
}

static void extend_over_disc(qv_ruler_range *interval, qv_point middle, double radius) {
    double squared = (radius - middle.y) * (radius + middle.y);
    if (squared <= 0) return;
    double half = sqrt(squared);
    extend_range_to(interval, middle.x - half);
    extend_range_to(interval, middle.x + half);
}

/* Where the x axis is within the radius of the segment from a to b. That region is bounded by a
 * circle round each end and by two straight sides, so the axis enters and leaves through those. */
static qv_ruler_range axis_within(qv_point a, qv_point b, double radius) {
    qv_ruler_range within = EMPTY_RANGE;
    if (qv_min(a.y, b.y) >= radius || qv_max(a.y, b.y) <= -radius) return within;
    extend_over_disc(&within, a, radius);
    extend_over_disc(&within, b, radius);
    if (a.y == b.y) return within;

    double dx = b.x - a.x, dy = b.y - a.y, scale = radius / sqrt(dx * dx + dy * dy);
    for (int side = -1; side <= 1; side += 2) {
        qv_point start = {a.x - side * scale * dy, a.y + side * scale * dx};
        double share = -start.y / dy;
        if (share >= 0 && share <= 1) extend_range_to(&within, start.x + share * dx);
    }
    return within;
}

static qv_ruler_range covered_by(const qv_trimmer *t, const ruler *r, const qv_ring_edge *edge) {
    return axis_within(seen_from_ruler(r, edge->a), seen_from_ruler(r, edge->b), t->clearance);
}

/* Takes the interval off an end of what is open. Returns whether it lay over one. */
static bool shorten_open_range(ruler *r, qv_ruler_range covered) {
    if (covered.from <= r->open.from && covered.to > r->open.from)
        r->open.from = covered.to;
    else if (covered.to >= r->open.to && covered.from < r->open.to)
        r->open.to = covered.from;
    else
        return false;
    return true;
}

/* Puts the edge first among the recent ones, in place of the one at `index`. */
static void remember_edge(qv_trimmer *t, const qv_ring_edge *edge, size_t index) {
    for (; index > 0; index--) t->recent[index] = t->recent[index - 1];
    t->recent[0] = edge;
}

static void try_recent(qv_trimmer *t, ruler *r) {
    for (size_t i = 0; i < QV_RECENT_EDGES && t->recent[i] && !is_range_empty(r->open); i++)
        if (shorten_open_range(r, covered_by(t, r, t->recent[i])))
            remember_edge(t, t->recent[i], i);
}

/* Shortens what is open, and lists the intervals that are covered within it. */
static bool try_near_edges(qv_trimmer *t, ruler *r) {
    t->covered.count = 0;
    qv_edge_search search;
    qv_edge_search_begin(&search, t->edges, point_on_ruler(r, r->open.from),
                         point_on_ruler(r, r->open.to), t->clearance);
    while (qv_edge_search_next(&search)) {
        qv_ruler_range covered = covered_by(t, r, search.found);
        if (covered.to <= r->open.from || covered.from >= r->open.to) continue;
        if (!shorten_open_range(r, covered)) {
            if (!QV_PUSH(t->covered, covered)) return false;
            continue;
        }

        remember_edge(t, search.found, QV_RECENT_EDGES - 1);
        if (is_range_empty(r->open)) break;
        qv_edge_search_narrow(&search, point_on_ruler(r, r->open.from),
                              point_on_ruler(r, r->open.to));
    }
    return true;
}

static bool add_open_part(qv_shapes *out, const ruler *r, qv_ruler_range part) {
    if (is_range_empty(part)) return true;
    qv_point a = qv_admitted(point_on_ruler(r, part.from)),
             b = qv_admitted(point_on_ruler(r, part.to));
    if (qv_same(a, b)) return true;

    bool continues = out->points.count && qv_same(out->points.items[out->points.count - 1], a);
    return (continues || (qv_begin_ring(out, QV_RING_WALL) && qv_add_point(out, a))) &&
           qv_add_point(out, b);
}

static int compare_range_starts(const void *first, const void *second) {
    const qv_ruler_range *a = first, *b = second;
    if (a->from == b->from) return 0;
    return a->from < b->from ? -1 : 1;
}

bool qv_add_trimmed(qv_shapes *out, qv_trimmer *trimmer, qv_point a, qv_point b) {
    ruler r = ruler_along(a, b);
    try_recent(trimmer, &r);
    if (!is_range_empty(r.open) && !try_near_edges(trimmer, &r)) return false;
    if (is_range_empty(r.open)) return true;

    qv_ruler_range *covered = trimmer->covered.items;
    size_t count = trimmer->covered.count;
    if (count > 1) qv_sort_items(covered, count, sizeof *covered, compare_range_starts);
    for (size_t i = 0; i < count; i++) {
        if (!add_open_part(out, &r,
                           (qv_ruler_range){r.open.from, qv_min(covered[i].from, r.open.to)}))
            return false;
        r.open.from = qv_max(r.open.from, covered[i].to);
    }
    return add_open_part(out, &r, r.open);
}

bool qv_keeps_clear(const qv_ring_edge *segment, const qv_ring_edge *other, double distance) {
    ruler r = ruler_along(segment->a, segment->b);
    qv_ruler_range near =
        axis_within(seen_from_ruler(&r, other->a), seen_from_ruler(&r, other->b), distance);
    return near.to < 0 || near.from > r.length;
}
