/* Takes a convoy across a triangle. It costs O(1) for each pack of the row, and O(log n) for each
 * slice that holds the far corner, has a new neighbour, or is stale. */
#include "common/wavefront/convoy/convoy.h"

/* A slice is stale when it has gone on this many times as far as it had come from its roots. So it
 * is cut a logarithmic number of times. A larger value saves memory, and lets more slices overlap.
 */
#define FRESH_TRAVEL 7

/* Tied paths to a corner whose directions differ by less than this, in radians, may be tied only by
 * rounding. It is far above the square root of QV_TIE, which is the bend that a tie can hide. */
#define TIED_PATHS_APART 1e-4

/* Slices that overlap widely have no clear order until they are cut. Neighbours change places as in
 * an insertion sort, which is quadratic. So a pass has an allowance of swaps, and if that runs out,
 * what it leaves is merge-sorted for another. These affect only speed and memory. */
enum {
    SWAPS_PER_PACK = 8,
    MOST_PASSES = 4
};

static qv_point far_corner(const qv_convoy *convoy) {
    const qv_map *map = convoy->wave->map;
    return map->point[qv_opposite(map, convoy->entry)];
}

enum {
    HOLDS_CORNER = -1
};

/* On which side of the far corner a pack passes. A border is never needed: some other path is as
 * short along it. So a slice passes a corner that is on its border. */
static int side_of_passing(const qv_convoy *convoy, qv_id pack) {
    const qv_wavefront *wave = convoy->wave;
    qv_implicit_point corner = qv_implicit_at(far_corner(convoy));

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        bool is_outside =
            qv_is_pair(pack)
                ? qv_beyond_wedge(&qv_pair_of(&wave->convoys, pack)->wedge, side, corner.at) > 0
                : qv_beyond_border(qv_growing_tree(wave), qv_slice_in(convoy, pack), side,
                                   &corner) >= 0;
        if (is_outside) return qv_other_side(side);
    }
    return HOLDS_CORNER;
}

/* ---- Forming the convoy ---------------------------------------------------------------------- */

static bool is_stale(const qv_convoy *convoy, qv_id pack) {
    const qv_convoys *all = &convoy->wave->convoys;
    qv_wedge wedge = qv_wedge_of_pack(convoy, pack);
    double stale_at =
        qv_is_pair(pack) ? qv_pair_of(all, pack)->stale_at : all->slice[pack].stale_at;
    return qv_progress(convoy, &wedge) > stale_at;
}

/* On a line inside a triangle, those that are due have been marked as new neighbours already. */
static bool is_due_for_cut(const qv_convoy *convoy, qv_id pack) {
    if (convoy->entry == QV_NONE) return false;
    return side_of_passing(convoy, pack) == HOLDS_CORNER || is_stale(convoy, pack);
}

static void mark_fresh(const qv_convoy *convoy, qv_id id) {
    qv_wedge wedge = qv_wedge_of_pack(convoy, id);
    qv_slice_in(convoy, id)->stale_at =
        qv_progress(convoy, &wedge) + FRESH_TRAVEL * qv_shortest_leg(convoy, id, &wedge);
}

static void append_pack(qv_convoy *convoy, qv_id pack) {
    if (QV_RESERVE(convoy->wave->pool, convoy->pack, (size_t)convoy->pack_count + 1))
        convoy->pack[convoy->pack_count++] = pack;
}

/* Takes the convoy's last slice out of it, and out of any pair. */
static qv_id take_last_slice(qv_convoy *convoy) {
    qv_id pack = convoy->pack[--convoy->pack_count];
    while (qv_is_pair(pack)) {
        const qv_pair *pair = qv_pair_of(&convoy->wave->convoys, pack);
        append_pack(convoy, pair->half[QV_LEFT]);
        pack = pair->half[QV_RIGHT];
    }
    return pack;
}

static void mark_new_neighbour(qv_convoy *convoy, qv_id row) {
    if (row != QV_NONE) convoy->cell[row].is_new_neighbour = true;
}

static bool allow_swap(qv_convoy *convoy) {
    if (++convoy->swap_count > SWAPS_PER_PACK * ((size_t)convoy->pack_count + QV_LONGEST_ROW))
        convoy->is_jumbled = true;
    return !convoy->is_jumbled;
}

/* Lets the row's first slice and the convoy's last cut each other. Then the first joins the convoy,
 * unless one of them is gone, or they change places, or one must meet its other neighbour again. */
