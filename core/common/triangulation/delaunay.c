/* The Delaunay triangulation of the outline's vertices, by inserting them one at a time.
 *
 * To insert a vertex, walk to it from the one before, join it to the corners of the triangle that
 * holds it, and flip edges until all are Delaunay again. A random order keeps the flips few, and
 * the order of the Hilbert curve keeps the walks short. To have both, the vertices are dealt at
 * random into rounds of growing size, and each round goes in along the curve (Amenta, Choi and
 * Rote, "Incremental constructions con BRIO", 2003). */
#include "common/geometry/predicates.h"
#include "common/triangulation/edge_set.h"
#include "common/triangulation/mesh.h"

/* These affect speed, and which diagonal is chosen among four points on one circle. */
enum {
    ROUND_GROWTH = 4,     /* each round holds this many times the vertices of the one before */
    INSERTION_ROUNDS = 12 /* so the first holds about 24 of the most that a map can have */
};

/* Where a new vertex lies. */
typedef struct mesh_location {
    qv_id edge; /* of the triangle that holds it; the one that it lies on, if any */
    bool is_on_edge;
} mesh_location;

/* Crosses an edge that has the point beyond it, until there is none. Where there are two it picks
 * one at random, which keeps the walk from circling where rounding has left an edge unflipped. */
static mesh_location walk_in_mesh(qv_mesh *mesh, qv_id triangle, qv_point point) {
    for (;;) {
        const qv_mesh_edge *edge = &mesh->edge[qv_first_edge(triangle)];
        qv_edge_set facing_away = 0, touched = 0;
        for (unsigned i = 0; i < 3; i++) {
            double side =
                qv_orient(point, mesh->point[edge[i].from], mesh->point[edge[(i + 1) % 3].from]);
            facing_away |= (qv_edge_set)((side < 0) << i);
            touched |= (qv_edge_set)((side == 0) << i);
        }
        if (!facing_away) return (mesh_location){qv_first_edge_in(touched, triangle), touched != 0};

        qv_id exit = qv_choose(qv_mesh_random(mesh) & 1, qv_first_edge_in(facing_away, triangle),
                               qv_last_edge_in(facing_away, triangle));
        QV_ASSERT(mesh->edge[exit].twin != QV_NONE);
        triangle = qv_triangle_of(mesh->edge[exit].twin);
    }
}

/* Replaces the one or two triangles at the vertex by a fan round it, which takes two new ones.
 *
 *           /|\                   /|\            The outer edges are taken counterclockwise, from
 *        1 / | \ 0             1 / | \ 0         the one after `at.edge`. Each becomes half-edge 0
 *         / _v_ \               +--v--+ at.edge  of its triangle, and is left pending. Half-edge 1
 *        /_/   \_\             2 \ | / 3         runs to the vertex, and half-edge 2 from it.
 *        2: at.edge               \|/                                                           */
QV_INLINE void make_fan_round(qv_mesh *mesh, qv_id vertex, mesh_location at) {
    const qv_mesh_edge *edge = mesh->edge;
    qv_id twin = edge[at.edge].twin;
    qv_id count = at.is_on_edge ? 4 : 3;
    qv_mesh_edge outer[4] = {edge[qv_next(at.edge)], edge[qv_previous(at.edge)], edge[at.edge]};
    if (at.is_on_edge) {
        outer[2] = edge[qv_next(twin)];
        outer[3] = edge[qv_previous(twin)];
    }

    qv_id fresh = mesh->triangle_count;
    qv_id triangle[4] = {qv_triangle_of(at.edge), fresh, fresh + 1, qv_triangle_of(twin)};
    mesh->triangle_count += 2;

    for (qv_id before = count - 1, i = 0; i < count; before = i++) {
        qv_id inward = qv_edge_of(triangle[before], 1), outward = qv_edge_of(triangle[i], 2);
        mesh->edge[inward] = (qv_mesh_edge){outer[i].from, outward, QV_NONE};
        mesh->edge[outward] = (qv_mesh_edge){vertex, inward, QV_NONE};
        qv_mesh_place(mesh, qv_edge_of(triangle[i], 0), outer[i]);
        qv_mesh_add_pending(mesh, qv_edge_of(triangle[i], 0));
    }
    mesh->leaving[vertex] = qv_edge_of(fresh, 2);
}

bool qv_mesh_insert(qv_mesh *mesh, qv_id vertex, qv_id near) {
    qv_id start = qv_triangle_of(mesh->leaving[near]);
    mesh_location at = walk_in_mesh(mesh, start, mesh->point[vertex]);

    /* Written so, each case is compiled with its own number of triangles. */
    if (at.is_on_edge)
        make_fan_round(mesh, vertex, (mesh_location){at.edge, true});
    else
        make_fan_round(mesh, vertex, (mesh_location){at.edge, false});
    return qv_mesh_legalize(mesh, QV_RECHECK_FAR_EDGES);
}

