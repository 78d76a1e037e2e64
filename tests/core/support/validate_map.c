#include "validate.h"

#include "common/map/hourglass.h"
#include "common/map/locate.h"

/* False within a generous bound on the rounding. */
static bool clearly_in_circle(const qv_point corner[3], qv_point p) {
    double sum = 0, size = 0;
    for (int i = 0; i < 3; i++) {
        qv_point u = qv_sub(corner[(i + 1) % 3], p), v = qv_sub(corner[(i + 2) % 3], p);
        double lift = qv_dot(qv_sub(corner[i], p), qv_sub(corner[i], p));
        sum += lift * qv_cross(u, v);
        size += lift * (fabs(u.x * v.y) + fabs(u.y * v.x));
    }
    return sum > 1e-12 * size;
}

static void validate_edge(const scene *s, qv_id edge) {
    const qv_map *map = s->map;
    const qv_point corner[3] = {qv_tail(map, edge), qv_head(map, edge),
                                qv_tail(map, qv_previous(edge))};
    require(s, qv_orient(corner[0], corner[1], corner[2]) > 0);
    if (qv_is_frame_edge(map, edge)) {
        require(s, qv_on_frame(map, qv_from(map, edge)) && qv_on_frame(map, qv_to(map, edge)));
        return;
    }
    qv_id twin = qv_twin(map, edge);
    require(s, twin / 4 < map->triangle_count && twin % 4 != 3 && qv_twin(map, twin) == edge);
    require(s, map->vertex[qv_from(map, twin)] == map->vertex[qv_to(map, edge)]);
    require(s, qv_is_wall(map, twin) == qv_is_wall(map, edge));
    if (qv_is_wall(map, edge)) {
        if (!qv_is_free(map, edge)) return;
        require(s, map->beside[qv_from(map, edge)][1] == qv_to(map, edge));
        require(s, map->beside[qv_to(map, edge)][0] == qv_from(map, edge));
        return;
    }
    require(s, qv_is_free(map, twin) == qv_is_free(map, edge));
    require(s, qv_from(map, twin) == qv_to(map, edge));
    require(s, !clearly_in_circle(corner, qv_tail(map, qv_previous(twin))));
}

/* Each corner is one wedge: it has one wall leaving it, and its fan goes once round its vertex. */
static void validate_corners(const scene *s) {
    const qv_map *map = s->map;
    int *walls = allocate(map->corner_count, sizeof *walls);
    for (qv_id v = 0; v < map->vertex_count - QV_FRAME_VERTICES; v++) {
        qv_id first = map->fan_start[v], end = map->fan_start[v + 1];
        require(s, map->vertex[v] == v && end - first >= 3 && qv_is_wall(map, map->fan[first]));
        for (qv_id i = first; i < end; i++) {
            qv_id edge = map->fan[i], corner = qv_from(map, edge);
            require(s, map->vertex[corner] == v && qv_same(map->point[corner], map->point[v]));
            require(s, qv_twin(map, qv_previous(edge)) == map->fan[i + 1 < end ? i + 1 : first]);
            if (qv_is_free(map, edge) && qv_is_wall(map, edge)) require(s, walls[corner]++ == 0);
        }
    }
    for (qv_id edge = 0; edge < 4 * map->free_count; edge++)
        if (edge % 4 != 3) require(s, walls[qv_from(map, edge)] == 1);
    free(walls);
}

static void validate_sleeves(const scene *s) {
    const qv_map *map = s->map;
    require(s, map->sleeve_start[0] == 0 &&
                   map->sleeve_start[map->free_sleeve_count] == map->free_count);
    for (qv_id t = 0; t < map->triangle_count; t++) {
        qv_id sleeve = qv_sleeve(map, t);
        require(s, map->sleeve_start[sleeve] <= t && t < map->sleeve_start[sleeve + 1]);
        if (t > map->sleeve_start[sleeve])
            require(s, !qv_is_wall(map, 4 * t) && qv_twin(map, 4 * t) / 4 == t - 1);
    }
}

/* The free triangles have the rings' area, and their boundary has the rings' length. On a small
 * map, every wall lies on an edge that was drawn, and no drawn edge crosses a triangle's. */
static void validate_cover(const scene *s) {
    const qv_map *map = s->map;
    size_t count;
    drawn_edge *drawn = drawing_edges(&s->walk_rings, &count);
    double area = 0, perimeter = 0, margin = s->tolerance * distance(map->low, map->high);
    qv_point p[3];
    bool wall[3];
    for (qv_id t = 0; qv_map_triangle(map, t, p, wall); t++) {
        area += cross_at(p[0], p[1], p[2]) / 2;
        for (qv_id i = 0; i < 3; i++) {
            qv_point a = p[i], b = p[(i + 1) % 3], middle = qv_along(a, b, 0.5);
            if (!qv_is_free(map, qv_twin(map, 4 * t + i))) perimeter += distance(a, b);
            bool on_drawn = false;
            for (const drawn_edge *e = drawn; count < 300 && e < drawn + count; e++) {
                double side_a = qv_orient(e->a, e->b, a), side_b = qv_orient(e->a, e->b, b);
                require(s,
                        side_a * side_b >= 0 || qv_orient(a, b, e->a) * qv_orient(a, b, e->b) >= 0);
                on_drawn |= side_a == 0 && side_b == 0 &&
                            (qv_between(e->a, middle, e->b) || qv_same(e->a, middle));
            }
            if (count < 300) require(s, wall[i] == on_drawn);
        }
    }
    for (size_t i = 0; i < count; i++)
        if (!drawn[i].thin) perimeter -= distance(drawn[i].a, drawn[i].b);
    free(drawn);
    require_near(s, perimeter, 0, s->tolerance);
    require_near(s, area, drawing_area(&s->walk_rings), margin);
    require_near(s, qv_map_area(map), area, margin);
}

