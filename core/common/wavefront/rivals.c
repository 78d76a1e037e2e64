#include "common/wavefront/rivals.h"

#include "common/wavefront/portal.h"

/* The place where the lead changes hands is found only roughly, and the wavelet gives up only what
 * it is seen to lose. So none of these numbers can change a length. A rougher search lets more
 * wavelets live that win nowhere, and a finer one takes more samples. */
#define SLACK_OF_PORTAL                                                                            \
    (1.0 / 4096) /* a loss is near enough to the tie at this much of the portal, */
#define SLACK_OF_WINNINGS (1.0 / 16) /* and of the part that the wavelet keeps */

/* A sample aims past a guess by this share of the slack, so that a good guess gives a loss. */
#define AIM_OFF 0.5

enum {
    MOST_TIE_STEPS = 24,  /* one or two are usual */
    STEPS_PER_HALVING = 5 /* so that bad guesses still make progress */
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

/* Where the bisector of the two roots at one place crosses the portal, as a fraction of the way to
 * the place `toward`. The roots may change before then, so it is only a guess, and it may be NaN.
 */
static double guess_tie(const contest *pair, comparison at, double toward) {
    const qv_node *node = pair->wave->node;
    const qv_node *own = &node[at.own_root], *rival = &node[at.rival_root];
    qv_point portal = qv_portal_span(pair->wave, pair->wavelet);
    qv_point start = qv_step(node[pair->wavelet->funnel.left].at, portal, at.t);
    qv_point span = qv_step((qv_point){0, 0}, portal, toward - at.t);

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

static bool has_same_roots(comparison one, comparison other) {
    return one.own_root == other.own_root && one.rival_root == other.rival_root;
}

/* The tie lies between a place that is won and one that is lost. */
typedef struct bracket {
    comparison won, lost;
    double far_end; /* of the wavelet's interval, on the side that is won */
} bracket;

static double slack_at(const bracket *around, double t) {
    return qv_min(SLACK_OF_PORTAL, fabs(around->far_end - t) * SLACK_OF_WINNINGS);
}

static bool is_inside_bracket(const bracket *around, double t) {
    return (t - around->won.t) * (t - around->lost.t) < 0;
}

/* A little past a place, on the side that is lost. */
static double aim_past(const bracket *around, double t) {
    return t + copysign(AIM_OFF * slack_at(around, t), around->lost.t - around->won.t);
}

/* Samples a place inside the bracket, and moves one end there. */
QV_INLINE comparison narrow_bracket(const contest *pair, bracket *around, double t) {
    comparison sample = compare_at(pair, t);
    *(sample.gain > 0 ? &around->won : &around->lost) = sample;
    return sample;
}

/* Closes in on the tie, and returns the last place that is known to be lost. Each guess takes the
 * roots of the latest sample. If the next sample has the same roots, the guess was right. */
static double last_loss(const contest *pair, bracket around) {
    /* The first has only the gains to go by, since the root of a portal's end is that end itself.
     */
    double share = around.won.gain / (around.won.gain - around.lost.gain);
    comparison latest =
        narrow_bracket(pair, &around, around.won.t + share * (around.lost.t - around.won.t));

    for (int step = 2; step <= MOST_TIE_STEPS; step++) {
        if (fabs(around.won.t - around.lost.t) <= slack_at(&around, around.lost.t)) break;

        double toward = latest.gain > 0 ? around.lost.t : around.won.t;
        double tie = latest.t + guess_tie(pair, latest, toward) * (toward - latest.t);
        bool is_guided = step % STEPS_PER_HALVING != 0 && is_inside_bracket(&around, tie);
        double t = is_guided ? aim_past(&around, tie) : (around.won.t + around.lost.t) / 2;
        if (!is_inside_bracket(&around, t)) break;

        comparison before = latest;
        latest = narrow_bracket(pair, &around, t);
        if (is_guided && latest.gain <= 0 && has_same_roots(before, latest)) break;
    }
    return around.lost.t;
}

/* A rival that has already yielded to this wavelet has an interval that ends near their tie. */
static double last_loss_to_newcomer(const contest *pair, bracket around) {
    qv_interval theirs = pair->rival->interval;
    double end = around.won.t < around.lost.t ? theirs.from : theirs.to;
    double t = end + copysign(slack_at(&around, end), around.lost.t - around.won.t);

    if (end > 0 && end < 1 && is_inside_bracket(&around, t) &&
        narrow_bracket(pair, &around, t).gain <= 0)
        return t;
    return last_loss(pair, around);
}

typedef double last_loss_fn(const contest *pair, bracket around);

QV_INLINE bool yield_by(last_loss_fn *find_loss, const qv_wavefront *wave, qv_wavelet *wavelet,
                        const qv_wavelet *rival) {
    const contest pair = {wave, wavelet, rival};
    qv_interval *interval = &wavelet->interval;
    comparison first = compare_at(&pair, interval->from);
    comparison last = compare_at(&pair, interval->to);
    bool wins_first = first.gain > 0, wins_last = last.gain > 0;
    if (wins_first == wins_last) return wins_first;

    /* FLT_EPSILON keeps the rounding to a float from taking any place that is won. */
    if (wins_last) {
        double lost = find_loss(&pair, (bracket){.won = last, .lost = first, .far_end = last.t});
        interval->from = (float)qv_max(interval->from, lost - FLT_EPSILON);
    } else {
        double lost = find_loss(&pair, (bracket){.won = first, .lost = last, .far_end = first.t});
        interval->to = (float)qv_min(interval->to, lost + FLT_EPSILON);
    }
    return true;
}

bool qv_yield_to_rival(const qv_wavefront *wave, qv_wavelet *wavelet, const qv_wavelet *rival) {
    return yield_by(last_loss, wave, wavelet, rival);
}

bool qv_yield_to_newcomer(const qv_wavefront *wave, qv_wavelet *wavelet,
                          const qv_wavelet *newcomer) {
    return yield_by(last_loss_to_newcomer, wave, wavelet, newcomer);
}
