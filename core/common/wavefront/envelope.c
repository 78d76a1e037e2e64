/* Compares funnels along a portal. Every doubt is settled by keeping the funnel, which costs a
 * little time and no accuracy. */
#include "common/wavefront/wavefront.h"

/* A length within this fraction of another is no gain. It is above the noise in summed lengths, so
 * tied paths do not multiply, and far enough under the tolerance to be given up at every hole. */
#define TIE 1e-14

typedef struct sample {
    qv_arrival arrival;
    int side;
} sample;

static qv_tree tree_of(const qv_wavefront *wave) {
    return (qv_tree){wave->node, wave->map->point_error};
}

static sample sample_at(const qv_wavefront *wave, const qv_wavelet *visit, double t) {
    const qv_funnel *funnel = &visit->funnel;
    const qv_node *left = &wave->node[funnel->left], *right = &wave->node[funnel->right];
    if (t <= 0) return (sample){{left->length, left->at, funnel->left}, 1};
    if (t >= 1) return (sample){{right->length, right->at, funnel->right}, -1};
    qv_implicit_point spot = qv_implicit_on(&left->at, &right->at, t);
    sample found;
    qv_id root = qv_root(tree_of(wave), false, funnel, &spot, &found.side);
    found.arrival = qv_arrive(tree_of(wave), root, spot.at);
    return found;
}

static double length_at(const qv_wavefront *wave, const qv_wavelet *visit, double t) {
    return sample_at(wave, visit, t).arrival.length;
}

static qv_point span_of(const qv_wavefront *wave, const qv_wavelet *visit) {
    return qv_sub(wave->node[visit->funnel.right].at, wave->node[visit->funnel.left].at);
}

/* A visit and a rival at one place. */
typedef struct reading {
    double t, gain; /* positive where the visit is shorter */
    qv_id root[2];
} reading;

static reading read_at(const qv_wavefront *wave, const qv_wavelet *visit, const qv_wavelet *rival,
                       double t) {
    qv_arrival own = sample_at(wave, visit, t).arrival, other = sample_at(wave, rival, t).arrival;
    return (reading){t, other.length - (1 + TIE) * own.length, {own.root, other.root}};
}

/* Where the bisector of a reading's two roots crosses the portal, as a fraction of the way from
 * that reading to `toward`. It is only a guess, and may be NaN. */
static double guess_tie(const qv_wavefront *wave, const qv_wavelet *visit, reading at,
                        double toward) {
    const qv_node *own = &wave->node[at.root[0]], *other = &wave->node[at.root[1]];
    qv_point span = span_of(wave, visit);
    qv_point start = qv_step(wave->node[visit->funnel.left].at, span, at.t);
    qv_point u = qv_sub(start, own->at), v = qv_sub(start, other->at);
    span = qv_step((qv_point){0, 0}, span, toward - at.t);
    /* |u + s span| + lead = |v + s span|, squared twice, is a s^2 + 2 b s + c = 0. */
    double lead = own->length - other->length, square = lead * lead;
    double level = (qv_dot(v, v) - qv_dot(u, u) - square) / 2, rate = qv_dot(span, qv_sub(v, u));
    double a = rate * rate - square * qv_dot(span, span),
           b = level * rate - square * qv_dot(u, span);
    double c = level * level - square * qv_dot(u, u);
    double q = -b - copysign(sqrt(qv_max(0, b * b - a * c)), b);
    return c / q > 0 ? c / q : q / a;
}

/* The last place known to be lost, once the bracket is a small part of what is left to the winner.
 */
static double last_loss(const qv_wavefront *wave, const qv_wavelet *visit, const qv_wavelet *rival,
                        reading lost, reading won) {
    double far = won.t;
    for (int step = 0; step < 24; step++) {
        double width = fabs(won.t - lost.t), enough = qv_min(1.0 / 4096, fabs(far - lost.t) / 16);
        if (width <= enough) break;
        double aside = 0.4 * enough / width, share = guess_tie(wave, visit, won, lost.t);
        if (!(share > 0 && share < 1 + aside)) share = won.gain / (won.gain - lost.gain);
        /* Aiming off toward the middle makes the bracket close from both ends. */
        share = share < 0.5 ? share + aside : qv_min(share, 1) - aside;
        if (step % 4 == 3) share = 0.5;
        reading next = read_at(wave, visit, rival, won.t + share * (lost.t - won.t));
        *(next.gain > 0 ? &won : &lost) = next;
    }
    return lost.t;
}

