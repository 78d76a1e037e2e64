#include "geometry/node.h"

#include <math.h>
#include <stdlib.h>

#include "geometry/side.h"
#include "geometry/split.h"
#include "geometry/table.h"
#include "geometry/tree.h"

enum {
    PATIENT_ROUNDS = 12, /* after these, each round snaps twice as far as the last */
    ROUNDS_MAX = 24,
    CROSSINGS_MAX = QV_VERTICES_MAX / 8,
    VERTICES_PER_CROSSING = 3, /* one on each edge, and as much memory again for making them */
    SPARSE_MEETINGS = 4        /* for each edge; with more, uniting in groups is cheaper */
};

typedef struct pair {
    uint32_t first, second;
} pair;

typedef struct noder {
    qvf_shapes *shapes;
    qvf_report *report;
    qvf_segments segments;
    bool *fresh; /* by segment; two that are not fresh are known not to cross or touch */

    QVF_ARRAY(pair) crossings; /* of this round */
    qvf_splits splits;
    size_t meetings, meetings_max;
    uint64_t pairs;

    double snap;
    qvf_table taken; /* a point for each square of side `snap` that holds a crossing */
} noder;

static bool add_split(noder *n, const qvf_segment *s, qv_point point) {
    return QVF_PUSH(n->splits, ((qvf_split){point, s->ring, s->edge}));
}

/* ---- Finding where edges meet ---------------------------------------------------------------- */

static bool add_touch(noder *n, const qvf_segment *s, qv_point point) {
    return !qvf_is_within(s->a, s->b, point) || add_split(n, s, point);
}

static bool is_same_edge(const qvf_segment *s, const qvf_segment *t) {
    return (qvf_same(s->a, t->a) && qvf_same(s->b, t->b)) ||
           (qvf_same(s->a, t->b) && qvf_same(s->b, t->a));
}

static bool check_limits(const noder *n) {
    static const char what[] = "the crossings of its edges", way_out[] = "simplify them";
    if (n->crossings.count > CROSSINGS_MAX)
        return QVF_TOO_LARGE(n->report, 0, "%s would pass the limit of %d; %s", what, CROSSINGS_MAX,
                             way_out);
    size_t added = VERTICES_PER_CROSSING * n->crossings.count + n->splits.count;
    return qvf_afford_vertices(n->report, n->segments.count + added, what, way_out);
}

static bool meet(noder *n, uint32_t first, uint32_t second) {
    const qvf_segment *s = &n->segments.items[first], *t = &n->segments.items[second];
    if (qvf_cross(s->a, s->b, t->a, t->b)) {
        n->meetings++;
        return QVF_PUSH(n->crossings, ((pair){first, second}));
    }

    size_t before = n->splits.count;
    bool done = add_touch(n, s, t->a) && add_touch(n, s, t->b) && add_touch(n, t, s->a) &&
                add_touch(n, t, s->b);
    if (n->splits.count > before || is_same_edge(s, t)) n->meetings++;
    return done;
}

/* Tests a segment against the fresh ones near it. Two fresh ones are tested from the earlier. */
static bool meet_neighbours(noder *n, const qvf_tree *fresh, uint32_t index) {
    const qvf_segment *s = &n->segments.items[index];
    qvf_search search;
    qvf_search_begin(&search, fresh, s->a, s->b, 0);
    while (qvf_search_next(&search)) {
        uint32_t other = (uint32_t)(search.found - n->segments.items);
        if (n->fresh[index] && other <= index) continue;
        if (!meet(n, index, other) ||
            !qvf_count_pair(&n->pairs, &n->segments, "remove repeated lines", n->report) ||
            !qvf_tick(n->report, "finding crossings", index, n->segments.count))
            return false;
    }
    return check_limits(n);
}

/* Lists the crossings, and the touches as splits. */
static bool find_meetings(noder *n) {
    n->crossings.count = 0;
    qvf_tree fresh;
    bool done = qvf_tree_build(&fresh, &n->segments, n->fresh);
    for (uint32_t i = 0; done && i < n->segments.count && n->meetings <= n->meetings_max; i++)
        done = meet_neighbours(n, &fresh, i);
    qvf_tree_free(&fresh);
    return done;
}

