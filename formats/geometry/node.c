#include "geometry/node.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/side.h"
#include "geometry/split.h"
#include "geometry/table.h"

enum {
    SNAP_EXPONENT = -44,
    ROUNDS_MAX = 24,
    CROSSINGS_MAX = QV_VERTICES_MAX / 4
};

typedef struct segment {
    qv_point a, b;
    uint32_t ring, edge;
    bool wall;
} segment;

typedef struct noder {
    qvf_geos geos;
    qvf_noding *outcome;
    qvf_shapes *shapes[2]; /* this and the splits go by segment.wall */
    qvf_splits touches[2], crossings[2];
    double snap;
    qvf_table taken; /* a point for each square of side `snap` that holds a crossing */
} noder;

static bool add_split(qvf_splits splits[2], const segment *s, qv_point point) {
    return QVF_PUSH(splits[s->wall], ((qvf_split){point, s->ring, s->edge}));
}

static bool add_if_within(noder *n, const segment *s, qv_point point) {
    if (qvf_compare(s->a, point) * qvf_compare(point, s->b) <= 0 || qvf_side(s->a, s->b, point))
        return true;
    return add_split(n->touches, s, point);
}

static bool is_near(const noder *n, qv_point a, qv_point b) {
    return fabs(a.x - b.x) <= n->snap && fabs(a.y - b.y) <= n->snap;
}

/* Whether the point lies on the segment but for rounding, and clear of its ends. */
static bool is_along(const noder *n, const segment *s, qv_point point) {
    double dx = s->b.x - s->a.x, dy = s->b.y - s->a.y, length = hypot(dx, dy);
    double x = point.x - s->a.x, y = point.y - s->a.y, ahead = (dx * x + dy * y) / length;
    return fabs(dx * y - dy * x) <= n->snap * length && ahead > 0 && ahead < length &&
           !is_near(n, point, s->a) && !is_near(n, point, s->b);
}

/* Bends each of two crossing segments through those ends of the other that nearly lie on it. */
static bool bend_through_ends(noder *n, const segment *s, const segment *t, bool *bent) {
    const qv_point ends[] = {s->a, s->b, t->a, t->b};
    *bent = false;
    for (int i = 0; i < 4; i++) {
        const segment *other = i < 2 ? t : s;
        if (!is_along(n, other, ends[i])) continue;
        if (!add_split(n->crossings, other, ends[i])) return false;
        *bent = true;
    }
    return true;
}

/* Moves a crossing onto a near end of its segments, or else onto a near crossing. Of two near ends
 * the same one always wins, or edges could be bent through each of them by turns, for ever. */
static bool snap(noder *n, const segment *s, const segment *t, qv_point *point) {
    const qv_point ends[] = {s->a, s->b, t->a, t->b}, *least = NULL;
    for (const qv_point *end = ends; end < ends + 4; end++)
        if (is_near(n, *end, *point) && (!least || qvf_compare(*end, *least) < 0)) least = end;
    if (least) {
        *point = *least;
        return true;
    }
    qv_point square = {floor(point->x / n->snap), floor(point->y / n->snap)};
    for (int i = 0; i < 9; i++) {
        int across = i % 3 - 1, up = i / 3 - 1;
        const qv_point *near =
            qvf_table_find(&n->taken, (qv_point){square.x + across, square.y + up});
        if (!near || !is_near(n, *near, *point)) continue;
        *point = *near;
        return true;
    }
    return qvf_table_add(&n->taken, square, *point);
}

static bool meet(noder *n, const segment *s, const segment *t) {
    if (!qvf_cross(s->a, s->b, t->a, t->b))
        return add_if_within(n, s, t->a) && add_if_within(n, s, t->b) &&
               add_if_within(n, t, s->a) && add_if_within(n, t, s->b);
    n->outcome->finished = false;
    n->outcome->too_many = n->crossings[true].count > CROSSINGS_MAX;
    qv_point point = n->outcome->last_crossing = qvf_crossing_point(s->a, s->b, t->a, t->b);
    bool bent;
    if (n->outcome->too_many || !bend_through_ends(n, s, t, &bent)) return false;
    return bent || (snap(n, s, t, &point) && add_split(n->crossings, s, point) &&
                    add_split(n->crossings, t, point));
}

static segment segment_of(const noder *n, bool wall, size_t ring_index, size_t edge) {
    const qvf_ring *ring = &n->shapes[wall]->rings.items[ring_index];
    const qv_point *points = qvf_points(n->shapes[wall], ring);
    return (segment){points[edge], points[qvf_after(ring, edge)], (uint32_t)ring_index,
                     (uint32_t)edge, wall};
}

