#include "builders/overlay/fit.h"

#include "builders/overlay/node.h"
#include "builders/overlay/overlay.h"
#include "builders/overlay/repair.h"
#include "builders/overlay/weld.h"
#include "builders/shapes/sides.h"

static bool mend_and_node(qv_shapes *polygons, qv_shapes *walls, qv_job *job) {
    return qv_mend(polygons, job) && qv_node_walls(polygons, walls, job);
}

/* Mending may make new crossings, which are to be shared in turn. */
bool qv_share_crossings(qv_map_and_sight both, double distance, qv_job *job) {
    for (int turn = 0; turn < QV_MENDING_TURNS; turn++) {
        qv_sheet sheets[] = {{both.polygons, .solid = both.solid},
                             {.shapes = both.walls},
                             {both.sight_polygons, .solid = both.solid},
                             {.shapes = both.sight_walls}};
        const size_t count = sizeof sheets / sizeof *sheets;
        if (!qv_weld_maps(sheets, count, count / 2, (qv_weld_reach){distance, 1}, job))
            return false;

        bool changed = false;
        for (size_t i = 0; i < count; i++)
            if (sheets[i].changed) changed = true;
        if (!changed) break;

        if (!mend_and_node(both.polygons, both.walls, job)) return false;
        if (!mend_and_node(both.sight_polygons, both.sight_walls, job)) return false;
    }
    return true;
}

/* Whether each polygon is on average no wider than that. */
static bool are_slivers(const qv_shapes *polygons, double width) {
    for (size_t r = 0; r < polygons->rings.count;) {
        double twice_area = 0, perimeter = 0;
        for (size_t end = qv_polygon_end(polygons, r); r < end; r++) {
            const qv_ring_span *ring = &polygons->rings.items[r];
            const qv_point *points = qv_points_of(polygons, ring);
            int side = qv_side_of_area(polygons, ring);
            for (size_t i = 0; i < ring->count; i++) {
                qv_point a = points[i], b = points[qv_index_after(ring, i)];
                twice_area +=
                    side * ((a.x - points->x) * (b.y - a.y) - (a.y - points->y) * (b.x - a.x));
                perimeter += qv_distance(a, b);
            }
        }
        if (twice_area > width * perimeter) return false;
    }
    return true;
}

/* The two maps are noded together first. So the overlays after that make no new vertex, and no
 * rounding can let the map stick out again. */
bool qv_fill_slivers(qv_map_and_sight both, double width, qv_job *job) {
    qv_shapes *map = both.polygons, *sight = both.sight_polygons;
    qv_shapes *const all[] = {map, both.walls, sight, both.sight_walls};
    if (!qv_node_together(all, 4, job) || !qv_mend(map, job) || !qv_mend(sight, job)) return false;

    qv_shapes excess = qv_shapes_in(job->pool);
    bool done = qv_add_shapes(&excess, both.solid ? sight : map) &&
                qv_subtract(&excess, both.solid ? map : sight, job);
    if (done && excess.rings.count && are_slivers(&excess, width))
        done = both.solid ? qv_subtract(sight, &excess, job)
                          : qv_add_shapes(sight, &excess) && qv_mend(sight, job);
    qv_shapes_free(&excess);
    return done;
}
