/* An emitter turns points and lines into the origins and bands that their walks start as (band.h).
 *
 * It keeps none of them, but hands each to its owner: a source, which keeps all that can matter, or
 * a one-off search, which wants only those that lead toward its goal.
 *
 * A line costs O(1) for each triangle that it crosses, and for each band in each triangle. */
#ifndef QV_EMITTER_H
#define QV_EMITTER_H

#include "common/lines/band.h"
#include "common/visibility/ray.h"

/* A triangle of a chord. */
typedef struct qv_chord_step {
    qv_id triangle;
    qv_id exit; /* the half-edge by which the chord leaves it; QV_NONE in the last */
} qv_chord_step;

typedef struct qv_emitter qv_emitter;

typedef void qv_origin_fn(qv_emitter *emitter, const qv_origin *origin);

/* Is shown a band in a triangle. Returns whether it is worth following any further. */
typedef bool qv_band_fn(qv_emitter *emitter, const qv_band *band);

/* A failed allocation shows only in the pool. */
struct qv_emitter {
    const qv_map *map;
    qv_pool *pool;
    uint64_t *counts;
    qv_origin_fn *take_origin;
    qv_band_fn *take_band;
    void *owner;

    qv_front *front;
    qv_chord_step *step;
    qv_id front_count, step_count;
    qv_band *first_bands; /* by step of the present chord */
    qv_band *pending;     /* a stack of those that are still to be followed */
    size_t pending_count;
};

/* Forgets its lines, and keeps its arrays. The owner then sets the two functions. */
static inline void qv_emitter_restart(qv_emitter *emitter, const qv_map *map, qv_pool *pool,
                                      uint64_t *counts) {
    emitter->map = map;
    emitter->pool = pool;
    emitter->counts = counts;
    emitter->front_count = 0;
    emitter->step_count = 0;
    emitter->pending_count = 0;
}

/* A rounded point that belongs in a free triangle, and stands only on that side of any wall. */
void qv_emit_point_in(qv_emitter *emitter, qv_id triangle, qv_point at, qv_id tag);

/* A shape, as qv_reach_shape takes it: the free parts of its points and lines, and of its areas'
 * outlines. Each is tagged with its ring. Returns whether there was any. */
bool qv_emit_shape(qv_emitter *emitter, const qv_ring *rings, size_t count);

/* The free triangle that a point of a front lies in, but for rounding. */
qv_id qv_triangle_on_front(const qv_map *map, const qv_front *front, const qv_chord_step *steps,
                           qv_point at);

/* ---- One line, as a ray lays it through the map ----
 *
 *     qv_line_emitter line;
 *     qv_line_emitter_init(&line, emitter, a, b, tag);
 *     qv_ray_cast(&line.ray, location_of_a);
 *     qv_line_emitter_finish(&line);                                                            */
typedef struct qv_line_emitter {
    qv_emitter *emitter;
    qv_ray ray;
    qv_id tag;
    qv_point start;     /* where the ray is cast from: its origin, unless changed */
    qv_point direction; /* a unit vector */
    double limit;       /* the line ends this far from the ray's origin */
    bool skips_side[2]; /* the first chord sends no bands to that side */
    bool met;           /* whether it has a free point */

    /* The chord so far: its steps run from here to the emitter's last. */
    qv_id first_step;
    qv_point chord_from, chord_to;
} qv_line_emitter;

/* It must not move afterwards. */
void qv_line_emitter_init(qv_line_emitter *line, qv_emitter *emitter, qv_point origin,
                          qv_point toward, qv_id tag);
void qv_line_emitter_finish(qv_line_emitter *line);

/* The ray's visitor, which takes the line emitter as its context. */
qv_stretch_fn qv_emit_stretch;

/* Sends out the bands of the line's present chord, to one side of it (band.c). */
void qv_emit_bands(const qv_line_emitter *line, int side);

/* Goes on with a band that its owner stopped at a portal. The owner is shown it again first. */
void qv_resume_band(qv_emitter *emitter, qv_band band);

#endif
