/* Cuts a slice where a rival is shorter.
 *
 * Both are known only where they overlap, so the rest follows from the argument of rivals.h: a
 * rival's path to a place must cross one of the slice's paths to any two places round it, and there
 * it could take over that path's tail. So the rival's lead has no peak.
 *
 *       lead  `.                      If the rival leads at a, and by more than at b, it leads at
 *               `-a                   every place beyond a as well. If it leads at both, it leads
 *       0 ---------`-.------- t       between them, since the lead changes hands only once.
 *                     `b                                                                        */
#include "common/wavefront/convoy/convoy.h"

/* As shares of a slice's width. They affect only speed and memory. */
#define TIE_BRACKET (1.0 / 64)   /* a tie is bracketed this finely */
#define LEAST_CUT (1.0 / 8)      /* a smaller cut is not worth a new slice */
#define SHRUNKEN_WIDTH (1.0 / 8) /* with no more left, the earlier brackets are too coarse */

enum {
    MOST_TIE_HALVINGS = 24
};

typedef struct slice_contest {
    qv_convoy *convoy;
    qv_id slice, rival;
    qv_extent extent; /* the slice's */
} slice_contest;

/* The rival's lead at a place, in sure leads. Over 1, the slice has lost there. */
static double lead_of_rival(const slice_contest *contest, double t) {
    double own = qv_sample_slice(contest->convoy, contest->slice, t).length;
    double rival = qv_sample_slice(contest->convoy, contest->rival, t).length;
    return (own - rival) / qv_sure_lead(contest->convoy, own);
}

/* ---- Making a border ------------------------------------------------------------------------- */

/* The path to a place, or to one further out, such that all paths outside it cross the portal
 * outside that place. A rounded point is a little off the portal, and the more glancing its path
 * is, the further along the portal that shows. */
static qv_arrival path_outside(const qv_convoy *convoy, qv_id slice, int side, double t) {
    const qv_wavefront *wave = convoy->wave;
    qv_arrival path = qv_sample_slice(convoy, slice, t);
    qv_point leg = qv_sub(path.at, wave->node[path.root].at);
    double facing = qv_cross(qv_sub(convoy->end[QV_RIGHT], convoy->end[QV_LEFT]), leg);
    if (facing <= 0) return QV_NO_ARRIVAL;

    t -= qv_sign_of(side) * convoy->margin * qv_norm(leg) / facing;
    return (qv_arrival){.at = qv_portal_point(convoy, qv_max(0, qv_min(1, t))), .root = path.root};
}

/* Whether a ray comes from behind the portal and passes between its ends, exactly. */
static bool passes_portal(const qv_convoy *convoy, qv_point from, qv_point through) {
    qv_point left = convoy->end[QV_LEFT], right = convoy->end[QV_RIGHT];
    return qv_orient(left, right, from) < 0 && qv_orient(from, through, left) > 0 &&
           qv_orient(from, through, right) < 0;
}

/* Moves one border in to a place, unless rounding leaves that in any doubt. */
static void cut_slice(qv_convoy *convoy, qv_id *id, int side, double t) {
    qv_tree tree = qv_growing_tree(convoy->wave);
    qv_slice slice = *qv_slice_in(convoy, *id);
    qv_arrival path = path_outside(convoy, *id, side, t);
    if (path.root == QV_NONE) return;

    qv_admit(&path.at);
    qv_implicit_point point = qv_implicit_at(path.at);
    qv_funnel_part part;
    qv_id root = qv_root(tree, QV_GROWING, &slice.funnel, &point, &part);
    if (qv_beyond_border(tree, &slice, QV_LEFT, &point) >= 0 ||
        qv_beyond_border(tree, &slice, QV_RIGHT, &point) >= 0 ||
        !passes_portal(convoy, tree.node[root].at, path.at))
        return;

    slice.funnel = qv_funnel_beside(slice.funnel, qv_other_side(side), root, root, part);
    slice.border[side] = path.at;
    if (*id >= convoy->first_new_slice) {
        *qv_slice_in(convoy, *id) = slice;
        return;
    }

    qv_id copy = qv_add_slice(convoy, slice);
    if (copy != QV_NONE) *id = copy;
}

/* ---- Overlapping rivals ---------------------------------------------------------------------- */

/* The rival's lead can have a peak after all if its path starts among the slice's paths, which all
 * lie in the triangle of their apex and the portal. No path comes back to a lone origin. */
