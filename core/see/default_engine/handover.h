/* When the default engine hands a query over to the paper's method.
 *
 * A target has O(h) beams, and each may cross O(h) sleeves. Both happen at once only where many
 * beams run side by side, as they do through a fence and then down an avenue:
 *
 *                     o    o    o    o    o
 *                 # --------------------------->
 *      target o   # --------------------------->      h beams, each past h posts
 *                 # --------------------------->
 *                     o    o    o    o    o
 *
 * A source may give its beams a budget of O(h) steps. A query that spends it keeps its best walk so
 * far, and goes on as under `corridors`. That needs the ocean and the decomposition, which cost
 * more than all the rest of a source. A source never changes, so it must know beforehand whether to
 * build them, and it asks the question backward.
 *
 * If m beams of one target cross a portal, then lines from that portal come to the target's
 * triangle by m different ways round the holes. So count, for each triangle, the ways by which
 * lines come to it from a portal, on average over all portals. If that is at most a constant, every
 * target's beams take O(h) steps, and no budget is needed.
 *
 * The average is estimated from a fixed sample of the portals, in O(n) time. A wrong estimate costs
 * only time: either the source's, or that of a query, which then follows its beams to the end. */
#ifndef QV_HANDOVER_H
#define QV_HANDOVER_H

#include "common/source/source.h"

/* Sets source->beam_budget, given the prospects. Returns false if there is no memory. */
bool qv_choose_beam_budget(qv_build *build, qv_source *source);

#endif
