/* One `see` query in progress. The walk ends on a window: the line of sight that goes on past a
 * grazed corner. Engines differ in which windows they offer. */
#ifndef QV_QUERY_H
#define QV_QUERY_H

#include "common/visibility/cone.h"
#include "paper/section4_bundles/star.h"

typedef struct qv_query {
    const qv_source *source;
    const qv_map *sight; /* the map that the target is located in */
    qv_workspace *work;
    qv_point target;
    qv_location location;
    double range;
    qv_arrival best;
    qv_id window; /* the corner that casts the best window so far, or QV_NONE */
    qv_crossing
        wall;      /* that window is clear up to here; if it is an edge, the walk ends before it */
    qv_cone lit;   /* a cone of sight along that window; its exit is QV_NONE if none is known */
    qv_id chord;   /* with no window: the wall on which the walk ends at the range, or QV_NONE */
    qv_id first;   /* the last bend of the path to the target; its window is tried first */
    qv_star *star; /* collects the windows, under an engine with bundles; otherwise NULL */
} qv_query;

/* Tells qv_see_windows, if it is listening, that a corner's window was searched. */
static inline void qv_note_searched(qv_workspace *work, qv_id corner) {
    if (work->explaining && QV_RESERVE(&work->pool, work->searched, work->searched_count + 1))
        work->searched[work->searched_count++] = corner;
}

/* A walk that is in sight but out of range goes straight for the target, from a bend at `root`. */
qv_arrival qv_come_within_range(const qv_query *query, qv_id root);

/* Tries the walk to a corner that is in sight, and on from there to within the range. */
void qv_try_corner(qv_query *query, qv_id corner);

/* Tries a window now or, under an engine with bundles, keeps it for them. If `portal` is not
 * QV_NONE, the window leaves a triangle by it and no better walk ends before it. */
void qv_offer_window(qv_query *query, qv_id corner, qv_id portal);

/* Offers the windows that a walk can come up to from behind, as far as the bounds leave them a
 * chance; with a star, all of them: the paper's S(q) (candidates.c). */
void qv_try_candidates(qv_query *query);

/* Sets `lit` from what qv_try_candidates saw of the best window. */
void qv_recall_cone(qv_query *query);

/* The whole query, where sight has a map of its own (apart.c). */
void qv_see_with_sight_map(qv_query *query);

/* A walker at `p` on a wall of the sight map, or where its obstacles touch, stands on one side
 * only: that of its triangle. For a point that is in sight, tells whether that side is (apart.c).
 */
bool qv_is_lit_side(const qv_query *query, qv_point p, qv_id triangle);

/* Under a sight map and before any window, tries the walks that end at the range (circle.c). */
void qv_try_circle(qv_query *query);

/* Fails the build unless the sight map contains the walkable one. */
bool qv_check_sight(qv_build *build, const qv_map *map, const qv_map *sight);

/* Moves the rounded end of the best walk to a double that is exactly in sight (settle.c). */
void qv_round_end(qv_query *query);

#endif