void validate_triangulation(const scene *s) {
    const qv_map *map = s->map;
    require(s, map->triangle_count == 2 * map->vertex_count - 2 - QV_FRAME_VERTICES);
    for (qv_id edge = 0; edge < 4 * map->triangle_count; edge++)
        if (edge % 4 != 3) validate_edge(s, edge);
    validate_corners(s);
    validate_sleeves(s);
    validate_cover(s);
}

static bool triangle_holds(const qv_map *map, qv_id triangle, qv_point p) {
    for (qv_id edge = 4 * triangle; edge < 4 * triangle + 3; edge++)
        if (qv_orient(qv_tail(map, edge), qv_head(map, edge), p) < 0) return false;
    return true;
}

static void validate_place(const scene *s, qv_point p) {
    const qv_map *map = s->map;
    uint64_t counts[QV_COUNTER_FUNNEL_SEARCHES + 1] = {0};
    qv_id holders = 0;
    bool is_free = false;
    for (qv_id t = 0; t < map->triangle_count; t++) {
        if (!triangle_holds(map, t, p)) continue;
        holders++;
        is_free |= t < map->free_count;
    }
    require(s, qv_contains(map, p) == is_free);
    qv_location place = qv_locate(map, p, counts);
    require(s, qv_incident_count(map, place) == holders);
    for (qv_id i = 0; i < holders; i++) {
        qv_id edge = qv_incident_edge(map, place, i);
        require(s, triangle_holds(map, edge / 4, p));
        if (place.kind == QV_ON_VERTEX) require(s, qv_same(qv_tail(map, edge), p));
        if (place.kind == QV_ON_EDGE)
            require(s, qv_orient(qv_tail(map, edge), qv_head(map, edge), p) == 0);
    }
}

void validate_locator(const scene *s, dice *random, int points) {
    const qv_map *map = s->map;
    for (int i = 0; i < points; i++) {
        qv_id edge = 4 * (qv_id)roll(random, (int)map->free_count);
        edge += (qv_id)roll(random, 3);
        double across = uniform(random, -2, 3), up = uniform(random, -2, 3);
        if (i % 4) across = (across + 2) / 5, up = (up + 2) / 5;
        validate_place(
            s, AT(qv_along(map->low, map->high, across).x, qv_along(map->low, map->high, up).y));
        validate_place(s, qv_tail(map, edge));
        validate_place(s, qv_along(qv_tail(map, edge), qv_head(map, edge), 0.5));
    }
}

/* A chain is the convex hull of its side: it takes the side's corners in order, turns one way, and
 * leaves the ones that it skips behind it. */
static void validate_chain(const scene *s, const qv_hourglass *glass, qv_id first, qv_id size,
                           qv_id side) {
    const qv_map *map = s->map;
    const qv_point *p = map->point;
    const qv_id *chain = map->chain + glass->start[side], last = glass->count[side] - 1;
    double sign = side ? -1 : 1;
    require(s, chain[0] == qv_from(map, 4 * first + side));
    require(s, chain[last] == qv_from(map, 4 * (first + size) + side));
    require(s, glass->end_corner[side][0] == chain[0] && glass->end_corner[side][1] == chain[last]);
    const qv_chain *ends = &glass->side[side];
    require(s, qv_same(ends->end[0], p[chain[0]]) && qv_same(ends->end[1], p[chain[last]]));
    require(s, qv_same(ends->inner[0], p[chain[last > 0]]) &&
                   qv_same(ends->inner[1], p[chain[last - (last > 0)]]));
    for (qv_id i = 1; i < last; i++)
        require(s, sign * qv_orient(p[chain[i - 1]], p[chain[i]], p[chain[i + 1]]) > 0);
    qv_id at = 0;
    for (qv_id t = first; t <= first + size; t++) {
        qv_id corner = qv_from(map, 4 * t + side);
        if (at < last && corner == chain[at + 1]) at++;
        if (at < last) require(s, sign * qv_orient(p[chain[at]], p[chain[at + 1]], p[corner]) >= 0);
    }
    require(s, at == last);
}

size_t validate_hourglasses(const scene *s) {
    const qv_map *map = s->map;
    size_t open = 0;
    for (qv_id sleeve = 0; sleeve < map->sleeve_count; sleeve++) {
        qv_hourglass_tree runs = qv_hourglass_tree_of(map, sleeve);
        for (qv_id size = QV_LEAF_TRIANGLES; size <= qv_root_size(runs); size *= 2) {
            for (qv_id portal = 0; portal < runs.length; portal += size) {
                qv_id index = qv_hourglass_index(runs, portal, size), first = runs.origin + portal;
                qv_id last = runs.origin + qv_hourglass_end(runs, portal, size);
                require(s, index < map->hourglass_start[sleeve + 1]);
                const qv_hourglass *glass = &map->hourglass[index];
                if (!glass->count[0]) continue;
                open++;
                require(s, qv_sleeve(map, first) == sleeve && qv_sleeve(map, last) == sleeve);
                for (qv_id side = 0; side < 2; side++)
                    validate_chain(s, glass, first, last - first, side);
                require(s, map->edge[qv_twin(map, 4 * first)].across & QV_HOURGLASS);
                require(s, map->edge[(size_t)4 * last].across & QV_HOURGLASS);
            }
        }
    }
    return open;
}
