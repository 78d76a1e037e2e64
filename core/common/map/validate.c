/* Checks that a map keeps what map.h and hourglass.h promise. Nothing here allocates. */
#include "common/map/hourglass.h"

/* About a thousand times the error of the circle test, which leaves room for the flips that
 * rounding kept from being made. It affects only what qv_map_validate_delaunay accepts. */
#define CLEARLY_IN_CIRCLE 1e-12

/* ---- Half-edges ---- */

static const char *validate_twins(const qv_map *map, qv_id edge) {
    qv_id twin = qv_twin(map, edge);
    QV_REQUIRE(qv_triangle_of(twin) < map->triangle_count && !qv_is_own_slot(twin));
    QV_REQUIRE(qv_twin(map, twin) == edge);
    QV_REQUIRE(map->vertex[qv_from(map, twin)] == map->vertex[qv_to(map, edge)]);
    QV_REQUIRE(qv_is_wall(map, twin) == qv_is_wall(map, edge));

    /* Every portal is a way in at least one direction. */
    bool is_way = qv_has_edge(map->ways, edge);
    QV_REQUIRE((is_way || qv_has_edge(map->ways, twin)) != qv_is_wall(map, edge));
    if (qv_is_wall(map, edge)) return NULL;

    /* A portal parts neither free space nor a corner. */
    QV_REQUIRE(qv_is_free(map, twin) == qv_is_free(map, edge));
    QV_REQUIRE(qv_from(map, twin) == qv_to(map, edge));
    return NULL;
}

/* Exactly one wall leaves each free corner, and `beside` follows the walls. */
static const char *validate_free_edge(const qv_map *map, qv_id edge) {
    qv_id corner = qv_from(map, edge);
    qv_id wall = map->leaving[corner];
    QV_REQUIRE(qv_is_free(map, wall) && qv_is_wall(map, wall) && qv_from(map, wall) == corner);
    if (!qv_is_wall(map, edge)) return NULL;

    QV_REQUIRE(wall == edge);
    QV_REQUIRE(qv_corner_after(map, corner) == qv_to(map, edge));
    QV_REQUIRE(qv_corner_before(map, qv_to(map, edge)) == corner);
    return NULL;
}

static const char *validate_triangle(const qv_map *map, qv_id triangle) {
    qv_id first = qv_first_edge(triangle);
    for (qv_id edge = first; edge < qv_own_slot(triangle); edge++)
        QV_REQUIRE(qv_from(map, edge) < map->corner_count);

    qv_point opposite = map->point[qv_opposite(map, first)];
    QV_REQUIRE(qv_orient(qv_tail(map, first), qv_head(map, first), opposite) > 0);

    for (qv_id edge = first; edge < qv_own_slot(triangle); edge++) {
        if (qv_is_frame_edge(map, edge))
            QV_REQUIRE(qv_on_frame(map, qv_from(map, edge)) && qv_on_frame(map, qv_to(map, edge)));
        else
            QV_REQUIRE_VALID(validate_twins(map, edge));

        if (qv_is_free(map, edge)) QV_REQUIRE_VALID(validate_free_edge(map, edge));
    }
    return NULL;
}

/* A fan starts at a wall, and goes once round its vertex. */
static const char *validate_fan(const qv_map *map, qv_id vertex) {
    qv_id begin = map->fan_start[vertex], end = map->fan_start[vertex + 1];
    QV_REQUIRE(map->vertex[vertex] == vertex);
    QV_REQUIRE(end >= begin + 3);
    QV_REQUIRE(qv_is_wall(map, map->fan[begin]));

    for (qv_id i = begin; i < end; i++) {
        qv_id corner = qv_from(map, map->fan[i]);
        QV_REQUIRE(map->vertex[corner] == vertex);
        QV_REQUIRE(qv_same(map->point[corner], map->point[vertex]));
        QV_REQUIRE(qv_rotate(map, map->fan[i]) == map->fan[i + 1 < end ? i + 1 : begin]);
    }
    return NULL;
}

/* ---- Sleeves and their hourglasses ---- */

static const char *validate_sleeves(const qv_map *map) {
    QV_REQUIRE(map->sleeve_start[0] == 0);
    QV_REQUIRE(map->sleeve_start[map->free_sleeve_count] == map->free_count);
    QV_REQUIRE(map->sleeve_start[map->sleeve_count] == map->triangle_count);

    for (qv_id triangle = 0; triangle < map->triangle_count; triangle++) {
        qv_id sleeve = qv_sleeve(map, triangle);
        QV_REQUIRE(sleeve < map->sleeve_count);
        QV_REQUIRE(map->sleeve_start[sleeve] <= triangle);
        QV_REQUIRE(triangle < map->sleeve_start[sleeve + 1]);
        if (triangle == map->sleeve_start[sleeve]) continue;

        qv_id entry = qv_first_edge(triangle);
        QV_REQUIRE(!qv_is_wall(map, entry));
        QV_REQUIRE(qv_triangle_of(qv_twin(map, entry)) == triangle - 1);
    }
    return NULL;
}

/* The copies of a chain's ends are true. */
static const char *validate_chain_ends(const qv_map *map, const qv_hourglass *hourglass, int side) {
    const qv_id *chain = map->chain + hourglass->start[side];
    qv_id last = hourglass->count[side] - 1;
    qv_id inward = last > 0 ? 1 : 0;
    QV_REQUIRE(hourglass->end_corner[side][QV_CHAIN_START] == chain[0]);
    QV_REQUIRE(hourglass->end_corner[side][QV_CHAIN_END] == chain[last]);

    const qv_chain *copy = &hourglass->side[side];
    QV_REQUIRE(qv_same(copy->end[QV_CHAIN_START], map->point[chain[0]]));
    QV_REQUIRE(qv_same(copy->end[QV_CHAIN_END], map->point[chain[last]]));
    QV_REQUIRE(qv_same(copy->inner[QV_CHAIN_START], map->point[chain[inward]]));
    QV_REQUIRE(qv_same(copy->inner[QV_CHAIN_END], map->point[chain[last - inward]]));
    return NULL;
}

