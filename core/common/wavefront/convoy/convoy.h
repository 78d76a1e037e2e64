/* Convoys: how the wavefront takes very many funnels across a triangle in one step.
 *
 * Behind a row of k posts, k ways round them are each the shortest along one thin strip, and all
 * the strips may cross the same k triangles. A funnel for each would cost k^2. So a funnel that
 * comes to a crowded portal is made a slice (slice.h), and travels with the others there.
 *
 *                  corner
 *            \  \  \ /\ /  /  /        A convoy is a row of packs (pack.h), from left to right. The
 *             \  \  X  X  /  /         packs that pass the triangle's far corner on one side go on
 *              \  \/ \/ \/  /          as they are. Only those that hold the corner are opened,
 *         left o---------------o       down to their slices, which it splits.
 *
 * The invariant: a slice is cut or dropped only where some true path is shorter by more than any
 * rounding. It does not turn a corner to which another path is as short, since that one turns it.
 * So a shortest path is never cut off, borders overlap and leave no gap, and what a slice gives is
 * always a true path. A wrong order of the row, or a wedge that is too wide, costs only time.
 *
 *     row.c        lines up the packs that come to a portal, and pairs them
 *     contest.c    cuts a slice where its neighbour is shorter
 *     convoy.c     takes a convoy across a triangle
 *     traffic.c    decides when, so that slices that go the same way go together
 *     log.c        lists the packs that have crossed each triangle
 *     layers.c     cuts them again inside a triangle that is very long */
#ifndef QV_CONVOY_H
#define QV_CONVOY_H

#include "common/wavefront/portal.h"

/* A step looks at each pack of its row, and a pack that is opened must be paired again. The gap
 * between these two spares most steps that. They affect only speed and memory. */
enum {
    QV_LONGEST_ROW = 20,
    QV_PAIRED_ROW = 10
};

/* A row is a list of cells, named by its first; QV_NONE is the empty row. */
typedef struct qv_row_cell {
    qv_id pack;
    qv_id next;
    bool is_new_neighbour; /* its first slice has yet to meet the one on its left */
} qv_row_cell;

/* One convoy at a time, and what outlasts it. A step that finds no memory leaves the wavefront's
 * pool failed, and may leave any result. */
typedef struct qv_convoy {
    qv_wavefront *wave;
    bool has_one_origin;
    double margin; /* see qv_wedge_margin */

    qv_id entry;           /* of its portal; QV_NONE on a line inside a triangle (layers.c) */
    qv_point end[2];       /* of the portal, by side */
    qv_id first_new_slice; /* no other triangle has those from here on, so they may change */
    qv_id *pack;           /* from left to right */
    qv_id pack_count;
    size_t swap_count; /* of slices that have changed places, in this pass along the row */
    bool is_jumbled;   /* they have been too many */

    qv_row_cell *cell;
    qv_id cell_count;
    qv_id free_cells; /* a row */

    qv_id *best_node;  /* by corner: the shortest so far, or QV_NONE */
    qv_id nodes_noted; /* in `best_node` */
} qv_convoy;

static inline qv_slice *qv_slice_in(const qv_convoy *convoy, qv_id id) {
    return &convoy->wave->convoys.slice[id];
}

static inline void qv_convoy_move_to(qv_convoy *convoy, qv_id entry) {
    convoy->entry = entry;
    convoy->end[QV_LEFT] = qv_tail(convoy->wave->map, entry);
    convoy->end[QV_RIGHT] = qv_head(convoy->wave->map, entry);
}

/* A lead of more than this is no tie, and is not made by rounding a length or a place. */
static inline double qv_sure_lead(const qv_convoy *convoy, double length) {
    const double ties = 4;
    return ties * QV_TIE * length + 2 * convoy->margin;
}

/* ---- Rows and packs (row.c) ------------------------------------------------------------------ */

void qv_row_push(qv_convoy *convoy, qv_id *row, qv_id pack, bool is_new_neighbour);
qv_row_cell qv_row_pop(qv_convoy *convoy, qv_id *row);

/* Puts the two halves of a row's first pack in its place. */
void qv_row_open_first(qv_convoy *convoy, qv_id *row);

/* Merges rows into one. They are given as the `pack` of each cell of another row. */
qv_id qv_merge_rows(qv_convoy *convoy, qv_id rows);

/* Pairs some of the convoy's packs, if they are many. */
void qv_pair_packs(qv_convoy *convoy);

/* Returns its number, or QV_NONE. */
qv_id qv_add_slice(qv_convoy *convoy, qv_slice slice);

/* Returns its number as a pack, or else that of its left half. */
qv_id qv_add_pair(qv_convoy *convoy, qv_pair pair);

