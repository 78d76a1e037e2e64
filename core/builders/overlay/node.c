#include "builders/overlay/node.h"

#include <math.h>

#include "builders/shapes/edge_tree.h"
#include "builders/shapes/point_table.h"
#include "builders/shapes/sides.h"
#include "builders/shapes/split.h"

enum {
    PATIENT_ROUNDS = 12, /* after these, each round snaps twice as far as the last */
    NODING_ROUNDS_MAX = 24,
    CROSSINGS_MAX = QV_VERTICES_MAX / 8,
    VERTICES_PER_CROSSING = 3, /* one on each edge, and as much memory again for making them */
    BATCH_EDGES = 8,    /* short ones in a row that share a search; more would find too much */
    SPARSE_MEETINGS = 4 /* for each edge; with more, uniting in groups is cheaper */
};

typedef struct edge_pair {
    uint32_t first, second;
} edge_pair;

typedef struct noder {
    qv_shapes *shapes;
    qv_job *job;
    qv_ring_edges segments;
    bool *fresh; /* by segment; two that are not fresh are known not to cross or touch */

    QV_ARRAY(edge_pair) crossings; /* of this round */
    qv_splits splits;
    size_t meetings, meetings_max;
    uint64_t pairs;

    double snap;
    qv_point_table taken; /* a point for each square of side `snap` that holds a crossing */
} noder;

static bool add_node_split(noder *n, const qv_ring_edge *s, qv_point point) {
    return QV_PUSH(n->splits, ((qv_split){point, s->ring, s->edge}));
}

/* ---- Finding where edges meet ---------------------------------------------------------------- */

static bool add_touch(noder *n, const qv_ring_edge *s, qv_point point) {
    return !qv_is_within(s->a, s->b, point) || add_node_split(n, s, point);
}

static bool is_same_edge(const qv_ring_edge *s, const qv_ring_edge *t) {
    return (qv_same(s->a, t->a) && qv_same(s->b, t->b)) ||
           (qv_same(s->a, t->b) && qv_same(s->b, t->a));
}

static bool afford_crossings(const noder *n) {
    static const char what[] = "the crossings of its edges", way_out[] = "simplify them";
    if (n->crossings.count > CROSSINGS_MAX)
        return qv_job_fail(n->job, QV_TOO_LARGE, QV_REMEDY_NONE,
                           "%s would pass the limit of %d; %s", what, CROSSINGS_MAX, way_out);
    size_t added = VERTICES_PER_CROSSING * n->crossings.count + n->splits.count;
    return qv_job_afford_vertices(n->job, n->segments.count + added, what, way_out);
}

static bool meet_edges(noder *n, uint32_t first, uint32_t second) {
    const qv_ring_edge *s = &n->segments.items[first], *t = &n->segments.items[second];
    if (qv_same(s->b, t->a) && qv_dot(qv_sub(s->b, s->a), qv_sub(t->b, t->a)) > 0)
        return true; /* one goes on from the other, as in most pairs, and does not double back */

    if (qv_segments_cross(s->a, s->b, t->a, t->b)) {
        n->meetings++;
        return QV_PUSH(n->crossings, ((edge_pair){first, second}));
    }

    size_t before = n->splits.count;
    bool done = add_touch(n, s, t->a) && add_touch(n, s, t->b) && add_touch(n, t, s->a) &&
                add_touch(n, t, s->b);
    if (n->splits.count > before || is_same_edge(s, t)) n->meetings++;
    return done;
}

/* Consecutive segments, which one search serves. */
typedef struct edge_batch {
    uint32_t first, count;
    qv_box whole, each[BATCH_EDGES];
} edge_batch;

static double half_perimeter(qv_box box) {
    return (box.high.x - box.low.x) + (box.high.y - box.low.y);
}

/* How large a batch may be: no larger than so many average segments, nor than the room that so many
 * have on average. It affects only speed. */
static double largest_batch(const noder *n, const qv_edge_tree *fresh) {
    if (!fresh->count) return 0;
    double total = 0;
    for (size_t i = 0; i < n->segments.count; i++)
        total += half_perimeter(qv_box_of_points(n->segments.items[i].a, n->segments.items[i].b));

    double spacing = half_perimeter(fresh->boxes[1]) / sqrt(fresh->count);
    return BATCH_EDGES * qv_min(total / (double)n->segments.count, spacing / 4);
}

static void gather_batch(const noder *n, uint32_t first, double largest, edge_batch *batch) {
    batch->first = first;
    batch->count = 0;
    qv_box whole = qv_empty_box();
    while (batch->count < BATCH_EDGES && first + batch->count < n->segments.count) {
        const qv_ring_edge *s = &n->segments.items[first + batch->count];
        qv_box_add(&whole, s->a);
        qv_box_add(&whole, s->b);
        if (batch->count > 0 && half_perimeter(whole) > largest) break;

        batch->whole = whole;
        batch->each[batch->count++] = qv_box_of_points(s->a, s->b);
    }
}