/* Two funnels on one side of a portal differ monotonically along it: where their paths cross, one
 * can take over the other's tail. So the ends of a share tell all. */
static bool clip(const qv_wavefront *wave, qv_wavelet *visit, const qv_wavelet *rival) {
    qv_interval *share = &visit->share;
    reading first = read_at(wave, visit, rival, share->from);
    reading last = read_at(wave, visit, rival, share->to);
    if ((first.gain > 0) == (last.gain > 0)) return first.gain > 0;
    if (first.gain <= 0)
        share->from =
            (float)qv_max(share->from, last_loss(wave, visit, rival, first, last) - FLT_EPSILON);
    else
        share->to =
            (float)qv_min(share->to, last_loss(wave, visit, rival, last, first) + FLT_EPSILON);
    return true;
}

/* For the same reason, the funnels' order along the portal is that of the rise between their tips.
 */
static bool is_left_of(const qv_wavefront *wave, const qv_wavelet *a, const qv_wavelet *b) {
    double rise = wave->node[a->funnel.right].length - wave->node[a->funnel.left].length;
    double other = wave->node[b->funnel.right].length - wave->node[b->funnel.left].length;
    return rise > other || (rise == other &&
                            (a->funnel.left != b->funnel.left ? a->funnel.left < b->funnel.left
                                                              : a->funnel.right < b->funnel.right));
}

/* The next funnel of the envelope to the left (`side` 0) or right of a visit, or QV_NONE. */
static qv_id neighbour(const qv_wavefront *wave, const qv_wavelet *visit, int side) {
    qv_id found = QV_NONE;
    for (qv_id id = wave->envelope[visit->entry].root; id != QV_NONE;) {
        const qv_wavelet *at = &wave->kept[id];
        bool is_beyond = at != visit && is_left_of(wave, at, visit) == !side;
        if (is_beyond) found = id;
        id = at->branch[is_beyond != side];
    }
    return found;
}

bool qv_wavelet_narrow(const qv_wavefront *wave, qv_wavelet *visit) {
    qv_id newest = wave->envelope[visit->entry].newest;
    bool is_current = newest == QV_NONE || newest < visit->branch[0];
    visit->branch[0] = wave->count;
    for (int side = 0; side < 2 && !is_current; side++) {
        for (qv_id id = neighbour(wave, visit, side); id != QV_NONE;) {
            const qv_wavelet *rival = &wave->kept[id];
            if (!clip(wave, visit, rival)) return false;
            if (side ? rival->share.to >= visit->share.to : rival->share.from <= visit->share.from)
                break;
            id = neighbour(wave, rival, side);
        }
    }
    return true;
}

static uint32_t priority(qv_id id) {
    uint32_t mixed = id * 0x9e3779b1u;
    return (mixed ^ mixed >> 15) * 0x85ebca6bu;
}

/* The link at which a visit hangs in its envelope or, if it is new, should. */
static qv_id *find_link(qv_wavefront *wave, qv_id id) {
    qv_wavelet *kept = wave->kept;
    qv_id *link = &wave->envelope[kept[id].entry].root;
    while (*link != QV_NONE && priority(*link) > priority(id))
        link = &kept[*link].branch[is_left_of(wave, &kept[*link], &kept[id])];
    return link;
}

static void unlink_visit(qv_wavefront *wave, qv_id id) {
    qv_wavelet *kept = wave->kept;
    qv_id *link = find_link(wave, id), part[2] = {kept[id].branch[0], kept[id].branch[1]};
    while (part[0] != QV_NONE && part[1] != QV_NONE) {
        int top = priority(part[1]) > priority(part[0]);
        *link = part[top];
        link = &kept[part[top]].branch[!top];
        part[top] = *link;
    }
    *link = part[part[0] == QV_NONE];
    kept[id].share = (qv_interval){1, 0};
}

