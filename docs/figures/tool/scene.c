#include "scene.h"

#include "common/base/workspace.h"

enum {
    WALK_POINTS_MAX = 32 /* more than a figure can show */
};

void scene_build(scene *shown, const char *path, qv_engine engine) {
    qv_fault fault;
    require(qv_plan_read(path, NULL, &shown->plan, &fault) == QV_OK, fault.message);

    size_t count;
    const qv_ring *rings = qv_plan_rings(shown->plan, QV_LAYER_MAP, &count);
    qv_error error;
    require(qv_map_create(rings, count, NULL, &shown->map, &error) == QV_OK, error.message);

    qv_options options = QV_OPTIONS_INIT;
    options.engine = engine;
    options.uses |= QV_FOR_STRUCTURE;
    qv_status status = qv_source_create(shown->map, shown->from, &options, &shown->source, &error);
    require(status == QV_OK, error.message);
    require(qv_workspace_create(NULL, &shown->work) == QV_OK, "out of memory");
}

void scene_destroy(scene *shown) {
    qv_workspace_destroy(shown->work);
    qv_source_destroy(shown->source);
    qv_map_destroy(shown->map);
    qv_plan_destroy(shown->plan);
}

sheet open_figure(const scene *shown, const char *name, const char *title) {
    qv_point low, high;
    qv_map_bounds(shown->map, &low, &high);
    return sheet_open(shown->folder, name, title, low, high);
}

/* ---- Queries --------------------------------------------------------------------------------- */

qv_location locate(const qv_map *map, qv_point point) {
    uint64_t counts[QV_COUNTERS] = {0};
    return qv_locate(map, point, counts);
}

qv_walk path_to(const scene *shown, qv_point point) {
    qv_walk walk;
    require(qv_path(shown->source, shown->work, point, &walk) == QV_OK, "a point has no path");
    return walk;
}

qv_walk walk_to_see(const scene *shown) {
    qv_walk walk;
    qv_status status = qv_see(shown->source, shown->work, shown->target, INFINITY, &walk);
    require(status == QV_OK, "the target cannot be seen");
    return walk;
}

window_list list_windows(const scene *shown) {
    window_list list = {.count = 0};
    const qv_window *windows;
    qv_status status =
        qv_see_windows(shown->source, shown->work, shown->target, INFINITY, &windows, &list.count);
    require(status == QV_OK && list.count <= WINDOWS_MAX, "cannot list the target's windows");

    for (size_t i = 0; i < list.count; i++) list.window[i] = windows[i];
    return list;
}

qv_walk walk_to_window(const scene *shown, qv_window window) {
    qv_walk walk;
    qv_status status = qv_reach(shown->source, shown->work, window.corner, window.end, &walk);
    require(status == QV_OK, "a window cannot be reached");
    return walk;
}

static size_t list_walk_points(const scene *shown, qv_walk walk, qv_point points[WALK_POINTS_MAX]) {
    size_t count = qv_walk_points(shown->source, &walk, points, WALK_POINTS_MAX);
    require(count <= WALK_POINTS_MAX, "a walk has too many bends");
    return count;
}

qv_window first_window(const scene *shown) {
    qv_point points[WALK_POINTS_MAX];
    size_t count = list_walk_points(shown, path_to(shown, shown->target), points);
    qv_point root = points[count - 2];

    window_list list = list_windows(shown);
    size_t i = 0;
    while (i < list.count && !qv_same(list.window[i].corner, root)) i++;
    require(i < list.count, "the source sees the target");
    return list.window[i];
}

/* ---- Drawing --------------------------------------------------------------------------------- */

static void add_rings(sheet *page, const scene *shown) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(shown->plan, QV_LAYER_MAP, &count);
    for (const qv_ring *ring = rings; ring < rings + count; ring++) {
        for (size_t i = 0; i < ring->count; i++) sheet_point(page, ring->points[i]);
        sheet_close_ring(page);
    }
}

void draw_obstacles(sheet *page, const scene *shown) {
    sheet_begin(page, "obstacle");
    sheet_frame(page);
    add_rings(page, shown);
    sheet_end(page);

    sheet_begin(page, "wall");
    add_rings(page, shown);
    sheet_end(page);
}

void draw_portals(sheet *page, const scene *shown) {
    qv_point corners[3];
    bool is_wall[3];
    for (size_t triangle = 0; qv_map_triangle(shown->map, triangle, corners, is_wall); triangle++) {
        for (int i = 0; i < 3; i++) {
            /* The two triangles at a portal run along it in opposite directions; one draws it. */
            qv_point from = corners[i], to = corners[(i + 1) % 3];
            if (!is_wall[i] && qv_precedes(from, to)) sheet_segment(page, "portal", from, to);
        }
    }
}

void draw_walk(sheet *page, const char *style, const scene *shown, qv_walk walk) {
    qv_point points[WALK_POINTS_MAX];
    size_t count = list_walk_points(shown, walk, points);

    sheet_begin(page, style);
    for (size_t i = 0; i < count; i++) sheet_point(page, points[i]);
    sheet_end(page);
}

void draw_source(sheet *page, const scene *shown) {
    sheet_dot(page, "blue-ink", shown->from);
    sheet_label(page, "name blue-ink", shown->from, (nudge){-14, 0}, "s");
}

void draw_target(sheet *page, const scene *shown) {
    sheet_dot(page, "ink", shown->target);
    sheet_label(page, "name", shown->target, (nudge){14, 4}, "q");
}

void fill_view(sheet *page, const scene *shown) {
    qv_polygon view;
    qv_status status = qv_view(shown->map, shown->work, shown->target, INFINITY, &view);
    require(status == QV_OK, "the target is not in free space");
    sheet_polygon(page, "yellow", view.points, view.point_count);
}

void fill_triangle(sheet *page, const char *style, const scene *shown, size_t triangle) {
    qv_point corners[3];
    bool is_wall[3];
    require(qv_map_triangle(shown->map, triangle, corners, is_wall), "a triangle is not free");
    sheet_polygon(page, style, corners, 3);
}
