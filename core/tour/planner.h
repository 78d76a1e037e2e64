/* The planning of one tour: what its steps share, and what they offer each other.
 *
 * A tour is a travelling salesman's, with a region in place of each city: the one from which a
 * target is seen. The shortest walk through the regions is pulled taut. It turns only at corners of
 * the map, and at a few **anchors**, where it just touches some region's border. It passes through
 * all the other regions on its way, at no cost.
 *
 *       start o----------:----x----:--------o anchor       :  a piece of a region's border
 *                        :   lit   :       /  :            x  a sighting: a target seen on the way
 *                                         /     :  lit
 *                                    end o        :
 *
 * So the search is over lists of anchors (draft.h), which are much shorter than the list of
 * targets.
 *
 *     goals.c         finds the targets that can be seen, and viewpoints along their borders
 *     border.c        cuts a border into pieces (piece.h), and pockets.c drops the useless ones
 *     places.c        turns rounded points into places that pass the test of sight
 *     greedy.c        the first tour, which goes to the nearest unseen target each time
 *     legs.c          remembers the shortest walks between places, and what each sees
 *     sightings.c     finds where on a walk a target is seen
 *     distances.c     bounds the distances to viewpoints, so that few need a search
 *     anneal.c        chooses the order, by rounds of ruin.c, which takes anchors out and back in
 *     insertion.c     finds the best viewpoint and leg for one anchor
 *     fixed_order.c   chooses the viewpoints where the order is given
 *     slide.c         slides each anchor along its border, to its best place
 *     ../queries/tour.c   runs the steps, and writes the result
 *
 * Invariant: a target counts as seen only from a double that has passed the exact test of sight.
 * Borders, bounds and floats only propose, so their rounding can make a tour longer but not wrong.
 *
 * A failed allocation shows in the pool. Steps go on safely after one, with harmless values, until
 * the next qv_planner_goes_on. */
#ifndef QV_PLANNER_H
#define QV_PLANNER_H

#include "sensor/zone.h"
#include "tour/piece.h"

/* How far a rounded point is moved to get off a wall or a border, as a share of the tolerance. The
 * tolerance is at least 450 roundings of a coordinate, so this is still over twenty. */
#define QV_STEP_INSIDE (1.0 / 16)

/* In tolerances: a stop for the end of a piece is no further from that end than this. */
#define QV_NEAR_END 4096

/* Somewhere to stop. A point on a thin wall stands on all its sides, but a tour must leave on the
 * side that it came by. So walks are measured to the footing, which is on one side only. It is the
 * point itself, or else within the tolerance of it. */
typedef struct qv_place {
    qv_point at, footing;
    qv_id goal; /* that is seen from there; QV_NONE for the start and the end */
} qv_place;

/* The first two places. If the tour may end anywhere, the end is at no distance from any place. */
enum {
    QV_START_PLACE,
    QV_END_PLACE
};

/* A target that can be seen. */
typedef struct qv_goal {
    size_t target; /* its index in the request */
    qv_zone zone;  /* without its fence */
    bool is_given; /* the order is free, and the start or the end sees it */
    qv_box box;    /* round its pieces and viewpoints */
    qv_id first_piece, piece_count;
    qv_box_tree piece_tree;
    qv_id first_viewpoint, viewpoint_count; /* places; there is at least one */
} qv_goal;

/* The points of a walk: at least two, which may be the same. */
typedef struct qv_polyline {
    qv_point *point;
    size_t count;
} qv_polyline;

typedef struct qv_planner {
    qv_build *build;
    qv_pool *pool; /* the build's scratch memory */
    qv_tour_request request;
    const qv_map *map, *sight;
    qv_router *router;
    qv_source *from_start;
    qv_workspace work;

    qv_status *status; /* by target */
    qv_goal *goal;     /* in the order of their targets */
    qv_curve *piece;
    qv_place *place;
    qv_id goal_count, piece_count, place_count;

    struct qv_legs *legs;
    struct qv_distances *distances;
    qv_polyline probe; /* for a walk that is read at once, and then forgotten */
    double *cuts;      /* of one line or arc: see qv_add_cut */

    /* The measure of effort, in place of a clock: see qv_effort_spent. */
    uint64_t steps;

    /* For the caller's progress function. */
    const char *stage;
    double done;
} qv_planner;

