/* Seeing where sight has a map of its own, which contains the walkable one. Glass, water and low
 * furniture stop a walk but not a look.
 *
 * The target may then stand where no walk leads, and a window may cross obstacles of the walkable
 * map. The engines' bounds rest on walks and sight sharing one triangulation, so here all engines
 * work in the same plain way:
 *
 *     windows.c        lists the sight map's windows, and gives each a segment query
 *     lit_window.c     follows one window through the walkable map
 *     range_circle.c   with a range, tries the walks that end on its circle
 *     circle.c         tells which of those end in sight
 *     lit_side.c       tells which side of a wall is in sight
 *     containment.c    checks, as a source is built, that the two maps fit together
 *
 * A query costs a visibility polygon, up to one segment query for each window, and a visit to each
 * triangle within the range. It also casts a ray to each point of the source that is in range. */
#ifndef QV_SIGHT_MAP_H
#define QV_SIGHT_MAP_H

#include "see/query.h"

/* Tries the walks that end on the circle of the range. It must come before any window. */
void qv_try_circle(qv_query *query);

/* A walker on a wall of the sight map, or where its obstacles touch, stands on one side only: that
 * of a triangle of the walkable map. For a point that is in sight, tells whether that side is. */
bool qv_is_lit_side(const qv_query *query, qv_point point, qv_id triangle);

#endif
