/* Forces the outline's segments into the triangulation. This is also where a map is validated:
 * a crossing shows as a segment in another's way, and wrong nesting as a winding number other than
 * 0 or 1. */
#include "common/geometry/predicates.h"
#include "common/triangulation/mesh.h"

#include <stdio.h>

/* One edge of the hole that a segment cuts: its start, and what it was before the cut. */
typedef struct rim_edge {
    qv_id old;
    qv_mesh_edge was;
} rim_edge;

typedef struct cutter {
    qv_mesh *mesh;
    rim_edge *rim[2]; /* right and left of the segment, both in the segment's direction */
    size_t rim_count[2];
    qv_id *emptied; /* triangles to reuse */
    size_t emptied_count;
    qv_id *stack;
    qv_id *moved; /* by half-edge of an emptied triangle: where it is now; otherwise QV_NONE */
} cutter;

static qv_id head(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[qv_next(edge)].from;
}

static bool refuse_pair(const qv_mesh *mesh, qv_id one, qv_id other, qv_point where,
                        const char *verb) {
    const qv_segment *segment = mesh->outline->segment;
    const qv_segment *a = &segment[one > other ? one : other];
    const qv_segment *b = &segment[one > other ? other : one];
    char cause[128];
    if (a->ring == b->ring)
        (void)snprintf(cause, sizeof cause, "the ring %s itself, after vertex %zu", verb,
                       (size_t)b->place + 1);
    else
        (void)snprintf(cause, sizeof cause, "the ring %s ring %zu, after its vertex %zu", verb,
                       (size_t)b->ring + 1, (size_t)b->place + 1);
    return qv_refuse_ring(mesh->build, a->ring, a->place, where, cause);
}

static bool claim(qv_mesh *mesh, qv_id edge, qv_id segment) {
    qv_mesh_edge *e = &mesh->edge[edge];
    if (e->owner != QV_NONE)
        return segment >= mesh->outline->closed_count ||
               refuse_pair(mesh, segment, e->owner / 2, mesh->point[e->from], "runs along");
    e->owner = 2 * segment;
    mesh->edge[e->twin].owner = 2 * segment + 1;
    return true;
}

static qv_id turn_left(const qv_mesh *mesh, qv_id edge) {
    return mesh->edge[qv_previous(edge)].twin;
}

/* Both ends are searched in step, so that a vertex with many edges costs nothing. */
qv_id qv_mesh_find_edge(const qv_mesh *mesh, qv_id a, qv_id b) {
    qv_id from_a = mesh->leaving[a], from_b = mesh->leaving[b];
    do {
        if (head(mesh, from_a) == b) return from_a;
        if (head(mesh, from_b) == a) return mesh->edge[from_b].twin;
        from_a = turn_left(mesh, from_a);
        from_b = turn_left(mesh, from_b);
    } while (from_a != mesh->leaving[a] && from_b != mesh->leaving[b]);
    return QV_NONE;
}

static bool add_rim(cutter *cut, int side, qv_id edge) {
    if (!QV_RESERVE(&cut->mesh->build->scratch, cut->rim[side], cut->rim_count[side] + 1))
        return false;
    cut->rim[side][cut->rim_count[side]++] = (rim_edge){edge, cut->mesh->edge[edge]};
    return true;
}

/* Follows the segment from the start of `edge`, through its triangle, up to the next vertex. */
static bool cut_open(cutter *cut, qv_id edge, qv_id segment, qv_id *reached) {
    qv_mesh *mesh = cut->mesh;
    const qv_point *p = mesh->point;
    qv_point a = p[mesh->edge[edge].from], b = p[mesh->outline->segment[segment].to];
    cut->rim_count[0] = cut->rim_count[1] = cut->emptied_count = 0;
    if (!add_rim(cut, 0, edge) || !add_rim(cut, 1, qv_previous(edge))) return false;
    for (qv_id exit = qv_next(edge);;) {
        qv_mesh_edge crossed = mesh->edge[exit];
        if (crossed.owner != QV_NONE) {
            qv_point c = p[crossed.from], d = p[head(mesh, exit)];
            return refuse_pair(mesh, segment, crossed.owner / 2,
                               qv_along(c, d, qv_crossing_fraction(a, b, c, d, 0)), "crosses");
        }
        if (!QV_RESERVE(&mesh->build->scratch, cut->emptied, cut->emptied_count + 2)) return false;
        cut->emptied[cut->emptied_count++] = exit & ~3u;
        qv_id right = qv_next(crossed.twin), left = qv_previous(crossed.twin);
        double side = qv_orient(a, b, p[mesh->edge[left].from]);
        if (side <= 0 && !add_rim(cut, 0, right)) return false;
        if (side >= 0 && !add_rim(cut, 1, left)) return false;
        if (side == 0) {
            cut->emptied[cut->emptied_count++] = left & ~3u;
            *reached = mesh->edge[left].from;
            return true;
        }
        exit = side > 0 ? right : left;
    }
}