static void meet_last_slice(qv_convoy *convoy, qv_id *row) {
    qv_id right = qv_row_pop(convoy, row).pack;
    qv_id left = take_last_slice(convoy);

    qv_outcome of_left = qv_cut_by_rival(convoy, &left, right);
    if (of_left == QV_SLICE_IS_BEATEN) {
        qv_row_push(convoy, row, right, true);
        return;
    }

    qv_outcome of_right = qv_cut_by_rival(convoy, &right, left);
    if (of_right == QV_SLICE_IS_BEATEN) {
        mark_new_neighbour(convoy, *row);
    } else if (qv_slice_is_before(convoy, right, left) && allow_swap(convoy)) {
        mark_new_neighbour(convoy, *row);
        qv_row_push(convoy, row, left, true);
        qv_row_push(convoy, row, right, true);
        return;
    }

    if (of_left == QV_SLICE_SHRINKS) {
        if (of_right != QV_SLICE_IS_BEATEN) qv_row_push(convoy, row, right, true);
        qv_row_push(convoy, row, left, true);
        return;
    }
    append_pack(convoy, left);
    if (of_right != QV_SLICE_IS_BEATEN) append_pack(convoy, right);
}

/* Moves the row's first pack to the convoy, or takes one step toward that. */
static void line_up_first(qv_convoy *convoy, qv_id *row) {
    qv_row_cell first = convoy->cell[*row];
    bool is_due = is_due_for_cut(convoy, first.pack);
    bool meets = (is_due || first.is_new_neighbour) && convoy->pack_count > 0;

    if (qv_is_pair(first.pack) && (is_due || meets)) {
        qv_row_open_first(convoy, row);
        return;
    }

    if (is_due) {
        mark_new_neighbour(convoy, first.next);
        mark_fresh(convoy, first.pack);
    }
    if (is_due && qv_is_beaten_by_corners(convoy, first.pack))
        qv_row_pop(convoy, row);
    else if (meets)
        meet_last_slice(convoy, row);
    else
        append_pack(convoy, qv_row_pop(convoy, row).pack);
}

/* Lets the slice at one place in the convoy meet those 2, 4, 8 ... packs to one side, as long as
 * they overlap. Returns false if it is beaten. */
static bool meet_far_packs(qv_convoy *convoy, qv_id place, int side) {
    qv_id *slice = &convoy->pack[place];
    qv_id room = side == QV_LEFT ? place : convoy->pack_count - 1 - place;

    for (qv_id stride = 2; stride <= room; stride *= 2) {
        qv_id pack = convoy->pack[side == QV_LEFT ? place - stride : place + stride];
        if (pack == QV_NONE) continue;

        qv_id rival = qv_outer_slice(convoy, pack, qv_other_side(side));
        qv_extent overlap =
            qv_overlap(qv_extent_of_pack(convoy, *slice), qv_extent_of_pack(convoy, rival));
        if (overlap.t[QV_LEFT] > overlap.t[QV_RIGHT]) break;
        if (qv_cut_by_rival(convoy, slice, rival) == QV_SLICE_IS_BEATEN) return false;
    }
    return true;
}

/* Each of a long run of slices may nearly tie with the next, and yet lose to one further on. */
void qv_convoy_thin_out(qv_convoy *convoy) {
    qv_id *pack = convoy->pack;
    for (qv_id i = 0; i < convoy->pack_count; i++) {
        if (qv_is_pair(pack[i])) continue;
        if (!meet_far_packs(convoy, i, QV_LEFT) || !meet_far_packs(convoy, i, QV_RIGHT))
            pack[i] = QV_NONE;
    }

    qv_id count = 0;
    for (qv_id i = 0; i < convoy->pack_count; i++)
        if (pack[i] != QV_NONE) pack[count++] = pack[i];
    convoy->pack_count = count;
}

static void note_new_nodes(qv_convoy *convoy) {
    const qv_wavefront *wave = convoy->wave;
    for (; convoy->nodes_noted < wave->node_count; convoy->nodes_noted++) {
        qv_id id = convoy->nodes_noted, corner = wave->corner[id];
        if (corner == QV_NONE) continue;

        qv_id best = convoy->best_node[corner];
        if (best == QV_NONE || wave->node[id].length < wave->node[best].length)
            convoy->best_node[corner] = id;
    }
}

/* `rows` is QV_NONE if there are none. */
static void pass_along_rows(qv_convoy *convoy, qv_id rows) {
    convoy->pack_count = 0;
    convoy->swap_count = 0;
    convoy->is_jumbled = false;

    qv_id row = rows == QV_NONE ? QV_NONE : qv_merge_rows(convoy, rows);
    while (row != QV_NONE && !convoy->wave->pool->failed) line_up_first(convoy, &row);
}

static qv_id row_for_each_pack(qv_convoy *convoy) {
    qv_id rows = QV_NONE;
    for (qv_id i = convoy->pack_count; i-- > 0;) {
        qv_id row = QV_NONE;
        qv_row_push(convoy, &row, convoy->pack[i], true);
        if (row != QV_NONE) qv_row_push(convoy, &rows, row, false);
    }
    return rows;
}

