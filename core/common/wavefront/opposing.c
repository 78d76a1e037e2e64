#include "common/wavefront/opposing.h"

#include "common/wavefront/envelope.h"
#include "common/wavefront/portal.h"

enum {
    /* A wavelet still in doubt after this many halvings is kept, which costs only time. */
    MOST_HALVINGS = 6
};

/* The wavelet's length at a place on the portal, and its slope in t. */
typedef struct tangent {
    double t, length, slope;
} tangent;

static tangent tangent_at(const qv_wavefront *wave, const qv_wavelet *wavelet, double t) {
    qv_arrival arrival = qv_sample_portal(wave, wavelet, t).arrival;
    const qv_node *root = &wave->node[arrival.root];

    /* At an end of the portal the root is the place itself, and the leg before gives the slope. */
    qv_point leg = qv_sub(arrival.at, root->at);
    if (qv_norm(leg) <= wave->map->point_error && wave->corner[arrival.root] != QV_NONE)
        leg = qv_sub(root->at, wave->node[root->parent].at);

    double size = qv_norm(leg);
    double slope = size > 0 ? qv_dot(leg, qv_portal_span(wave, wavelet)) / size : 0;
    return (tangent){t, arrival.length, slope};
}

/* Where two tangents cross: the fraction of the way from the first, and the length there. */
typedef struct tangent_dip {
    double fraction, length;
} tangent_dip;

static tangent_dip dip_between(tangent a, tangent b) {
    double width = b.t - a.t;
    double bend = (b.slope - a.slope) * width;
    double fraction = bend > 0 ? (a.length - b.length + b.slope * width) / bend : 0.5;
    fraction = qv_min(1, qv_max(0, fraction));

    /* They are equal but for rounding, and the lower is the safe one. */
    double by_a = a.length + a.slope * width * fraction;
    double by_b = b.length - b.slope * width * (1 - fraction);
    return (tangent_dip){fraction, qv_min(by_a, by_b)};
}

/* From the other side of the portal, left and right are swapped. */
static const qv_wavelet *opponent_at(const qv_wavefront *wave, const qv_wavelet *wavelet,
                                     double t) {
    return qv_envelope_at(wave, qv_twin(wave->map, wavelet->entry), 1 - t);
}

/* Less a tie, which the opponent wins. */
static double opposing_length(const qv_wavefront *wave, const qv_wavelet *opponent, double t) {
    return qv_sample_portal(wave, opponent, 1 - t).arrival.length / (1 + QV_TIE);
}

static bool is_opposed_between(const qv_wavefront *wave, const qv_wavelet *wavelet, tangent a,
                               tangent b, int halvings_left) {
    tangent_dip dip = dip_between(a, b);
    const qv_wavelet *opponent[2] = {opponent_at(wave, wavelet, a.t),
                                     opponent_at(wave, wavelet, b.t)};
    int opponent_count = opponent[0] == opponent[1] ? 1 : 2;

    bool loses_a = false, loses_b = false;
    for (int i = 0; i < opponent_count; i++) {
        double at_a = opposing_length(wave, opponent[i], a.t);
        double at_b = opposing_length(wave, opponent[i], b.t);
        double at_dip = at_a + dip.fraction * (at_b - at_a);
        if (at_a <= a.length && at_b <= b.length && at_dip <= dip.length) return true;
        loses_a |= at_a <= a.length;
        loses_b |= at_b <= b.length;
    }
    if (!loses_a || !loses_b || halvings_left == 0) return false;

    tangent middle = tangent_at(wave, wavelet, a.t + (b.t - a.t) / 2);
    return is_opposed_between(wave, wavelet, a, middle, halvings_left - 1) &&
           is_opposed_between(wave, wavelet, middle, b, halvings_left - 1);
}

bool qv_is_beaten_by_opponents(const qv_wavefront *wave, const qv_wavelet *wavelet) {
    tangent first = tangent_at(wave, wavelet, wavelet->interval.from);
    tangent last = tangent_at(wave, wavelet, wavelet->interval.to);
    return is_opposed_between(wave, wavelet, first, last, MOST_HALVINGS);
}
