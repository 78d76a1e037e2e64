/* A light: one target or watcher with its sensor. A point is lit if it is in sight of the eye, and
 * within the sensor's ranges and cone.
 *
 *                  _ . - - . _            The lit points are a closed set. Its border, walls apart,
 *              \ '    lit    ' /          is windows, the cone's two sides, and arcs of the range
 *               \     o======='           and the least range (border.c).
 *                \  ./#\.    /
 *                 `- - - - -'             A test costs one ray. The border costs the view, and one
 *                     eye                 ray along each window.                                 */
#ifndef QV_LIGHT_H
#define QV_LIGHT_H

#include "common/base/workspace.h"
#include "common/map/locate.h"
#include "sensor/curve.h"

typedef struct qv_light {
    const qv_map *sight;
    qv_point eye;
    qv_location location;
    double range, min_range, margin;

    /* The cone runs counterclockwise from its right side to its left. Each side is the exact line
     * from the eye through a double, which is further off than any point of the map. */
    bool has_cone;
    bool is_convex; /* the cone is at most half a turn */
    qv_point side[2];
    double first_angle, width; /* of the right side, and of the cone, in radians */
} qv_light;

/* A list that grows in a pool. */
typedef struct qv_curves {
    qv_curve *at;
    qv_id count;
} qv_curves;

/* Whether a sensor, which may be NULL, sets no limit but a range. */
static inline bool qv_is_plain(const qv_sensor *sensor) {
    return !sensor || (sensor->min_range == 0 && sensor->within >= 180 && sensor->margin == 0);
}

static inline double qv_range_of(const qv_sensor *sensor) {
    return sensor ? sensor->range : INFINITY;
}

/* Checks the sensor, and locates the eye. */
qv_status qv_light_make(qv_light *light, const qv_map *sight, qv_point eye, const qv_sensor *sensor,
                        uint64_t *counts);

bool qv_is_in_cone(const qv_light *light, qv_point point);

/* Whether a point is within the cone and the ranges, which are widened by `slack`. */
bool qv_is_within_limits(const qv_light *light, qv_point point, double slack);

/* The same, and in sight. */
bool qv_is_lit(const qv_light *light, qv_point point, double slack, uint64_t *counts);

static inline void qv_add_curve(qv_pool *pool, qv_curves *curves, qv_curve curve) {
    if (QV_RESERVE(pool, curves->at, (size_t)curves->count + 1))
        curves->at[curves->count++] = curve;
}

typedef enum qv_border_kind {
    QV_WHOLE_BORDER, /* with lines of sight of no width, and nothing that runs along a wall */
    QV_SHADOW_EDGES  /* without the first, and with the second; it takes no ray along a window */
} qv_border_kind;

/* Adds the border of the light to a list in the workspace's pool. A curve's open sides are those
 * that are dark. */
void qv_list_border(const qv_light *light, qv_workspace *work, qv_border_kind kind,
                    qv_curves *border);

enum {
    QV_NO_SIDE = -1
};

/* The side on which a stretch of a ray has a wall all along it, if any. */
int qv_side_of_wall_along(const qv_ray *ray, const qv_stretch *stretch);

#endif
