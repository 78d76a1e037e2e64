/* Compares two wavelets that have come to the same side of a portal.
 *
 *       length                             The lead changes hands at most once along the portal.
 *         |  A.               .A           If it changed twice, the paths of A to two places
 *         |    `.   B ..   .-'             would enclose a better path of B, which would have to
 *         |      `-.    `x'                cross one of them. Where paths cross, one can take
 *         |         `--'  `-..B            over the other's tail, and so would win there too.
 *         +----------------------- t
 *            A is shorter | B is           So the two ends of an interval tell whether a wavelet
 *                                          wins all of it, none of it, or a part at one end.
 *
 * Every doubt is settled in the wavelet's favour, which costs a little time and no accuracy. */
#ifndef QV_RIVALS_H
#define QV_RIVALS_H

#include "common/wavefront/wavefront.h"

/* Takes from a wavelet's interval the part where the rival is as short. Returns false if that is
 * all of it; the interval is then left as it was. */
bool qv_yield_to_rival(const qv_wavefront *wave, qv_wavelet *wavelet, const qv_wavelet *rival);

/* The same, but quicker where the newcomer has just yielded to the wavelet. */
bool qv_yield_to_newcomer(const qv_wavefront *wave, qv_wavelet *wavelet,
                          const qv_wavelet *newcomer);

/* Whether the part of the portal that `a` would win against `b` is the left one. That wavelet is
 * the one whose length rises more from the left end to the right. Ties go by the nodes' numbers, so
 * this is a strict order. */
static inline bool qv_wins_on_left(const qv_wavefront *wave, const qv_wavelet *a,
                                   const qv_wavelet *b) {
    const qv_node *node = wave->node;
    double rise_of_a = node[a->funnel.right].length - node[a->funnel.left].length;
    double rise_of_b = node[b->funnel.right].length - node[b->funnel.left].length;

    if (rise_of_a != rise_of_b) return rise_of_a > rise_of_b;
    if (a->funnel.left != b->funnel.left) return a->funnel.left < b->funnel.left;
    return a->funnel.right < b->funnel.right;
}

#endif