/* Tests segments against the fresh ones near them. Two fresh ones are tested from the earlier. */
static bool meet_neighbours(noder *n, const qv_edge_tree *fresh, const edge_batch *batch) {
    const qv_ring_edge *first = &n->segments.items[batch->first];
    qv_edge_search search;
    if (batch->count == 1)
        qv_edge_search_begin(&search, fresh, first->a, first->b, 0);
    else
        qv_edge_search_box(&search, fresh, batch->whole);

    while (qv_edge_search_next(&search)) {
        uint32_t other = (uint32_t)(search.found - n->segments.items);
        qv_box box = qv_box_of_points(search.found->a, search.found->b);
        for (uint32_t i = 0, index = batch->first; i < batch->count; i++, index++) {
            if ((other <= index && n->fresh[index]) || !qv_boxes_meet(box, batch->each[i]))
                continue;
            if (!meet_edges(n, index, other) ||
                !qv_count_pair(&n->pairs, &n->segments, QV_REMEDY_NONE, n->job) ||
                !qv_job_tick(n->job, "finding crossings", index, n->segments.count))
                return false;
        }
    }
    return afford_crossings(n);
}

/* Lists the crossings, and the touches as splits. */
static bool find_meetings(noder *n) {
    n->crossings.count = 0;
    qv_edge_tree fresh;
    bool done = qv_edge_tree_build(&fresh, &n->segments, n->fresh);
    double largest = done ? largest_batch(n, &fresh) : 0;

    edge_batch batch = {0};
    for (uint32_t i = 0; done && i < n->segments.count && n->meetings <= n->meetings_max;
         i += batch.count) {
        gather_batch(n, i, largest, &batch);
        done = meet_neighbours(n, &fresh, &batch);
    }
    qv_edge_tree_free(&fresh);
    return done;
}

/* ---- Placing the crossings ------------------------------------------------------------------- */

static double reach_of_edge(const qv_ring_edge *s) {
    return qv_max(qv_max(fabs(s->a.x), fabs(s->a.y)), qv_max(fabs(s->b.x), fabs(s->b.y)));
}

/* The smaller edge of each crossing sets the scale, or one vast obstacle would blur a small map. */
static void choose_snap(noder *n, int round) {
    double snap = round < PATIENT_ROUNDS ? n->snap : 2 * n->snap;
    for (size_t i = 0; i < n->crossings.count; i++) {
        edge_pair p = n->crossings.items[i];
        double reach = qv_min(reach_of_edge(&n->segments.items[p.first]),
                              reach_of_edge(&n->segments.items[p.second]));
        snap = qv_max(snap, qv_max(QV_SNAP_SHARE * reach, QV_COORDINATE_MIN));
    }
    if (snap == n->snap) return;

    n->snap = snap;
    qv_point_table_free(&n->taken);
}

static bool is_within_snap(const noder *n, qv_point a, qv_point b) {
    return fabs(a.x - b.x) <= n->snap && fabs(a.y - b.y) <= n->snap;
}

/* Whether the point lies on the segment but for rounding, and clear of its ends. */
static bool is_along_but_for_rounding(const noder *n, const qv_ring_edge *s, qv_point point) {
    double dx = s->b.x - s->a.x, dy = s->b.y - s->a.y, length = sqrt(dx * dx + dy * dy);
    double x = point.x - s->a.x, y = point.y - s->a.y, ahead = (dx * x + dy * y) / length;
    return fabs(dx * y - dy * x) <= n->snap * length && ahead > 0 && ahead < length &&
           !is_within_snap(n, point, s->a) && !is_within_snap(n, point, s->b);
}

/* Bends a segment through those ends of another that nearly lie on it. */
static bool bend_through_ends(noder *n, const qv_ring_edge *s, const qv_ring_edge *other) {
    return (!is_along_but_for_rounding(n, s, other->a) || add_node_split(n, s, other->a)) &&
           (!is_along_but_for_rounding(n, s, other->b) || add_node_split(n, s, other->b));
}

/* Of two near ends the same one always wins, or edges could be bent through each by turns. */
static bool snap_to_end(const noder *n, const qv_ring_edge *s, const qv_ring_edge *t,
                        qv_point *point) {
    const qv_point ends[] = {s->a, s->b, t->a, t->b}, *least = NULL;
    for (const qv_point *end = ends; end < ends + 4; end++)
        if (is_within_snap(n, *end, *point) && (!least || qv_compare_points(*end, *least) < 0))
            least = end;
    if (least) *point = *least;
    return least != NULL;
}

/* Moves the point onto a near crossing, or else enters it as a new one. */
static bool snap_to_crossing(noder *n, qv_point *point) {
    qv_point square = {floor(point->x / n->snap), floor(point->y / n->snap)};
    for (int up = -1; up <= 1; up++) {
        for (int across = -1; across <= 1; across++) {
            qv_point beside = {square.x + across, square.y + up};
            const qv_point *near = qv_point_table_find(&n->taken, beside);
            if (!near || !is_within_snap(n, *near, *point)) continue;
            *point = *near;
            return true;
        }
    }
    return qv_point_table_add(&n->taken, square, *point);
}

