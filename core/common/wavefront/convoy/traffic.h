/* Decides when each convoy moves.
 *
 * In order of distance, slices that go the same way would come to each portal one by one, and never
 * meet. So a portal lets only its first few convoys through in that order. It is then busy, and
 * later ones are held there until a flush, which takes the busy portals from upstream to
 * downstream, so that each convoy picks up all that waits on its way.
 *
 * A flush comes when as many other steps have been taken as the last one took, so flushes at most
 * double the work. Until then the wavefront goes on without the held slices; if it has nothing else
 * to do, it lets them go one convoy at a time. The order of the steps never changes a distance,
 * since a path that is found late still beats the longer ones. */
#ifndef QV_TRAFFIC_H
#define QV_TRAFFIC_H

#include "common/wavefront/convoy/convoy.h"

typedef struct qv_portal_traffic {
    qv_id rows;    /* that wait there, as for qv_merge_rows */
    qv_id convoys; /* that have gone through */
    qv_id flush;   /* the last to have come by */
} qv_portal_traffic;

/* All zero but for the convoy's `wave` and `has_one_origin` is traffic with no slice yet. */
typedef struct qv_traffic {
    qv_convoy convoy;
    qv_portal_traffic *portal; /* by half-edge */
    qv_heap queue;             /* of the portals that have rows, and are not busy */
    qv_heap held;              /* those that have rows, and are */

    qv_id *upstream; /* a flush's stack */
    qv_id flush_count;
    size_t steps;      /* that convoys have taken */
    size_t flush_cost; /* the portals that the last flush came by */
    size_t flush_at;   /* in steps of convoys and of wavelets together */

    qv_convoy_log log;

    /* Slices that have no border left. The wavefront takes them back as wavelets. */
    qv_departure *whole;
    size_t whole_count;
} qv_traffic;

/* Here and below, false means that there is no memory, or that it is too large. */
bool qv_traffic_board(qv_traffic *traffic, const qv_wavelet *wavelet);

static inline bool qv_traffic_is_idle(const qv_traffic *traffic) {
    return traffic->queue.count == 0 && traffic->held.count == 0;
}

/* Whether its next step comes before that of the wavelets. It must not be idle. */
bool qv_traffic_is_due(const qv_traffic *traffic);

/* Moves one convoy, or flushes. Returns false too if the build is cancelled. */
bool qv_traffic_step(qv_build *build, qv_traffic *traffic);

/* Lists the packs of each triangle in the wavefront's `convoys`, and frees the rest. */
bool qv_traffic_finish(qv_traffic *traffic);

#endif