bool qv_mesh_split_wall(qv_mesh *mesh, qv_id vertex, qv_id wall) {
    QV_ASSERT(qv_mesh_is_wall(mesh, wall));
    qv_mesh_edge whole = mesh->edge[wall];
    qv_id fresh = mesh->triangle_count;
    make_fan_round(mesh, vertex, (mesh_location){wall, true});

    /* The first new triangle is on the wall's left, with its first half, and the second across. */
    mesh->free[fresh] = mesh->free[qv_triangle_of(wall)];
    mesh->free[fresh + 1] = mesh->free[qv_triangle_of(whole.twin)];
    qv_mesh_set_owner(mesh, qv_edge_of(fresh, 1), whole.owner);
    qv_mesh_set_owner(mesh, qv_edge_of(qv_triangle_of(wall), 2), whole.owner);

    return qv_mesh_legalize(mesh, QV_RECHECK_FAR_EDGES);
}

/* Two triangles, which meet on the rising diagonal. */
static void triangulate_frame(qv_mesh *mesh, qv_id first_vertex) {
    const qv_id lower = 0, upper = 1;
    qv_mesh_attach(mesh, qv_edge_of(lower, 0), first_vertex + QV_FRAME_SOUTH_WEST, QV_NONE);
    qv_mesh_attach(mesh, qv_edge_of(lower, 1), first_vertex + QV_FRAME_SOUTH_EAST, QV_NONE);
    qv_mesh_attach(mesh, qv_edge_of(lower, 2), first_vertex + QV_FRAME_NORTH_EAST, QV_NONE);

    qv_id diagonal = qv_edge_of(lower, 2);
    qv_mesh_attach(mesh, qv_edge_of(upper, 0), first_vertex + QV_FRAME_NORTH_EAST, QV_NONE);
    qv_mesh_attach(mesh, qv_edge_of(upper, 1), first_vertex + QV_FRAME_NORTH_WEST, QV_NONE);
    qv_mesh_attach(mesh, qv_edge_of(upper, 2), first_vertex + QV_FRAME_SOUTH_WEST, diagonal);
    mesh->triangle_count = 2;
}

/* A vertex starts in the last round, and moves up one for each throw of a die that it wins. */
static uint8_t draw_round(qv_mesh *mesh) {
    uint8_t round = INSERTION_ROUNDS - 1;
    uint32_t throws = qv_mesh_random(mesh);
    for (; round > 0 && throws % ROUND_GROWTH == 0; throws /= ROUND_GROWTH) round--;
    return round;
}

/* A counting sort by round. Rounds run along the curve each way in turn, so that one starts where
 * the last ended. */
static void order_insertions(qv_mesh *mesh, qv_id count, uint8_t *round_of, qv_id *order) {
    qv_id start[INSERTION_ROUNDS + 1] = {0};
    for (qv_id vertex = 0; vertex < count; vertex++) {
        round_of[vertex] = draw_round(mesh);
        start[round_of[vertex] + 1]++;
    }
    for (int round = 0; round < INSERTION_ROUNDS; round++) start[round + 1] += start[round];

    qv_id dealt[INSERTION_ROUNDS] = {0};
    for (qv_id vertex = 0; vertex < count; vertex++) {
        int round = round_of[vertex];
        qv_id earlier = dealt[round]++;
        order[qv_choose(round % 2, start[round] + earlier, start[round + 1] - 1 - earlier)] =
            vertex;
    }
}

static bool insert_in_order(qv_mesh *mesh, const qv_id *order, qv_id count) {
    qv_id last = count + QV_FRAME_SOUTH_WEST;
    for (qv_id i = 0; i < count; i++) {
        if (!qv_build_tick(mesh->build, "triangulating", i, count)) return false;
        if (!qv_mesh_insert(mesh, order[i], last)) return false;
        last = order[i];
    }
    return true;
}

bool qv_mesh_triangulate(qv_build *build, const qv_outline *outline, qv_mesh *mesh) {
    qv_pool *pool = &build->scratch;
    qv_id count = outline->vertex_count - QV_FRAME_VERTICES;
    size_t triangles = 2 + 2 * (size_t)count; /* the frame's two, and two for each vertex */
    *mesh = (qv_mesh){.build = build, .outline = outline, .point = outline->point};

    uint8_t *round_of;
    qv_id *order;
    QV_NEW(pool, mesh->edge, qv_slot_count(triangles));
    QV_NEW(pool, mesh->leaving, outline->vertex_count);
    QV_NEW(pool, round_of, count);
    QV_NEW(pool, order, count);
    if (!QV_RESERVE(pool, mesh->pending, QV_MOST_PENDING_AT_ONCE)) return false;

    triangulate_frame(mesh, count);
    order_insertions(mesh, count, round_of, order);
    if (!insert_in_order(mesh, order, count)) return false;
    QV_ASSERT(mesh->triangle_count == triangles);

    qv_pool_free(pool, round_of);
    qv_pool_free(pool, order);
    return qv_mesh_sort_triangles(mesh);
}