/* A chain is its side pulled taut: it takes the side's corners in order, turns one way, and leaves
 * those that it skips behind it. */
static const char *validate_chain(const qv_map *map, qv_hourglass_tree tree, qv_id first,
                                  qv_id size, int side) {
    const qv_hourglass *hourglass = &map->hourglass[qv_hourglass_index(tree, first, size)];
    QV_REQUIRE(hourglass->count[side] > 0);
    QV_REQUIRE_VALID(validate_chain_ends(map, hourglass, side));

    const qv_point *point = map->point;
    const qv_id *chain = map->chain + hourglass->start[side];
    qv_id last = hourglass->count[side] - 1;
    qv_id last_portal = qv_hourglass_end(tree, first, size);
    double sign = qv_sign_of(side);
    QV_REQUIRE(chain[0] == qv_portal_corner(map, tree, first, side));
    QV_REQUIRE(chain[last] == qv_portal_corner(map, tree, last_portal, side));

    for (qv_id i = 1; i < last; i++)
        QV_REQUIRE(sign * qv_orient(point[chain[i - 1]], point[chain[i]], point[chain[i + 1]]) > 0);

    qv_id at = 0;
    for (qv_id portal = first; portal <= last_portal && at < last; portal++) {
        qv_id corner = qv_portal_corner(map, tree, portal, side);
        QV_REQUIRE(sign * qv_orient(point[chain[at]], point[chain[at + 1]], point[corner]) >= 0);
        if (corner == chain[at + 1]) at++;
    }
    QV_REQUIRE(at == last);
    return NULL;
}

static const char *validate_span(const qv_map *map, qv_id sleeve, qv_id first, qv_id size) {
    qv_hourglass_tree tree = qv_hourglass_tree_of(map, sleeve);
    qv_id index = qv_hourglass_index(tree, first, size);
    QV_REQUIRE(index < map->hourglass_start[sleeve + 1]);
    if (!qv_is_open_hourglass(&map->hourglass[index])) return NULL;

    qv_id last = qv_hourglass_end(tree, first, size);
    QV_REQUIRE(qv_sleeve(map, tree.origin + first) == sleeve);
    QV_REQUIRE(qv_sleeve(map, tree.origin + last) == sleeve);
    QV_REQUIRE(qv_leads_to_hourglass(map, qv_twin(map, qv_portal_entry(tree, first))));
    QV_REQUIRE(qv_leads_to_hourglass(map, qv_portal_entry(tree, last)));

    QV_REQUIRE_VALID(validate_chain(map, tree, first, size, QV_LEFT));
    return validate_chain(map, tree, first, size, QV_RIGHT);
}

static const char *validate_hourglass_tree(const qv_map *map, qv_id sleeve) {
    qv_hourglass_tree tree = qv_hourglass_tree_of(map, sleeve);
    for (qv_id size = QV_LEAF_TRIANGLES; size <= qv_root_size(tree); size *= 2)
        for (qv_id first = 0; first < tree.length; first += size)
            QV_REQUIRE_VALID(validate_span(map, sleeve, first, size));
    return NULL;
}

const char *qv_map_validate(const qv_map *map) {
    /* Euler's formula, for a triangulation whose hull is the frame. */
    QV_REQUIRE(map->triangle_count == 2 * map->vertex_count - 2 - QV_FRAME_VERTICES);

    for (qv_id triangle = 0; triangle < map->triangle_count; triangle++)
        QV_REQUIRE_VALID(validate_triangle(map, triangle));
    for (qv_id vertex = 0; vertex < qv_first_frame_vertex(map); vertex++)
        QV_REQUIRE_VALID(validate_fan(map, vertex));

    QV_REQUIRE_VALID(validate_sleeves(map));
    for (qv_id sleeve = 0; sleeve < map->sleeve_count; sleeve++)
        QV_REQUIRE_VALID(validate_hourglass_tree(map, sleeve));
    return NULL;
}

/* ---- The Delaunay property ---- */

/* Written apart from qv_surely_in_circle, so that a fault there does not hide here. */
static bool is_clearly_in_circumcircle(const qv_map *map, qv_id triangle, qv_point point) {
    double volume = 0, terms = 0;
    for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++) {
        qv_point tail = qv_sub(qv_tail(map, edge), point);
        qv_point head = qv_sub(qv_head(map, edge), point);
        qv_point opposite = qv_sub(map->point[qv_opposite(map, edge)], point);

        double lift = qv_dot(opposite, opposite);
        volume += lift * qv_cross(tail, head);
        terms += lift * (fabs(tail.x * head.y) + fabs(tail.y * head.x));
    }
    return volume > CLEARLY_IN_CIRCLE * terms;
}

const char *qv_map_validate_delaunay(const qv_map *map) {
    for (qv_id triangle = 0; triangle < map->triangle_count; triangle++) {
        for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++) {
            if (qv_is_wall(map, edge)) continue;

            qv_point beyond = map->point[qv_opposite(map, qv_twin(map, edge))];
            QV_REQUIRE(!is_clearly_in_circumcircle(map, triangle, beyond));
        }
    }
    return NULL;
}
