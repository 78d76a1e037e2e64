/* Puts Steiner points on the long walls that pass close by many obstacles.
 *
 *     o--o--o--o--o--o--o        Without them every obstacle is joined to an end of the wall. Each
 *      _..--''     ''--.._       line that comes up to it then crosses a fan of thin triangles, and
 *     a---------+---------b      so does each cell of a shortest path map.
 *
 * A wall is halved until neither end has a fan along it. A Steiner point must lie exactly on its
 * wall, as it does on one that is parallel to an axis or joins whole numbers; other walls keep
 * their fans. The points show as corners of triangles, and change no path and nothing in sight. */
#include "common/base/sort.h"
#include "common/geometry/predicates.h"
#include "common/triangulation/mesh.h"

/* These are empirical, and affect only the triangles, and through them speed and memory. */
enum {
    /* So many thin triangles at the two ends of a wall call for a Steiner point. With fewer,
     * ordinary walls would get one; with more, lines would have longer fans to cross. */
    SMALLEST_FAN = 6,

    /* A triangle lies along a wall if its far corner is at least this many times as far along the
     * wall as it is away from it, which is within about 27 degrees. */
    FAN_THINNESS = 2,

    /* The budget, which keeps the map from growing by more than a quarter. */
    VERTICES_FOR_EACH_STEINER_POINT = 4
};

/* Named by its vertices, since flips renumber half-edges. */
typedef struct queued_wall {
    qv_id from, to;
} queued_wall;

typedef struct wall_halving {
    qv_mesh *mesh;
    qv_outline *outline;
    queued_wall *queue; /* first in, first out, so that whole walls come before their halves */
    size_t queued;
    qv_id added; /* Steiner points. Until the end, their numbers follow the frame's */
} wall_halving;

typedef enum wall_end {
    WALL_START,
    WALL_END
} wall_end;

static bool lies_along_wall(qv_point to_corner, qv_point wall) {
    double ahead = qv_dot(to_corner, wall);
    return FAN_THINNESS * fabs(qv_cross(to_corner, wall)) <= ahead && ahead <= qv_dot(wall, wall);
}

/* Turns away from a wall round one of its ends, and counts the triangles that lie along it, as far
 * as SMALLEST_FAN. Those with a wall of their own make a sleeve, which hourglasses pass, and so do
 * not count. */
static int fan_size(const qv_mesh *mesh, qv_id wall, wall_end end) {
    qv_point tail = mesh->point[qv_mesh_from(mesh, wall)];
    qv_point head = mesh->point[qv_mesh_to(mesh, wall)];
    qv_point hub = end == WALL_START ? tail : head;
    qv_point along = qv_sub(end == WALL_START ? head : tail, hub);

    int count = 0;
    qv_id entry = wall;
    while (count < SMALLEST_FAN) {
        qv_point to_corner = qv_sub(mesh->point[qv_mesh_opposite(mesh, entry)], hub);
        qv_id exit = end == WALL_START ? qv_previous(entry) : qv_next(entry);
        if (!lies_along_wall(to_corner, along) || qv_mesh_is_wall(mesh, exit)) break;

        entry = mesh->edge[exit].twin;
        if (!qv_mesh_is_wall(mesh, qv_next(entry)) && !qv_mesh_is_wall(mesh, qv_previous(entry)))
            count++;
    }
    return count;
}

/* On the half-edge's own side. */
static bool has_fan(const qv_mesh *mesh, qv_id wall) {
    if (!mesh->free[qv_triangle_of(wall)]) return false;
    return fan_size(mesh, wall, WALL_START) + fan_size(mesh, wall, WALL_END) >= SMALLEST_FAN;
}

static bool queue_wall(wall_halving *halving, qv_id from, qv_id to) {
    qv_pool *pool = &halving->mesh->build->scratch;
    if (!QV_RESERVE(pool, halving->queue, halving->queued + 1)) return false;

    halving->queue[halving->queued++] = (queued_wall){from, to};
    return true;
}

/* The walls of free triangles are listed first, with no branch, since none could be predicted. */
static bool queue_walls_with_fans(wall_halving *halving) {
    const qv_mesh *mesh = halving->mesh;
    qv_pool *pool = &mesh->build->scratch;
    qv_id *walls, count = 0;
    if (!QV_NEW(pool, walls, 3 * (size_t)mesh->triangle_count)) return false;

    for (qv_id triangle = 0; triangle < mesh->triangle_count; triangle++) {
        for (qv_id i = 0; i < 3; i++) {
            walls[count] = qv_edge_of(triangle, i);
            count += mesh->free[triangle] & qv_mesh_is_wall(mesh, qv_edge_of(triangle, i));
        }
    }

    for (qv_id i = 0; i < count; i++)
        if (has_fan(mesh, walls[i]) &&
            !queue_wall(halving, qv_mesh_from(mesh, walls[i]), qv_mesh_to(mesh, walls[i])))
            return false;
    qv_pool_free(pool, walls);
    return true;
}

