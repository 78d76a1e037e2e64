/* Follows a window of the sight map through the walkable one.
 *
 * A window is cast twice. In the sight map, a plain ray finds its screen: the wall or corner that
 * ends it. In the walkable map, a piercing ray then follows it through obstacles and all, and hands
 * on each free stretch that is before the screen and on the lit side of any wall.
 *
 *     target o------c=====~~~~~~~=====|         ===  free stretches
 *                  /#\     water      | screen                                                  */
#ifndef QV_LIT_WINDOW_H
#define QV_LIT_WINDOW_H

#include "see/sight_map/sight_map.h"

typedef struct qv_sight_window {
    qv_point start, end;  /* its corner, and the rounded point at its screen */
    qv_point toward;      /* an input point that a ray along it from the target is aimed at */
    qv_crossing screen;   /* its corners are the sight map's */
    qv_location location; /* of `start` in the walkable map; set by qv_follow_sight_window */
} qv_sight_window;

qv_sight_window qv_sight_window_at(const qv_query *query, qv_id corner);

/* Casts a ray that is aimed as the window says, and shows its visitor only the lit stretches.
 *
 * A ray that starts inside an edge sets off on one side of it. So if `location` turns out to be on
 * an edge, the caller must also try `start` itself, on each side that is lit. */
void qv_follow_sight_window(const qv_query *query, qv_sight_window *window, qv_ray *ray);

#endif
