/* Searches the windows that the beams find, the most promising first.
 *
 * In a first round, beams go out all round the target. Each either ends, and hands over its sides
 * as candidate windows, or waits. Windows and waiting beams then share one queue, ordered by a
 * lower bound on the walks that end in them. Searching a window may lower the ceiling, and resuming
 * a beam may add to the queue. The query is over when nothing in the queue is under the ceiling.
 *
 * Besides its search, a candidate costs O(log n) in the queue. */
#include "see/default_engine/beam.h"
#include "see/default_engine/stopping.h"

/* A window, or a beam that waits. */
typedef struct qv_candidate {
    qv_beam beam; /* for a window, the last beam that had it as a side */
    int side;     /* which side that was, or WHOLE_BEAM */
} qv_candidate;

enum {
    WHOLE_BEAM = -1
};

static bool is_waiting_beam(const qv_candidate *candidate) {
    return candidate->side == WHOLE_BEAM;
}

static qv_beam_side window_of(const qv_candidate *candidate) {
    QV_ASSERT(!is_waiting_beam(candidate));
    return candidate->beam.side[candidate->side];
}

static void set_ceilings(qv_beam_search *search, double length) {
    const qv_source *source = search->query->source;
    search->ceiling = qv_bound_above(source->map, length);
    search->prospect_ceiling = qv_all_octants_at(qv_prospect_ceiling(source->prospect, length));
}

/* ---- What the beams hand over ---------------------------------------------------------------- */

static bool store_candidate(qv_workspace *work, const qv_beam *beam, int side) {
    if (!QV_RESERVE(&work->pool, work->candidates, work->candidate_count + 1)) return false;
    work->candidates[work->candidate_count++] = (qv_candidate){*beam, side};
    return true;
}

/* A side that has passed an edge on its hidden side goes on beyond its corner. One whose inflow was
 * set to 0, for the source or for a corner in line, may not. */
static bool is_side_a_window(const qv_query *query, qv_beam_side side) {
    return side.inflow > 0 || qv_grazes(query->sight, query->target, side.corner);
}

void qv_add_candidate(qv_beam_search *search, const qv_beam *beam, int side) {
    qv_query *query = search->query;
    qv_workspace *work = query->work;
    qv_beam_side window = beam->side[side];

    /* The first window has been searched already. It is stored only for recall_lit_cone. */
    if (window.corner == query->first) {
        store_candidate(work, beam, side);
        return;
    }

    if (!is_side_a_window(query, window)) return;
    work->counts[QV_COUNTER_WINDOWS]++;
    if (window.inflow >= search->ceiling) {
        work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
        return;
    }

    /* The corner itself is in sight, so the walk to it may lower the ceiling at little cost. */
    qv_try_corner(query, window.corner);
    set_ceilings(search, query->best.length);
    store_candidate(work, beam, side);
}

void qv_take_origin_in_sight(qv_beam_search *search, qv_id node) {
    qv_try_origin(search->query, node);
    set_ceilings(search, search->query->best.length);
}

void qv_set_beam_aside(qv_beam_search *search, const qv_beam *beam, float bound) {
    qv_workspace *work = search->query->work;
    if (store_candidate(work, beam, WHOLE_BEAM))
        qv_heap_push(&work->pool, &work->heap, bound, (qv_id)work->candidate_count - 1);
}

/* ---- The queue ------------------------------------------------------------------------------- */

/* Windows are queued only once the beams have stopped, since by then the ceiling has come down and
 * rules most of them out. Each counts as pruned until it is searched. */
static void queue_new_windows(qv_beam_search *search) {
    qv_workspace *work = search->query->work;
    for (; search->queued_count < work->candidate_count; search->queued_count++) {
        const qv_candidate *candidate = &work->candidates[search->queued_count];
        if (is_waiting_beam(candidate) || window_of(candidate).corner == search->query->first)
            continue;

        work->counts[QV_COUNTER_WINDOWS_PRUNED]++;
        float bound = qv_bound_of_window(search, window_of(candidate));
        if (bound < search->ceiling)
            qv_heap_push(&work->pool, &work->heap, bound, search->queued_count);
    }
}

static void search_candidate_window(qv_beam_search *search, const qv_candidate *candidate) {
    qv_query *query = search->query;
    query->work->counts[QV_COUNTER_WINDOWS_PRUNED]--;

    qv_id start = qv_latest_start_of_window(search, &candidate->beam, candidate->side);
    qv_offer_window(query, window_of(candidate).corner, start);
    set_ceilings(search, query->best.length);
}

static void serve_candidate_queue(qv_beam_search *search) {
    qv_workspace *work = search->query->work;
    search->first_round_is_over = true;

    for (;;) {
        queue_new_windows(search);
        if (work->pool.failed || qv_beams_over_budget(search)) return;
        if (!qv_heap_has_less(&work->heap, search->ceiling)) return;

        const qv_candidate *next = &work->candidates[qv_heap_pop(&work->heap)];
        if (is_waiting_beam(next))
            qv_resume_beam(search, next->beam);
        else
            search_candidate_window(search, next);
    }
}

/* ---- The search ------------------------------------------------------------------------------ */

/* Sets the query's `lit` to the beam that lay along the best window. */
static void recall_lit_cone(qv_query *query) {
    const qv_workspace *work = query->work;
    for (size_t i = 0; i < work->candidate_count; i++) {
        const qv_candidate *candidate = &work->candidates[i];
        if (!is_waiting_beam(candidate) && window_of(candidate).corner == query->window)
            query->lit = qv_cone_of(&candidate->beam);
    }
}

bool qv_search_by_beams(qv_query *query) {
    qv_workspace *work = query->work;
    uint64_t budget = query->source->beam_budget;
    qv_beam_search search = {.query = query,
                             .last_step = budget > 0 ? qv_steps_taken(work) + budget : UINT64_MAX};
    work->candidate_count = 0;
    work->heap.count = 0;
    set_ceilings(&search, query->best.length);

    qv_send_beams(&search);
    serve_candidate_queue(&search);
    if (qv_beams_over_budget(&search)) return false;

    recall_lit_cone(query);
    return true;
}