static bool lead_may_peak(const slice_contest *contest, double t) {
    const qv_convoy *convoy = contest->convoy;
    const qv_wavefront *wave = convoy->wave;
    if (convoy->has_one_origin) return false;

    qv_point apex = wave->node[qv_slice_in(convoy, contest->slice)->funnel.apex].at;
    qv_point root = wave->node[qv_sample_slice(convoy, contest->rival, t).root].at;
    return qv_orient(apex, convoy->end[QV_LEFT], root) <= 0 &&
           qv_orient(apex, convoy->end[QV_RIGHT], root) >= 0;
}

/* The last place that is known to be lost, on the way from one that is to one that is not. */
static double last_lost_place(const slice_contest *contest, int side, double lost, double held) {
    double far_end = contest->extent.t[qv_other_side(side)];
    for (int step = 0; step < MOST_TIE_HALVINGS; step++) {
        if (fabs(held - lost) <= TIE_BRACKET * fabs(far_end - lost)) break;

        double middle = (lost + held) / 2;
        if (lead_of_rival(contest, middle) > 1)
            lost = middle;
        else
            held = middle;
    }
    return lost;
}

/* Whether the slice has lost all that lies outside one end of the overlap, and that end too. */
static bool has_lost_side(const slice_contest *contest, int side, qv_extent overlap,
                          const double lead[2]) {
    double near = lead[side], far = lead[qv_other_side(side)];
    if (near <= 1) return false;
    if (overlap.t[side] == contest->extent.t[side]) return true;
    return near > far + 1 && (far <= 1 || !lead_may_peak(contest, overlap.t[side]));
}

/* Whether the rival has a path to every place of the slice, as short but for a tie. It can then
 * stand for the slice, as one whole funnel does for another. A tie never makes a border: two slices
 * could each leave the same places to the other. */
static bool is_matched_by_rival(const slice_contest *contest) {
    const qv_convoy *convoy = contest->convoy;
    const qv_slice *slice = qv_slice_in(convoy, contest->slice);
    const qv_slice *rival = qv_slice_in(convoy, contest->rival);

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        double t = contest->extent.t[side];
        qv_implicit_point end = qv_implicit_on(&convoy->end[QV_LEFT], &convoy->end[QV_RIGHT], t);
        if (qv_is_open(slice, side) && !qv_is_open(rival, side)) return false;
        if (!qv_slice_holds(qv_growing_tree(convoy->wave), rival, &end)) return false;

        double own = qv_sample_slice(convoy, contest->slice, t).length;
        if (qv_sample_slice(convoy, contest->rival, t).length > (1 + QV_TIE) * own) return false;
    }
    return true;
}

static qv_outcome cut_by_overlap(const slice_contest *contest, qv_id *slice, qv_extent overlap) {
    bool lies_within = overlap.t[QV_LEFT] == contest->extent.t[QV_LEFT] &&
                       overlap.t[QV_RIGHT] == contest->extent.t[QV_RIGHT];
    if (lies_within && is_matched_by_rival(contest)) return QV_SLICE_IS_BEATEN;

    const double lead[2] = {lead_of_rival(contest, overlap.t[QV_LEFT]),
                            lead_of_rival(contest, overlap.t[QV_RIGHT])};
    bool lost[2] = {has_lost_side(contest, QV_LEFT, overlap, lead),
                    has_lost_side(contest, QV_RIGHT, overlap, lead)};
    if (lost[QV_LEFT] == lost[QV_RIGHT]) return lost[QV_LEFT] ? QV_SLICE_IS_BEATEN : QV_SLICE_STAYS;

    int side = lost[QV_LEFT] ? QV_LEFT : QV_RIGHT, other = qv_other_side(side);
    double width = contest->extent.t[QV_RIGHT] - contest->extent.t[QV_LEFT];
    double t = overlap.t[other];
    if (fabs(t - contest->extent.t[side]) < LEAST_CUT * width) return QV_SLICE_STAYS;
    if (lead[other] <= 1) t = last_lost_place(contest, side, overlap.t[side], t);
    if (fabs(t - contest->extent.t[side]) < LEAST_CUT * width) return QV_SLICE_STAYS;

    cut_slice(contest->convoy, slice, side, t);
    qv_extent rest = qv_extent_of_pack(contest->convoy, *slice);
    bool has_shrunk = rest.t[QV_RIGHT] - rest.t[QV_LEFT] < SHRUNKEN_WIDTH * width;
    return has_shrunk ? QV_SLICE_SHRINKS : QV_SLICE_STAYS;
}

