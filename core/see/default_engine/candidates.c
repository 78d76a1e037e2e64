/* Searches the windows that the beams find, the most promising first, and each only from where a
 * walk can first come up to it. Long beams wait their turn in the same queue. */
#include "see/default_engine/beam.h"
#include "see/default_engine/prospect.h"

static void lower_ceiling(qv_beam_search *s) {
    const qv_source *source = s->query->source;
    double length = s->query->star ? INFINITY : s->query->best.length;
    s->ceiling = qv_bound_above(source->map, length);
    s->prospect_ceiling = qv_prospect_ceiling(source->prospect, length);
}

static qv_beam_side flank_of(const qv_candidate *window) {
    return window->beam.side[window->side];
}

static bool keep(qv_workspace *work, const qv_beam *beam, int side) {
    if (!QV_RESERVE(&work->pool, work->candidates, work->candidate_count + 1)) return false;
    work->candidates[work->candidate_count++] = (qv_candidate){*beam, side};
    return true;
}

void qv_offer_flank(qv_beam_search *scout, const qv_beam *beam, int side) {
    qv_query *query = scout->query;
    qv_workspace *work = query->work;
    qv_beam_side flank = beam->side[side];
    if (flank.corner != query->first) {
        /* A flank that has passed a side edge goes on beyond its corner. One whose inflow was
         * just set to 0 may not. */
        if (flank.inflow == 0 && !qv_grazes(query->sight, query->target, flank.corner)) return;
        work->counts[QV_COUNTER_WINDOWS]++;
        if (flank.inflow >= scout->ceiling) {
            work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
            return;
        }
        /* The corner itself is in sight, which lowers the ceiling at little cost. */
        if (query->star)
            qv_offer_window(query, flank.corner, QV_NONE);
        else
            qv_try_corner(query, flank.corner);
        lower_ceiling(scout);
    }
    keep(work, beam, side);
}

/* The square of the distance from the source to the ray that goes on from `start`, and which side
 * of it the source is on. */
static double crow_flight(const qv_query *query, qv_point start, qv_id corner, double *side) {
    qv_point along = qv_sub(query->sight->point[corner], query->target);
    qv_point source = qv_sub(query->source->at, start);
    *side = qv_cross(along, source);
    return qv_dot(along, source) <= 0 ? qv_dot(source, source)
                                      : *side * *side / qv_dot(along, along);
}

/* As an inflow, and less the tolerance, so that it never rules out the best window itself. */
static float crow_bound(const qv_map *map, double square) {
    return qv_bound_below(map, qv_max(0, sqrt(square) - map->tolerance));
}

static float beam_bound(const qv_query *query, const qv_beam *beam) {
    double side[2];
    double left = crow_flight(query, query->target, beam->side[QV_LEFT].corner, &side[0]);
    double right = crow_flight(query, query->target, beam->side[QV_RIGHT].corner, &side[1]);
    return side[0] <= 0 && side[1] >= 0 ? 0 : crow_bound(query->sight, qv_min(left, right));
}

/* The same for the part of a beam that is still to come, if that leads away from the source. */
static float onward_bound(const qv_query *query, const qv_beam *beam) {
    const qv_map *map = query->sight;
    qv_point eye = query->target, source = qv_sub(query->source->at, eye);
    qv_point tail = qv_tail(map, beam->exit), head = qv_head(map, beam->exit);
    if (qv_dot(qv_sub(tail, eye), qv_sub(tail, query->source->at)) <= 0) return 0;
    double gone = qv_distance(qv_project(eye, tail, head), eye), side[2], least = INFINITY;
    for (int i = 0; i < 2; i++) {
        qv_id corner = beam->side[i].corner;
        qv_point start = qv_step(eye, qv_unit(qv_sub(map->point[corner], eye)), gone);
        least = qv_min(least, crow_flight(query, start, corner, &side[i]));
    }
    double behind = qv_max(0, gone - qv_norm(source));
    return crow_bound(map, side[0] <= 0 && side[1] >= 0 ? behind * behind : least);
}

static float window_bound(const qv_query *query, qv_beam_side flank) {
    double side;
    float bound = crow_bound(
        query->sight, crow_flight(query, query->sight->point[flank.corner], flank.corner, &side));
    return bound > flank.inflow ? bound : flank.inflow;
}

