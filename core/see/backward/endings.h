/* `see`, backward: from the edge of what the target sees, out to the walker.
 *
 * A source knows the distance from one walker to everywhere, so a query can try window after
 * window. A router and a target have no such thing. They list the **endings** instead: all the
 * places where a walk can come into sight. Those are made the origins of one wavefront
 * (common/lines/band.h), and the distance that it gives to any point in shadow is the answer there.
 *
 *       target o--------c=======o wall       A window is a line that walks set out from, to its
 *                      /#\ | | |             hidden side. With a range, a corner beyond it is an
 *                     /###\v v v bands       origin too: a walk comes round it, and then heads
 *                                            for the target.
 *
 * Listing them costs the visibility polygon, less the dead ends that a router leaves out. */
#ifndef QV_ENDINGS_H
#define QV_ENDINGS_H

#include "common/lines/walk_end.h"
#include "see/query.h"

typedef enum qv_ending_kind {
    QV_ON_WINDOW,
    QV_HEADING_IN, /* from a corner of the walkable map, until it is within range */
    /* With a sight map and a range (see/sight_map/circle.h): */
    QV_ON_WALL_AT_RANGE,
    QV_AT_CORNER_AT_RANGE
} qv_ending_kind;

typedef struct qv_ending {
    qv_ending_kind kind;
    qv_id corner; /* that casts the window, or that the walk heads in from */
    qv_id wall;   /* for the last two kinds */
    double fraction;
    qv_cone lit;      /* a cone of sight along the window; its exit is QV_NONE if none is known */
    qv_crossing stop; /* of the window's ray, once it has been emitted */
} qv_ending;

static inline qv_ending qv_ending_of(qv_ending_kind kind, qv_id corner) {
    return (qv_ending){.kind = kind,
                       .corner = corner,
                       .wall = QV_NONE,
                       .lit = {.exit = QV_NONE},
                       .stop = {QV_NONE, QV_NONE}};
}

/* Adds to work->endings. */
void qv_add_ending(qv_workspace *work, qv_ending ending);

/* Adds the ending at one side of a cone of sight, if its corner casts a window on that side. */
void qv_add_ending_beside(const qv_query *query, qv_cone cone, int side);

/* Fills work->endings. Under a sight map, some may turn out to be dark when they are emitted. */
void qv_list_endings(const qv_query *query);

/* No walk from this point to the ending is shorter. */
double qv_straight_distance_to_ending(const qv_query *query, const qv_ending *ending,
                                      qv_point from);

/* Emits one of work->endings, with its index as the tag. */
void qv_emit_ending(const qv_query *query, qv_emitter *emitter, qv_id index);

/* ---- The walk (backward/walk.c) -------------------------------------------------------------- */

/* If the walker sees the target already, or can go straight at it until it does, no walk is
 * shorter. This then reports that walk and returns true. */
bool qv_try_straight_walk(qv_query *query, const qv_origin *walker, qv_walk *walk);

/* The end of a walk to an ending, moved to a double that is in sight. */
qv_point qv_round_backward_end(qv_query *query, const qv_ending *ending, qv_walk_end end);

#endif
