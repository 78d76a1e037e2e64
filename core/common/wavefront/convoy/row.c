/* Rows of packs: where they cross a portal, their order, and how they are merged and paired. */
#include "common/wavefront/convoy/convoy.h"

/* ---- Cells ----------------------------------------------------------------------------------- */

void qv_row_push(qv_convoy *convoy, qv_id *row, qv_id pack, bool is_new_neighbour) {
    qv_id cell = convoy->free_cells;
    if (cell != QV_NONE) {
        convoy->free_cells = convoy->cell[cell].next;
    } else {
        if (!QV_RESERVE(convoy->wave->pool, convoy->cell, (size_t)convoy->cell_count + 1)) return;
        cell = convoy->cell_count++;
    }

    convoy->cell[cell] = (qv_row_cell){pack, *row, is_new_neighbour};
    *row = cell;
}

qv_row_cell qv_row_pop(qv_convoy *convoy, qv_id *row) {
    qv_row_cell first = convoy->cell[*row];
    convoy->cell[*row].next = convoy->free_cells;
    convoy->free_cells = *row;
    *row = first.next;
    return first;
}

void qv_row_open_first(qv_convoy *convoy, qv_id *row) {
    qv_row_cell first = qv_row_pop(convoy, row);
    const qv_pair *pair = qv_pair_of(&convoy->wave->convoys, first.pack);
    qv_row_push(convoy, row, pair->half[QV_RIGHT], false);
    qv_row_push(convoy, row, pair->half[QV_LEFT], first.is_new_neighbour);
}

/* ---- Packs at the portal --------------------------------------------------------------------- */

/* Whether there is a number left for one more of `count` slices or pairs. */
static bool has_pack_number(qv_wavefront *wave, qv_id count) {
    if (count + 1 < QV_PAIR_FLAG) return true;
    wave->is_too_large = true;
    wave->pool->failed = true;
    return false;
}

qv_id qv_add_slice(qv_convoy *convoy, qv_slice slice) {
    qv_wavefront *wave = convoy->wave;
    qv_id id = wave->convoys.slice_count;
    if (!has_pack_number(wave, id) || !QV_RESERVE(wave->pool, wave->convoys.slice, id + 1))
        return QV_NONE;

    wave->convoys.slice[wave->convoys.slice_count++] = slice;
    return id;
}

qv_id qv_add_pair(qv_convoy *convoy, qv_pair pair) {
    qv_wavefront *wave = convoy->wave;
    qv_id id = wave->convoys.pair_count;
    if (!has_pack_number(wave, id) || !QV_RESERVE(wave->pool, wave->convoys.pair, id + 1))
        return pair.half[QV_LEFT];

    wave->convoys.pair[wave->convoys.pair_count++] = pair;
    return id | QV_PAIR_FLAG;
}

qv_id qv_outer_slice(const qv_convoy *convoy, qv_id pack, int side) {
    while (qv_is_pair(pack)) pack = qv_pair_of(&convoy->wave->convoys, pack)->half[side];
    return pack;
}

qv_wedge qv_wedge_of_pack(const qv_convoy *convoy, qv_id pack) {
    if (qv_is_pair(pack)) return qv_pair_of(&convoy->wave->convoys, pack)->wedge;
    return qv_wedge_of_slice(qv_growing_tree(convoy->wave), qv_slice_in(convoy, pack),
                             convoy->margin);
}

qv_extent qv_extent_of(const qv_convoy *convoy, const qv_wedge *wedge) {
    qv_extent extent;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        double near = qv_beyond_wedge(wedge, side, convoy->end[side]);
        double far = qv_beyond_wedge(wedge, side, convoy->end[qv_other_side(side)]);
        double inset = near > 0 && far < 0 ? near / (near - far) : 0;
        extent.t[side] = side == QV_LEFT ? inset : 1 - inset;
    }
    return extent;
}

double qv_progress(const qv_convoy *convoy, const qv_wedge *wedge) {
    qv_extent extent = qv_extent_of(convoy, wedge);
    double sum = 0;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        sum += qv_dot(qv_wedge_heading(wedge, side), qv_portal_point(convoy, extent.t[side]));
    return sum / 2;
}

