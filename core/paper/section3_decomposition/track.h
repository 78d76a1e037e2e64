/* The nearest point of a segment, by the decomposition: the paper's segment query (Section 3,
 * Theorem 1) and its region processing (Section 4, lem:regionpro).
 *
 * The segment is first laid through the map by one ray, and its stretches are kept. That list is
 * its track. Corners and walls divide a track into chords. Anywhere along a chord, the distance and
 * the region can then be sampled in O(log^2 n) time for each funnel there, exactly on the segment
 * and on its own side of every wall.
 *
 * Along a chord, the distance has no minimum where it crosses a bisector. So its nearest point is
 * one of its two ends, or a foot: a point at which a shortest path arrives at a right angle.
 *
 *     ===========+===========   the chord
 *                |
 *                o#             The foot of a root counts only if the path through that root is
 *               /###            the shortest there. So a search merely proposes feet, and the
 *     s - - - o####             funnels give the true distance at each.
 *
 * A window that is known to be clear need not be laid all the way. Its track then has a gap, in
 * which a sample costs a point location too.
 *
 *     gap.c          leaps a gap, and finds the stretch at a position inside one
 *     track.c        lays a track, samples it, and finds the feet of a chain of roots
 *     cell_walk.c    chooses the chains: cell by cell along a track, or in one region */
#ifndef QV_TRACK_H
#define QV_TRACK_H

#include "common/source/segment.h"
#include "paper/section3_decomposition/regions.h"

typedef struct qv_track_stretch {
    qv_stretch stretch;
    qv_implicit_point ends[2]; /* at QV_STRETCH_FROM and QV_STRETCH_TO */
    double from, to;           /* their positions along the ray */
    /* For a gap, the half-edge by which the ray leaves the stretch before; otherwise QV_NONE. A gap
     * runs from portal to portal, meets no corner, and has stretches on both sides. */
    qv_id gap_exit;
} qv_track_stretch;

typedef struct qv_track {
    qv_segment_search sweep; /* holds the ray, its limit, and the best arrival so far */
    qv_workspace *work;
    size_t begin, end; /* in work->track_stretches, which keeps them until the query is over */
} qv_track;

/* Stretches of a track with no corner or wall between them, up to the limit. */
typedef struct qv_chord {
    const qv_track *track;
    size_t begin, end; /* in work->track_stretches */
    qv_line line;
} qv_chord;

/* The shortest path to one point of a chord. */
typedef struct qv_sample {
    double position;
    qv_arrival arrival;
    qv_rank rank;
    qv_id region;
} qv_sample;

/* A chord's end, or its crossing of a cut, has several regions, so samples are taken this far from
 * it. That is far above the point error, so rounding does not carry them back, and the two insets
 * round a crossing skip only half the tolerance, so no length can be out by more. */
static inline double qv_inset(const qv_map *map) {
    return map->tolerance / 4;
}

/* Prepares a track. The caller then casts the ray in `sweep`, and must not move the track. */
void qv_track_init(qv_track *track, const qv_source *source, qv_workspace *work, qv_point origin,
                   qv_point toward, qv_arrival *best);

/* The visitor that qv_track_init gives the ray. Its context is the track. */
qv_stretch_fn qv_track_lay;

/* For a track whose last stretch ends inside an edge, and whose ray is known to meet no wall or
 * corner before the position `clear_to`: a portal that the ray crosses shortly before there, or
 * before its limit. It is QV_NONE if there is none to gain by, or rounding leaves it in doubt. */
qv_id qv_track_find_landing(const qv_track *track, double clear_to);

/* Lays a gap as far as that portal, and casts the ray on from there. */
void qv_track_leap(qv_track *track, qv_id landing);

/* The stretch at a position in a gap. */
qv_track_stretch qv_stretch_in_gap(const qv_track *track, const qv_track_stretch *gap,
                                   double position);

/* The half-edge by which a stretch leaves its last triangle, or QV_NONE unless it ends in one. */
qv_id qv_exit_of_stretch(const qv_map *map, const qv_stretch *stretch);

/* A stretch with its ends worked out. */
qv_track_stretch qv_measure_stretch(const qv_segment_search *search, const qv_stretch *stretch);

/* The chord that starts at one of the track's stretches. */
qv_chord qv_chord_at(const qv_track *track, size_t begin);

/* All of the following improve the track's best arrival by each point that they try. */

/* Returns false if no walk leads to the chord. */
bool qv_chord_try_ends(const qv_chord *chord);

/* For a chord that walks lead to. */
qv_sample qv_chord_sample(const qv_chord *chord, double position);

/* Tries the foot of each node, on the way through the tree from one to the other, from which a path
 * can leave at a right angle to the chord. O(log^2 n) for each half turn that the way makes. */
void qv_chord_try_feet(const qv_chord *chord, qv_id one, qv_id other);

/* Region processing: finds the chord's nearest point, if that is a foot whose path lies in this
 * region. `first` and `last` are samples at the chord's two ends. */
void qv_chord_try_region(const qv_chord *chord, qv_id region, const qv_sample *first,
                         const qv_sample *last);

/* The segment query: goes from cell to cell along the track, with O(1) searches in each. */
void qv_track_walk(const qv_track *track);

#endif