/* Short beams soon lower the ceiling, so until they have all ended, a long one goes on only if it
 * heads for the source. */
bool qv_beam_goes_on(qv_beam_search *scout, const qv_beam *beam) {
    qv_workspace *work = scout->query->work;
    float bound = beam_bound(scout->query, beam);
    if (bound >= scout->ceiling) return false;
    if (onward_bound(scout->query, beam) >= scout->ceiling) {
        /* A walk may still come back through the portal. */
        qv_beam last = *beam;
        float back = scout->query->source->inflow[beam->exit];
        for (int i = 0; i < 2; i++) {
            if (back < last.side[i].inflow) last.side[i].inflow = back;
            if (last.side[i].inflow < INFINITY) qv_offer_flank(scout, &last, i);
        }
        return false;
    }
    if (bound == 0 || (scout->resumed && !qv_heap_has_less(&work->heap, bound))) return true;
    if (keep(work, beam, QV_WHOLE))
        qv_heap_push(&work->pool, &work->heap, bound, (qv_id)work->candidate_count - 1);
    return false;
}

/* The last milestone's portal before which no walk under the ceiling comes up to the window, from
 * the side or back through that portal; or QV_NONE. */
static qv_id first_hope(const qv_beam_search *s, const qv_candidate *window) {
    const qv_query *query = s->query;
    const qv_map *map = query->sight;
    qv_id corner = flank_of(window).corner;
    for (qv_id id = window->beam.milestone; id != QV_NONE;) {
        const qv_milestone *stone = &query->work->checkpoints[id];
        if (stone->side[window->side].corner != corner) break;
        if (stone->side[window->side].inflow >= s->ceiling &&
            query->source->inflow[stone->exit] >= s->ceiling &&
            qv_orient(query->target, map->point[corner], qv_tail(map, stone->exit)) < 0 &&
            qv_orient(query->target, map->point[corner], qv_head(map, stone->exit)) > 0)
            return stone->exit;
        id = stone->milestone;
    }
    return QV_NONE;
}

/* Windows are queued late, when the ceiling has come down and rules most of them out. Each counts
 * as pruned until it is searched. */
static void queue_windows(qv_beam_search *s) {
    qv_workspace *work = s->query->work;
    for (; s->queued < work->candidate_count; s->queued++) {
        const qv_candidate *window = &work->candidates[s->queued];
        if (window->side == QV_WHOLE || flank_of(window).corner == s->query->first) continue;
        float bound = flank_of(window).inflow;
        if (bound < s->ceiling) bound = window_bound(s->query, flank_of(window));
        if (bound < s->ceiling) qv_heap_push(&work->pool, &work->heap, bound, s->queued);
        work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
    }
}

static void search_in_order(qv_beam_search *s) {
    qv_workspace *work = s->query->work;
    s->resumed = true;
    for (queue_windows(s); !work->pool.failed && qv_heap_has_less(&work->heap, s->ceiling);
         queue_windows(s)) {
        const qv_candidate *next = &work->candidates[qv_heap_pop(&work->heap)];
        if (next->side == QV_WHOLE) {
            qv_resume_beam(s, next->beam);
            continue;
        }
        work->counts[QV_COUNTER_WINDOWS_PRUNED]--;
        qv_offer_window(s->query, flank_of(next).corner, first_hope(s, next));
        lower_ceiling(s);
    }
}

void qv_try_candidates(qv_query *query) {
    qv_beam_search scout = {.query = query};
    query->work->candidate_count = query->work->heap.count = 0;
    lower_ceiling(&scout);
    qv_send_beams(&scout);
    if (!query->star) search_in_order(&scout);
}

void qv_recall_cone(qv_query *query) {
    const qv_workspace *work = query->work;
    for (size_t i = 0; i < work->candidate_count; i++) {
        const qv_beam *beam = &work->candidates[i].beam;
        if (work->candidates[i].side != QV_WHOLE &&
            flank_of(&work->candidates[i]).corner == query->window)
            query->lit =
                (qv_cone){beam->exit, beam->side[QV_RIGHT].corner, beam->side[QV_LEFT].corner};
    }
}