double qv_shortest_leg(const qv_convoy *convoy, qv_id pack, const qv_wedge *wedge) {
    const qv_wavefront *wave = convoy->wave;
    if (qv_is_pair(pack))
        return qv_length_of_bound(wave->map, qv_pair_of(&wave->convoys, pack)->shortest_leg);

    const qv_slice *slice = qv_slice_in(convoy, pack);
    qv_extent extent = qv_extent_of(convoy, wedge);
    double shortest = INFINITY;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        if (qv_is_open(slice, side)) continue;
        qv_point root = wave->node[qv_end_node(&slice->funnel, side)].at;
        shortest = qv_min(shortest, qv_distance(root, qv_portal_point(convoy, extent.t[side])));
    }
    return shortest;
}

qv_arrival qv_sample_slice(const qv_convoy *convoy, qv_id slice, double t) {
    convoy->wave->convoys.work++;
    qv_implicit_point point = qv_implicit_on(&convoy->end[QV_LEFT], &convoy->end[QV_RIGHT], t);
    return qv_arrive_through(qv_growing_tree(convoy->wave), QV_GROWING,
                             &qv_slice_in(convoy, slice)->funnel, &point);
}

/* ---- Merging --------------------------------------------------------------------------------- */

/* If one lies within the other, the one that comes from the left is the one that wins on the left.
 */
bool qv_slice_is_before(const qv_convoy *convoy, qv_id slice, qv_id other) {
    qv_extent a = qv_extent_of_pack(convoy, slice), b = qv_extent_of_pack(convoy, other);
    double starts_later = a.t[QV_LEFT] - b.t[QV_LEFT], ends_later = a.t[QV_RIGHT] - b.t[QV_RIGHT];

    if (starts_later * ends_later <= 0) {
        const qv_node *node = convoy->wave->node;
        qv_extent both = qv_overlap(a, b);
        qv_arrival own = qv_sample_slice(convoy, slice, qv_middle_of(both));
        qv_arrival rival = qv_sample_slice(convoy, other, qv_middle_of(both));
        double turn = qv_orient(node[own.root].at, own.at, node[rival.root].at);
        if (turn != 0) return turn < 0;
    }
    return starts_later + ends_later < 0;
}

static bool pack_is_on_left(const qv_convoy *convoy, qv_id pack, qv_id other) {
    return qv_slice_is_before(convoy, qv_outer_slice(convoy, pack, QV_RIGHT),
                              qv_outer_slice(convoy, other, QV_LEFT));
}

/* Which of two rows has the first pack. Packs that interleave are opened until that is clear. */
static int row_that_leads(qv_convoy *convoy, qv_id row[2]) {
    while (!convoy->wave->pool->failed) {
        qv_id pack[2] = {convoy->cell[row[0]].pack, convoy->cell[row[1]].pack};
        if (pack_is_on_left(convoy, pack[0], pack[1])) return 0;

        int taller = qv_pack_height(convoy, pack[1]) > qv_pack_height(convoy, pack[0]) ? 1 : 0;
        if (!qv_is_pair(pack[taller]) || pack_is_on_left(convoy, pack[1], pack[0])) return 1;
        qv_row_open_first(convoy, &row[taller]);
    }
    return 0;
}

static qv_id merge_two_rows(qv_convoy *convoy, qv_id one, qv_id other) {
    qv_id row[2] = {one, other};
    qv_id first = QV_NONE, last = QV_NONE;
    int last_taken = -1;

    for (;;) {
        bool is_rest = row[0] == QV_NONE || row[1] == QV_NONE;
        int taken = row[0] == QV_NONE ? 1 : 0;
        if (!is_rest) taken = row_that_leads(convoy, row);

        qv_id cell = row[taken];
        if (last == QV_NONE)
            first = cell;
        else
            convoy->cell[last].next = cell;
        if (taken != last_taken) convoy->cell[cell].is_new_neighbour = true;
        if (is_rest) return first;

        row[taken] = convoy->cell[cell].next;
        last = cell;
        last_taken = taken;
    }
}

/* In rounds, two by two, as in a merge sort. */
qv_id qv_merge_rows(qv_convoy *convoy, qv_id rows) {
    while (convoy->cell[rows].next != QV_NONE) {
        for (qv_id cell = rows; cell != QV_NONE; cell = convoy->cell[cell].next) {
            qv_id rest = convoy->cell[cell].next;
            if (rest == QV_NONE) break;

            qv_id other = qv_row_pop(convoy, &rest).pack;
            qv_id merged = merge_two_rows(convoy, convoy->cell[cell].pack, other);
            convoy->cell[cell] = (qv_row_cell){.pack = merged, .next = rest};
        }
    }
    return qv_row_pop(convoy, &rows).pack;
}

