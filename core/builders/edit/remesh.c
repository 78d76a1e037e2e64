/* The triangulation of an edited map, from that of the old one.
 *
 * The old triangles are copied. The vertices that no piece ends at any longer are taken out, the
 * new ones are put in, and then the pieces are forced in as in any build. Nearly all are edges
 * already.
 *
 * While that goes on, the vertices are numbered as they will be, and the lost ones come last:
 *
 *     | kept | new | kept Steiner points | frame | lost |                                       */
#include "builders/edit/edit.h"
#include "common/base/sort.h"

enum {
    /* If more than one vertex in so many comes or goes, a fresh triangulation is about as fast, and
     * gets Steiner points where the new walls call for them. */
    MOST_CHANGED_ONE_IN = 8
};

typedef struct remeshing {
    qv_change *change;
    const qv_map *old;
    qv_pool *pool;
    qv_outline *outline;
    qv_mesh *mesh;

    qv_id *number; /* by vertex as the pieces name it */
    qv_id first_new, lost_count;
    QV_ARRAY(qv_id) emptied; /* triangles that are no longer in the mesh */
} remeshing;

/* ---- Vertices -------------------------------------------------------------------------------- */

static qv_id named_vertex_count(const qv_change *change) {
    return change->old->vertex_count + (qv_id)change->new_points.count;
}

static qv_point named_point(const qv_change *change, qv_id vertex) {
    qv_id old_count = change->old->vertex_count;
    return vertex < old_count ? change->old->point[vertex]
                              : change->new_points.items[vertex - old_count];
}

/* Numbers those of a range of vertices that are marked with 0. Returns the next number. */
static qv_id number_marked(qv_id *number, qv_id first, qv_id end, qv_id next) {
    for (qv_id vertex = first; vertex < end; vertex++)
        if (number[vertex] != QV_NONE) number[vertex] = next++;
    return next;
}

static bool renumber_vertices(remeshing *r) {
    const qv_change *change = r->change;
    const qv_map *old = r->old;
    qv_id count = named_vertex_count(change), *number;
    if (!QV_NEW_NONE(r->pool, number, count)) return false;
    r->number = number;

    for (size_t i = 0; i < change->pieces.count; i++)
        number[change->pieces.items[i].from] = number[change->pieces.items[i].to] = 0;
    for (qv_id vertex = old->first_steiner; vertex < old->vertex_count; vertex++)
        number[vertex] = 0;
    for (size_t i = 0; i < change->lost_steiner_points.count; i++)
        number[change->lost_steiner_points.items[i]] = QV_NONE;

    qv_outline *outline = r->outline;
    r->first_new = number_marked(number, 0, old->first_steiner, 0);
    outline->first_steiner = number_marked(number, old->vertex_count, count, r->first_new);
    outline->vertex_count =
        number_marked(number, old->first_steiner, old->vertex_count, outline->first_steiner);
    for (qv_id vertex = 0; vertex < old->vertex_count; vertex++)
        if (number[vertex] == QV_NONE) number[vertex] = outline->vertex_count + r->lost_count++;

    if (!QV_NEW(r->pool, outline->point, count)) return false;
    for (qv_id vertex = 0; vertex < count; vertex++)
        outline->point[number[vertex]] = named_point(change, vertex);
    return true;
}

static bool is_vertex_west_of(const void *points, qv_id one, qv_id other) {
    const qv_point *point = points;
    return qv_precedes(point[one], point[other]);
}

/* Merges the new vertices into the old order by x. The frame's come last in it, so all get in. */
static bool order_vertices_by_x(const remeshing *r) {
    qv_outline *outline = r->outline;
    qv_id added_count = outline->first_steiner - r->first_new, *added, *spare;
    QV_NEW(r->pool, added, added_count);
    QV_NEW(r->pool, spare, added_count);
    QV_NEW(r->pool, outline->by_x, outline->vertex_count);
    if (r->pool->failed) return false;

    for (qv_id i = 0; i < added_count; i++) added[i] = r->first_new + i;
    qv_sort_by(added, spare, added_count, is_vertex_west_of, outline->point);

    qv_id *next = outline->by_x, merged = 0;
    for (qv_id i = 0; i < r->old->vertex_count; i++) {
        qv_id vertex = r->number[r->old->by_x[i]];
        if (vertex >= outline->vertex_count) continue;
        while (merged < added_count && is_vertex_west_of(outline->point, added[merged], vertex))
            *next++ = added[merged++];
        *next++ = vertex;
    }
    return true;
}

/* ---- Taking a vertex out --------------------------------------------------------------------- */

