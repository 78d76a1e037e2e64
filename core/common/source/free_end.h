/* Keeps the end of a walk in free space, so that it can be the source of the next.
 *
 * A walk that ends on a slanted wall, or runs along one, ends at a point that is no double.
 * Rounding puts that point inside the obstacle half the time, or across a thin wall. It is then
 * moved to a double close by that the walk really leads to.
 *
 *       bend o
 *             \                  x  the rounded end, in the wall
 *              \ last leg        *  where it goes: back along the leg, or to one side of it, by
 *               *                   as little as will do
 *     ===========x======
 *
 * The end moves by under half of the tolerance on lengths. The walk's length and bends stay. An end
 * that is exactly on a wall stays too, since free space is closed. So does one in a sliver of free
 * space so thin that no double of it is found.
 *
 * Unless its triangle is known, judging a point costs one point location and one search of a
 * triangle's funnels. Nearly every end needs one or two points judged. */
#ifndef QV_FREE_END_H
#define QV_FREE_END_H

#include "common/source/source.h"

/* `walk` must be a shortest walk to its end, on its own side of any wall there. QV_NO_ARRIVAL is
 * left as it is. */
void qv_keep_end_free(const qv_source *source, qv_arrival *walk, uint64_t *counts);

/* A quick test that a point is free, and on the walker's side: whether it lies in the triangles of
 * the stretch on which the walk ends, which only portals part. It may say false of such a point: if
 * the stretch is long, or if `first` is QV_NONE. */
bool qv_stretch_holds(const qv_map *map, qv_id first, qv_id last, qv_point point);

/* qv_keep_end_free, for a walk that is known to end on a stretch through these triangles of one
 * sleeve. An end that is found in one of them needs no point location. `first` may be QV_NONE. */
void qv_keep_end_free_in(const qv_source *source, qv_arrival *walk, qv_id first, qv_id last,
                         uint64_t *counts);

#endif
