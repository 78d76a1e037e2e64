/* A segment laid through the map once, so that the distance and the region can then be read at any
 * place along it in O(log^2 n) time, exactly on the segment and on its own side of every wall. */
#ifndef QV_TRACK_H
#define QV_TRACK_H

#include "common/source/segment.h"
#include "paper/section3_decomposition/regions.h"

typedef struct qv_track_stretch {
    qv_stretch stretch;
    qv_implicit_point ends[2];
    double places[2];
} qv_track_stretch;

/* Its legs lie in the workspace, which keeps them until its segment or star query is over. */
typedef struct qv_track {
    qv_segment_search sweep;
    qv_workspace *work;
    size_t begin, end;
} qv_track;

/* A run of a track's legs with no corner or wall inside it, up to the sweep's limit. */
typedef struct qv_chord {
    const qv_track *track;
    size_t begin, end;
    qv_line line;
} qv_chord;

typedef struct qv_reading {
    double place;
    qv_arrival arrival;
    qv_rank rank;
    qv_id zone;
} qv_reading;

/* Readings are taken this far inside the ends of a piece, where it has only one region. */
static inline double qv_inset(const qv_map *map) {
    return map->tolerance / 4;
}

/* Prepares a track; the caller then casts its sweep's ray. */
void qv_track_init(qv_track *track, const qv_source *source, qv_workspace *work, qv_point origin,
                   qv_point toward, qv_arrival *best);

/* The run that starts at a leg. */
qv_chord qv_run_at(const qv_track *track, size_t begin);

/* These improve the sweep's best arrival as they go. The first returns false if no walk leads to
 * the run. */
bool qv_run_try_ends(const qv_chord *run);
qv_reading qv_run_read(const qv_chord *run, double place);

/* Tries each knot on the way from one to another whose paths include one at a right angle to the
 * run. */
void qv_run_try_feet(const qv_chord *run, qv_id one, qv_id other);

/* The segment query of the paper: from cell to cell, with O(1) searches in each (walk.c). */
void qv_track_walk(const qv_track *track);

/* A segment query by the source's engine: the caller casts the sweep's ray between these two. */
static inline void qv_segment_start(qv_track *track, const qv_source *source, qv_workspace *work,
                                    qv_point origin, qv_point toward, qv_arrival *best) {
    if (qv_uses_cells(source)) {
        qv_track_init(track, source, work, origin, toward, best);
        return;
    }
    qv_segment_search_init(&track->sweep, source, origin, toward, best, work->counts);
    if (!work->backlog) QV_NEW_ZERO(&work->pool, work->backlog, 1);
    track->sweep.backlog = work->backlog;
}

static inline void qv_segment_finish(qv_track *track) {
    if (track->sweep.backlog) qv_segment_search_finish(&track->sweep);
    if (!qv_uses_cells(track->sweep.source)) return;
    qv_track_walk(track);
    track->work->track_stretch_count = track->begin;
}

/* Region processing: finds the run's nearest point, if its path lies in this region. `ends` are the
 * readings at the run's two ends (walk.c). */
void qv_run_try_zone(const qv_chord *run, qv_id zone, const qv_reading ends[2]);

#endif
