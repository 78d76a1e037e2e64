/* qv_map_from_shapes: free space less obstacles, by the steps that builder.h shows. */
#include "builders/builder.h"
#include "builders/overlay/clip.h"
#include "builders/overlay/overlay.h"
#include "builders/overlay/repair.h"
#include "builders/overlay/weld.h"

static double reach_of_layout(const qv_layout *layout) {
    return fmax(0, qv_box_reach(qv_layout_box(layout)));
}

/* No shortest walk between places within the obstacles' bounds meets this rectangle. */
static bool frame_obstacles(qv_builder *builder, const qv_layout *obstacles, qv_layout *space) {
    if (!obstacles->polygons.rings.count && !obstacles->walls.rings.count)
        return qv_build_fail(&builder->build, QV_BAD_MAP, "there is no space and no obstacle");

    qv_box frame = qv_box_with_share(qv_layout_box(obstacles), 1);
    if (qv_box_reach(frame) > QV_COORDINATE_MAX)
        return qv_build_fail(&builder->build, QV_BAD_MAP,
                             "the obstacles reach so far that there is no room round them; scale "
                             "them down");

    qv_point corners[4];
    qv_box_corners((qv_box){qv_admitted(frame.low), qv_admitted(frame.high)}, corners);
    return qv_add_corners(&space->polygons, corners);
}

/* Walls that stick out would widen the map's bounds, and its tolerance with them. */
static bool gather_walls(qv_layout *space, qv_layout *obstacles, qv_job *job) {
    qv_box bounds = qv_empty_box();
    qv_box_add_shapes(&bounds, &space->polygons);

    qv_shapes inside = qv_shapes_in(job->pool);
    if (!qv_add_clipped(&space->walls, bounds, &inside, job)) return false;
    if (!qv_add_clipped(&obstacles->walls, bounds, &inside, job)) return false;
    qv_shapes_replace(&space->walls, &inside);
    qv_shapes_free(&obstacles->walls);
    return true;
}

static bool take_out_obstacles(qv_layout *space, qv_shapes *obstacles, double weld, qv_job *job) {
    qv_sheet sheets[] = {{.shapes = &space->polygons},
                         {.shapes = obstacles, .solid = true},
                         {.shapes = &space->walls}};
    return qv_weld(sheets, sizeof sheets / sizeof *sheets, (qv_weld_reach){weld, 1}, job) &&
           qv_mend(&space->polygons, job) && qv_mend(obstacles, job) &&
           qv_subtract(&space->polygons, obstacles, job) &&
           qv_node_walls(&space->polygons, &space->walls, job);
}

static bool build_from_shapes(qv_builder *builder, const qv_ring *space_rings, size_t space_count,
                              const qv_ring *obstacle_rings, size_t obstacle_count) {
    qv_job *job = &builder->job;
    qv_layout space = qv_layout_in(job->pool), obstacles = space;
    if (!qv_builder_take(builder, space_rings, space_count, false, &space)) return false;
    if (!qv_builder_take(builder, obstacle_rings, obstacle_count, true, &obstacles)) return false;
    if (space_count == 0 && !frame_obstacles(builder, &obstacles, &space)) return false;
    if (!space.polygons.rings.count)
        return qv_build_fail(&builder->build, QV_BAD_MAP,
                             "the space has no outer ring with any width, so none of it is free");

    if (!gather_walls(&space, &obstacles, job)) return false;
    double weld = qv_usual_weld(reach_of_layout(&space), reach_of_layout(&obstacles));
    if (!take_out_obstacles(&space, &obstacles.polygons, weld, job)) return false;
    if (!space.polygons.rings.count)
        return qv_build_fail(&builder->build, QV_BAD_MAP,
                             "holes and obstacles cover all of the space");

    qv_layout_free(&obstacles);
    return qv_builder_triangulate(builder, &space);
}

qv_status qv_map_from_shapes(const qv_ring *space, size_t space_count, const qv_ring *obstacles,
                             size_t obstacle_count, const qv_options *options, qv_map **map,
                             qv_error *error) {
    bool has_input = (space || space_count == 0) && (obstacles || obstacle_count == 0);
    qv_builder builder;
    bool built = qv_builder_start(&builder, options, has_input, map) &&
                 build_from_shapes(&builder, space, space_count, obstacles, obstacle_count);
    return qv_builder_finish(&builder, built, map, error);
}
