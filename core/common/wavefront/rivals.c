#include "common/wavefront/rivals.h"

#include "common/wavefront/portal.h"

/* The place where the lead changes hands is only bracketed, and the wavelet keeps the whole
 * bracket. So none of these numbers can change a length. A looser bracket lets more wavelets live
 * that win nowhere, and a tighter one takes more samples. */
#define BRACKET_OF_PORTAL (1.0 / 4096) /* it is narrow enough at this fraction of the portal, */
#define BRACKET_OF_WINNINGS (1.0 / 16) /* and of the part that the wavelet keeps */

/* Two samples this far either side of a good guess, as a share of the bracket that is wanted, are a
 * narrow enough pair. */
#define AIM_OFF 0.4

enum {
    MOST_BRACKET_STEPS = 24, /* two or three are usual */
    STEPS_PER_HALVING = 4    /* so that bad guesses still make progress */
};

typedef struct contest {
    const qv_wavefront *wave;
    const qv_wavelet *wavelet, *rival;
} contest;

/* The two at one place. */
typedef struct comparison {
    double t;
    double gain; /* positive where the wavelet is shorter, by more than a tie */
    qv_id own_root, rival_root;
} comparison;

QV_INLINE comparison compare_at(const contest *pair, double t) {
    qv_arrival own = qv_sample_portal(pair->wave, pair->wavelet, t).arrival;
    qv_arrival rival = qv_sample_portal(pair->wave, pair->rival, t).arrival;
    return (comparison){.t = t,
                        .gain = rival.length - (1 + QV_TIE) * own.length,
                        .own_root = own.root,
                        .rival_root = rival.root};
}

/* Where the bisector of the two roots at `won` crosses the portal, as a fraction of the way to
 * `lost`. The roots may change before then, so it is only a guess, and it may be NaN. */
static double guess_tie(const contest *pair, comparison won, comparison lost) {
    const qv_node *node = pair->wave->node;
    const qv_node *own = &node[won.own_root], *rival = &node[won.rival_root];
    qv_point portal = qv_portal_span(pair->wave, pair->wavelet);
    qv_point start = qv_step(node[pair->wavelet->funnel.left].at, portal, won.t);
    qv_point span = qv_step((qv_point){0, 0}, portal, lost.t - won.t);

    /* At the fraction s, the two tie if |u + s span| + lead = |v + s span|. Squared, that is
     * lead |u + s span| = level + s rate. */
    qv_point u = qv_sub(start, own->at), v = qv_sub(start, rival->at);
    double lead = own->length - rival->length;
    double lead_squared = lead * lead;
    double level = (qv_dot(v, v) - qv_dot(u, u) - lead_squared) / 2;
    double rate = qv_dot(span, qv_sub(v, u));

    /* Squared again, it is a s^2 + 2 b s + c = 0. Its roots are c / q and q / a, in the form that
     * cancels nothing; the first is the smaller in size. */
    double a = rate * rate - lead_squared * qv_dot(span, span);
    double b = level * rate - lead_squared * qv_dot(u, span);
    double c = level * level - lead_squared * qv_dot(u, u);
    double q = -b - copysign(sqrt(qv_max(0, b * b - a * c)), b);
    return c / q > 0 ? c / q : q / a;
}

/* Where to sample next, as a fraction of the way from `won` to `lost`. It is `aside` from the best
 * guess, toward the middle, which makes the bracket close from both ends. */
static double aim_at_tie(const contest *pair, comparison won, comparison lost, double aside) {
    double guess = guess_tie(pair, won, lost);
    if (!(guess > 0 && guess < 1 + aside)) guess = won.gain / (won.gain - lost.gain);
    return guess < 0.5 ? guess + aside : qv_min(guess, 1) - aside;
}

/* Closes in on the tie between a place that is lost and one that is won. Returns the last place
 * that is known to be lost. */
static double last_loss(const contest *pair, comparison lost, comparison won) {
    double far_end = won.t;
    for (int step = 1; step <= MOST_BRACKET_STEPS; step++) {
        double width = fabs(won.t - lost.t);
        double enough = qv_min(BRACKET_OF_PORTAL, fabs(far_end - lost.t) * BRACKET_OF_WINNINGS);
        if (width <= enough) break;

        double fraction = 0.5;
        if (step % STEPS_PER_HALVING != 0)
            fraction = aim_at_tie(pair, won, lost, AIM_OFF * enough / width);

        comparison next = compare_at(pair, won.t + fraction * (lost.t - won.t));
        if (next.gain > 0)
            won = next;
        else
            lost = next;
    }
    return lost.t;
}

bool qv_yield_to_rival(const qv_wavefront *wave, qv_wavelet *wavelet, const qv_wavelet *rival) {
    const contest pair = {wave, wavelet, rival};
    qv_interval *interval = &wavelet->interval;
    comparison first = compare_at(&pair, interval->from);
    comparison last = compare_at(&pair, interval->to);
    bool wins_first = first.gain > 0, wins_last = last.gain > 0;
    if (wins_first == wins_last) return wins_first;

    /* FLT_EPSILON keeps the rounding to a float from taking any place that is won. */
    if (wins_last)
        interval->from = (float)qv_max(interval->from, last_loss(&pair, first, last) - FLT_EPSILON);
    else
        interval->to = (float)qv_min(interval->to, last_loss(&pair, last, first) + FLT_EPSILON);
    return true;
}