/* An itinerary is a whole tour: one place for each goal, in the order of seeing. */
typedef qv_id *qv_itinerary;

/* ---- planner.c ------------------------------------------------------------------------------- */

/* Builds the router, and makes the first two places. The planner must not move afterwards, and must
 * be finished even if this fails. */
bool qv_planner_start(qv_planner *planner, qv_build *build, const qv_map *map,
                      const qv_tour_request *request);
void qv_planner_finish(qv_planner *planner);

/* Reports how much of the stage is done. False once the caller has cancelled or memory is out. */
bool qv_planner_goes_on(qv_planner *planner, double done);

/* The work so far, in units that each take about as long as a search takes to cross a triangle. */
uint64_t qv_effort_spent(const qv_planner *planner);

/* A source for qv_path, which the caller destroys; or NULL once the build has failed. */
qv_source *qv_planner_source(qv_planner *planner, qv_point at);

/* Whether a query succeeded. If it ran out of memory, so has the planner. */
bool qv_planner_got(qv_planner *planner, qv_status status);

/* The length of the shortest walk between two free points that the start leads to, whose points
 * replace those of `line` unless that is NULL. Where the start is on a wall between two parts of
 * the map, a walk from one to the other goes through the start. */
double qv_walk_between(qv_planner *planner, qv_point from, qv_point to, qv_polyline *line);

/* The same between two places. */
double qv_walk_leg(qv_planner *planner, qv_id from, qv_id to, qv_polyline *line);

static inline bool qv_start_leads_to(qv_planner *planner, qv_point at) {
    qv_walk walk;
    return qv_path(planner->from_start, &planner->work, at, &walk) == QV_OK;
}

static inline bool qv_is_open_end(const qv_planner *planner, qv_id place) {
    return place == QV_END_PLACE && !planner->request.end;
}

static inline qv_box qv_box_of_piece(const qv_goal *goal, qv_id index) {
    return goal->piece_tree.node[goal->piece_tree.first_leaf + index];
}

static inline qv_point qv_target_of(const qv_goal *goal) {
    return goal->zone.light[0].eye;
}

/* Puts a position among the first `count` of planner->cuts, which are in order and few. Returns the
 * new count. */
size_t qv_add_cut(qv_planner *planner, size_t count, double position);

/* ---- places.c -------------------------------------------------------------------------------- */

/* Returns the new place, or the start if there is no memory. */
qv_id qv_add_place(qv_planner *planner, qv_point at, qv_point footing, qv_id goal);

/* The exact test of sight, for a free point. */
bool qv_goal_is_seen_from(qv_planner *planner, qv_id goal, qv_point at);

/* Whether a point is free, is its own footing, and sees the goal. */
bool qv_can_stop_at(qv_planner *planner, qv_id goal, qv_point at);

/* Finds such a point, that the start leads to, next to the one that is a fraction t along a piece
 * of the goal's border. */
bool qv_find_stop_on(qv_planner *planner, qv_id goal, const qv_curve *piece, double t,
                     qv_point *stop);

/* Adds a place for each side that a free point stands on. Returns how many. */
qv_id qv_add_places_on_all_sides(qv_planner *planner, qv_id goal, qv_point at);

/* Adds the place at the end of a shortest walk from a point until the goal is seen. Returns QV_NONE
 * if rounding has left that end out of sight. */
qv_id qv_add_place_after(qv_planner *planner, qv_id goal, qv_point from, const qv_walk *walk);

/* ---- The steps ------------------------------------------------------------------------------- */

/* Fills in `status`, the goals, their pieces and their viewpoints (goals.c). */
bool qv_find_goals(qv_planner *planner);

/* The shortest walk from a point until a target is seen, or stood on (goals.c). */
qv_status qv_walk_to_target(qv_planner *planner, qv_point from, size_t target, qv_walk *walk);

/* Fills in an itinerary that has room for all the goals (greedy.c). */
bool qv_plan_greedily(qv_planner *planner, qv_itinerary itinerary);

#endif