/* A spoke is a half-edge from the vertex. Flipping one cuts an ear off the polygon round the
 * vertex. That may leave the vertex on the ear's base, in a flat triangle, which goes with it in
 * the end.
 *
 *          tip
 *         / | \
 *     left  |  right        The ear is right, tip, left. Of a polygon with more than three
 *         \ | /             corners, some ear always leaves the vertex outside it or on its base.
 *         vertex                                                                                */
static bool can_cut_ear(const qv_mesh *mesh, qv_id spoke) {
    const qv_point *point = mesh->point;
    qv_point tip = point[qv_mesh_to(mesh, spoke)], left = point[qv_mesh_opposite(mesh, spoke)];
    qv_point right = point[qv_mesh_opposite(mesh, mesh->edge[spoke].twin)];
    return qv_orient(right, tip, left) > 0 &&
           qv_orient(right, left, point[qv_mesh_from(mesh, spoke)]) >= 0;
}

static bool has_three_spokes(const qv_mesh *mesh, qv_id spoke) {
    return qv_mesh_rotate(mesh, qv_mesh_rotate(mesh, qv_mesh_rotate(mesh, spoke))) == spoke;
}

static bool recheck_triangle(qv_mesh *mesh, qv_id triangle) {
    size_t room = mesh->pending_count + QV_MOST_PENDING_AT_ONCE;
    if (!QV_RESERVE(&mesh->build->scratch, mesh->pending, room)) return false;
    for (qv_id i = 0; i < 3; i++) qv_mesh_add_pending(mesh, qv_edge_of(triangle, i));
    return true;
}

/* Makes one triangle of the three round a vertex. */
static bool merge_three_triangles(remeshing *r, qv_id spoke) {
    qv_mesh *mesh = r->mesh;
    qv_id kept = qv_triangle_of(spoke);
    qv_mesh_edge rim[3];
    for (qv_id i = 0; i < 3; i++, spoke = qv_mesh_rotate(mesh, spoke)) {
        rim[i] = mesh->edge[qv_next(spoke)];
        if (i > 0 && !QV_PUSH(r->emptied, qv_triangle_of(spoke))) return false;
    }

    for (qv_id i = 0; i < 3; i++)
        qv_mesh_attach(mesh, qv_edge_of(kept, i), rim[i].from, rim[i].twin);
    return recheck_triangle(mesh, kept);
}

static bool remove_mesh_vertex(remeshing *r, qv_id vertex) {
    qv_mesh *mesh = r->mesh;
    qv_id spoke = mesh->leaving[vertex];
    while (!has_three_spokes(mesh, spoke)) {
        if (!can_cut_ear(mesh, spoke)) {
            spoke = qv_mesh_rotate(mesh, spoke);
            continue;
        }

        qv_id ear = qv_triangle_of(mesh->edge[spoke].twin);
        qv_mesh_flip(mesh, spoke);
        if (!recheck_triangle(mesh, ear)) return false;
        spoke = mesh->leaving[vertex];
    }
    return merge_three_triangles(r, spoke) && qv_mesh_legalize(mesh, QV_RECHECK_ALL_EDGES);
}

static int compare_descending(const void *first, const void *second) {
    qv_id a = *(const qv_id *)first, b = *(const qv_id *)second;
    return (a < b) - (a > b);
}

/* Moves the last triangles into the places of those that are gone. */
static void fill_emptied_triangles(remeshing *r) {
    qv_mesh *mesh = r->mesh;
    qv_sort_items(r->emptied.items, r->emptied.count, sizeof(qv_id), compare_descending);
    for (size_t i = 0; i < r->emptied.count; i++) {
        qv_id place = r->emptied.items[i], last = --mesh->triangle_count;
        for (qv_id index = 0; place != last && index < 3; index++) {
            qv_mesh_edge moved = mesh->edge[qv_edge_of(last, index)];
            qv_mesh_attach(mesh, qv_edge_of(place, index), moved.from, moved.twin);
        }
    }
}

/* ---- The mesh -------------------------------------------------------------------------------- */

/* The old walls are marked, under any owner, so that no flip undoes them. */
static bool copy_old_triangles(const remeshing *r) {
    const qv_map *old = r->old;
    qv_mesh *mesh = r->mesh;
    *mesh = (qv_mesh){.build = &r->change->builder->build,
                      .outline = r->outline,
                      .point = r->outline->point,
                      .triangle_count = old->triangle_count};
    size_t most_triangles = old->triangle_count + 2 * r->change->new_points.count;
    QV_NEW(r->pool, mesh->edge, qv_slot_count(most_triangles));
    QV_NEW(r->pool, mesh->leaving, named_vertex_count(r->change));
    if (!QV_RESERVE(r->pool, mesh->pending, QV_MOST_PENDING_AT_ONCE)) return false;

    for (qv_id triangle = 0; triangle < old->triangle_count; triangle++) {
        for (qv_id edge = qv_first_edge(triangle); edge < qv_own_slot(triangle); edge++) {
            qv_id from = r->number[qv_vertex(old, qv_from(old, edge))];
            bool is_inner = !qv_is_frame_edge(old, edge);
            mesh->edge[edge] = (qv_mesh_edge){from, is_inner ? qv_twin(old, edge) : QV_NONE,
                                              is_inner && qv_is_wall(old, edge) ? 0 : QV_NONE};
            mesh->leaving[from] = edge;
        }
    }
    return true;
}