/* ---- Placing the crossings ------------------------------------------------------------------- */

static double reach_of(const qvf_segment *s) {
    return qvf_max(qvf_max(fabs(s->a.x), fabs(s->a.y)), qvf_max(fabs(s->b.x), fabs(s->b.y)));
}

/* The smaller edge of each crossing sets the scale, or one vast obstacle would blur a small map. */
static void choose_snap(noder *n, int round) {
    double snap = round < PATIENT_ROUNDS ? n->snap : 2 * n->snap;
    for (size_t i = 0; i < n->crossings.count; i++) {
        pair p = n->crossings.items[i];
        double reach =
            qvf_min(reach_of(&n->segments.items[p.first]), reach_of(&n->segments.items[p.second]));
        snap = qvf_max(snap, qvf_max(QVF_ROUNDING * reach, QV_COORDINATE_MIN));
    }
    if (snap == n->snap) return;

    n->snap = snap;
    free(n->taken.entries);
    n->taken = (qvf_table){0};
}

static bool is_near(const noder *n, qv_point a, qv_point b) {
    return fabs(a.x - b.x) <= n->snap && fabs(a.y - b.y) <= n->snap;
}

/* Whether the point lies on the segment but for rounding, and clear of its ends. */
static bool is_along(const noder *n, const qvf_segment *s, qv_point point) {
    double dx = s->b.x - s->a.x, dy = s->b.y - s->a.y, length = sqrt(dx * dx + dy * dy);
    double x = point.x - s->a.x, y = point.y - s->a.y, ahead = (dx * x + dy * y) / length;
    return fabs(dx * y - dy * x) <= n->snap * length && ahead > 0 && ahead < length &&
           !is_near(n, point, s->a) && !is_near(n, point, s->b);
}

/* Bends a segment through those ends of another that nearly lie on it. */
static bool bend_through_ends(noder *n, const qvf_segment *s, const qvf_segment *other) {
    return (!is_along(n, s, other->a) || add_split(n, s, other->a)) &&
           (!is_along(n, s, other->b) || add_split(n, s, other->b));
}

/* Of two near ends the same one always wins, or edges could be bent through each by turns. */
static bool snap_to_end(const noder *n, const qvf_segment *s, const qvf_segment *t,
                        qv_point *point) {
    const qv_point ends[] = {s->a, s->b, t->a, t->b}, *least = NULL;
    for (const qv_point *end = ends; end < ends + 4; end++)
        if (is_near(n, *end, *point) && (!least || qvf_compare(*end, *least) < 0)) least = end;
    if (least) *point = *least;
    return least != NULL;
}

/* Moves the point onto a near crossing, or else enters it as a new one. */
static bool snap_to_crossing(noder *n, qv_point *point) {
    qv_point square = {floor(point->x / n->snap), floor(point->y / n->snap)};
    for (int up = -1; up <= 1; up++) {
        for (int across = -1; across <= 1; across++) {
            qv_point beside = {square.x + across, square.y + up};
            const qv_point *near = qvf_table_find(&n->taken, beside);
            if (!near || !is_near(n, *near, *point)) continue;
            *point = *near;
            return true;
        }
    }
    return qvf_table_add(&n->taken, square, *point);
}

static bool place_crossing(noder *n, pair crossing) {
    const qvf_segment *s = &n->segments.items[crossing.first];
    const qvf_segment *t = &n->segments.items[crossing.second];
    size_t before = n->splits.count;
    if (!bend_through_ends(n, s, t) || !bend_through_ends(n, t, s)) return false;
    if (n->splits.count > before) return true;

    qv_point point = qvf_crossing_point(s->a, s->b, t->a, t->b);
    return (snap_to_end(n, s, t, &point) || snap_to_crossing(n, &point)) &&
           add_split(n, s, point) && add_split(n, t, point);
}

static bool place_crossings(noder *n, int round) {
    choose_snap(n, round);
    for (size_t i = 0; i < n->crossings.count; i++)
        if (!place_crossing(n, n->crossings.items[i]) ||
            !qvf_tick(n->report, "placing crossings", i, n->crossings.count))
            return false;
    return true;
}

