/* Finds the windows that matter without finding the visibility polygon.
 *
 * Cones expand as for the polygon, but each side of a cone remembers the least inflow through the
 * edges that it has passed on its hidden side. A side with none borders a pocket that no walk comes
 * out of, and is dropped: that leaves O(h) windows. A cone stops where its prospect is no better
 * than the best walk so far, so it never enters a dead end, and it passes quiet hourglasses by
 * their two tangents. */
#include "map/hourglass.h"
#include "see/prospect.h"
#include "see/query.h"
#include "sight/expand.h"

typedef struct flank {
    qv_point at;
    qv_id corner;
    float inflow;
} flank;

enum {
    LEFT,
    RIGHT
};

typedef struct qv_beam {
    flank side[2];
    qv_id exit;
} beam;

typedef struct scout {
    qv_query *query;
    float ceiling; /* the best length, as an inflow */
    unsigned prospect_ceiling;
} scout;

static void lower_ceiling(scout *s) {
    const qv_source *source = s->query->source;
    double length = s->query->star ? INFINITY : s->query->best.length;
    s->ceiling = qv_ceiling(source->map, length);
    s->prospect_ceiling = qv_prospect_ceiling(source->prospect, length);
}

static void offer_exposed(scout *s, qv_id corner, float inflow) {
    qv_query *query = s->query;
    if (corner == query->first || !qv_grazes(query->sight, query->target, corner)) return;
    query->work->counts[QV_COUNTER_WINDOWS]++;
    if (inflow >= s->ceiling) {
        query->work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
        return;
    }
    if (query->star) {
        qv_offer_window(query, corner);
        return;
    }
    /* The corner itself is in sight, which lowers the ceiling at no cost. Its window can wait until
     * the more promising ones have been tried. */
    qv_try_corner(query, corner);
    lower_ceiling(s);
    qv_heap_push(&query->work->pool, &query->work->heap, inflow, corner);
}

QV_INLINE void offer(scout *s, flank side) {
    if (side.inflow < INFINITY) offer_exposed(s, side.corner, side.inflow);
}

QV_INLINE bool is_hopeless(const uint16_t *beyond, unsigned right, unsigned left,
                           unsigned ceiling) {
    for (; beyond[right] >= ceiling; right = (right + 1) % QV_BEARINGS)
        if (right == left) return true;
    return false;
}

/* Whatever lies beyond the range has to come back through this portal, and then on to the range. */
static bool is_too_far(const qv_query *query, qv_id exit) {
    const qv_map *map = query->sight;
    qv_point nearest = qv_project(query->target, qv_tail(map, exit), qv_head(map, exit));
    double gap = qv_distance(nearest, query->target) - query->range - map->slack;
    return gap > 0 && query->source->inflow[exit] * map->tolerance + gap >= query->best.length;
}

/* Narrows the beam to the hourglass's tangents, if some of it gets through. */
static bool passes(scout *s, beam *b, qv_id index, bool backward) {
    qv_point eye = s->query->target;
    const qv_chain *chains = s->query->sight->hourglass[index].side;
    if (qv_orient(eye, b->side[RIGHT].at, chains[backward].end[!backward]) <= 0 ||
        qv_orient(eye, b->side[LEFT].at, chains[!backward].end[!backward]) >= 0)
        return false;
    flank tangent[2], narrowed[2];
    for (int i = 0; i < 2; i++) {
        double sign = i == LEFT ? 1 : -1;
        tangent[i].inflow = INFINITY;
        tangent[i].corner =
            qv_hourglass_tangent(s->query->sight, index, backward, i, eye, &tangent[i].at);
        if (tangent[i].corner == QV_NONE ||
            sign * qv_orient(eye, b->side[!i].at, tangent[i].at) <= 0)
            return false;
        narrowed[i] =
            sign * qv_orient(eye, b->side[i].at, tangent[i].at) < 0 ? tangent[i] : b->side[i];
    }
    if (qv_orient(eye, narrowed[RIGHT].at, tangent[LEFT].at) <= 0 ||
        qv_orient(eye, narrowed[LEFT].at, tangent[RIGHT].at) >= 0)
        return false;
    for (int i = 0; i < 2; i++) {
        if (narrowed[i].corner != b->side[i].corner) offer(s, b->side[i]);
        b->side[i] = narrowed[i];
    }
    return true;
}

static beam pass_hourglasses(scout *s, beam b) {
    const qv_map *map = s->query->sight;
    const bool *quiet = s->query->source->prospect->quiet;
    qv_passage passage = qv_passage_start(map, b.exit);
    for (qv_id index; (index = qv_passage_offer(map, &passage)) != QV_NONE;) {
        s->query->work->counts[QV_COUNTER_HOURGLASSES]++;
        qv_passage_answer(&passage, quiet[index] && passes(s, &b, index, passage.backward));
    }
    b.exit = qv_passage_exit(map, &passage);
    return b;
}

