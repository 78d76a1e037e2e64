/* Runs the map's own validators, and checks what they cannot: that the map is the one drawn, and
 * that point location agrees with a scan of the triangles. */
#include "validate.h"

#include "common/base/workspace.h"
#include "common/map/hourglass.h"
#include "common/map/locate.h"

enum {
    MOST_EDGES_COMPARED = 300 /* comparing every edge with every drawn one takes quadratic time */
};

static void require_unbroken(const scene *s, const char *broken_invariant) {
    if (broken_invariant) scene_fail(s, __FILE__, __LINE__, "%s", broken_invariant);
}

/* No drawn edge crosses this one, and it is a wall if and only if it lies on one of them. */
static void compare_with_drawn(const scene *s, qv_id edge, const drawn_edge *drawn, size_t count) {
    qv_point a = qv_tail(s->map, edge), b = qv_head(s->map, edge);
    qv_point middle = qv_along(a, b, 0.5);

    bool is_on_drawn = false;
    for (const drawn_edge *e = drawn; e < drawn + count; e++) {
        double side_a = qv_orient(e->a, e->b, a), side_b = qv_orient(e->a, e->b, b);
        require(s, side_a * side_b >= 0 || qv_orient(a, b, e->a) * qv_orient(a, b, e->b) >= 0);

        bool is_in_line = side_a == 0 && side_b == 0;
        if (is_in_line && (qv_between(e->a, middle, e->b) || qv_same(e->a, middle)))
            is_on_drawn = true;
    }
    require(s, qv_is_wall(s->map, edge) == is_on_drawn);
}

/* The free triangles have the rings' area, and their boundary has the rings' length. */
static void validate_cover(const scene *s) {
    const qv_map *map = s->map;
    size_t count;
    drawn_edge *drawn = drawing_edges(&s->walk_rings, &count);

    double area = 0, perimeter = 0;
    qv_point corner[3];
    bool wall[3];
    for (qv_id triangle = 0; qv_map_triangle(map, triangle, corner, wall); triangle++) {
        area += cross_at(corner[0], corner[1], corner[2]) / 2;
        for (qv_id i = 0; i < 3; i++) {
            qv_id edge = qv_edge_of(triangle, i);
            require(s, qv_same(corner[i], qv_tail(map, edge)) && wall[i] == qv_is_wall(map, edge));
            if (!qv_is_free(map, qv_twin(map, edge)))
                perimeter += distance(corner[i], corner[(i + 1) % 3]);
            if (count < MOST_EDGES_COMPARED) compare_with_drawn(s, edge, drawn, count);
        }
    }

    for (size_t i = 0; i < count; i++)
        if (!drawn[i].thin) perimeter -= distance(drawn[i].a, drawn[i].b);
    free(drawn);

    double area_margin = s->tolerance * distance(map->low, map->high);
    require_near(s, perimeter, 0, s->tolerance);
    require_near(s, area, drawing_area(&s->walk_rings), area_margin);
    require_near(s, qv_map_area(map), area, area_margin);
}

void validate_triangulation(const scene *s) {
    require_unbroken(s, qv_map_validate(s->map));
    require_unbroken(s, qv_map_validate_delaunay(s->map));
    validate_cover(s);
}

static bool triangle_holds(const qv_map *map, qv_id triangle, qv_point p) {
    for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++)
        if (qv_orient(qv_tail(map, edge), qv_head(map, edge), p) < 0) return false;
    return true;
}

static void validate_location(const scene *s, qv_point p) {
    const qv_map *map = s->map;
    uint64_t counts[QV_COUNTERS] = {0};
    qv_id holders = 0;
    bool is_free = false;
    for (qv_id t = 0; t < map->triangle_count; t++) {
        if (!triangle_holds(map, t, p)) continue;
        holders++;
        if (t < map->free_count) is_free = true;
    }
    require(s, qv_contains(map, p) == is_free);

    qv_location location = qv_locate(map, p, counts);
    require(s, qv_incident_count(map, location) == holders);
    for (qv_id i = 0; i < holders; i++) {
        qv_id edge = qv_incident_edge(map, location, i);
        require(s, triangle_holds(map, qv_triangle_of(edge), p));
        if (location.kind == QV_ON_VERTEX) require(s, qv_same(qv_tail(map, edge), p));
        if (location.kind == QV_ON_EDGE)
            require(s, qv_orient(qv_tail(map, edge), qv_head(map, edge), p) == 0);
    }
}

/* In the map's bounds, or else in a box five times as wide, which reaches among the frame's thin
 * triangles. */
static qv_point random_point_near(const qv_map *map, dice *random, bool within_bounds) {
    double least = within_bounds ? 0 : -2, most = within_bounds ? 1 : 3;
    double across = uniform(random, least, most);
    double up = uniform(random, least, most);
    return AT(qv_along(map->low, map->high, across).x, qv_along(map->low, map->high, up).y);
}

void validate_locator(const scene *s, dice *random, int points) {
    const qv_map *map = s->map;
    for (int i = 0; i < points; i++) {
        qv_id triangle = (qv_id)roll(random, (int)map->free_count);
        qv_id edge = qv_edge_of(triangle, (qv_id)roll(random, 3));

        validate_location(s, random_point_near(map, random, i % 4 != 0));
        validate_location(s, qv_tail(map, edge));
        validate_location(s, qv_along(qv_tail(map, edge), qv_head(map, edge), 0.5));
    }
}

size_t validate_hourglasses(const scene *s) {
    const qv_map *map = s->map;
    require_unbroken(s, qv_map_validate(map));

    size_t open = 0;
    for (qv_id index = 0; index < map->hourglass_start[map->sleeve_count]; index++)
        if (qv_is_open_hourglass(&map->hourglass[index])) open++;
    return open;
}