/* Triangulates one side by cutting off convex corners, which works because the segment sees every
 * vertex of the rim. Returns the half-edge that lies on the segment. A stack entry is an index into
 * the rim, or the count plus the half-edge that waits for a twin. */
static qv_id fill_side(cutter *cut, int side, qv_id last_vertex) {
    qv_mesh *mesh = cut->mesh;
    qv_id count = (qv_id)cut->rim_count[side], depth = 0;
    const rim_edge *rim = cut->rim[side];
    qv_id *stack = cut->stack, *from = cut->stack + count;
    for (qv_id i = 0; i < count; i++) {
        qv_id at = side ? count - 1 - i : i;
        qv_id to = i + 1 == count ? last_vertex : rim[side ? at - 1 : at + 1].was.from;
        stack[depth] = at;
        from[depth++] = rim[at].was.from;
        while (depth > 1 && qv_orient(mesh->point[from[depth - 2]], mesh->point[from[depth - 1]],
                                      mesh->point[to]) > 0) {
            qv_id base = cut->emptied[--cut->emptied_count];
            for (qv_id k = 0; k < 2; k++) {
                qv_id entry = stack[depth - 2 + k];
                qv_mesh_attach(mesh, base + k, from[depth - 2 + k],
                               entry < count ? QV_NONE : entry - count);
                if (entry < count) cut->moved[rim[entry].old] = base + k;
                mesh->pending[mesh->pending_count++] = base + k;
            }
            qv_mesh_attach(mesh, base + 2, to, QV_NONE);
            stack[--depth - 1] = count + base + 2;
        }
    }
    return stack[0] - count;
}

/* A rim edge may have its twin on the rim too, where the cut passed both sides of it. */
static void sew_rim(cutter *cut) {
    qv_mesh_edge *e = cut->mesh->edge;
    for (int side = 0; side < 2; side++) {
        for (size_t i = 0; i < cut->rim_count[side]; i++) {
            rim_edge rim = cut->rim[side][i];
            qv_id edge = cut->moved[rim.old], twin = rim.was.twin;
            if (twin != QV_NONE && cut->moved[twin] != QV_NONE) twin = cut->moved[twin];
            e[edge].twin = twin;
            e[edge].owner = rim.was.owner;
            if (twin != QV_NONE) e[twin].twin = edge;
        }
    }
    for (int side = 0; side < 2; side++)
        for (size_t i = 0; i < cut->rim_count[side]; i++)
            cut->moved[cut->rim[side][i].old] = QV_NONE;
}

static bool insert_segment(cutter *cut, qv_id segment) {
    qv_mesh *mesh = cut->mesh;
    qv_pool *pool = &mesh->build->scratch;
    const qv_point *p = mesh->point;
    qv_id a = mesh->outline->segment[segment].from, b = mesh->outline->segment[segment].to;
    while (a != b) {
        qv_id edge = qv_mesh_find_edge(mesh, a, b), reached = b;
        if (edge != QV_NONE) return claim(mesh, edge, segment);
        edge = mesh->leaving[a];
        while (qv_orient(p[a], p[b], p[head(mesh, edge)]) > 0 ||
               qv_orient(p[a], p[b], p[mesh->edge[qv_previous(edge)].from]) <= 0)
            edge = turn_left(mesh, edge);
        if (qv_orient(p[a], p[b], p[head(mesh, edge)]) == 0) {
            if (!claim(mesh, edge, segment)) return false;
            a = head(mesh, edge);
            continue;
        }
        if (!cut_open(cut, edge, segment, &reached) ||
            !QV_RESERVE(pool, cut->stack, 2 * (cut->emptied_count + 2)) ||
            !QV_RESERVE(pool, mesh->pending, 2 * cut->emptied_count))
            return false;
        qv_id against = fill_side(cut, 0, reached), along = fill_side(cut, 1, a);
        qv_mesh_attach(mesh, along, a, against);
        sew_rim(cut);
        if (!claim(mesh, along, segment) || !qv_mesh_legalize(mesh, true)) return false;
        a = reached;
    }
    return true;
}