/* A corner exactly on a side may start a line of sight of no width, open to walks from either
 * hand. Such a window is always tried. */
QV_INLINE void expose(flank *side, double offset, float inflow) {
    side->inflow = offset == 0 ? 0 : inflow < side->inflow ? inflow : side->inflow;
}

static void follow(scout *s, size_t depth) {
    qv_query *query = s->query;
    qv_workspace *work = query->work;
    const qv_map *map = query->sight;
    const float *inflow = query->source->inflow;
    uint16_t(*beyond)[QV_BEARINGS] = query->source->prospect->beyond;
    const qv_point eye = query->target;
    const bool ranged = query->range < INFINITY;
    uint64_t steps = 0;
    while (depth) {
        beam b = work->beams[--depth];
        unsigned right_bearing = qv_bearing(qv_sub(b.side[RIGHT].at, eye));
        unsigned left_bearing = qv_bearing(qv_sub(b.side[LEFT].at, eye));
        /* After an hourglass the beam ends within a few thin triangles, whose prospects are all
         * alike and cost a cache miss each. */
        for (uint64_t check_at = steps;; steps++) {
            qv_id across = map->edge[b.exit].across, entry = across & QV_EDGE_BITS;
            if (across & QV_WALL ||
                (steps >= check_at &&
                 is_hopeless(beyond[entry], right_bearing, left_bearing, s->prospect_ceiling)) ||
                (ranged && is_too_far(query, b.exit)))
                break;
            if (across & QV_HOURGLASS) {
                b = pass_hourglasses(s, b);
                entry = qv_twin(map, b.exit);
                if (entry / 4 > 0 && qv_sleeve(map, entry / 4 + 1) == qv_sleeve(map, entry / 4 - 1))
                    check_at = steps + QV_RUN;
            }
            if (inflow[entry | 3] == 0) { /* the source is here, behind one side */
                if (qv_orient(eye, b.side[LEFT].at, query->source->at) >= 0)
                    b.side[LEFT].inflow = 0;
                if (qv_orient(eye, b.side[RIGHT].at, query->source->at) <= 0)
                    b.side[RIGHT].inflow = 0;
            }
            qv_id left_exit = qv_previous(entry), right_exit = qv_next(entry);
            flank apex = {qv_tail(map, left_exit), qv_from(map, left_exit), INFINITY};
            double offset = qv_orient(eye, b.side[RIGHT].at, apex.at);
            if (offset <= 0) {
                expose(&b.side[RIGHT], offset, inflow[right_exit]);
                b.exit = left_exit;
                continue;
            }
            b.exit = right_exit;
            offset = qv_orient(eye, b.side[LEFT].at, apex.at);
            if (offset >= 0) {
                expose(&b.side[LEFT], offset, inflow[left_exit]);
                continue;
            }
            if (!QV_RESERVE(&work->pool, work->beams, depth + 1)) return;
            work->beams[depth++] = (beam){{b.side[LEFT], apex}, left_exit};
            b.side[LEFT] = apex;
            left_bearing = qv_bearing(qv_sub(apex.at, eye));
        }
        offer(s, b.side[LEFT]);
        offer(s, b.side[RIGHT]);
    }
    work->counts[QV_COUNTER_TRIANGLES] += steps;
}

void qv_try_candidates(qv_query *query) {
    const qv_map *map = query->sight;
    qv_workspace *work = query->work;
    qv_id sides = qv_side_count(map, query->place), exits = qv_exits_per_side(query->place);
    if (!QV_RESERVE(&work->pool, work->beams, (size_t)sides * exits)) return;
    size_t depth = 0;
    for (qv_id i = 0; i < sides; i++) {
        qv_id side = qv_side(map, query->place, i);
        for (qv_id k = 0; k < exits && qv_is_free(map, side); k++) {
            qv_cone cone = qv_first_cone(map, query->target, qv_side_exit(side, k));
            work->beams[depth++] = (beam){{{map->point[cone.left], cone.left, INFINITY},
                                           {map->point[cone.right], cone.right, INFINITY}},
                                          cone.exit};
        }
    }
    scout s = {.query = query};
    lower_ceiling(&s);
    work->heap.count = 0;
    follow(&s, depth);
    while (qv_heap_has_less(&work->heap, s.ceiling)) {
        qv_offer_window(query, qv_heap_pop(&work->heap));
        lower_ceiling(&s);
    }
    work->counts[QV_COUNTER_WINDOWS_PRUNED] += work->heap.count;
}
