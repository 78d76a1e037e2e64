/* Searches the windows that the beams find, the most promising first, and each only from where a
 * walk can first come up to it. */
#include "see/beam.h"
#include "see/prospect.h"

static void lower_ceiling(qv_scout *s) {
    const qv_source *source = s->query->source;
    double length = s->query->star ? INFINITY : s->query->best.length;
    s->ceiling = qv_ceiling(source->map, length);
    s->prospect_ceiling = qv_prospect_ceiling(source->prospect, length);
}

static qv_flank flank_of(const qv_candidate *window) {
    return window->beam.side[window->side];
}

void qv_offer_flank(qv_scout *scout, const qv_beam *beam, int side) {
    qv_query *query = scout->query;
    qv_workspace *work = query->work;
    qv_flank flank = beam->side[side];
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
    if (QV_RESERVE(&work->pool, work->candidates, work->candidate_count + 1))
        work->candidates[work->candidate_count++] = (qv_candidate){*beam, side};
}

/* The last milestone's portal before which no walk under the ceiling comes up to the window, from
 * the side or back through that portal; or QV_NONE. */
static qv_id first_hope(const qv_scout *s, const qv_candidate *window) {
    const qv_query *query = s->query;
    const qv_map *map = query->sight;
    qv_id corner = flank_of(window).corner;
    for (qv_id id = window->beam.milestone; id != QV_NONE;) {
        const qv_milestone *stone = &query->work->milestones[id];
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

static void search_in_order(qv_scout *s) {
    qv_query *query = s->query;
    qv_workspace *work = query->work;
    work->heap.count = 0;
    for (qv_id i = 0; i < work->candidate_count; i++) {
        qv_flank flank = flank_of(&work->candidates[i]);
        if (flank.corner == query->first) continue;
        if (flank.inflow < s->ceiling)
            qv_heap_push(&work->pool, &work->heap, flank.inflow, i);
        else
            work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
    }
    while (qv_heap_has_less(&work->heap, s->ceiling)) {
        const qv_candidate *window = &work->candidates[qv_heap_pop(&work->heap)];
        qv_offer_window(query, flank_of(window).corner, first_hope(s, window));
        lower_ceiling(s);
    }
    work->counts[QV_COUNTER_WINDOWS_PRUNED] += work->heap.count;
}

void qv_try_candidates(qv_query *query) {
    qv_scout scout = {.query = query};
    query->work->candidate_count = 0;
    lower_ceiling(&scout);
    qv_send_beams(&scout);
    if (!query->star) search_in_order(&scout);
}

void qv_recall_cone(qv_query *query) {
    const qv_workspace *work = query->work;
    for (size_t i = 0; i < work->candidate_count; i++) {
        const qv_beam *beam = &work->candidates[i].beam;
        if (flank_of(&work->candidates[i]).corner == query->window)
            query->lit =
                (qv_cone){beam->exit, beam->side[QV_RIGHT].corner, beam->side[QV_LEFT].corner};
    }
}
