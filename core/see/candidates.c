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
    qv_id milestone; /* the last, or QV_NONE */
} flank;

/* A portal just past which a flank's inflow fell. */
typedef struct qv_milestone {
    qv_id entry;
    float inflow; /* up to there */
    qv_id earlier;
} milestone;

enum {
    LEFT,
    RIGHT
};

typedef struct qv_beam {
    flank side[2];
    qv_id exit;
} beam;

/* A window, with the cone on its lit side. */
typedef struct qv_candidate {
    qv_id corner;
    float inflow;
    qv_id milestone;
    qv_cone lit;
} candidate;

typedef struct scout {
    qv_query *query;
    float ceiling; /* the best length, as an inflow */
    unsigned prospect_ceiling;
} scout;

static flank flank_at(const qv_map *map, qv_id corner) {
    return (flank){map->point[corner], corner, INFINITY, QV_NONE};
}

static void lower_ceiling(scout *s) {
    const qv_source *source = s->query->source;
    double length = s->query->star ? INFINITY : s->query->best.length;
    s->ceiling = qv_ceiling(source->map, length);
    s->prospect_ceiling = qv_prospect_ceiling(source->prospect, length);
}

/* A flank that has passed a side edge goes on beyond its corner. Only one whose inflow was set to 0
 * may not. */
static void offer_exposed(scout *s, candidate window) {
    qv_query *query = s->query;
    qv_workspace *work = query->work;
    if (window.corner != query->first) {
        if (window.inflow == 0 && !qv_grazes(query->sight, query->target, window.corner)) return;
        work->counts[QV_COUNTER_WINDOWS]++;
        if (window.inflow >= s->ceiling) {
            work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
            return;
        }
        /* The corner itself is in sight, which lowers the ceiling at little cost. Its window can
         * wait until the more promising ones have been tried. */
        if (query->star)
            qv_offer_window(query, window.corner, QV_NONE);
        else
            qv_try_corner(query, window.corner);
        lower_ceiling(s);
    }
    if (QV_RESERVE(&work->pool, work->candidates, work->candidate_count + 1))
        work->candidates[work->candidate_count++] = window;
}

QV_INLINE void offer(scout *s, const beam *b, int side) {
    const flank *f = &b->side[side];
    if (f->inflow < INFINITY)
        offer_exposed(s, (candidate){f->corner,
                                     f->inflow,
                                     f->milestone,
                                     {b->exit, b->side[RIGHT].corner, b->side[LEFT].corner}});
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
static bool passes(scout *s, beam *b, qv_id index, const qv_passage *passage) {
    bool backward = passage->backward;
    qv_point eye = s->query->target;
    const qv_chain *chains = s->query->sight->hourglass[index].side;
    if (qv_orient(eye, b->side[RIGHT].at, chains[backward].end[!backward]) <= 0 ||
        qv_orient(eye, b->side[LEFT].at, chains[!backward].end[!backward]) >= 0)
        return false;
    flank tangent[2], narrowed[2];
    for (int i = 0; i < 2; i++) {
        double sign = i == LEFT ? 1 : -1;
        tangent[i].inflow = INFINITY;
        tangent[i].milestone = QV_NONE;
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
        if (narrowed[i].corner == b->side[i].corner || b->side[i].inflow == INFINITY) continue;
        b->exit = qv_passage_exit(s->query->sight, passage);
        offer(s, b, i);
    }
    b->side[LEFT] = narrowed[LEFT];
    b->side[RIGHT] = narrowed[RIGHT];
    return true;
}

static beam pass_hourglasses(scout *s, beam b) {
    const qv_map *map = s->query->sight;
    const bool *quiet = s->query->source->prospect->quiet;
    qv_passage passage = qv_passage_start(map, b.exit);
    for (qv_id index; (index = qv_passage_offer(map, &passage)) != QV_NONE;) {
        s->query->work->counts[QV_COUNTER_HOURGLASSES]++;
        qv_passage_answer(&passage, quiet[index] && passes(s, &b, index, &passage));
    }
    b.exit = qv_passage_exit(map, &passage);
    return b;
}

/* A corner exactly on a side may start a line of sight of no width, open to walks from either
 * hand. Such a window is always tried. */
QV_INLINE qv_id expose(flank *side, qv_id entry, double offset, float inflow, milestone *passed,
                       qv_id count) {
    inflow = offset == 0 ? 0 : inflow;
    bool falls = inflow < side->inflow;
    passed[count] = (milestone){entry, side->inflow, side->milestone};
    side->milestone = falls ? count : side->milestone;
    side->inflow = falls ? inflow : side->inflow;
    return count + falls;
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
    qv_id passed = 0, room = 0; /* for milestones */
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
            if (passed + 3 > room) {
                if (!QV_RESERVE(&work->pool, work->milestones, room = 2 * passed + 256)) return;
            }
            milestone *stones = work->milestones;
            if (inflow[entry | 3] == 0) { /* the source is here, behind one side */
                if (qv_orient(eye, b.side[LEFT].at, query->source->at) >= 0)
                    passed = expose(&b.side[LEFT], entry, 0, 0, stones, passed);
                if (qv_orient(eye, b.side[RIGHT].at, query->source->at) <= 0)
                    passed = expose(&b.side[RIGHT], entry, 0, 0, stones, passed);
            }
            qv_id left_exit = qv_previous(entry), right_exit = qv_next(entry);
            flank apex = flank_at(map, qv_from(map, left_exit));
            double offset = qv_orient(eye, b.side[RIGHT].at, apex.at);
            if (offset <= 0) {
                passed = expose(&b.side[RIGHT], entry, offset, inflow[right_exit], stones, passed);
                b.exit = left_exit;
                continue;
            }
            b.exit = right_exit;
            offset = qv_orient(eye, b.side[LEFT].at, apex.at);
            if (offset >= 0) {
                passed = expose(&b.side[LEFT], entry, offset, inflow[left_exit], stones, passed);
                continue;
            }
            if (!QV_RESERVE(&work->pool, work->beams, depth + 1)) return;
            work->beams[depth++] = (beam){{b.side[LEFT], apex}, left_exit};
            b.side[LEFT] = apex;
            left_bearing = qv_bearing(qv_sub(apex.at, eye));
        }
        offer(s, &b, LEFT);
        offer(s, &b, RIGHT);
    }
    work->counts[QV_COUNTER_TRIANGLES] += steps;
}

