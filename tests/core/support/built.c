#include "built.h"

static void expect_no_error(qv_status status, const qv_error *error) {
    if (status != QV_OK) fail_msg("%s", error->message);
}

qv_map *map_from_text(const char *space, const char *obstacles) {
    drawing open = drawing_parse(space), blocked = drawing_parse(obstacles);
    qv_map *map;
    qv_error error;
    expect_no_error(qv_map_from_shapes(open.rings, open.ring_count, blocked.rings,
                                       blocked.ring_count, NULL, &map, &error),
                    &error);
    drawing_free(&open);
    drawing_free(&blocked);
    return map;
}

qv_map *map_with(const qv_map *map, uint64_t handle, const char *obstacle) {
    drawing rings = drawing_parse(obstacle);
    qv_obstacle added = {handle, rings.rings, rings.ring_count};
    qv_map *edited;
    qv_error error;
    expect_no_error(qv_map_edit(map, &added, 1, NULL, 0, NULL, &edited, &error), &error);
    drawing_free(&rings);
    return edited;
}

qv_map *map_without(const qv_map *map, uint64_t handle) {
    qv_map *edited;
    qv_error error;
    expect_no_error(qv_map_edit(map, NULL, 0, &handle, 1, NULL, &edited, &error), &error);
    return edited;
}

qv_map *map_shrunk(const qv_map *map, double radius) {
    qv_map *shrunk;
    qv_error error;
    expect_no_error(qv_map_shrink(map, radius, NULL, &shrunk, &error), &error);
    return shrunk;
}

double walk_length(const qv_map *map, qv_point from, qv_point to) {
    qv_source *source;
    qv_workspace *work;
    assert_int_equal(qv_source_create(map, from, NULL, &source, NULL), QV_OK);
    assert_int_equal(qv_workspace_create(NULL, &work), QV_OK);

    qv_walk walk;
    qv_status status = qv_path(source, work, to, &walk);
    assert_true(status == QV_OK || status == QV_UNREACHABLE);
    qv_workspace_destroy(work);
    qv_source_destroy(source);
    return status == QV_OK ? walk.length : INFINITY;
}

bool is_sight_map(const qv_map *sight, const qv_map *map) {
    qv_options options = QV_OPTIONS_INIT;
    options.sight = sight;
    qv_router *router;
    qv_status status = qv_router_create(map, &options, &router, NULL);
    qv_router_destroy(router);
    return status == QV_OK;
}

drawing drawing_of_map(const qv_map *map) {
    qv_workspace *work;
    const qv_ring *rings;
    size_t count;
    assert_int_equal(qv_workspace_create(NULL, &work), QV_OK);
    assert_int_equal(qv_map_rings(map, work, &rings, &count), QV_OK);

    drawing copy = {0};
    for (size_t r = 0; r < count; r++) {
        draw_ring(&copy, rings[r].kind);
        for (size_t i = 0; i < rings[r].count; i++)
            draw_point(&copy, rings[r].points[i].x, rings[r].points[i].y);
    }
    qv_workspace_destroy(work);
    return copy;
}