static bool make_room_for_steiner_points(wall_halving *halving, qv_id budget) {
    qv_mesh *mesh = halving->mesh;
    qv_outline *outline = halving->outline;
    qv_pool *pool = &mesh->build->scratch;
    size_t triangles = mesh->triangle_count + 2 * (size_t)budget;
    size_t vertices = outline->vertex_count + budget;

    QV_TRIM(pool, mesh->edge, qv_slot_count(triangles));
    QV_TRIM(pool, mesh->free, triangles);
    QV_TRIM(pool, mesh->leaving, vertices);
    QV_TRIM(pool, outline->by_x, vertices);
    QV_TRIM(pool, outline->point, vertices);
    mesh->point = outline->point;
    return QV_RESERVE(pool, mesh->pending, QV_MOST_PENDING_AT_ONCE);
}

/* Halves a wall if it still has a fan, and its middle is a double. Returns false only if there is
 * no memory. */
static bool halve_wall(wall_halving *halving, queued_wall wall) {
    qv_mesh *mesh = halving->mesh;
    qv_id edge = qv_mesh_find_edge(mesh, wall.from, wall.to);
    if (edge == QV_NONE) return true; /* a thin wall, already halved from its other side */
    if (!has_fan(mesh, edge) && !has_fan(mesh, mesh->edge[edge].twin)) return true;

    qv_point from = mesh->point[wall.from], to = mesh->point[wall.to];
    qv_point middle = {(from.x + to.x) / 2, (from.y + to.y) / 2};
    qv_admit(&middle);
    if (qv_orient(from, to, middle) != 0 || !qv_between(from, middle, to)) return true;

    qv_id vertex = halving->outline->vertex_count + halving->added;
    halving->outline->point[vertex] = middle;
    halving->added++;
    if (!qv_mesh_split_wall(mesh, vertex, edge)) return false;
    return queue_wall(halving, wall.from, vertex) && queue_wall(halving, vertex, wall.to);
}

/* Renumbers the vertices from "input, frame, Steiner" to "input, Steiner, frame". */
static void move_frame_to_end(const wall_halving *halving) {
    qv_mesh *mesh = halving->mesh;
    qv_id first = halving->outline->first_steiner;

    qv_point *moving = halving->outline->point + first;
    qv_point frame[QV_FRAME_VERTICES];
    memcpy(frame, moving, sizeof frame);
    memmove(moving, moving + QV_FRAME_VERTICES, halving->added * sizeof *moving);
    memcpy(moving + halving->added, frame, sizeof frame);

    for (qv_id edge = 0; edge < qv_slot_count(mesh->triangle_count); edge++) {
        if (qv_is_own_slot(edge) || qv_mesh_from(mesh, edge) < first) continue;

        qv_id old = qv_mesh_from(mesh, edge);
        bool is_on_frame = old < first + QV_FRAME_VERTICES;
        qv_id vertex = is_on_frame ? old + halving->added : old - QV_FRAME_VERTICES;
        mesh->edge[edge].from = vertex;
        mesh->leaving[vertex] = edge;
    }
}

static bool vertex_precedes(const void *points, qv_id one, qv_id other) {
    const qv_point *point = points;
    return qv_precedes(point[one], point[other]);
}

/* Merges the renumbered Steiner points into the outline's `by_x`, in place and from the back. */
static bool merge_into_order_by_x(const wall_halving *halving) {
    qv_outline *outline = halving->outline;
    qv_pool *pool = &halving->mesh->build->scratch;
    qv_id *steiner, *spare;
    QV_NEW(pool, steiner, halving->added);
    QV_NEW(pool, spare, halving->added);
    if (pool->failed) return false;

    for (qv_id i = 0; i < halving->added; i++) steiner[i] = outline->first_steiner + i;
    qv_sort_by(steiner, spare, halving->added, vertex_precedes, outline->point);

    qv_id unmerged = halving->added;
    for (qv_id i = outline->vertex_count; i-- > 0;) {
        qv_id vertex = outline->by_x[i];
        if (vertex >= outline->first_steiner) vertex += halving->added; /* the frame has moved */

        while (unmerged > 0 && vertex_precedes(outline->point, vertex, steiner[unmerged - 1])) {
            outline->by_x[i + unmerged] = steiner[unmerged - 1];
            unmerged--;
        }
        outline->by_x[i + unmerged] = vertex;
    }
    return true;
}

bool qv_mesh_add_steiner_points(qv_mesh *mesh, qv_outline *outline) {
    wall_halving halving = {.mesh = mesh, .outline = outline};
    if (!queue_walls_with_fans(&halving)) return false;
    if (halving.queued == 0) return true;

    qv_id budget = outline->vertex_count / VERTICES_FOR_EACH_STEINER_POINT;
    if (!make_room_for_steiner_points(&halving, budget)) return false;
    for (size_t i = 0; i < halving.queued && halving.added < budget; i++)
        if (!halve_wall(&halving, halving.queue[i])) return false;
    if (halving.added == 0) return true;

    move_frame_to_end(&halving);
    if (!merge_into_order_by_x(&halving)) return false;
    outline->vertex_count += halving.added;
    return true;
}
