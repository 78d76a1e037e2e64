/* One `see` query in progress: what its steps share, and what they offer each other.
 *
 * A walk that starts out of sight of the target ends the moment that it comes into sight, so it
 * ends on the edge of a shadow. That edge is a window: a line of sight from the target that goes on
 * past a corner that it grazes.
 *
 *                   lit               end
 *     target o--------c================*=========|      c    the corner that casts the window
 *                    /#\              /          |      ===  the window, up to the wall
 *                   /###\   hidden   /           |
 *                  /#####\          o source
 *
 * So the answer is the shortest walk to any window. With a range, a walk may also end where it
 * comes within range. The engines differ in how they find the windows, and in which they can leave
 * out. queries/see.c tells the story from the start.
 *
 *     window.c          searches one window
 *     straight_line.c   bounds from the straight distance to the source
 *     default_engine/   finds the few windows that matter, by beams
 *     sight_map/        the whole query, where sight has a map of its own
 *     backward/         the places where a walk can end, for a router or a target
 *     end_point.c       moves the rounded end of the walk into sight
 *
 * Invariant: once the target is known to be reachable, `best` is a real walk that ends in sight and
 * within range, and it only ever gets shorter. */
#ifndef QV_QUERY_H
#define QV_QUERY_H

#include "common/source/source.h"
#include "common/visibility/cone.h"
#include "common/visibility/ray.h"

/* What is known of the last leg of a walk that was found without a source (backward/). */
typedef struct qv_last_leg {
    qv_origin bend;
    /* The triangle that the end belongs in. It is QV_NONE if the leg heads for the target, and the
     * bend then has its location too. */
    qv_id triangle;
} qv_last_leg;

typedef struct qv_query {
    /* The question. */
    const qv_source *source; /* NULL for a router or a target */
    const qv_map *map;       /* the walkable one */
    const qv_map *sight;     /* the map that sight passes through: the same, or a sight map */
    qv_workspace *work;
    qv_point target;
    qv_location location; /* of the target, in `sight` */
    double range;         /* INFINITY for none */

    /* The best answer so far. All but the walk itself only help to round its end. */
    qv_arrival best;
    qv_id window;     /* the corner that casts the window that it ends on, or QV_NONE */
    qv_crossing wall; /* that window is clear up to here, or QV_NONE; if this is an edge, the walk
                       * ends before it */
    qv_cone lit;      /* a cone of sight along that window; its exit is QV_NONE if none is known */
    qv_id first_triangle, last_triangle; /* of the stretch that it ends on; QV_NONE if unknown */
    qv_id range_wall; /* with no window: the wall on which it ends at the range, or QV_NONE */
    const qv_last_leg *last_leg; /* with no source, in place of the walk's root */

    /* The corner at the last bend of the path to the target. Its window is searched first, and the
     * engines pass over it. */
    qv_id first;

    /* While one of the paper's engines gathers windows, the star that they go to; or NULL. */
    struct qv_star *star;
} qv_query;

/* A question with no answer yet. The caller then locates the target. */
static inline qv_query qv_query_of(const qv_map *map, const qv_map *sight, qv_workspace *work,
                                   qv_point target, double range) {
    /* A range that covers the whole map limits nothing, and having none is faster. */
    if (range > qv_distance(sight->low, sight->high)) range = INFINITY;

    return (qv_query){.map = map,
                      .sight = sight,
                      .work = work,
                      .target = target,
                      .range = range,
                      .best = QV_NO_ARRIVAL,
                      .window = QV_NONE,
                      .wall = {QV_NONE, QV_NONE},
                      .lit = {.exit = QV_NONE},
                      .range_wall = QV_NONE,
                      .first_triangle = QV_NONE,
                      .first = QV_NONE};
}

static inline bool qv_has_sight_map(const qv_query *query) {
    return query->sight != query->map;
}

/* Whether a point is in sight of the target, at any distance. It takes one ray. */
static inline bool qv_target_sees(const qv_query *query, qv_point point) {
    return qv_sees(query->sight, query->location, query->target, point, query->work->counts);
}

/* ---- The range ------------------------------------------------------------------------------- */

/* The one rule for "within the range" while walks are searched. A range may only just touch free
 * space, at a corner or a wall, and rounding must not lose that place. So a distance may exceed the
 * range by the error of a constructed point, which is far inside the tolerance on lengths. The
 * segment searches allow the same beyond their limit.
 *
 * Only the double that is finally reported is held to the range itself: see end_point.c. */
static inline double qv_range_limit(const qv_query *query) {
    return query->range + query->map->point_error;
}

static inline bool qv_is_within_range(const qv_query *query, qv_point point) {
    return qv_distance(point, query->target) <= qv_range_limit(query);
}

/* Where the straight line from a point beyond the range to the target comes within it. */
static inline qv_point qv_point_at_range(const qv_query *query, qv_point from) {
    return qv_along(query->target, from, query->range / qv_distance(from, query->target));
}

/* ---- One window (window.c) ------------------------------------------------------------------- */

/* The walk to a node that is in sight, and from there straight at the target until it is within
 * range. If the node is within range, the walk ends there. */
qv_arrival qv_come_within_range(const qv_query *query, qv_id node);

/* Tries that walk, for a corner that is in sight. */
void qv_try_corner(qv_query *query, qv_id corner);

/* The same, for an origin of the source that is in sight. */
void qv_try_origin(qv_query *query, qv_id node);

/* Tries each origin that is in sight, and could give a better walk, by one ray each. */
void qv_try_origins_in_sight(qv_query *query);

/* Whether the window of a corner in sight starts within range. If not, this is all its search. */
bool qv_take_window_in_range(qv_query *query, qv_id corner);

/* Searches the window that a corner casts or, if there is a star, adds it to that. `portal` may be
 * QV_NONE. Otherwise the window leaves a triangle by it, and no better walk ends before it. */
void qv_offer_window(qv_query *query, qv_id corner, qv_id portal);

/* Tells qv_see_windows, if it is listening, that a corner's window was searched. */
static inline void qv_note_searched(qv_workspace *work, qv_id corner) {
    if (work->explaining && QV_RESERVE(&work->pool, work->searched, work->searched_count + 1))
        work->searched[work->searched_count++] = corner;
}

/* ---- Beams (default_engine/candidates.c) ----------------------------------------------------- */

/* The default engine: searches the windows that could hold a better walk, the most promising
 * first. Returns false if it gave up, because the source has a budget of work and that is spent. */
bool qv_search_by_beams(qv_query *query);

/* ---- Sight maps (sight_map/) ----------------------------------------------------------------- */

/* Fails the build of a source unless the sight map contains the walkable one. */
bool qv_check_sight(qv_build *build, const qv_map *map, const qv_map *sight);

/* Finds the best walk, in place of any engine. */
void qv_see_with_sight_map(qv_query *query);

/* ---- The end of the walk (end_point.c) ------------------------------------------------------- */

/* Moves the rounded end of the best walk to a double that is exactly in sight and within range. If
 * none is found, that is counted, and the end is at least kept in free space. */
void qv_round_end(qv_query *query);

#endif