static bool place_one_crossing(noder *n, edge_pair crossing) {
    const qv_ring_edge *s = &n->segments.items[crossing.first];
    const qv_ring_edge *t = &n->segments.items[crossing.second];
    size_t before = n->splits.count;
    if (!bend_through_ends(n, s, t) || !bend_through_ends(n, t, s)) return false;
    if (n->splits.count > before) return true;

    qv_point point = qv_rounded_crossing(s->a, s->b, t->a, t->b);
    return (snap_to_end(n, s, t, &point) || snap_to_crossing(n, &point)) &&
           add_node_split(n, s, point) && add_node_split(n, t, point);
}

static bool place_crossings(noder *n, int round) {
    choose_snap(n, round);
    for (size_t i = 0; i < n->crossings.count; i++)
        if (!place_one_crossing(n, n->crossings.items[i]) ||
            !qv_job_tick(n->job, "placing crossings", i, n->crossings.count))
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

    qv_ring_edges old = n->segments;
    n->segments = (qv_ring_edges){.pool = old.pool};
    bool done = qv_add_ring_edges(&n->segments, n->shapes);
    n->fresh = qv_take(n->job->pool, n->segments.count + 1, sizeof *n->fresh);
    done = done && n->fresh;
    for (size_t i = 0, whole = 0; done && i < n->segments.count; i++) {
        n->fresh[i] = crossed[whole];
        if (qv_same(n->segments.items[i].b, old.items[whole].b)) whole++;
    }
    QV_DISCARD(old);
    qv_give_back(n->job->pool, crossed);
    return done;
}

static bool give_up_noding(const noder *n) {
    const qv_ring_edge *s = &n->segments.items[n->crossings.items[0].first];
    const qv_ring_edge *t = &n->segments.items[n->crossings.items[0].second];
    return qv_job_fail_at(
        n->job, qv_rounded_crossing(s->a, s->b, t->a, t->b),
        "edges are too close together to be told apart; give them a shared vertex there");
}

static bool run_noding_rounds(noder *n) {
    for (int round = 0;; round++) {
        if (!find_meetings(n)) return false;
        if (n->meetings > n->meetings_max) return true;
        n->meetings_max = SIZE_MAX;
        if (!n->crossings.count) return qv_apply_splits(n->shapes, &n->splits);
        if (round == NODING_ROUNDS_MAX) return give_up_noding(n);

        bool touched = n->splits.count > 0; /* then the crossings wait for the next round */
        if (!touched && !place_crossings(n, round)) return false;
        if (!qv_apply_splits(n->shapes, &n->splits) || !renew_segments(n)) return false;
    }
}

/* The rings before `first_fresh` do not cross each other. */
static bool node_from(noder *n, size_t first_fresh) {
    n->segments.pool = n->crossings.pool = n->splits.pool = n->taken.pool = n->job->pool;
    bool done = qv_add_ring_edges(&n->segments, n->shapes);
    n->fresh = qv_take(n->job->pool, n->segments.count + 1, sizeof *n->fresh);
    done = done && n->fresh;
    for (size_t i = 0; done && i < n->segments.count; i++)
        n->fresh[i] = n->segments.items[i].ring >= first_fresh;
    done = done && run_noding_rounds(n);

    QV_DISCARD(n->segments);
    qv_give_back(n->job->pool, n->fresh);
    QV_DISCARD(n->crossings);
    QV_DISCARD(n->splits);
    qv_point_table_free(&n->taken);
    return done;
}

bool qv_node_shapes(qv_shapes *shapes, qv_job *job) {
    return node_from(&(noder){.shapes = shapes, .job = job, .meetings_max = SIZE_MAX}, 0);
}

bool qv_node_if_sparse(qv_shapes *shapes, bool *sparse, qv_job *job) {
    noder n = {.shapes = shapes, .job = job};
    n.meetings_max = SPARSE_MEETINGS * shapes->points.count;
    bool done = node_from(&n, 0);
    *sparse = n.meetings <= n.meetings_max;
    return done;
}

bool qv_node_together(qv_shapes *const *all, size_t count, qv_job *job) {
    qv_shapes joined = qv_shapes_in(job->pool);
    bool done = true;
    for (size_t i = 0; done && i < count; i++) done = qv_add_shapes(&joined, all[i]);
    noder n = {.shapes = &joined, .job = job, .meetings_max = SIZE_MAX};
    done = done && node_from(&n, all[0]->rings.count);

    for (size_t i = 0, first = 0; done && i < count; i++) {
        qv_shapes own = qv_shapes_slice(&joined, first, first + all[i]->rings.count);
        first += own.rings.count;
        qv_shapes_clear(all[i]);
        done = qv_add_shapes(all[i], &own);
    }
    qv_shapes_free(&joined);
    return done;
}
