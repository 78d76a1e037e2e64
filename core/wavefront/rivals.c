/* Compares funnels along a portal. Every doubt is settled by keeping the funnel, which costs a
 * little time and no accuracy. */
#include "wavefront/wave.h"

/* A length within this fraction of another is no gain. It is above the noise in summed lengths, so
 * tied paths do not multiply, and far enough under the tolerance to be given up at every hole. */
#define TIE 1e-14

typedef struct sample {
    qv_arrival arrival;
    int side;
} sample;

static qv_tree tree_of(const qv_wave *wave) {
    return (qv_tree){wave->node, wave->map->slack};
}

static sample sample_at(const qv_wave *wave, const qv_visit *visit, double t) {
    const qv_funnel *funnel = &visit->funnel;
    const qv_node *left = &wave->node[funnel->left], *right = &wave->node[funnel->right];
    if (t <= 0) return (sample){{left->length, left->at, funnel->left}, 1};
    if (t >= 1) return (sample){{right->length, right->at, funnel->right}, -1};
    qv_spot spot = qv_spot_on(&left->at, &right->at, t);
    sample found;
    qv_id root = qv_root(tree_of(wave), false, funnel, &spot, &found.side);
    found.arrival = qv_arrive(tree_of(wave), root, spot.at);
    return found;
}

static double length_at(const qv_wave *wave, const qv_visit *visit, double t) {
    return sample_at(wave, visit, t).arrival.length;
}

/* Positive where the visit beats the rival. */
static double gain(const qv_wave *wave, const qv_visit *visit, const qv_visit *rival, double t) {
    return length_at(wave, rival, t) - (1 + TIE) * length_at(wave, visit, t);
}

/* Closes in on the place where the gain starts, from the losing side, by false position. */
static double crossover(const qv_wave *wave, const qv_visit *visit, const qv_visit *rival,
                        double loses, double loss, double wins, double win) {
    double enough = fabs(wins - loses) / 128;
    for (int step = 0; step < 12 && fabs(wins - loses) > enough; step++) {
        /* Aiming off toward the middle makes the bracket close from both ends. */
        double width = fabs(wins - loses), share = loss / (loss - win);
        share += (share < 0.5 ? 0.4 : -0.4) * enough / width;
        if (step % 3 == 2) share = 0.5;
        double t = loses + share * (wins - loses), value = gain(wave, visit, rival, t);
        if (value > 0)
            wins = t, win = value;
        else
            loses = t, loss = value;
    }
    return loses;
}

/* Two funnels on one side of a portal differ monotonically along it: where their paths cross, one
 * can take over the other's tail. So the part's two ends tell all. */
bool qv_visit_narrow(const qv_wave *wave, qv_visit *visit) {
    qv_id known = visit->rival;
    visit->rival = wave->last_kept[visit->entry];
    for (qv_id id = visit->rival; id != known; id = wave->kept[id].rival) {
        const qv_visit *rival = &wave->kept[id];
        if (rival->to < visit->from || rival->from > visit->to) continue;
        double first = gain(wave, visit, rival, visit->from);
        double last = gain(wave, visit, rival, visit->to);
        if (first <= 0 && last <= 0) return false;
        if (first <= 0)
            visit->from = crossover(wave, visit, rival, visit->from, first, visit->to, last);
        else if (last <= 0)
            visit->to = crossover(wave, visit, rival, visit->to, last, visit->from, first);
    }
    return true;
}

static qv_point span_of(const qv_wave *wave, const qv_visit *visit) {
    return qv_sub(wave->node[visit->funnel.right].at, wave->node[visit->funnel.left].at);
}

double qv_visit_least(const qv_wave *wave, const qv_visit *visit) {
    sample a = sample_at(wave, visit, visit->from), b = sample_at(wave, visit, visit->to);
    qv_point direction = qv_unit(span_of(wave, visit));
    qv_id higher = a.arrival.root < b.arrival.root ? a.arrival.root : b.arrival.root;
    qv_id top = a.side == b.side ? higher : visit->funnel.apex;
    return qv_approach(tree_of(wave), false, a.arrival, b.arrival, direction, top).length;
}

/* The visit's length at a place on the portal, and its slope in t. */
typedef struct tangent {
    double t, length, slope;
} tangent;

static tangent tangent_at(const qv_wave *wave, const qv_visit *visit, double t) {
    qv_arrival arrival = sample_at(wave, visit, t).arrival;
    const qv_node *root = &wave->node[arrival.root];
    qv_point leg = qv_sub(arrival.at, root->at);
    if (qv_norm(leg) <= wave->map->slack) leg = qv_sub(root->at, wave->node[root->parent].at);
    double size = qv_norm(leg);
    return (tangent){t, arrival.length, size > 0 ? qv_dot(leg, span_of(wave, visit)) / size : 0};
}

/* Lengths are convex along the portal: a rival's lies under its chord, and the visit's over its two
 * tangents. */
static bool is_met(const qv_wave *wave, const qv_visit *visit, tangent a, tangent b, int depth) {
    double width = b.t - a.t, bend = (b.slope - a.slope) * width;
    double share = bend > 0 ? (a.length - b.length + b.slope * width) / bend : 0.5;
    share = qv_min(1, qv_max(0, share));
    double dip =
        qv_min(a.length + a.slope * width * share, b.length - b.slope * width * (1 - share));
    bool loses_a = false, loses_b = false;
    qv_id id = wave->last_kept[qv_twin(wave->map, visit->entry)];
    for (; id != QV_NONE; id = wave->kept[id].rival) {
        const qv_visit *rival = &wave->kept[id];
        if (1 - rival->from < a.t || 1 - rival->to > b.t) continue;
        double at_a = length_at(wave, rival, 1 - a.t) / (1 + TIE);
        double at_b = length_at(wave, rival, 1 - b.t) / (1 + TIE);
        if (at_a <= a.length && at_b <= b.length && at_a + share * (at_b - at_a) <= dip)
            return true;
        loses_a |= at_a <= a.length;
        loses_b |= at_b <= b.length;
    }
    if (!loses_a || !loses_b || !depth) return false;
    tangent middle = tangent_at(wave, visit, a.t + width / 2);
    return is_met(wave, visit, a, middle, depth - 1) && is_met(wave, visit, middle, b, depth - 1);
}

bool qv_visit_is_met(const qv_wave *wave, const qv_visit *visit) {
    return wave->last_kept[qv_twin(wave->map, visit->entry)] != QV_NONE &&
           is_met(wave, visit, tangent_at(wave, visit, visit->from),
                  tangent_at(wave, visit, visit->to), 4);
}