void qv_convoy_form(qv_convoy *convoy, qv_id entry, qv_id rows) {
    qv_convoy_move_to(convoy, entry);
    convoy->first_new_slice = convoy->wave->convoys.slice_count;
    note_new_nodes(convoy);
    qv_convoy_line_up(convoy, rows);
}

void qv_convoy_line_up(qv_convoy *convoy, qv_id rows) {
    pass_along_rows(convoy, rows);
    for (int pass = 1; pass < MOST_PASSES && convoy->is_jumbled; pass++)
        pass_along_rows(convoy, row_for_each_pack(convoy));
    if (convoy->pack_count > QV_LONGEST_ROW) qv_convoy_thin_out(convoy);

    for (qv_id i = 0; i < convoy->pack_count; i++) {
        qv_id pack = convoy->pack[i];
        if (!qv_is_pair(pack) && pack >= convoy->first_new_slice) mark_fresh(convoy, pack);
    }
    qv_pair_packs(convoy);
}

/* ---- Dividing it ----------------------------------------------------------------------------- */

typedef enum corner_rank {
    LOSES_CORNER,
    TIES_AT_CORNER, /* and can leave all that lies round it to the path that came first */
    TAKES_CORNER
} corner_rank;

/* Two paths in nearly one line could each seem to tie at a corner that the other must turn, and
 * then neither would. So both take it. */
static corner_rank rank_at_corner(const qv_convoy *convoy, qv_id corner, qv_arrival path) {
    const qv_node *node = convoy->wave->node;
    if (convoy->best_node[corner] == QV_NONE) return TAKES_CORNER;

    const qv_node *best = &node[convoy->best_node[corner]];
    if (path.length - best->length > qv_sure_lead(convoy, path.length)) return LOSES_CORNER;
    if (path.length * (1 + QV_TIE) < best->length) return TAKES_CORNER;

    qv_point from = node[path.root].at, best_from = node[best->parent].at;
    if (qv_same(from, best_from)) return TIES_AT_CORNER;
    double apart = qv_distance(qv_unit(qv_sub(path.at, from)), qv_unit(qv_sub(path.at, best_from)));
    return apart > TIED_PATHS_APART ? TIES_AT_CORNER : TAKES_CORNER;
}

/* If the slice takes the corner, its parts are open there. If not, they have a border through it.
 * A tied path still gets its node, for the shortest path map to choose from. */
static void split_slice(qv_convoy *convoy, qv_id id, qv_id rows[2]) {
    qv_wavefront *wave = convoy->wave;
    qv_slice whole = *qv_slice_in(convoy, id);
    qv_id corner = qv_opposite(wave->map, convoy->entry);
    qv_implicit_point point = qv_implicit_at(far_corner(convoy));

    qv_funnel_part part;
    qv_id root = qv_root(qv_growing_tree(wave), QV_GROWING, &whole.funnel, &point, &part);
    corner_rank rank =
        rank_at_corner(convoy, corner, qv_arrive(qv_growing_tree(wave), root, point.at));
    qv_id node = rank == LOSES_CORNER ? root : qv_add_node(wave, root, corner);
    if (node == QV_NONE) return;
    note_new_nodes(convoy);

    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        if (qv_is_wall(wave->map, qv_exit_on_side(convoy->entry, side))) continue;

        qv_slice slice = whole;
        bool turns = rank == TAKES_CORNER;
        slice.funnel = qv_funnel_beside(whole.funnel, side, turns ? node : root, root, part);
        slice.border[qv_other_side(side)] = turns ? QV_OPEN_SIDE : point.at;
        slice.stale_at = -INFINITY;

        qv_id added = qv_add_slice(convoy, slice);
        if (added != QV_NONE) qv_row_push(convoy, &rows[side], added, false);
    }
}

/* A pair that was made in this step may hold the corner, though none of its slices does. */
static void divide_pack(qv_convoy *convoy, qv_id pack, qv_id rows[2]) {
    int side = side_of_passing(convoy, pack);
    if (side != HOLDS_CORNER) {
        if (!qv_is_wall(convoy->wave->map, qv_exit_on_side(convoy->entry, side)))
            qv_row_push(convoy, &rows[side], pack, false);
    } else if (qv_is_pair(pack)) {
        const qv_pair *pair = qv_pair_of(&convoy->wave->convoys, pack);
        divide_pack(convoy, pair->half[QV_RIGHT], rows);
        divide_pack(convoy, pair->half[QV_LEFT], rows);
    } else {
        split_slice(convoy, pack, rows);
    }
}

void qv_convoy_divide(qv_convoy *convoy, qv_id rows[2]) {
    rows[QV_LEFT] = QV_NONE;
    rows[QV_RIGHT] = QV_NONE;
    convoy->wave->convoys.work += convoy->pack_count;
    for (qv_id i = convoy->pack_count; i-- > 0;) divide_pack(convoy, convoy->pack[i], rows);
}
