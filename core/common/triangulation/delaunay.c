/* The Delaunay triangulation of the outline's vertices. */
#include "common/geometry/predicates.h"
#include "common/triangulation/mesh.h"

/*        c                 c
 *      /   \             / | \        `edge` runs from a to b. Afterwards the first half-edge of
 *     a --> b    to     a  |  b       each triangle faces c.
 *      \   /             \ | /
 *        d                 d      */
static void flip(qv_mesh *mesh, qv_id edge) {
    const qv_mesh_edge *e = mesh->edge;
    qv_id twin = e[edge].twin, left = edge & ~3u, right = twin & ~3u;
    qv_mesh_edge bc = e[qv_next(edge)], ca = e[qv_previous(edge)];
    qv_mesh_edge ad = e[qv_next(twin)], db = e[qv_previous(twin)];
    qv_mesh_attach(mesh, left, ad.from, ad.twin);
    qv_mesh_attach(mesh, left + 1, db.from, QV_NONE);
    qv_mesh_attach(mesh, left + 2, ca.from, ca.twin);
    qv_mesh_attach(mesh, right, db.from, db.twin);
    qv_mesh_attach(mesh, right + 1, bc.from, bc.twin);
    qv_mesh_attach(mesh, right + 2, ca.from, left + 1);
}

bool qv_mesh_legalize(qv_mesh *mesh, bool all_sides) {
    const qv_mesh_edge *e = mesh->edge;
    const qv_point *p = mesh->point;
    while (mesh->pending_count) {
        qv_id edge = mesh->pending[--mesh->pending_count], twin = e[edge].twin;
        if (twin == QV_NONE || e[edge].owner != QV_NONE) continue;
        if (!qv_surely_in_circle(p[e[twin].from], p[e[edge].from], p[e[qv_previous(twin)].from],
                                 p[e[qv_previous(edge)].from]))
            continue;
        flip(mesh, edge);
        if (!QV_RESERVE(&mesh->build->scratch, mesh->pending, mesh->pending_count + 4))
            return false;
        mesh->pending[mesh->pending_count++] = edge & ~3u;
        mesh->pending[mesh->pending_count++] = twin & ~3u;
        if (!all_sides) continue;
        mesh->pending[mesh->pending_count++] = (edge & ~3u) + 2;
        mesh->pending[mesh->pending_count++] = (twin & ~3u) + 1;
    }
    return true;
}

/* Returns a half-edge of the triangle that holds p: the one that p lies on, if any. The random
 * choice of exit keeps the walk from circling where rounding left an edge unflipped. */
static qv_id walk_to(qv_mesh *mesh, qv_id edge, qv_point p, bool *on_edge) {
    const qv_mesh_edge *e = mesh->edge;
    for (;;) {
        qv_id touched = QV_NONE;
        bool forward = qv_mesh_random(mesh) & 1;
        int passed = 0;
        for (; passed < 3; passed++) {
            edge = forward ? qv_next(edge) : qv_previous(edge);
            double side =
                qv_orient(mesh->point[e[edge].from], mesh->point[e[qv_next(edge)].from], p);
            if (side < 0) break;
            if (side == 0) touched = edge;
        }
        if (passed == 3) {
            *on_edge = touched != QV_NONE;
            return *on_edge ? touched : edge;
        }
        edge = e[edge].twin;
    }
}

/* Replaces the one or two triangles at the vertex by a fan round it. */
QV_INLINE void fan_out(qv_mesh *mesh, qv_id vertex, qv_id edge, bool on_edge) {
    const qv_mesh_edge *e = mesh->edge;
    qv_id twin = e[edge].twin, count = on_edge ? 4 : 3, fresh = 4 * mesh->triangle_count;
    qv_mesh_edge rim[4] = {e[qv_next(edge)], e[qv_previous(edge)],
                           e[on_edge ? qv_next(twin) : edge],
                           e[on_edge ? qv_previous(twin) : edge]};
    qv_id base[4] = {edge & ~3u, fresh, fresh + 4, twin & ~3u};
    mesh->triangle_count += 2;
    for (qv_id i = 0; i < count; i++) {
        qv_mesh_attach(mesh, base[i], rim[i].from, rim[i].twin);
        qv_mesh_attach(mesh, base[i] + 1, rim[i + 1 < count ? i + 1 : 0].from, QV_NONE);
        mesh->pending[mesh->pending_count++] = base[i];
    }
    for (qv_id i = 0; i < count; i++)
        qv_mesh_attach(mesh, base[i] + 2, vertex, base[i ? i - 1 : count - 1] + 1);
}

