/* Building maps, and the queries that need only a map. */
#include "binding.h"

#include <stdio.h>
#include <stdlib.h>

/* ---- Builders ---- */

qv_status WEB_EXPORT(web_map_from_shapes)(const qv_ring *space, size_t space_count,
                                          const qv_ring *obstacles, size_t obstacle_count) {
    qv_options options = web_options(NULL);
    qv_map *map;
    qv_status status = qv_map_from_shapes(space, space_count, obstacles, obstacle_count, &options,
                                          &map, &web_error);
    return reply_built(status, map);
}

qv_status WEB_EXPORT(web_map_from_cells)(const uint8_t *blocked, size_t columns, size_t rows,
                                         const qv_point *origin, double size, double turn) {
    qv_cells cells = {blocked, columns, rows, *origin, size, turn};
    qv_options options = web_options(NULL);
    qv_map *map;
    qv_status status = qv_map_from_cells(&cells, &options, &map, &web_error);
    return reply_built(status, map);
}

qv_status WEB_EXPORT(web_map_shrink)(const qv_map *map, double radius) {
    qv_options options = web_options(NULL);
    qv_map *shrunk;
    qv_status status = qv_map_shrink(map, radius, &options, &shrunk, &web_error);
    return reply_built(status, shrunk);
}

/* The added obstacles' rings lie one after another, with `ring_counts` of them for each. */
qv_status WEB_EXPORT(web_map_edit)(const qv_map *map, const qv_ring *rings,
                                   const uint32_t *ring_counts, const uint64_t *handles,
                                   size_t added_count, const uint64_t *removed,
                                   size_t removed_count) {
    qv_obstacle *added = calloc(added_count + 1, sizeof *added); /* never 0 bytes */
    if (!added) return QV_NO_MEMORY;
    for (size_t i = 0; i < added_count; rings += ring_counts[i++])
        added[i] = (qv_obstacle){handles[i], rings, ring_counts[i]};

    qv_options options = web_options(NULL);
    qv_map *edited;
    qv_status status =
        qv_map_edit(map, added, added_count, removed, removed_count, &options, &edited, &web_error);
    free(added);
    return reply_built(status, edited);
}

/* ---- Readers ---- */

qv_status WEB_EXPORT(web_map_info)(const qv_map *map) {
    qv_point low, high;
    qv_map_bounds(map, &low, &high);

    reply_index(qv_map_count(map, QV_MAP_VERTICES));
    reply_index(qv_map_count(map, QV_MAP_PARTS));
    reply_index(qv_map_count(map, QV_MAP_HOLES));
    reply_number(qv_map_area(map));
    reply_point(low);
    reply_point(high);
    return QV_OK;
}

qv_status WEB_EXPORT(web_map_rings)(const qv_map *map) {
    const qv_ring *rings;
    size_t count;
    qv_status status = qv_map_rings(map, web_work, &rings, &count);

    for (size_t i = 0; reply_item(status == QV_OK && i < count); i++) {
        reply_number(rings[i].kind);
        reply_points(rings[i].points, rings[i].count);
    }
    return status;
}

/* ---- Points ---- */

qv_status WEB_EXPORT(web_contains)(const qv_map *map, const qv_point *points, size_t count,
                                   uint8_t *answers) {
    for (size_t i = 0; i < count; i++) answers[i] = qv_contains(map, points[i]);
    return QV_OK;
}

/* A step is 1 for a list of points, and 0 for one that is in every pair. */
qv_status WEB_EXPORT(web_visible)(const qv_map *map, const qv_point *from, size_t from_step,
                                  const qv_point *to, size_t to_step, const qv_sensor *sensors,
                                  size_t sensor_step, size_t count, uint8_t *answers) {
    for (size_t i = 0; i < count; i++) {
        qv_point walker = from[i * from_step], target = to[i * to_step];
        answers[i] = sensors ? qv_visible_with(map, target, &sensors[i * sensor_step], walker)
                             : qv_visible(map, walker, target);
    }
    return QV_OK;
}

qv_status WEB_EXPORT(web_shoot)(const qv_map *map, const qv_point *from, const qv_point *toward) {
    qv_point hit;
    qv_status status = qv_shoot(map, *from, *toward, &hit);
    if (status == QV_OK) reply_point(hit);
    return status;
}

qv_status WEB_EXPORT(web_nearest)(const qv_map *map, const qv_point *point) {
    qv_point nearest;
    qv_status status = qv_nearest(map, web_work, *point, &nearest);
    if (status == QV_OK) reply_point(nearest);
    return status;
}

qv_status WEB_EXPORT(web_step)(const qv_map *map, const qv_point *points, size_t count,
                               double distance) {
    qv_point at;
    qv_status status = qv_walk_step(map, points, count, distance, &at);
    if (status == QV_OK) reply_point(at);
    return status;
}

/* ---- Sensors and views ---- */

qv_status WEB_EXPORT(web_check_sensors)(const qv_sensor *sensors, size_t count) {
    for (size_t i = 0; i < count; i++) {
        const char *fault = qv_sensor_fault(&sensors[i]);
        if (!fault) continue;

        web_error = (qv_error){QV_BAD_ARGUMENT, QV_NO_INDEX, i, {NAN, NAN}, ""};
        (void)snprintf(web_error.message, sizeof web_error.message, "%s", fault);
        return QV_BAD_ARGUMENT;
    }
    return QV_OK;
}

qv_status WEB_EXPORT(web_wall_facing)(const qv_map *map, const qv_point *at, double stretch) {
    double facing;
    qv_status status = qv_wall_facing(map, web_work, *at, stretch, &facing);
    if (status == QV_OK) reply_number(facing);
    return status;
}

qv_status WEB_EXPORT(web_view)(const qv_map *map, const qv_point *at, const qv_sensor *sensor) {
    qv_polygon polygon;
    qv_status status = qv_view_with(map, web_work, *at, sensor, &polygon);
    qv_measures measures;
    if (status == QV_OK) status = qv_polygon_measures(map, &polygon, *at, &measures);
    if (status != QV_OK) return status;

    reply_number(polygon.area);
    reply_number(measures.perimeter);
    reply_number(measures.window_length);
    reply_number(measures.compactness);
    reply_number(measures.least_radius);
    reply_number(measures.greatest_radius);
    for (size_t ring = 0, i = 0; reply_item(ring < polygon.ring_count); ring++) {
        for (; reply_item(i < polygon.ring_ends[ring]); i++) {
            reply_point(polygon.points[i]);
            reply_number(polygon.edges[i]);
        }

        size_t count = qv_polygon_ring(&polygon, *at, ring, NULL, 0);
        qv_point *drawn = reply_room_for_points(count);
        if (drawn) qv_polygon_ring(&polygon, *at, ring, drawn, count);
    }
    return QV_OK;
}
