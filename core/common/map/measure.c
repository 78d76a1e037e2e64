/* Measures a map, in O(n) time: its area, its parts and holes, and the tolerances that go with its
 * size. */
#include "common/map/map.h"

/* The tolerance on lengths is the one that quickvis.h promises. */
#define TOLERANCE_PER_DIAGONAL 1e-9
#define TOLERANCE_PER_COORDINATE 1e-13

/* A constructed point is a fraction of the way between two input points. The point error has a term
 * for that fraction, and one for turning it into coordinates.
 *
 * The first is chosen, and qv_crossing_fraction is held to it. It must be far above one rounding,
 * so that exact arithmetic is seldom needed, and far below TOLERANCE_PER_DIAGONAL, so that a length
 * can bear many such errors. The second covers the three roundings of qv_along: a difference and a
 * product, of up to twice the largest coordinate, and a sum. Both affect the last digits of
 * answers. */
#define POINT_ERROR_PER_DIAGONAL 1e-12
#define POINT_ERROR_PER_COORDINATE (4 * DBL_EPSILON)

enum {
    USUAL_CROWD = 12 /* up to here, a query tries whole funnels as fast as it searches slices */
};

static void set_tolerances(qv_map *map) {
    double diagonal = qv_distance(map->low, map->high);
    double largest = qv_max(qv_max(-map->low.x, map->high.x), qv_max(-map->low.y, map->high.y));

    map->point_error = POINT_ERROR_PER_DIAGONAL * diagonal + POINT_ERROR_PER_COORDINATE * largest;
    map->tolerance = TOLERANCE_PER_DIAGONAL * diagonal + TOLERANCE_PER_COORDINATE * largest;
    map->per_tolerance = 1 / map->tolerance;
    map->crowd = USUAL_CROWD;
}

static double free_area(const qv_map *map) {
    double area = 0;
    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        qv_point a = qv_tail(map, qv_edge_of(triangle, 0));
        qv_point b = qv_tail(map, qv_edge_of(triangle, 1));
        qv_point c = qv_tail(map, qv_edge_of(triangle, 2));
        area += qv_cross(qv_sub(b, a), qv_sub(c, a)) / 2;
    }
    return area;
}

/* Marks every triangle of the part that holds `start`, and returns how many portals it has. */
static qv_id explore_part(const qv_map *map, qv_id start, bool *reached, qv_id *stack) {
    size_t depth = 0;
    stack[depth++] = start;
    reached[start] = true;

    qv_id portal_sides = 0;
    while (depth > 0) {
        qv_id triangle = stack[--depth];
        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i);
            portal_sides += !qv_is_wall(map, edge);

            qv_id neighbour = qv_triangle_of(qv_twin_or_self(map, edge));
            stack[depth] = neighbour;
            depth += !reached[neighbour];
            reached[neighbour] = true;
        }
    }
    return portal_sides / 2;
}

static bool find_parts_and_holes(qv_build *build, qv_map *map) {
    qv_id *stack;
    bool *reached;
    QV_NEW(&build->scratch, stack, map->free_count + 1);
    QV_NEW_ZERO(&build->scratch, reached, map->free_count);
    if (build->scratch.failed) return false;

    qv_id portals = 0;
    for (qv_id triangle = 0; triangle < map->free_count; triangle++) {
        if (reached[triangle]) continue;

        if (!QV_RESERVE(&map->pool, map->part_corner, map->part_count + 1)) return false;
        map->part_corner[map->part_count++] = qv_from(map, qv_first_edge(triangle));
        portals += explore_part(map, triangle, reached, stack);
    }

    /* Every portal beyond a spanning forest of the triangles closes a way round one hole. */
    qv_id portals_in_forest = map->free_count - map->part_count;
    map->hole_count = portals - portals_in_forest;

    qv_pool_free(&build->scratch, stack);
    qv_pool_free(&build->scratch, reached);
    return true;
}

bool qv_map_measure(qv_build *build, qv_map *map) {
    set_tolerances(map);
    map->area = free_area(map);
    return find_parts_and_holes(build, map);
}