static bool insert(qv_mesh *mesh, qv_id vertex, qv_id near) {
    bool on_edge;
    qv_id edge = walk_to(mesh, mesh->leaving[near], mesh->point[vertex], &on_edge);
    fan_out(mesh, vertex, edge, on_edge);
    return qv_mesh_legalize(mesh, false);
}

bool qv_mesh_split_wall(qv_mesh *mesh, qv_id vertex, qv_id wall) {
    qv_mesh_edge whole = mesh->edge[wall];
    qv_id fresh = mesh->triangle_count, halves[2] = {4 * fresh + 1, (wall & ~3u) + 2};
    fan_out(mesh, vertex, wall, true);
    mesh->free[fresh] = mesh->free[wall / 4];
    mesh->free[fresh + 1] = mesh->free[whole.twin / 4];
    for (int i = 0; i < 2; i++) {
        mesh->edge[halves[i]].owner = whole.owner;
        mesh->edge[mesh->edge[halves[i]].twin].owner = whole.owner ^ 1;
    }
    return qv_mesh_legalize(mesh, false);
}

static qv_id first_vertex(const qv_mesh *mesh, size_t triangle) {
    const qv_mesh_edge *e = &mesh->edge[4 * triangle];
    qv_id least = e[0].from < e[1].from ? e[0].from : e[1].from;
    return least < e[2].from ? least : e[2].from;
}

/* Flips scatter the triangles. Putting them in the order of their vertices brings neighbours
 * together in memory, for all the passes that follow. */
static bool gather_triangles(qv_mesh *mesh) {
    qv_pool *pool = &mesh->build->scratch;
    qv_id count = mesh->triangle_count, *start, *place;
    qv_mesh_edge *sorted;
    QV_NEW_ZERO(pool, start, mesh->outline->vertex_count + 1);
    QV_NEW(pool, place, count);
    if (!QV_NEW(pool, sorted, 4 * (size_t)count)) return false;
    for (qv_id t = 0; t < count; t++) start[(place[t] = first_vertex(mesh, t)) + 1]++;
    for (qv_id v = 0; v < mesh->outline->vertex_count; v++) start[v + 1] += start[v];
    for (qv_id t = 0; t < count; t++) place[t] = 4 * start[place[t]]++;
    for (qv_id t = 0; t < count; t++) {
        QV_PREFETCH(&sorted[place[t + 16 < count ? t + 16 : t] + 1]);
        for (qv_id i = 0; i < 3; i++) {
            qv_mesh_edge e = mesh->edge[4 * t + i];
            if (e.twin != QV_NONE) e.twin = place[e.twin / 4] + e.twin % 4;
            sorted[place[t] + i] = e;
        }
    }
    for (qv_id v = 0; v < mesh->outline->vertex_count; v++)
        mesh->leaving[v] = place[mesh->leaving[v] / 4] + mesh->leaving[v] % 4;
    qv_pool_free(pool, mesh->edge);
    qv_pool_free(pool, start);
    qv_pool_free(pool, place);
    mesh->edge = sorted;
    return true;
}

bool qv_mesh_triangulate(qv_build *build, const qv_outline *outline, qv_mesh *mesh) {
    qv_pool *pool = &build->scratch;
    qv_id count = outline->vertex_count - QV_FRAME_VERTICES;
    *mesh = (qv_mesh){.build = build, .outline = outline, .point = outline->point};
    uint8_t *round;
    QV_NEW(pool, mesh->edge, 4 * (2 * (size_t)count + 2));
    QV_NEW(pool, mesh->leaving, outline->vertex_count);
    QV_NEW(pool, mesh->pending, 64);
    QV_NEW(pool, round, count);
    if (pool->failed) return false;

    const qv_id frame[2][3] = {{0, 1, 2}, {2, 3, 0}};
    for (qv_id t = 0; t < 2; t++)
        for (qv_id i = 0; i < 3; i++)
            qv_mesh_attach(mesh, 4 * t + i, count + frame[t][i], t && i == 2 ? 2 : QV_NONE);
    mesh->triangle_count = 2;

    enum {
        ROUNDS = 12 /* each holds four times as many points as the one before */
    };
    for (qv_id v = 0; v < count; v++) {
        round[v] = ROUNDS - 1;
        for (uint32_t coins = qv_mesh_random(mesh); round[v] && !(coins & 3); coins >>= 2)
            round[v]--;
    }
    qv_id last = count, done = 0;
    for (unsigned r = 0; r < ROUNDS; r++) {
        for (qv_id i = 0; i < count; i++) {
            qv_id v = r % 2 ? i : count - 1 - i;
            if (round[v] != r) continue;
            if (!qv_build_tick(build, "triangulating", done++, count) || !insert(mesh, v, last))
                return false;
            last = v;
        }
    }
    qv_pool_free(pool, round);
    return gather_triangles(mesh);
}