/* ---- Rivals that have passed through each other ---------------------------------------------- */

/* The last leg of the path along one border, up to the portal. */
typedef struct border_leg {
    const qv_node *root;
    qv_point end;
} border_leg;

static border_leg leg_of_border(const qv_convoy *convoy, qv_id id, int side, qv_extent extent) {
    qv_id root = qv_end_node(&qv_slice_in(convoy, id)->funnel, side);
    return (border_leg){&convoy->wave->node[root], qv_portal_point(convoy, extent.t[side])};
}

static bool legs_cross(border_leg a, border_leg b) {
    return qv_orient(a.root->at, a.end, b.root->at) * qv_orient(a.root->at, a.end, b.end) < 0 &&
           qv_orient(b.root->at, b.end, a.root->at) * qv_orient(b.root->at, b.end, a.end) < 0;
}

/*        rival      slice          The slice has come out on `side` of its rival. If all its paths
 *          \  \    /  /            cross the rival's border on that side, and the rival is shorter
 *           \  \  /  /             at the crossing x, it is so at the others too: along its own
 *            \  \/  /              path its length falls as fast as any can.
 *             \ /\ /
 *              X  x                                                                             */
static bool is_cut_off(const slice_contest *contest, int side, qv_extent rival_extent) {
    const qv_convoy *convoy = contest->convoy;
    border_leg barrier = leg_of_border(convoy, contest->rival, side, rival_extent);
    border_leg outer = leg_of_border(convoy, contest->slice, side, contest->extent);
    border_leg inner = leg_of_border(convoy, contest->slice, qv_other_side(side), contest->extent);
    if (!legs_cross(barrier, outer) || !legs_cross(barrier, inner)) return false;

    /* The slice's lead at the two crossings is compared, which needs no order of them. */
    const border_leg leg[2] = {outer, inner};
    for (int i = 0; i < 2; i++) {
        double t =
            qv_crossing_fraction(leg[i].root->at, leg[i].end, barrier.root->at, barrier.end, 0);
        qv_point crossing = qv_along(barrier.root->at, barrier.end, t);
        double own = leg[i].root->length + qv_distance(leg[i].root->at, crossing);
        double rival = barrier.root->length + qv_distance(barrier.root->at, crossing);
        if (own - rival <= qv_sure_lead(convoy, own)) return false;
    }
    return true;
}

/* ---- The interface --------------------------------------------------------------------------- */

qv_outcome qv_cut_by_rival(qv_convoy *convoy, qv_id *slice, qv_id rival) {
    const slice_contest contest = {convoy, *slice, rival, qv_extent_of_pack(convoy, *slice)};
    qv_extent own = contest.extent, other = qv_extent_of_pack(convoy, rival);
    qv_extent overlap = qv_overlap(own, other);
    if (overlap.t[QV_LEFT] <= overlap.t[QV_RIGHT]) return cut_by_overlap(&contest, slice, overlap);

    int side = own.t[QV_LEFT] < other.t[QV_LEFT] ? QV_LEFT : QV_RIGHT;
    return is_cut_off(&contest, side, other) ? QV_SLICE_IS_BEATEN : QV_SLICE_STAYS;
}

/* Whether the best path to a corner, and on straight from there, is surely shorter. */
static bool corner_beats(const qv_convoy *convoy, qv_id corner, qv_point at, double length) {
    if (corner == QV_NONE || convoy->best_node[corner] == QV_NONE) return false;
    qv_arrival rival = qv_arrive(qv_growing_tree(convoy->wave), convoy->best_node[corner], at);
    return length - rival.length > qv_sure_lead(convoy, length);
}

/* A walk along the portal gains length as fast as any can. So if it is shorter at the slice's far
 * side, it is shorter all the way there. */
bool qv_is_beaten_by_corners(const qv_convoy *convoy, qv_id slice) {
    const qv_wavefront *wave = convoy->wave;
    qv_id apex = qv_slice_in(convoy, slice)->funnel.apex;
    if (corner_beats(convoy, wave->corner[apex], wave->node[apex].at, wave->node[apex].length))
        return true;

    qv_extent extent = qv_extent_of_pack(convoy, slice);
    qv_id corner[2] = {qv_from(wave->map, convoy->entry), qv_to(wave->map, convoy->entry)};
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_arrival far = qv_sample_slice(convoy, slice, extent.t[qv_other_side(side)]);
        if (corner_beats(convoy, corner[side], far.at, far.length)) return true;
    }
    return false;
}