static bool exchange_vertices(remeshing *r) {
    qv_mesh *mesh = r->mesh;
    const qv_outline *outline = r->outline;
    for (qv_id i = 0; i < r->lost_count; i++)
        if (!qv_build_tick(mesh->build, "triangulating", i, r->lost_count) ||
            !remove_mesh_vertex(r, outline->vertex_count + i))
            return false;
    fill_emptied_triangles(r);

    qv_id near = outline->vertex_count - 1;
    for (qv_id vertex = r->first_new; vertex < outline->first_steiner; near = vertex++)
        if (!qv_build_tick(mesh->build, "triangulating", vertex, outline->first_steiner) ||
            !qv_mesh_insert(mesh, vertex, near))
            return false;
    return true;
}

static void clear_walls(qv_mesh *mesh) {
    for (size_t edge = 0; edge < qv_slot_count(mesh->triangle_count); edge++)
        mesh->edge[edge].owner = QV_NONE;
}

/* An edge that is a wall no longer may need a flip. */
static bool relax_former_walls(const remeshing *r) {
    const qv_change *change = r->change;
    qv_mesh *mesh = r->mesh;
    for (size_t i = 0; i < change->old_stroke_count; i++) {
        const qv_stroke *stroke = &change->strokes.items[i];
        for (qv_id p = 0; stroke->state >= QV_STROKE_REDRAWN && p < stroke->piece_count; p++) {
            const qv_stroke_piece *piece = &change->old_pieces[stroke->first_piece + p];
            qv_id from = r->number[piece->from], to = r->number[piece->to];
            if (from >= r->outline->vertex_count || to >= r->outline->vertex_count) continue;

            qv_id edge = qv_mesh_find_edge(mesh, from, to);
            if (edge == QV_NONE) continue;
            if (!recheck_triangle(mesh, qv_triangle_of(edge))) return false;
            if (!qv_mesh_legalize(mesh, QV_RECHECK_ALL_EDGES)) return false;
        }
    }
    return true;
}

/* To the triangulation every piece is a thin wall, and so may lie on another. */
static bool list_pieces_as_segments(const remeshing *r) {
    qv_outline *outline = r->outline;
    outline->segment_count = (qv_id)r->change->pieces.count;
    if (!QV_NEW(r->pool, outline->segment, outline->segment_count)) return false;

    for (qv_id i = 0; i < outline->segment_count; i++) {
        const qv_stroke_piece *piece = &r->change->pieces.items[i];
        outline->segment[i] =
            (qv_segment){.from = r->number[piece->from], .to = r->number[piece->to]};
    }
    return true;
}

static bool change_old_mesh(remeshing *r) {
    if (!order_vertices_by_x(r) || !copy_old_triangles(r) || !exchange_vertices(r)) return false;
    clear_walls(r->mesh);
    return qv_mesh_constrain(r->mesh) && relax_former_walls(r);
}

static bool make_fresh_mesh(const remeshing *r) {
    qv_build *build = &r->change->builder->build;
    qv_outline *outline = r->outline;
    return qv_outline_make_vertices(build, outline->point, outline->first_steiner, outline) &&
           qv_mesh_triangulate(build, outline, r->mesh) && qv_mesh_constrain(r->mesh);
}

bool qv_remesh(qv_change *change, qv_outline *outline, qv_mesh *mesh, bool *is_fresh) {
    qv_pool *pool = change->builder->job.pool;
    *outline = (qv_outline){.low = change->old->low, .high = change->old->high};
    remeshing r = {change, change->old, pool, outline, mesh, .emptied.pool = pool};
    if (!renumber_vertices(&r) || !list_pieces_as_segments(&r)) return false;

    size_t changed = r.lost_count + change->new_points.count;
    *is_fresh = changed > outline->vertex_count / MOST_CHANGED_ONE_IN;
    if (*is_fresh ? !make_fresh_mesh(&r) : !change_old_mesh(&r)) return false;

    for (qv_id i = 0; i < outline->segment_count; i++) {
        change->pieces.items[i].from = outline->segment[i].from;
        change->pieces.items[i].to = outline->segment[i].to;
    }
    qv_pool_free(pool, r.number);
    return true;
}
