#include "common/wavefront/portal.h"

qv_portal_sample qv_sample_inside_portal(const qv_wavefront *wave, const qv_wavelet *wavelet,
                                         double t) {
    const qv_funnel *funnel = &wavelet->funnel;
    qv_tree tree = qv_growing_tree(wave);
    qv_implicit_point point =
        qv_implicit_on(&tree.node[funnel->left].at, &tree.node[funnel->right].at, t);

    qv_portal_sample sample;
    qv_id root = qv_root(tree, QV_GROWING, funnel, &point, &sample.part);
    sample.arrival = qv_arrive(tree, root, point.at);
    return sample;
}

double qv_wavelet_least(const qv_wavefront *wave, const qv_wavelet *wavelet) {
    if (qv_is_whole_portal(wavelet->interval)) return qv_funnel_least(wave, &wavelet->funnel);

    qv_portal_sample a = qv_sample_portal(wave, wavelet, wavelet->interval.from);
    qv_portal_sample b = qv_sample_portal(wave, wavelet, wavelet->interval.to);

    /* Of two roots on one chain, the one with the lower number is the other's ancestor. */
    qv_id top = wavelet->funnel.apex;
    if (a.part == b.part) top = a.arrival.root < b.arrival.root ? a.arrival.root : b.arrival.root;

    qv_point direction = qv_unit(qv_portal_span(wave, wavelet));
    return qv_approach(qv_growing_tree(wave), QV_GROWING, a.arrival, b.arrival, direction, top)
        .length;
}
