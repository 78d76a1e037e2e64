/* A zone: all the places where a walk may end. To see, that is one light; to hide, it is the dark
 * of all the lights; and in both cases less what is within the margin of a light's border.
 *
 * A walk that starts outside the zone ends on its edge. The **fence** is a list of curves that
 * holds all of that edge, walls apart, and lies in the zone wherever it does so:
 *
 *     to see, with no margin   the light's border itself. The zone is closed, and the fence exact.
 *     to hide                  the borders, moved a hair into the dark, which is an open set
 *     with a margin            the curves at that distance, and a hair more, round each border
 *
 * A curve of the fence may also run through obstacles, or through another light or margin. Those
 * parts are cut away only when a query comes to that curve: see panels.c for a line, and spots.c
 * for an arc. So building a zone costs little more than its lights' views. */
#ifndef QV_ZONE_H
#define QV_ZONE_H

#include "common/wavefront/origin.h"
#include "sensor/box_tree.h"
#include "sensor/light.h"

/* Where a part of a line, or an angle, is probed. The golden section is the furthest from all
 * simple fractions, so on a regular map the probe does not fall on another line. */
#define QV_ODD_FRACTION 0.3819660112501051

typedef enum qv_aim {
    QV_TO_SEE,
    QV_TO_HIDE
} qv_aim;

typedef struct qv_zone {
    const qv_map *map, *sight;
    qv_aim aim;
    bool is_exact; /* to see, with no margin */
    bool has_margin;
    double hair; /* more than rounding moves a curve, and far less than the tolerance */

    qv_light *light;
    qv_id light_count;
    qv_id *fence_start; /* by light, and one more */
    qv_curves border, fence;
    qv_box_tree border_tree; /* if there is a margin, which its boxes include */
    qv_box_tree fence_tree;  /* unless it is exact */
} qv_zone;

/* Curves that pass within this distance of each other, or of a corner, are taken to touch. It
 * covers two constructed points, and a nudge off a wall. */
static inline double qv_zone_slack(const qv_zone *zone) {
    return 4 * zone->sight->point_error;
}

/* What a zone is made from. To see, there is one eye. `sensors` may be NULL. */
typedef struct qv_zone_plan {
    const qv_map *map, *sight;
    qv_aim aim;
    const qv_point *eyes;
    const qv_sensor *sensors;
    size_t count;
} qv_zone_plan;

/* ---- Making one (zone.c) --------------------------------------------------------------------- */

/* Starts the workspace's own zone, which lasts until the next is started. It has its lights, and if
 * there is a margin their borders, so points can be tested. */
qv_status qv_zone_start(qv_workspace *work, qv_zone_plan plan, qv_zone **zone);

/* Gives that zone its fence. Returns false if there is no memory. */
bool qv_zone_fence(qv_zone *zone, qv_workspace *work);

/* Copies a fenced zone into another pool, where any number of threads may read it. */
bool qv_zone_copy(qv_zone *copy, qv_pool *pool, const qv_zone *zone);

/* ---- Points (zone.c, settle.c) --------------------------------------------------------------- */

/* Whether a point, taken to be free and to stand on all its sides, is in the zone. */
bool qv_zone_holds(const qv_zone *zone, qv_workspace *work, qv_point point);

/* The light that keeps a rounded point, which belongs in a free triangle, out of the zone; or
 * QV_NONE. The lights are asked in turn, from `suspect` on. */
qv_id qv_light_against(const qv_zone *zone, qv_workspace *work, qv_id triangle, qv_point point,
                       qv_id suspect);

/* Whether a walker can hide by a step of no length to speak of, which crosses no fence: off a thin
 * wall, or off a line of sight of no width. `end` is where it then stands. */
bool qv_steps_into_zone(const qv_zone *zone, qv_workspace *work, const qv_origin *walker,
                        qv_point *end);

/* Moves a rounded point of a curve of the fence, which belongs in a free triangle, to a double
 * close by that is free, on that triangle's side of any wall, and in the zone. If there is none it
 * returns false, and the point is only made free. */
bool qv_settle(const qv_zone *zone, qv_workspace *work, qv_id curve, qv_id triangle,
               qv_point *point);

/* As qv_settle, but it searches along any curve, and leaves a point that has no such double. */
bool qv_try_to_settle(const qv_zone *zone, qv_workspace *work, const qv_curve *curve,
                      qv_id triangle, qv_point *point);

/* ---- Lines (panels.c) ------------------------------------------------------------------------ */

/* A part of a line of the fence that lies in the zone, and in one free triangle. */
typedef struct qv_panel {
    qv_stretch stretch;    /* the whole of the line in that triangle, which is `first` and `last` */
    double enters, leaves; /* the positions of the stretch's ends */
    double from, to;       /* and of the part */
    bool continues;        /* it goes on from the panel before, through a portal */
} qv_panel;

/* A line as it was laid through the walkable map. */
typedef struct qv_laid_line {
    qv_ray ray;
    qv_panel *panel; /* in order; they belong to the workspace, until the next line is laid */
    size_t count;
} qv_laid_line;

/* Where a line's ray is cast from. */
qv_point qv_start_of_line(const qv_zone *zone, const qv_curve *line);

/* Aims a ray along a line of the fence, and casts it through the walkable map. Its visitor is shown
 * every free stretch of the line, and on an exact fence may have to stop it at the line's end. */
void qv_cast_along_fence(const qv_zone *zone, qv_workspace *work, const qv_curve *line,
                         qv_ray *ray);

qv_laid_line qv_lay_line(const qv_zone *zone, qv_workspace *work, qv_id curve);

/* ---- Arcs (spots.c) -------------------------------------------------------------------------- */

/* A point of an arc at which a shortest walk might end. */
typedef struct qv_spot {
    qv_point at;
    qv_id triangle; /* that it belongs in */
    qv_id bend;     /* or else, the corner that the walk comes from, at a right angle to the arc */
} qv_spot;

/* Lists an arc's spots in work->spots, and returns how many they are. None has been tested yet. */
size_t qv_list_spots(const qv_zone *zone, qv_workspace *work, qv_id curve);

/* Whether a spot is in the zone, and its bend has a clear way there. It then has its triangle. */
bool qv_confirm_spot(const qv_zone *zone, qv_workspace *work, qv_id curve, qv_spot *spot);

/* The same for the walk straight to an arc from a walker's own place, if that is shorter than
 * `longest`. */
bool qv_walks_straight_to_arc(const qv_zone *zone, qv_workspace *work, qv_id curve,
                              const qv_origin *walker, double longest, qv_spot *spot);

#endif
