/* Which regions of a range a segment crosses: the paper's "region range query" (Section 4,
 * lem:range, where the structure is T_2).
 *
 * A balanced tree is built over the regions in their order. Each node holds the point at which the
 * cuts of its regions part, and a box round all that lies beyond that point. A search tests the
 * path that a node's regions share, and enters only the boxes that the segment touches. So it costs
 * one search of a path for each such node: O(log h) where boxes are tight, and O(h) at worst.
 *
 * A leaf stands for its region's whole boundary, bisector included. The paper's tree leaves out the
 * bisectors that join two subtrees, and so misses crossings. */
#ifndef QV_REGION_RANGE_H
#define QV_REGION_RANGE_H

#include "paper/section3_decomposition/regions.h"

typedef enum qv_range_end {
    QV_LOWEST_REGION,
    QV_HIGHEST_REGION
} qv_range_end;

/* Of the regions from `low` to `high` whose boundary the piece of line crosses, tail included, the
 * lowest or the highest; QV_NONE if there is none. */
qv_id qv_range_search(const qv_source *source, const qv_line *line, qv_id low, qv_id high,
                      qv_range_end wanted);

/* False only if the piece misses a region's bisector, and its cuts beyond the super-root. O(1). */
bool qv_region_is_near(const qv_decomposition *decomposition, qv_id region, const qv_line *line);

/* A region's bisector in qv_decomposition.curves: an edge for each arc. It has no edge if the
 * region has no bisector. */
qv_route qv_bisector_route(const qv_decomposition *decomposition, qv_id region);

/* Whether the piece crosses a region's bisector. */
bool qv_crosses_bisector(const qv_source *source, qv_id region, const qv_line *line);

#endif
