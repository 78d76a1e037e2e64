/* The cheapest way to give one goal an anchor: which leg to bend, and to which viewpoint.
 *
 * It is a best-first search over the legs. Each starts with a bound from the goal's box, which is
 * sharpened only while it is the least of all: by the least entries of its two rows, by their least
 * sum, and at last by measuring. So far legs cost O(1) each, and few walks are searched for. */
#ifndef QV_INSERTION_H
#define QV_INSERTION_H

#include "tour/distances.h"
#include "tour/draft.h"

/* Scratch memory, which may start as all zero. */
typedef struct qv_inserter {
    qv_heap queue;                    /* of legs, each named by the stop that it leads to */
    struct qv_leg_prospect *prospect; /* by stop */
} qv_inserter;

/* Adds the anchor, unless that would add more than `most` to the length. Returns the anchor's
 * index, or QV_NONE. */
qv_id qv_insert_anchor(qv_inserter *inserter, qv_draft *draft, qv_id goal, double most);

/* The viewpoint that would shorten an anchor's two legs most, or QV_NONE if none would. */
qv_id qv_better_viewpoint(const qv_draft *draft, qv_id index);

#endif
