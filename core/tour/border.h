/* The border of a goal's zone (sensor/zone.h), as the pieces by which a walk can come in.
 *
 * A zone's fence is laid through the walkable map, and cut to the parts that are free and in the
 * zone. On a ragged map most of those are still no way in. They are the mouths of pockets, which
 * can be reached only through the zone:
 *
 *      ########|  pocket  |########      A chain of pieces with both ends on one obstacle, or both
 *      ########+====+=====+########      on the outer wall, cuts free space in two. So it is a way
 *                  lit                   in only if the start is on its dark side.
 *
 * Leaving those out keeps the viewpoints for the pieces that count (pockets.c). */
#ifndef QV_TOUR_BORDER_H
#define QV_TOUR_BORDER_H

#include "tour/planner.h"

/* Adds the pieces of a fenced zone to the planner's (border.c). */
void qv_add_pieces_of_zone(qv_planner *planner, const qv_zone *zone);

/* By free corner: the same for two if and only if walls join them. NULL if there is no memory. */
qv_id *qv_label_wall_rings(qv_planner *planner);

/* Among the planner's last pieces, from `first` on, moves the mouths of pockets to the back.
 * Returns the index of the first mouth. `entrance` is where the shortest walk from the start comes
 * in. */
qv_id qv_set_pocket_mouths_aside(qv_planner *planner, const qv_id *ring, qv_id first,
                                 qv_point entrance);

#endif
