/* Puts posts, extra vertices, on the long walls that pass close by many obstacles.
 *
 *     o--o--o--o--o--o--o        Without them every obstacle is joined to an end of the wall. Each
 *      _..--''     ''--.._       line that comes up to it then crosses a fan of thin triangles, and
 *     a---------+---------b      so does each cell of a shortest path map.
 *
 * A wall is halved until neither end has a fan along it. A post must lie exactly on its wall, as it
 * does on one that is parallel to an axis or joins whole numbers; other walls keep their fans. */
#include "common/base/sort.h"
#include "common/geometry/predicates.h"
#include "common/triangulation/mesh.h"

enum {
    FAN = 6,             /* thin triangles at the two ends of a wall that call for a post */
    VERTICES_A_POST = 4, /* the budget */
};

typedef struct span {
    qv_id from, to;
} span;

typedef struct fence {
    qv_mesh *mesh;
    qv_outline *outline;
    span *queue; /* the walls to look at, the longest halves first */
    size_t queued;
    qv_id count;
} fence;

static bool is_wall(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[edge].owner != QV_NONE;
}

/* Counts the triangles without walls that lie along a wall at its start (`end` 0) or its end. The
 * others make a sleeve, which hourglasses pass. */
static int fan_size(const qv_mesh *mesh, qv_id wall, int end) {
    const qv_mesh_edge *e = mesh->edge;
    qv_point at = mesh->point[e[end ? qv_next(wall) : wall].from];
    qv_point along = qv_sub(mesh->point[e[end ? wall : qv_next(wall)].from], at);
    int count = 0;
    for (qv_id edge = wall; count < FAN;) {
        qv_point spoke = qv_sub(mesh->point[e[qv_previous(edge)].from], at);
        double ahead = qv_dot(spoke, along);
        qv_id onward = end ? qv_next(edge) : qv_previous(edge);
        if (2 * fabs(qv_cross(spoke, along)) > ahead || ahead > qv_dot(along, along) ||
            is_wall(mesh, onward))
            break;
        edge = e[onward].twin;
        count += !is_wall(mesh, qv_next(edge)) && !is_wall(mesh, qv_previous(edge));
    }
    return count;
}

static bool has_fan(const qv_mesh *mesh, qv_id wall) {
    return mesh->free[wall / 4] && fan_size(mesh, wall, 0) + fan_size(mesh, wall, 1) >= FAN;
}

static bool enqueue(fence *f, qv_id from, qv_id to) {
    if (!QV_RESERVE(&f->mesh->build->scratch, f->queue, f->queued + 1)) return false;
    f->queue[f->queued++] = (span){from, to};
    return true;
}

static bool make_room(fence *f, qv_id posts) {
    qv_mesh *mesh = f->mesh;
    qv_outline *outline = f->outline;
    qv_pool *pool = &mesh->build->scratch;
    size_t triangles = mesh->triangle_count + 2 * (size_t)posts;
    QV_TRIM(pool, mesh->edge, 4 * triangles);
    QV_TRIM(pool, mesh->free, triangles);
    QV_TRIM(pool, mesh->leaving, outline->vertex_count + posts);
    QV_TRIM(pool, outline->by_x, outline->vertex_count + posts);
    mesh->point = QV_TRIM(pool, outline->point, outline->vertex_count + posts);
    return QV_RESERVE(pool, mesh->pending, 4);
}

static bool halve(fence *f, span wall) {
    qv_mesh *mesh = f->mesh;
    qv_id edge = qv_mesh_find_edge(mesh, wall.from, wall.to);
    if (edge == QV_NONE || !(has_fan(mesh, edge) || has_fan(mesh, mesh->edge[edge].twin)))
        return true;
    qv_point a = mesh->point[wall.from], b = mesh->point[wall.to];
    qv_point middle = {(a.x + b.x) / 2, (a.y + b.y) / 2};
    qv_admit(&middle);
    if (qv_orient(a, b, middle) != 0 || !qv_between(a, middle, b)) return true;
    qv_id post = f->outline->vertex_count + f->count++;
    f->outline->point[post] = middle;
    return qv_mesh_split_wall(mesh, post, edge) && enqueue(f, wall.from, post) &&
           enqueue(f, post, wall.to);
}

static bool is_further_west(const void *context, qv_id a, qv_id b) {
    const qv_point *point = context;
    return qv_precedes(point[a], point[b]);
}

/* Moves the frame's vertices back to the end, and merges the posts into the order by x. */
static bool renumber(const fence *f) {
    qv_mesh *mesh = f->mesh;
    qv_outline *outline = f->outline;
    qv_id first = outline->first_steiner, moving = f->count + QV_FRAME_VERTICES;
    qv_id *sorted, *spare;
    qv_point *was;
    QV_NEW(&mesh->build->scratch, sorted, f->count);
    QV_NEW(&mesh->build->scratch, spare, f->count);
    if (!QV_NEW(&mesh->build->scratch, was, moving)) return false;
    memcpy(was, outline->point + first, moving * sizeof *was);
    for (qv_id i = 0; i < moving; i++) outline->point[first + (i + f->count) % moving] = was[i];
    for (qv_id edge = 0; edge < 4 * mesh->triangle_count; edge++) {
        qv_id *from = &mesh->edge[edge].from;
        if (edge % 4 == 3 || *from < first) continue;
        *from = first + (*from - first + f->count) % moving;
        mesh->leaving[*from] = edge;
    }
    for (qv_id i = 0; i < f->count; i++) sorted[i] = first + i;
    qv_sort_by(sorted, spare, f->count, is_further_west, outline->point);
    for (qv_id old = outline->vertex_count, left = f->count; old--;) {
        qv_id v = outline->by_x[old] + (outline->by_x[old] < first ? 0 : f->count);
        for (; left && is_further_west(outline->point, v, sorted[left - 1]); left--)
            outline->by_x[old + left] = sorted[left - 1];
        outline->by_x[old + left] = v;
    }
    outline->vertex_count += f->count;
    return true;
}

bool qv_mesh_add_steiner_points(qv_mesh *mesh, qv_outline *outline) {
    fence f = {.mesh = mesh, .outline = outline};
    for (qv_id edge = 0; edge < 4 * mesh->triangle_count; edge++)
        if (edge % 4 != 3 && is_wall(mesh, edge) && has_fan(mesh, edge) &&
            !enqueue(&f, mesh->edge[edge].from, mesh->edge[qv_next(edge)].from))
            return false;
    qv_id budget = outline->vertex_count / VERTICES_A_POST;
    if (f.queued && !make_room(&f, budget)) return false;
    for (size_t i = 0; i < f.queued && f.count < budget; i++)
        if (!halve(&f, f.queue[i])) return false;
    return !f.count || renumber(&f);
}