/* ---- Rounds ---------------------------------------------------------------------------------- */

/* Lists the segments again, after the splits. The pieces of one that crossed another are fresh. */
static bool renew_segments(noder *n) {
    bool *crossed = n->fresh;
    for (size_t i = 0; i < n->segments.count; i++) crossed[i] = false;
    for (size_t i = 0; i < n->crossings.count; i++) {
        crossed[n->crossings.items[i].first] = true;
        crossed[n->crossings.items[i].second] = true;
    }

    qvf_segments old = n->segments;
    n->segments = (qvf_segments){0};
    bool done = qvf_add_segments(&n->segments, n->shapes);
    n->fresh = calloc(n->segments.count + 1, sizeof *n->fresh);
    done = done && n->fresh;
    for (size_t i = 0, whole = 0; done && i < n->segments.count; i++) {
        n->fresh[i] = crossed[whole];
        if (qvf_same(n->segments.items[i].b, old.items[whole].b)) whole++;
    }
    free(old.items);
    free(crossed);
    return done;
}

static bool give_up(const noder *n) {
    const qvf_segment *s = &n->segments.items[n->crossings.items[0].first];
    const qvf_segment *t = &n->segments.items[n->crossings.items[0].second];
    return QVF_FAIL(n->report, 0,
                    "edges near %s are too close together to be told apart; give them a shared "
                    "vertex there",
                    qvf_say_point(qvf_crossing_point(s->a, s->b, t->a, t->b)).text);
}

static bool run_rounds(noder *n) {
    for (int round = 0;; round++) {
        if (!find_meetings(n)) return false;
        if (n->meetings > n->meetings_max) return true;
        n->meetings_max = SIZE_MAX;
        if (!n->crossings.count) return qvf_apply_splits(n->shapes, &n->splits);
        if (round == ROUNDS_MAX) return give_up(n);

        bool touched = n->splits.count > 0; /* then the crossings wait for the next round */
        if (!touched && !place_crossings(n, round)) return false;
        if (!qvf_apply_splits(n->shapes, &n->splits) || !renew_segments(n)) return false;
    }
}

/* The rings before `first_fresh` do not cross each other. */
static bool node_from(noder *n, size_t first_fresh) {
    bool done = qvf_add_segments(&n->segments, n->shapes);
    n->fresh = calloc(n->segments.count + 1, sizeof *n->fresh);
    done = done && n->fresh;
    for (size_t i = 0; done && i < n->segments.count; i++)
        n->fresh[i] = n->segments.items[i].ring >= first_fresh;
    done = done && run_rounds(n);

    free(n->segments.items);
    free(n->fresh);
    free(n->crossings.items);
    free(n->splits.items);
    free(n->taken.entries);
    return done;
}

bool qvf_node(qvf_shapes *shapes, qvf_report *report) {
    return node_from(&(noder){.shapes = shapes, .report = report, .meetings_max = SIZE_MAX}, 0);
}

bool qvf_node_if_sparse(qvf_shapes *shapes, bool *sparse, qvf_report *report) {
    noder n = {.shapes = shapes, .report = report};
    n.meetings_max = SPARSE_MEETINGS * shapes->points.count;
    bool done = node_from(&n, 0);
    *sparse = n.meetings <= n.meetings_max;
    return done;
}

bool qvf_node_together(qvf_shapes *const *all, size_t count, qvf_report *report) {
    qvf_shapes joined = {0};
    bool done = true;
    for (size_t i = 0; done && i < count; i++) done = qvf_add_shapes(&joined, all[i]);
    noder n = {.shapes = &joined, .report = report, .meetings_max = SIZE_MAX};
    done = done && node_from(&n, all[0]->rings.count);

    for (size_t i = 0, first = 0; done && i < count; i++) {
        qvf_shapes own = qvf_slice(&joined, first, first + all[i]->rings.count);
        first += own.rings.count;
        qvf_shapes_clear(all[i]);
        done = qvf_add_shapes(all[i], &own);
    }
    qvf_shapes_free(&joined);
    return done;
}
