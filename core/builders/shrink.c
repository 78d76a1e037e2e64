/* qv_map_shrink. Shrinking a map less some obstacles gives the shrunk map less the grown obstacles,
 * so an edited map is taken apart, and its obstacles are added again under their handles. */
#include "builders/edit/edit.h"
#include "builders/margin/margin.h"

static bool check_radius(qv_build *build, const qv_map *map, double radius) {
    if (!(radius > 0 && radius <= QV_COORDINATE_MAX))
        return qv_build_fail(build, QV_BAD_ARGUMENT, "the radius must be a number above 0");
    return !qv_is_radius_lost((qv_box){map->low, map->high}, radius) ||
           qv_build_fail(build, QV_BAD_ARGUMENT,
                         "a radius of %g is lost in the rounding of the map's coordinates; use "
                         "the map itself",
                         radius);
}

/* Builds the map that the builder holds, from what `map` was before its edits. */
static bool shrink_base(qv_builder *builder, const qv_map *map, double radius) {
    qv_job *job = &builder->job;
    qv_layout whole = qv_layout_in(job->pool), shrunk = whole;
    if (map->history ? !qv_add_history_base(map, &whole, job)
                     : !qv_add_free_space(map, &whole, job))
        return false;
    if (!qv_shrink_shapes(&shrunk.polygons, &whole.polygons, &whole.walls, false, radius, job))
        return false;
    if (!shrunk.polygons.rings.count)
        return qv_build_fail(&builder->build, QV_BAD_MAP,
                             "a walker of radius %g fits nowhere in the map; use a smaller radius",
                             radius);

    qv_layout_free(&whole);
    builder->map->radius = map->radius + radius;
    return qv_builder_triangulate(builder, &shrunk);
}

static bool add_grown_obstacles(qv_builder *builder, const qv_map *map, double radius) {
    qv_map *base = builder->map;
    builder->map = qv_map_start(&builder->build);

    qv_change change;
    bool done = builder->map && qv_change_start(&change, builder, base);
    for (qv_id i = 0; done && i < map->history->obstacle_count; i++) {
        qv_layout obstacle = qv_layout_in(builder->job.pool);
        done = qv_add_history_obstacle(map, i, &obstacle, &builder->job) &&
               qv_change_add(&change, map->history->handle[i], &obstacle, radius);
    }
    done = done && qv_change_apply(&change);

    qv_map_destroy(base);
    return done;
}

qv_status qv_map_shrink(const qv_map *map, double radius, const qv_options *options,
                        qv_map **shrunk, qv_error *error) {
    qv_builder builder;
    bool built = qv_builder_start(&builder, options, map != NULL, shrunk) &&
                 check_radius(&builder.build, map, radius) && shrink_base(&builder, map, radius);
    if (built && map->history && map->history->obstacle_count > 0)
        built = add_grown_obstacles(&builder, map, radius);
    return qv_builder_finish(&builder, built, shrunk, error);
}
