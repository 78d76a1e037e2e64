/* The candidate windows, S(q) (Sections 5.2 and 5.3 of the paper): O(h) windows, of which one holds
 * the best walk, however many windows the target has.
 *
 * A window that by itself cuts a pocket off the map matters only if the source is in that pocket,
 * and then it is the first window. That rules out every window that lies inside a bay, and nearly
 * all in a canal. Those that are left are found in three steps:
 *
 *     outlets.c   Takes sight from the target out of its own bay, canal or hourglass, as far as a
 *                 junction. What gets there is a cone. Its two sides, or the corner at which it was
 *                 cut off, are the paper's u_1 to u_4.
 *     survey.c    Lists the shores that such a cone may light, and finds the front of each: the
 *                 part between its two tangents from the target.
 *     sweep.c     Turns a line through the cone, keeping the fronts that it crosses in order of
 *                 depth. The end of a front that is not behind another is in sight, and may cast a
 *                 window. That is clear as far as the nearest front behind it.
 *
 *                       __              |
 *                     /####\            |       Two fronts, and the windows (=) at their ends. The
 *                    o======#===========|       lower window of the near front is clear as far as
 *      target o     (|#####/    o=======|       the far front, so no ray has to go all the way.
 *                    o=========(|###\   |
 *                               o=======|
 *
 * The sweep takes the place of the paper's visibility complex. It costs O(h log h log n), and needs
 * no memory beyond the O(n) of the shores. A window is followed through all its triangles only if
 * it is one of the u_i, or grazes corners on both sides. Otherwise it is followed as far as the
 * last corner that lies on it. */
#ifndef QV_CANDIDATES_H
#define QV_CANDIDATES_H

#include "paper/section5_corridors/ocean.h"
#include "see/query.h"

/* The part of a shore whose edges have the target strictly on their left. Seen from the target, its
 * corners go counterclockwise, through less than half a turn. */
typedef struct qv_chain_front {
    qv_id first, last; /* indices into qv_ocean.shore_corner */
    qv_id edge;        /* likewise: the start of the last edge that the sweep was seen to cross */
    qv_id place;       /* in the sweep's heap */
} qv_chain_front;

typedef enum qv_sweep_stop_kind {
    QV_FRONT_STARTS,
    QV_FRONT_ENDS,
    QV_CANAL_APEX,
    QV_LONE_CORNER /* a junction's, or the tip of a thin wall that is seen edge on */
} qv_sweep_stop_kind;

/* A corner strictly inside the cone, at which the sweep stops. */
typedef struct qv_sweep_stop {
    qv_point at;
    qv_id corner;
    qv_id front; /* that starts or ends there, or QV_NONE */
    qv_sweep_stop_kind kind;
} qv_sweep_stop;

/* The arrays of the three steps, which the workspace keeps. */
typedef struct qv_survey {
    qv_cone *cones;  /* waiting to enter a junction */
    uint8_t *visits; /* by channel: how many cones have gone in. All 0 between surveys */
    size_t visit_count;
    qv_id *visited; /* the channels whose count is not 0 */
    qv_id visited_count;

    qv_chain_front *fronts;
    qv_sweep_stop *stops;
    qv_id front_count, stop_count;

    qv_id *order; /* the stops, counterclockwise; and as much again to sort them in */
    qv_id *heap;  /* the fronts that the line crosses, the nearest first */
} qv_survey;

/* Adds S(q), but for the first window, to the query's star (outlets.c). */
void qv_offer_candidates(qv_query *query);

/* Fills in the workspace's fronts and stops, for a cone whose exit leads into a junction. Returns
 * false if there is no memory (survey.c). */
bool qv_survey_cone(const qv_query *query, qv_cone cone);

/* Offers the windows strictly inside such a cone (sweep.c). */
void qv_sweep_cone(qv_query *query, qv_cone cone);

/* The part of a window, by distance from the target, that is known to meet no corner, and to stay
 * in the ocean if it starts out there. All zero if nothing is known. */
typedef struct qv_clear_part {
    double from, to;
} qv_clear_part;

/* Adds to the star the window of a corner in sight (candidates.c). */
void qv_offer_candidate(qv_query *query, qv_id corner, qv_clear_part clear);

#endif
