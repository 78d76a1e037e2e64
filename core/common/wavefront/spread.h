/* Spreads a wavefront over all the free space that its origins lead to, nearest wavelet first.
 *
 * A triangle keeps about one funnel for each way round the holes that is shortest somewhere in it.
 * With F such pairs in all, the cost is O(F log n) time and O(F) memory. F is near n on ordinary
 * maps. It is O(nh) at worst, where many thin cells each cross many thin triangles. */
#ifndef QV_SPREAD_H
#define QV_SPREAD_H

#include "common/wavefront/wavefront.h"

/* The result is in the build's scratch memory. A lone origin is the top node of the tree. Several
 * are its children, in the order given; `origin_node` gets the node at each. */
bool qv_wavefront_spread(qv_build *build, const qv_map *map, const qv_origin *origins, qv_id count,
                         qv_id *origin_node, qv_wavefront *wave);

#endif