/* Tests the segment against the walls near it, from `first` on. */
static bool meet_near(noder *n, qvf_index *index, const segment *s, const segment *first) {
    if (!qvf_index_query(index, s->a, s->b)) return false;
    for (size_t i = 0; i < index->found.count; i++) {
        const segment *t = index->found.items[i];
        if (t >= first && !meet(n, s, t)) return false;
    }
    return true;
}

/* Fills the array, which has room for a segment for each point. */
static bool index_segments(const noder *n, bool wall, qvf_index *index, segment *segments,
                           size_t *count) {
    *count = 0;
    for (size_t r = 0; r < n->shapes[wall]->rings.count; r++) {
        for (size_t i = 0; i < qvf_edge_count(&n->shapes[wall]->rings.items[r]); i++) {
            segment *s = &segments[(*count)++];
            *s = segment_of(n, wall, r, i);
            if (!qvf_index_add(index, s->a, s->b, s)) return false;
        }
    }
    return true;
}

static bool search(noder *n, qvf_index *index, segment *walls) {
    size_t count;
    if (!index_segments(n, true, index, walls, &count)) return false;
    for (size_t r = 0; r < n->shapes[false]->rings.count; r++) {
        for (size_t i = 0; i < n->shapes[false]->rings.items[r].count; i++) {
            segment s = segment_of(n, false, r, i);
            if (!meet_near(n, index, &s, walls)) return false;
        }
    }
    for (size_t i = 0; i < count; i++)
        if (!meet_near(n, index, &walls[i], &walls[i + 1])) return false;
    return true;
}

static bool run_round(noder *n) {
    n->crossings[false].count = n->crossings[true].count = 0;
    n->outcome->finished = true;
    qvf_index index = {.geos = n->geos};
    segment *walls = calloc(n->shapes[true]->points.count, sizeof *walls);
    bool done = walls && search(n, &index, walls);
    qvf_index_free(&index);
    free(walls);

    bool touched = n->touches[false].count || n->touches[true].count;
    qvf_splits *splits = touched ? n->touches : n->crossings;
    n->outcome->rings_bent |= !touched && splits[false].count;
    return done && qvf_apply_splits(n->shapes[false], &splits[false]) &&
           qvf_apply_splits(n->shapes[true], &splits[true]);
}

bool qvf_node(qvf_geos geos, qvf_shapes *polygons, qvf_shapes *walls, qvf_noding *outcome) {
    *outcome = (qvf_noding){.finished = !walls->rings.count};
    qvf_box box = qvf_empty_box();
    qvf_box_add_shapes(&box, walls);
    noder n = {.geos = geos, .outcome = outcome, .shapes = {polygons, walls}};
    n.snap = ldexp(qvf_box_reach(box), SNAP_EXPONENT);

    bool done = true;
    for (int round = 0; done && !outcome->finished && round < ROUNDS_MAX; round++)
        done = run_round(&n);
    for (int wall = 0; wall < 2; wall++) {
        free(n.touches[wall].items);
        free(n.crossings[wall].items);
    }
    free(n.taken.entries);
    return done || outcome->too_many;
}

static bool adopt(noder *n, qvf_index *index, qv_point point) {
    qv_point low = {point.x - n->snap, point.y - n->snap};
    if (!qvf_index_query(index, low, (qv_point){point.x + n->snap, point.y + n->snap}))
        return false;
    for (size_t i = 0; i < index->found.count; i++) {
        const segment *s = index->found.items[i];
        if (is_along(n, s, point) && !add_split(n->touches, s, point)) return false;
    }
    return true;
}

bool qvf_adopt_vertices(qvf_geos geos, qvf_shapes *shapes, const qvf_shapes *other) {
    if (!shapes->rings.count) return true;
    qvf_box box = qvf_empty_box();
    qvf_box_add_shapes(&box, shapes);
    noder n = {.shapes = {shapes}, .snap = ldexp(qvf_box_reach(box), SNAP_EXPONENT)};
    qvf_index index = {.geos = geos};
    segment *segments = calloc(shapes->points.count, sizeof *segments);
    size_t count;
    bool done = segments && index_segments(&n, false, &index, segments, &count);
    for (size_t i = 0; done && i < other->points.count; i++)
        done = adopt(&n, &index, other->points.items[i]);
    qvf_index_free(&index);
    free(segments);
    done = done && qvf_apply_splits(shapes, &n.touches[false]);
    free(n.touches[false].items);
    return done;
}
