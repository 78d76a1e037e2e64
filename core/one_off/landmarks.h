/* Landmarks: the prepared index, which tells a search how far it still has to go.
 *
 * The straight line is a poor guess where coasts and walls are in the way. If the true distances
 * from a landmark L are known, the triangle inequality gives a better one:
 *
 *      distance(corner, goal) >= | distance(L, goal) - distance(L, corner) |
 *
 * It is exact when the shortest walk from L to one of the two passes the other. So landmarks are
 * put far apart, at the ends of the map, and the best of them is used. The method is Goldberg and
 * Harrelson's: "Computing the shortest path: A* search meets graph theory", 2005.
 *
 * Building them takes one wavefront for each, and they take one float for each at every corner.
 * They change how much a search looks at, and never what it finds. */
#ifndef QV_LANDMARKS_H
#define QV_LANDMARKS_H

#include "common/wavefront/bound.h"

enum {
    /* In each part of the map. On game maps and coasts, twice as many save a twentieth of a
     * query, and take twice as long to build. */
    QV_LANDMARK_COUNT = 32
};

/* The distance from each landmark, in the unit of bound.h. */
typedef struct qv_landmark_distances {
    float from[QV_LANDMARK_COUNT];
} qv_landmark_distances;

typedef struct qv_landmarks {
    qv_landmark_distances *at_corner;
    double rounding; /* a length that covers what the floats can be off by, in one estimate */
} qv_landmarks;

/* `part` is by sleeve, as in a router. Returns NULL on failure. */
qv_landmarks *qv_landmarks_build(qv_build *build, qv_pool *pool, const qv_map *map,
                                 const qv_id *part);

/* What is known of the distances to a point that is no corner. */
typedef struct qv_landmark_goal {
    qv_landmark_distances least, most;
} qv_landmark_goal;

qv_landmark_goal qv_landmark_goal_at(const qv_landmarks *landmarks, const qv_map *map,
                                     qv_id triangle, qv_point at);

/* No walk from the corner to the goal is shorter than this. */
double qv_landmark_estimate(const qv_landmarks *landmarks, const qv_map *map,
                            const qv_landmark_goal *goal, qv_id corner);

#endif
