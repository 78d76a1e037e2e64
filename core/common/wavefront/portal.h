/* A wavelet's length along its own portal. A place there is a fraction t of the way from the
 * portal's left end, and the length is a convex function of t. */
#ifndef QV_PORTAL_H
#define QV_PORTAL_H

#include "common/wavefront/wavefront.h"

/* A length within this fraction of another is no gain. It is above the noise in summed lengths, so
 * tied paths do not multiply. A path can lose that much at each hole that it passes, and it would
 * have to pass 100,000 to lose the tolerance. */
#define QV_TIE 1e-14

typedef struct qv_portal_sample {
    qv_arrival arrival;
    qv_funnel_part part; /* of the root */
} qv_portal_sample;

/* For a t strictly between 0 and 1. */
qv_portal_sample qv_sample_inside_portal(const qv_wavefront *wave, const qv_wavelet *wavelet,
                                         double t);

/* Most samples are at the portal's ends, where a node has the answer. */
QV_INLINE qv_portal_sample qv_sample_portal(const qv_wavefront *wave, const qv_wavelet *wavelet,
                                            double t) {
    if (t > 0 && t < 1) return qv_sample_inside_portal(wave, wavelet, t);

    qv_id end = t <= 0 ? wavelet->funnel.left : wavelet->funnel.right;
    qv_arrival arrival = {wave->node[end].length, wave->node[end].at, end};
    return (qv_portal_sample){arrival, t <= 0 ? QV_LEFT_CHAIN : QV_RIGHT_CHAIN};
}

/* The vector from the portal's left end to its right. */
static inline qv_point qv_portal_span(const qv_wavefront *wave, const qv_wavelet *wavelet) {
    return qv_sub(wave->node[wavelet->funnel.right].at, wave->node[wavelet->funnel.left].at);
}

/* The least length on the whole of a funnel's portal. It is qv_approach, for ends that are nodes.
 */
QV_INLINE double qv_funnel_least(const qv_wavefront *wave, const qv_funnel *funnel) {
    qv_tree tree = qv_growing_tree(wave);
    qv_point left = tree.node[funnel->left].at, right = tree.node[funnel->right].at;
    qv_probe probe = {.direction = qv_sub(right, left), .sign = -1};
    qv_id root = qv_climb(tree, QV_GROWING, &probe, funnel->left, funnel->apex);

    probe.sign = 1;
    if (root == funnel->apex) root = qv_climb(tree, QV_GROWING, &probe, funnel->right, root);
    if (root == funnel->left || root == funnel->right) return tree.node[root].length;
    return qv_arrive(tree, root, qv_project(tree.node[root].at, left, right)).length;
}

/* The least length on the wavelet's interval. */
double qv_wavelet_least(const qv_wavefront *wave, const qv_wavelet *wavelet);

#endif
