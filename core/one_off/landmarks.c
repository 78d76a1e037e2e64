#include "one_off/landmarks.h"

#include "common/wavefront/spread.h"

/* An estimate takes two stored distances and a few float operations, each of which is off by at
 * most 2^-24 of the largest distance. This is twice their sum. Too small a value could hide a walk
 * that is shorter by as much; too large a one costs only time. */
#define LANDMARK_ROUNDING (12.0 / (1 << 24))

/* The parts of a map cannot affect one another, so one wavefront serves a landmark in each. */
typedef struct landmark_chooser {
    const qv_map *map;
    const qv_id *part;
    double *distance;   /* by corner: from the newest landmark */
    double *remoteness; /* by corner: from the nearest of all so far */
    qv_id *next;        /* by part: the corner that is most remote */
    qv_origin *origins;
    qv_id *origin_node;
} landmark_chooser;

static bool is_free_corner(const qv_map *map, qv_id corner) {
    return map->leaving[corner] != QV_NONE;
}

/* Returns how many parts there are. */
static qv_id choose_next_landmarks(const landmark_chooser *chooser) {
    const qv_map *map = chooser->map;
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++)
        chooser->next[sleeve] = QV_NONE;

    for (qv_id corner = 0; corner < map->corner_count; corner++) {
        if (!is_free_corner(map, corner)) continue;
        qv_id part = chooser->part[qv_sleeve(map, qv_triangle_of(map->leaving[corner]))];
        qv_id held = chooser->next[part];
        if (held == QV_NONE || chooser->remoteness[corner] > chooser->remoteness[held])
            chooser->next[part] = corner;
    }

    qv_id count = 0;
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        qv_id corner = chooser->next[sleeve];
        if (corner != QV_NONE)
            chooser->origins[count++] =
                qv_origin_in_corner(map, corner, map->point[corner], corner);
    }
    return count;
}

static bool measure_from_next_landmarks(qv_build *build, const landmark_chooser *chooser) {
    const qv_map *map = chooser->map;
    qv_id count = choose_next_landmarks(chooser);
    qv_wavefront wave;
    if (!qv_wavefront_spread(build, map, chooser->origins, count, chooser->origin_node, &wave))
        return false;

    double *distance = chooser->distance;
    for (qv_id corner = 0; corner < map->corner_count; corner++) distance[corner] = INFINITY;
    for (qv_id i = 0; i < count; i++) distance[chooser->origins[i].tag] = 0;
    for (qv_id id = 0; id < wave.node_count; id++) {
        qv_id corner = wave.corner[id];
        if (corner != QV_NONE) distance[corner] = qv_min(distance[corner], wave.node[id].length);
    }

    qv_wavefront_free(&wave);
    return true;
}

static void record_landmark(qv_landmarks *landmarks, const landmark_chooser *chooser, int index) {
    const qv_map *map = chooser->map;
    for (qv_id corner = 0; corner < map->corner_count; corner++) {
        if (!is_free_corner(map, corner)) continue;
        double distance = chooser->distance[corner];
        landmarks->at_corner[corner].from[index] = (float)(distance * map->per_tolerance);
        landmarks->rounding = qv_max(landmarks->rounding, LANDMARK_ROUNDING * distance);

        bool is_nearest = index == 0 || distance < chooser->remoteness[corner];
        if (is_nearest) chooser->remoteness[corner] = distance;
    }
}

qv_landmarks *qv_landmarks_build(qv_build *build, qv_pool *pool, const qv_map *map,
                                 const qv_id *part) {
    landmark_chooser chooser = {.map = map, .part = part};
    QV_NEW(&build->scratch, chooser.distance, map->corner_count);
    QV_NEW(&build->scratch, chooser.remoteness, map->corner_count);
    QV_NEW(&build->scratch, chooser.next, map->free_sleeve_count);
    QV_NEW(&build->scratch, chooser.origins, map->part_count);
    QV_NEW(&build->scratch, chooser.origin_node, map->part_count);

    qv_landmarks *landmarks;
    if (!QV_NEW_ZERO(pool, landmarks, 1) || build->scratch.failed ||
        !QV_NEW_ZERO(pool, landmarks->at_corner, map->corner_count))
        return NULL;

    /* The first landmark is the corner that is furthest from the map's lower left. */
    for (qv_id corner = 0; corner < map->corner_count; corner++)
        chooser.remoteness[corner] = qv_distance(map->low, map->point[corner]);

    for (int index = 0; index < QV_LANDMARK_COUNT; index++) {
        if (!qv_build_report(build, "preparing", (size_t)index, QV_LANDMARK_COUNT) ||
            !measure_from_next_landmarks(build, &chooser))
            return NULL;
        record_landmark(landmarks, &chooser, index);
    }
    return landmarks;
}

/* These two compile to vector instructions in the loops below. */
static float lesser_float(float a, float b) {
    return a < b ? a : b;
}

static float greater_float(float a, float b) {
    return a > b ? a : b;
}

/* The point sees its triangle's corners, so its distance is within a straight line of theirs. */
qv_landmark_goal qv_landmark_goal_at(const qv_landmarks *landmarks, const qv_map *map,
                                     qv_id triangle, qv_point at) {
    qv_landmark_goal goal;
    for (int k = 0; k < QV_LANDMARK_COUNT; k++) {
        goal.least.from[k] = 0;
        goal.most.from[k] = INFINITY;
    }

    for (qv_id i = 0; i < 3; i++) {
        qv_id corner = qv_from(map, qv_edge_of(triangle, i));
        const float *distance = landmarks->at_corner[corner].from;
        float gap = qv_bound_above(map, qv_distance(at, map->point[corner]));
        for (int k = 0; k < QV_LANDMARK_COUNT; k++) {
            goal.least.from[k] = greater_float(goal.least.from[k], distance[k] - gap);
            goal.most.from[k] = lesser_float(goal.most.from[k], distance[k] + gap);
        }
    }
    return goal;
}

enum {
    COLUMNS = 4 /* the floats in the narrowest vector register */
};

double qv_landmark_estimate(const qv_landmarks *landmarks, const qv_map *map,
                            const qv_landmark_goal *goal, qv_id corner) {
    const float *distance = landmarks->at_corner[corner].from;
    float bound[QV_LANDMARK_COUNT];
    for (int k = 0; k < QV_LANDMARK_COUNT; k++)
        bound[k] =
            greater_float(goal->least.from[k] - distance[k], distance[k] - goal->most.from[k]);

    /* Compilers will not use vectors for a running maximum, but do for that of several rows. */
    float column[COLUMNS];
    for (int k = 0; k < COLUMNS; k++) {
        column[k] = bound[k];
        for (int row = COLUMNS; row < QV_LANDMARK_COUNT; row += COLUMNS)
            column[k] = greater_float(column[k], bound[row + k]);
    }

    float estimate = 0;
    for (int k = 0; k < COLUMNS; k++) estimate = greater_float(estimate, column[k]);
    return qv_length_of_bound(map, estimate) - landmarks->rounding;
}
