/* The stages of qv_decomposition_build, in order. Each fills its part of source->decomposition. */
#ifndef QV_DECOMPOSITION_STAGES_H
#define QV_DECOMPOSITION_STAGES_H

#include "paper/section3_decomposition/regions.h"

/* Starts a region at each cut, with its kind and its first piece of the rim. */
bool qv_find_cuts(qv_source *source);

/* Gives each region its partner and its cell. */
void qv_pair_regions(qv_source *source);

/* Stores the bisectors so that a segment can be tested against them. */
bool qv_bisector_curves_build(qv_source *source);

bool qv_range_tree_build(qv_source *source);

/* How far a point of a piece of the rim may lie from the true one. */
static inline double qv_piece_error(const qv_source *source, const qv_rim_piece *piece,
                                    qv_point point) {
    return qv_rim_error(source->path_map->site[piece->root].at, point, source->map->tolerance);
}

#endif