/* Most segments are edges already, and are claimed in passing. The rest go in shuffled, so that no
 * order of input makes them cut the same ground again and again. */
static bool insert_range(cutter *cut, qv_id begin, qv_id end, qv_id *late) {
    qv_mesh *mesh = cut->mesh;
    const qv_segment *segment = mesh->outline->segment;
    qv_id count = 0;
    for (qv_id s = begin; s < end; s++) {
        qv_id edge = qv_mesh_find_edge(mesh, segment[s].from, segment[s].to);
        if (edge == QV_NONE) late[count++] = s;
        if (edge != QV_NONE && !claim(mesh, edge, s)) return false;
    }
    for (qv_id done = 0; done < count; done++) {
        qv_id pick = done + qv_mesh_random(mesh) % (count - done), s = late[pick];
        late[pick] = late[done];
        if (!qv_build_tick(mesh->build, "inserting walls", done, count) || !insert_segment(cut, s))
            return false;
    }
    return true;
}

bool qv_mesh_constrain(qv_mesh *mesh) {
    const qv_outline *outline = mesh->outline;
    qv_pool *pool = &mesh->build->scratch;
    cutter cut = {.mesh = mesh};
    qv_id *late;
    QV_NEW_NONE(pool, cut.moved, 4 * (size_t)mesh->triangle_count);
    QV_NEW(pool, late, outline->segment_count);
    bool done = !pool->failed && insert_range(&cut, 0, outline->closed_count, late) &&
                insert_range(&cut, outline->closed_count, outline->segment_count, late);
    qv_pool_free(pool, cut.moved);
    qv_pool_free(pool, late);
    return done;
}

bool qv_mesh_label(qv_mesh *mesh) {
    const qv_outline *outline = mesh->outline;
    qv_pool *pool = &mesh->build->scratch;
    qv_id *queue, count = 0;
    bool *seen;
    QV_NEW_ZERO(pool, mesh->free, mesh->triangle_count);
    QV_NEW_ZERO(pool, seen, mesh->triangle_count);
    QV_NEW(pool, queue, mesh->triangle_count);
    if (pool->failed) return false;
    queue[count++] = mesh->leaving[outline->vertex_count - 1] / 4;
    seen[queue[0]] = true;
    while (count) {
        qv_id t = queue[--count];
        for (qv_id edge = 4 * t; edge < 4 * t + 3; edge++) {
            qv_mesh_edge e = mesh->edge[edge];
            if (e.twin == QV_NONE) continue;
            bool boundary = e.owner != QV_NONE && e.owner / 2 < outline->closed_count;
            if (boundary && mesh->free[t] == (e.owner & 1)) {
                qv_segment s = outline->segment[e.owner / 2];
                return qv_refuse_ring(
                    mesh->build, s.ring, s.place, mesh->point[e.from],
                    mesh->free[t] ? "free space overlaps here: an outer ring lies in free space, "
                                    "or rings cross at a vertex"
                                  : "there is no free space to cut here: a hole lies outside its "
                                    "outer ring or in another hole, or rings cross at a vertex");
            }
            if (seen[e.twin / 4]) continue;
            seen[e.twin / 4] = true;
            mesh->free[e.twin / 4] = mesh->free[t] != boundary;
            queue[count++] = e.twin / 4;
        }
    }
    qv_pool_free(pool, queue);
    qv_pool_free(pool, seen);
    return true;
}
