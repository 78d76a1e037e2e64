/* Triangular expansion: finds what an eye sees by passing cones from triangle to triangle.
 *
 * The eye sends a first cone through each far edge of the triangles that it touches. A cone that
 * enters a triangle leaves it by one of the other two edges, or splits at the corner between them,
 * and it ends at a wall. Each cone costs O(1) in each triangle that it crosses.
 *
 * Cones are open, so each has some width. A line of sight of no width belongs to no cone: it is the
 * continuation of some cone's side. */
#ifndef QV_CONE_H
#define QV_CONE_H

#include "common/base/workspace.h"
#include "common/map/locate.h"
#include "common/visibility/sightline.h"

/* The lines of sight strictly between two corners. */
typedef struct qv_cone {
    qv_id exit;        /* the half-edge by which it is about to leave a triangle */
    qv_id right, left; /* the corners, as the eye sees them */
} qv_cone;

/* How a cone leaves the triangle that it has entered by the half-edge `entry`. That depends on
 * where the opposite corner, o, lies.
 *
 *      \   /  o           o  \   /           \ o /
 *       \ /                   \ /             \ /
 *       eye                   eye             eye
 *    goes left            goes right         splits                                             */
typedef enum qv_cone_way {
    QV_CONE_GOES_LEFT,  /* by qv_previous(entry); the corner is on or beyond its right side */
    QV_CONE_GOES_RIGHT, /* by qv_next(entry); the corner is on or beyond its left side */
    QV_CONE_SPLITS      /* one part by each, with the corner as the side between them */
} qv_cone_way;

typedef struct qv_cone_step {
    qv_cone_way way;
    double offset; /* zero if and only if the corner lies exactly on a side of the cone */
} qv_cone_step;

/* The step that every walk of a cone takes. Once this is inlined, the caller's tests of `way` merge
 * with the two tests here, and so cost nothing. */
QV_INLINE qv_cone_step qv_step_cone(qv_eye eye, qv_sightline right, qv_sightline left,
                                    qv_point opposite) {
    double offset = qv_sightline_side(eye, right, opposite);
    if (offset <= 0) return (qv_cone_step){QV_CONE_GOES_LEFT, offset};

    offset = qv_sightline_side(eye, left, opposite);
    if (offset >= 0) return (qv_cone_step){QV_CONE_GOES_RIGHT, offset};
    return (qv_cone_step){QV_CONE_SPLITS, offset};
}

/* How many edges of each triangle that it touches an eye looks out by: those that it is not on. */
static inline qv_id qv_exits_per_triangle(qv_location location) {
    if (location.kind == QV_IN_TRIANGLE) return 3;
    return location.kind == QV_ON_EDGE ? 2 : 1;
}

/* Those edges, counterclockwise. They follow the half-edge that qv_incident_edge gives. */
static inline qv_id qv_nth_exit(qv_id incident, qv_id n) {
    if (n == 0) return qv_next(incident);
    return n == 1 ? qv_previous(incident) : incident;
}

typedef qv_id qv_along_wall_fn(const qv_map *map, qv_id corner);

/* A side of a first cone that runs along the eye's own wall is bounded by the end of that wall, and
 * not by a Steiner point on the way, which must never seem to cast a window. */
QV_INLINE qv_id qv_skip_steiner_points(const qv_map *map, qv_point eye, qv_id corner,
                                       qv_along_wall_fn *onward) {
    if (!qv_is_steiner(map, corner)) return corner;
    if (qv_orient(eye, map->point[corner], map->point[onward(map, corner)]) != 0) return corner;

    while (qv_is_steiner(map, corner)) corner = onward(map, corner);
    return corner;
}

/* The cone that an eye sends out by an edge of a triangle that it touches. */
static inline qv_cone qv_first_cone(const qv_map *map, qv_point eye, qv_id exit) {
    return (qv_cone){.exit = exit,
                     .right = qv_skip_steiner_points(map, eye, qv_from(map, exit), qv_corner_after),
                     .left = qv_skip_steiner_points(map, eye, qv_to(map, exit), qv_corner_before)};
}

/* Goes through the first cones of an eye, counterclockwise:
 *
 *     qv_first_cones cones = qv_first_cones_of(map, eye, location);
 *     for (qv_cone cone; qv_next_first_cone(&cones, &cone);) ...                                */
typedef struct qv_first_cones {
    const qv_map *map;
    qv_point eye;
    qv_location location;
    qv_id triangle_count, triangles_begun; /* of those that the eye touches, free or not */
    qv_id exit_count, exits_done;          /* of the present triangle */
    qv_id incident;                        /* its half-edge at the eye */
} qv_first_cones;

QV_INLINE qv_first_cones qv_first_cones_of(const qv_map *map, qv_point eye, qv_location location) {
    qv_id exit_count = qv_exits_per_triangle(location);
    return (qv_first_cones){.map = map,
                            .eye = eye,
                            .location = location,
                            .triangle_count = qv_incident_count(map, location),
                            .exit_count = exit_count,
                            .exits_done = exit_count};
}

/* There are no more cones than this. */
QV_INLINE size_t qv_most_first_cones(const qv_first_cones *cones) {
    return (size_t)cones->triangle_count * cones->exit_count;
}

/* Returns false when there is none left. */
QV_INLINE bool qv_next_first_cone(qv_first_cones *cones, qv_cone *cone) {
    while (cones->exits_done == cones->exit_count) {
        if (cones->triangles_begun == cones->triangle_count) return false;
        cones->incident = qv_incident_edge(cones->map, cones->location, cones->triangles_begun++);
        if (qv_is_free(cones->map, cones->incident)) cones->exits_done = 0;
    }

    qv_id exit = qv_nth_exit(cones->incident, cones->exits_done++);
    *cone = qv_first_cone(cones->map, cones->eye, exit);
    return true;
}

/* Whether the cone just given is the last of all, or the last before a wall that the eye is on. */
QV_INLINE bool qv_is_last_cone_of_angle(const qv_first_cones *cones) {
    if (cones->exits_done < cones->exit_count) return false;
    if (cones->triangles_begun == cones->triangle_count) return true;

    qv_id next = qv_incident_edge(cones->map, cones->location, cones->triangles_begun);
    return qv_is_wall(cones->map, next);
}

/* Adds a cone to the `count` that are in work->seen. Returns the new count. */
static inline size_t qv_list_cone(qv_workspace *work, qv_cone cone, size_t count) {
    if (QV_RESERVE(&work->pool, work->seen, count + 1)) work->seen[count++] = cone;
    return count;
}

/* Follows the cones in work->seen from `begin` up to `end`, until each of their parts ends on a
 * wall or beyond the range. Lists those parts in their place, counterclockwise, and returns the new
 * end. It is quicker for several cones at once than for each in turn. */
size_t qv_expand_listed(const qv_map *map, qv_workspace *work, qv_eye eye, double range,
                        size_t begin, size_t end);

/* The same for one more cone, after the `count` that are there. */
static inline size_t qv_expand(const qv_map *map, qv_workspace *work, qv_eye eye, double range,
                               qv_cone cone, size_t count) {
    return qv_expand_listed(map, work, eye, range, count, qv_list_cone(work, cone, count));
}

/* Lists in work->windows every corner within the range that casts a window. */
void qv_list_windows(const qv_map *map, qv_workspace *work, qv_point eye, qv_location location,
                     double range);

#endif