void qv_envelope_add(qv_wavefront *wave, qv_id id) {
    qv_wavelet *kept = wave->kept, *visit = &kept[id];
    qv_id *link = find_link(wave, id), *tail[2] = {&visit->branch[0], &visit->branch[1]};
    qv_id rest = *link;
    for (*link = id; rest != QV_NONE;) {
        int side = !is_left_of(wave, &kept[rest], visit);
        *tail[side] = rest;
        tail[side] = &kept[rest].branch[!side];
        rest = *tail[side];
    }
    *tail[0] = *tail[1] = QV_NONE;
    bool alone = wave->envelope[visit->entry].newest == QV_NONE;
    wave->envelope[visit->entry].newest = id;
    for (int side = 0; side < 2 && !alone; side++) {
        for (qv_id next; (next = neighbour(wave, visit, side)) != QV_NONE;) {
            if (clip(wave, &kept[next], visit)) break;
            unlink_visit(wave, next);
        }
    }
}

double qv_wavelet_least(const qv_wavefront *wave, const qv_wavelet *visit) {
    sample a = sample_at(wave, visit, visit->share.from),
           b = sample_at(wave, visit, visit->share.to);
    qv_point direction = qv_unit(span_of(wave, visit));
    qv_id higher = a.arrival.root < b.arrival.root ? a.arrival.root : b.arrival.root;
    qv_id top = a.side == b.side ? higher : visit->funnel.apex;
    return qv_approach(tree_of(wave), false, a.arrival, b.arrival, direction, top).length;
}

/* The visit's length at a place on the portal, and its slope in t. */
typedef struct tangent {
    double t, length, slope;
} tangent;

static tangent tangent_at(const qv_wavefront *wave, const qv_wavelet *visit, double t) {
    qv_arrival arrival = sample_at(wave, visit, t).arrival;
    const qv_node *root = &wave->node[arrival.root];
    qv_point leg = qv_sub(arrival.at, root->at);
    if (qv_norm(leg) <= wave->map->point_error) leg = qv_sub(root->at, wave->node[root->parent].at);
    double size = qv_norm(leg);
    return (tangent){t, arrival.length, size > 0 ? qv_dot(leg, span_of(wave, visit)) / size : 0};
}

/* The funnel from the other side whose share holds a place, or is next to it. */
static qv_id owner_at(const qv_wavefront *wave, const qv_wavelet *visit, double t) {
    for (qv_id id = wave->envelope[qv_twin(wave->map, visit->entry)].root;;) {
        const qv_wavelet *at = &wave->kept[id];
        qv_id next = 1 - t < at->share.from ? at->branch[0]
                     : 1 - t > at->share.to ? at->branch[1]
                                            : QV_NONE;
        if (next == QV_NONE) return id;
        id = next;
    }
}

/* Lengths are convex along the portal: a rival's lies under its chord, and the visit's over its two
 * tangents. */
static bool is_met(const qv_wavefront *wave, const qv_wavelet *visit, tangent a, tangent b,
                   int depth) {
    double width = b.t - a.t, bend = (b.slope - a.slope) * width;
    double share = bend > 0 ? (a.length - b.length + b.slope * width) / bend : 0.5;
    share = qv_min(1, qv_max(0, share));
    double dip =
        qv_min(a.length + a.slope * width * share, b.length - b.slope * width * (1 - share));
    bool loses_a = false, loses_b = false;
    qv_id owner[2] = {owner_at(wave, visit, a.t), owner_at(wave, visit, b.t)};
    for (int i = 0; i < 1 + (owner[0] != owner[1]); i++) {
        double at_a = length_at(wave, &wave->kept[owner[i]], 1 - a.t) / (1 + TIE);
        double at_b = length_at(wave, &wave->kept[owner[i]], 1 - b.t) / (1 + TIE);
        if (at_a <= a.length && at_b <= b.length && at_a + share * (at_b - at_a) <= dip)
            return true;
        loses_a |= at_a <= a.length;
        loses_b |= at_b <= b.length;
    }
    if (!loses_a || !loses_b || !depth) return false;
    tangent middle = tangent_at(wave, visit, a.t + width / 2);
    return is_met(wave, visit, a, middle, depth - 1) && is_met(wave, visit, middle, b, depth - 1);
}

bool qv_wavelet_is_met(const qv_wavefront *wave, const qv_wavelet *visit) {
    return wave->envelope[qv_twin(wave->map, visit->entry)].root != QV_NONE &&
           is_met(wave, visit, tangent_at(wave, visit, visit->share.from),
                  tangent_at(wave, visit, visit->share.to), 6);
}
