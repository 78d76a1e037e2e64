/* A one-off search: the wavefront, aimed at one goal and stopped when it gets there.
 *
 * It runs backward. What the walker wants to reach or see is the origin, or many, and the walker's
 * own place is the goal. So every query has a single point to aim at, whatever it starts from.
 *
 * It is A*: a wavelet's key is a lower bound on the whole walk through it, and the search ends when
 * no key is under the best walk found. Three things keep it small:
 *   - It follows only the router's ways, so it enters no dead end but the goal's.
 *   - A wavelet is queued, and meets its rivals, only at a fork. Between forks it runs straight on,
 *     and passes a whole hourglass by its two chains (advance.c).
 *   - A wavelet is dropped if its apex is a corner that a shorter path has reached.
 *
 * Its arrays by corner, sleeve and half-edge belong to the workspace. A search puts back what it
 * has changed in them, so its cost does not depend on the size of the map. */
#ifndef QV_SEARCH_H
#define QV_SEARCH_H

#include "common/base/workspace.h"
#include "common/lines/walk_end.h"
#include "common/wavefront/wavefront.h"
#include "one_off/landmarks.h"
#include "one_off/router.h"

/* The best walk so far, from the goal back to an origin or a front. */
typedef struct qv_found {
    double length;
    qv_id root;  /* its first bend, or its origin's node; QV_NONE if it meets a front straight */
    qv_id front; /* that front */
} qv_found;

typedef struct qv_corner_state {
    double shortest;   /* the least length that has reached it, or infinity */
    double left_to_go; /* the landmarks' bound from it to the goal; NaN until it is asked for */
} qv_corner_state;

typedef struct qv_search {
    const qv_router *router;
    const qv_map *map;
    qv_workspace *work;
    uint64_t last_triangle; /* the budget is spent once QV_COUNTER_TRIANGLES passes this */

    qv_point goal;
    qv_id goal_triangle;
    qv_landmark_goal landmark_goal;
    qv_found best;

    qv_wavefront wave;
    qv_emitter emitter; /* what is given to this becomes part of the search */
    qv_origin *origin;
    qv_id *origin_node; /* by origin; QV_NONE until it has set out */
    qv_id origin_count;
    qv_band *band; /* those that have waited in the queue */
    qv_id band_count;
    double present_key; /* of the item that was last taken from the queue */

    qv_corner_state *at_corner;
    qv_id *way_in; /* by sleeve: its half-edge toward the goal, its own slot, or QV_NONE */
    size_t corner_capacity, sleeve_capacity, edge_capacity;
} qv_search;

/* Gives the search its origins, through its emitter, and then runs it. It is called once for each
 * side that the goal stands on and that lies in a different triangle. */
typedef void qv_search_fn(qv_search *search, void *context);

/* Searches toward a free point. Returns the workspace's search, which has the best walk; or NULL if
 * there is no memory. */
qv_search *qv_search_toward(const qv_router *router, qv_workspace *work, qv_point goal,
                            qv_location location, qv_search_fn *set_out, void *context);

/* Whether an origin is in the goal's part of the map. */
bool qv_can_lead_to_goal(const qv_search *search, const qv_origin *origin);

/* Puts off some of the caller's work, such as emitting a line, until no key is under `key`. */
void qv_search_defer(qv_search *search, double key, qv_id task);

/* Runs until a deferred task is due, which it returns, or until the search is over: QV_NONE. */
qv_id qv_search_run(qv_search *search);

static inline bool qv_is_over_budget(const qv_search *search) {
    return search->work->counts[QV_COUNTER_TRIANGLES] > search->last_triangle;
}

/* The edges by which a walk to the goal may leave a triangle. */
QV_INLINE qv_edge_set qv_ways_from(const qv_search *search, qv_id triangle) {
    qv_edge_set ways = search->router->map->ways[triangle];
    qv_id way_in = search->way_in[qv_sleeve(search->map, triangle)];
    if (QV_USUALLY(way_in == QV_NONE)) return ways;

    qv_id turning = qv_triangle_of(way_in);
    if (turning != triangle)
        way_in = qv_exit_along_sleeve(search->map, triangle, turning < triangle);
    return qv_is_own_slot(way_in) ? ways : ways | qv_edge_bit(way_in);
}

/* For a search that has found a walk. */
qv_walk_end qv_end_of_search(const qv_search *search);

/* QV_OK if it has found a walk, and otherwise why not. */
qv_status qv_search_status(qv_search *search);

/* Hands the best walk to the caller, with the end given. */
qv_status qv_search_report(const qv_search *search, qv_point end, qv_walk *walk);

/* ---- Between search.c and advance.c ---------------------------------------------------------- */

/* Takes a funnel that is about to leave a triangle on to the goal or to the next fork, where it is
 * queued. */
void qv_advance(qv_search *search, qv_id exit, qv_funnel funnel);

/* Takes a wavelet that has had its turn across its triangle, and advances its parts. */
void qv_branch(qv_search *search, const qv_wavelet *wavelet);

/* Queues a funnel at a portal, unless it can do no better than others (estimate.c). */
void qv_await_turn(qv_search *search, qv_id entry, qv_funnel funnel);

/* No walk from an origin to the goal is shorter (estimate.c). */
double qv_estimate_from_origin(const qv_search *search, const qv_origin *origin);

/* Whether a shorter path has reached the corner of a funnel's apex, which all its paths pass. The
 * margin is the whole tolerance, so that ties given up on the way can never add up to it. */
static inline bool qv_is_apex_beaten(const qv_search *search, qv_funnel funnel) {
    qv_id corner = search->wave.corner[funnel.apex];
    return corner != QV_NONE && search->wave.node[funnel.apex].length >
                                    search->at_corner[corner].shortest + search->map->tolerance;
}

#endif