static inline qv_id qv_pack_height(const qv_convoy *convoy, qv_id pack) {
    return qv_is_pair(pack) ? qv_pair_of(&convoy->wave->convoys, pack)->height : 0;
}

/* A pack's outermost slice on one side. */
qv_id qv_outer_slice(const qv_convoy *convoy, qv_id pack, int side);

/* Where a pack crosses the portal, as fractions of the way from its left end, rounded outward. */
typedef struct qv_extent {
    double t[2]; /* by side */
} qv_extent;

qv_wedge qv_wedge_of_pack(const qv_convoy *convoy, qv_id pack);
qv_extent qv_extent_of(const qv_convoy *convoy, const qv_wedge *wedge);

static inline qv_extent qv_extent_of_pack(const qv_convoy *convoy, qv_id pack) {
    qv_wedge wedge = qv_wedge_of_pack(convoy, pack);
    return qv_extent_of(convoy, &wedge);
}

/* Its ends are the wrong way round if there is none. */
static inline qv_extent qv_overlap(qv_extent a, qv_extent b) {
    return (qv_extent){{qv_max(a.t[QV_LEFT], b.t[QV_LEFT]), qv_min(a.t[QV_RIGHT], b.t[QV_RIGHT])}};
}

static inline double qv_middle_of(qv_extent extent) {
    return (extent.t[QV_LEFT] + extent.t[QV_RIGHT]) / 2;
}

/* Whether a slice belongs to the left of another. It never holds both ways round. */
bool qv_slice_is_before(const qv_convoy *convoy, qv_id slice, qv_id other);

static inline qv_point qv_portal_point(const qv_convoy *convoy, double t) {
    return qv_along(convoy->end[QV_LEFT], convoy->end[QV_RIGHT], t);
}

/* A measure of how far a pack has come, which rises by about the distance that it travels.
 *
 * Borders are straight, and bisectors are not, so neighbours overlap more and more as they go. When
 * a pack's progress passes its `stale_at`, its slices are cut again. */
double qv_progress(const qv_convoy *convoy, const qv_wedge *wedge);

/* How far a pack's borders have come from their roots, at least. */
double qv_shortest_leg(const qv_convoy *convoy, qv_id pack, const qv_wedge *wedge);

/* A slice's path to a place on the portal, which must be in its extent. */
qv_arrival qv_sample_slice(const qv_convoy *convoy, qv_id slice, double t);

/* ---- Contests (contest.c) -------------------------------------------------------------------- */

typedef enum qv_outcome {
    QV_SLICE_STAYS,
    QV_SLICE_SHRINKS, /* so much that it should meet its neighbours again */
    QV_SLICE_IS_BEATEN
} qv_outcome;

/* Cuts from a slice the part where its rival is shorter. That may give it a new number. */
qv_outcome qv_cut_by_rival(qv_convoy *convoy, qv_id *slice, qv_id rival);

/* Whether the best paths to its apex or to an end of the portal beat all of a slice. */
bool qv_is_beaten_by_corners(const qv_convoy *convoy, qv_id slice);

/* ---- A step (convoy.c) ----------------------------------------------------------------------- */

/* Makes the convoy of the rows that have come to a portal, given as for qv_merge_rows. */
void qv_convoy_form(qv_convoy *convoy, qv_id entry, qv_id rows);

/* The same, where the convoy stands, and for any number of rows. */
void qv_convoy_line_up(qv_convoy *convoy, qv_id rows);

/* The row that leaves the triangle on each side of its far corner. */
void qv_convoy_divide(qv_convoy *convoy, qv_id rows[2]);

/* Lets its single slices meet packs that are not their neighbours. */
void qv_convoy_thin_out(qv_convoy *convoy);

/* ---- The record of all steps (log.c) --------------------------------------------------------- */

typedef struct qv_convoy_log {
    qv_id *record; /* for each step: its half-edge, how many packs came in by that, and the packs */
    size_t size;
} qv_convoy_log;

void qv_log_convoy(qv_convoy_log *log, const qv_convoy *convoy);

/* Lists the packs of each triangle in the wavefront's `convoys`, and sets its `has_convoys`. */
bool qv_list_packs(const qv_convoy_log *log, qv_convoy *convoy);

typedef struct qv_pack_list {
    qv_id *pack;
    qv_id count;
} qv_pack_list;

/* Adds to `listed` the packs that came in by a half-edge, or layers in their place (layers.c). */
void qv_list_in_layers(qv_convoy *convoy, qv_id entry, qv_pack_list packs, qv_pack_list *listed);

#endif