/* The last portal before which no walk under the ceiling comes up to the window, from the side or
 * back through that portal; or QV_NONE. */
static qv_id first_hope(const scout *s, const candidate *window) {
    const qv_query *query = s->query;
    const qv_map *map = query->sight;
    for (qv_id id = window->milestone; id != QV_NONE;) {
        const milestone *stone = &query->work->milestones[id];
        qv_id exit = qv_twin(map, stone->entry);
        id = stone->earlier;
        if (stone->inflow < s->ceiling || query->source->inflow[exit] < s->ceiling) continue;
        qv_point corner = map->point[window->corner];
        if (qv_orient(query->target, corner, qv_tail(map, exit)) < 0 &&
            qv_orient(query->target, corner, qv_head(map, exit)) > 0)
            return exit;
    }
    return QV_NONE;
}

static void search_in_order(scout *s) {
    qv_query *query = s->query;
    qv_workspace *work = query->work;
    work->heap.count = 0;
    for (qv_id i = 0; i < work->candidate_count; i++) {
        const candidate *window = &work->candidates[i];
        if (window->corner == query->first) continue;
        if (window->inflow < s->ceiling)
            qv_heap_push(&work->pool, &work->heap, window->inflow, i);
        else
            work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
    }
    while (qv_heap_has_less(&work->heap, s->ceiling)) {
        const candidate *window = &work->candidates[qv_heap_pop(&work->heap)];
        qv_offer_window(query, window->corner, first_hope(s, window));
        lower_ceiling(s);
    }
    work->counts[QV_COUNTER_WINDOWS_PRUNED] += work->heap.count;
}

void qv_try_candidates(qv_query *query) {
    const qv_map *map = query->sight;
    qv_workspace *work = query->work;
    qv_id sides = qv_side_count(map, query->place), exits = qv_exits_per_side(query->place);
    work->candidate_count = 0;
    if (!QV_RESERVE(&work->pool, work->beams, (size_t)sides * exits)) return;
    size_t depth = 0;
    for (qv_id i = 0; i < sides; i++) {
        qv_id side = qv_side(map, query->place, i);
        for (qv_id k = 0; k < exits && qv_is_free(map, side); k++) {
            qv_cone cone = qv_first_cone(map, query->target, qv_side_exit(side, k));
            work->beams[depth++] =
                (beam){{flank_at(map, cone.left), flank_at(map, cone.right)}, cone.exit};
        }
    }
    scout s = {.query = query};
    lower_ceiling(&s);
    follow(&s, depth);
    if (!query->star) search_in_order(&s);
}

void qv_recall_cone(qv_query *query) {
    const qv_workspace *work = query->work;
    for (size_t i = 0; i < work->candidate_count; i++)
        if (work->candidates[i].corner == query->window) query->lit = work->candidates[i].lit;
}