/* ---- Pairing --------------------------------------------------------------------------------- */

/* Of two wedges that both go forward through the portal. */
static bool heads_further_to(const qv_convoy *convoy, const qv_wedge *wedge, const qv_wedge *other,
                             int side) {
    qv_point a = qv_wedge_heading(wedge, side), b = qv_wedge_heading(other, side);
    if (qv_dot(a, b) > 0) return qv_sign_of(side) * qv_cross(b, a) > 0;

    /* The cross product of nearly opposite headings is all rounding. */
    qv_point outward = qv_sub(convoy->end[side], convoy->end[qv_other_side(side)]);
    return qv_dot(a, outward) > qv_dot(b, outward);
}

/* Each side has the outer heading of the two, and passes the outer of their places on the portal.
 * So it holds both from the portal on. */
static qv_wedge wedge_round_both(const qv_convoy *convoy, const qv_wedge half[2]) {
    qv_extent extent[2] = {qv_extent_of(convoy, &half[0]), qv_extent_of(convoy, &half[1])};
    qv_wedge both;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        int outer = heads_further_to(convoy, &half[0], &half[1], side) ? 0 : 1;
        qv_point normal = half[outer].normal[side];
        both.normal[side] = normal;
        both.offset[side] =
            convoy->margin + qv_max(qv_dot(normal, qv_portal_point(convoy, extent[0].t[side])),
                                    qv_dot(normal, qv_portal_point(convoy, extent[1].t[side])));
    }
    return both;
}

static qv_id pair_up(qv_convoy *convoy, qv_id left, qv_id right) {
    const qv_wavefront *wave = convoy->wave;
    const qv_convoys *all = &wave->convoys;
    qv_pair pair = {.half = {left, right}};
    qv_wedge half[2];
    double fresh_for = INFINITY, leg = INFINITY;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        qv_id pack = pair.half[side];
        half[side] = qv_wedge_of_pack(convoy, pack);
        double stale_at =
            qv_is_pair(pack) ? qv_pair_of(all, pack)->stale_at : all->slice[pack].stale_at;
        fresh_for = qv_min(fresh_for, stale_at - qv_progress(convoy, &half[side]));
        leg = qv_min(leg, qv_shortest_leg(convoy, pack, &half[side]));
        if (qv_pack_height(convoy, pack) >= pair.height)
            pair.height = qv_pack_height(convoy, pack) + 1;
    }

    pair.wedge = wedge_round_both(convoy, half);
    pair.shortest_leg = qv_bound_below(wave->map, leg);

    /* If it were opened for each slice as that went stale, each would cost a whole new branch. */
    pair.stale_at = qv_progress(convoy, &pair.wedge) + qv_max(fresh_for, leg);
    return qv_add_pair(convoy, pair);
}

/* A slice with an open side changes at every corner on that side, and so stays by itself. */
static bool may_be_paired(const qv_convoy *convoy, qv_id pack, qv_id tallest) {
    if (qv_is_pair(pack)) return qv_pack_height(convoy, pack) <= tallest;
    const qv_slice *slice = qv_slice_in(convoy, pack);
    return !qv_is_open(slice, QV_LEFT) && !qv_is_open(slice, QV_RIGHT);
}

/* The lowest packs go first, which keeps the trees balanced. One level is left for layers. */
void qv_pair_packs(qv_convoy *convoy) {
    if (convoy->pack_count <= QV_LONGEST_ROW) return;
    qv_id *pack = convoy->pack;

    for (qv_id height = 0; height + 1 < QV_TALLEST_PACK && convoy->pack_count > QV_PAIRED_ROW;
         height++) {
        qv_id count = 0;
        for (qv_id i = 0; i < convoy->pack_count; i++) {
            bool pairs = i + 1 < convoy->pack_count && may_be_paired(convoy, pack[i], height) &&
                         may_be_paired(convoy, pack[i + 1], height);
            pack[count++] = pairs ? pair_up(convoy, pack[i], pack[i + 1]) : pack[i];
            if (pairs) i++;
        }
        convoy->pack_count = count;
    }
}
