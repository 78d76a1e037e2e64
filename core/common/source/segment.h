/* The segment query: the shortest walk to a piece of a line.
 *
 * A ray lays the line through the map, a stretch for each sleeve. Each homotopy class that shares
 * triangles with a stretch offers its nearest point there, for two funnel searches and one climb
 * (qv_approach), however many triangles they share. Most classes are ruled out by their bounds.
 *
 *     qv_segment_search search;
 *     qv_segment_search_init(&search, source, a, b, &best, counts);
 *     qv_ray_cast(&search.ray, location_of_a);
 *     qv_segment_search_finish(&search);                                                        */
#ifndef QV_SEGMENT_H
#define QV_SEGMENT_H

#include "common/source/source.h"
#include "common/visibility/ray.h"

enum {
    QV_BACKLOG_SIZE = 32 /* most segments have fewer stretches; it affects only speed */
};

/* Stretches that wait their turn, so that the most promising can be tried first and rule out the
 * rest. */
typedef struct qv_backlog {
    qv_stretch stretch[QV_BACKLOG_SIZE];
    float least[QV_BACKLOG_SIZE]; /* of the sleeve of each */
    int count;
} qv_backlog;

/* NULL if there is no memory. */
static inline qv_backlog *qv_backlog_of(qv_workspace *work) {
    if (!work->backlog) QV_NEW_ZERO(&work->pool, work->backlog, 1);
    return work->backlog;
}

typedef struct qv_segment_search {
    const qv_source *source;
    qv_ray ray;
    qv_point start;     /* where the ray is cast from */
    qv_point zero;      /* where positions along it are measured from: its origin, unless changed */
    qv_point direction; /* a unit vector */
    double limit;       /* the piece ends at this position */
    qv_backlog *backlog; /* or NULL, to try each stretch at once */

    qv_arrival *best;            /* improved as the search goes */
    qv_id best_first, best_last; /* the triangles of the stretch that last did so, or QV_NONE */
    bool met;                    /* whether the piece has a free point */
} qv_segment_search;

/* Prepares a search of the whole ray, to be cast by the caller. It must not move afterwards. */
void qv_segment_search_init(qv_segment_search *search, const qv_source *source, qv_point origin,
                            qv_point toward, qv_arrival *best, uint64_t *counts);

/* Tries the stretches that are still in its backlog. */
void qv_segment_search_finish(qv_segment_search *search);

/* The ray's visitor, which takes the search as its context. */
qv_stretch_fn qv_search_stretch;

/* Searches only the part of a stretch between two points, in its first and its last triangle. */
void qv_search_between(qv_segment_search *search, const qv_stretch *stretch,
                       const qv_implicit_point ends[2]);

/* A node of the source's tree, as a place to set out from. */
static inline qv_origin qv_node_as_origin(const qv_source *source, qv_id node) {
    if (qv_is_start(source, node)) return source->origin[qv_origin_of(source, node)];
    return qv_origin_in_corner(source->map, source->corner[node], source->node[node].at, 0);
}

/* Starts a ray that leaves a node, on that node's side of any wall there. */
static inline void qv_ray_cast_from_node(qv_ray *ray, const qv_source *source, qv_id node) {
    qv_origin origin = qv_node_as_origin(source, node);
    qv_ray_cast_from_origin(ray, &origin);
}

/* ---- Points along the line (stretch.c) ------------------------------------------------------- */

/* How far along the ray a point lies. */
static inline double qv_position_along(const qv_segment_search *search, qv_point p) {
    return qv_dot(qv_sub(p, search->zero), search->direction);
}

/* A crossing as a point. `ray_end` stands in for the ray's own start or end. */
static inline qv_implicit_point qv_implicit_crossing(const qv_ray *ray, qv_crossing crossing,
                                                     qv_point ray_end) {
    const qv_point *point = ray->map->point;
    if (!qv_is_in_edge(crossing))
        return qv_implicit_at(qv_is_ray_end(crossing) ? ray_end : point[crossing.left]);

    const qv_point *left = &point[crossing.left], *right = &point[crossing.right];
    double t = qv_crossing_fraction(ray->origin, ray->toward, *left, *right, ray->map->point_error);
    return qv_implicit_on(left, right, t);
}

enum {
    QV_STRETCH_FROM,
    QV_STRETCH_TO
};

/* One of the two ends of a stretch. */
qv_implicit_point qv_stretch_end(const qv_segment_search *search, const qv_stretch *stretch,
                                 int end);

/* Where the ray crosses between a triangle and the one before it in their sleeve. */
qv_implicit_point qv_portal_crossing(const qv_segment_search *search, qv_id triangle);

/* Ends a stretch at a position between its two `ends`, and returns the point there. The ends close
 * in on that point, and must outlive it. */
qv_implicit_point qv_stretch_cut(const qv_segment_search *search, qv_stretch *stretch,
                                 qv_implicit_point ends[2], double position);

#endif
