/* Forces the outline's segments into the triangulation, as walls.
 *
 * A segment goes in piece by piece, from one vertex on it to the next. A piece that is no edge yet
 * is made one (cavity.h). This is also where crossings are found: as a wall in a segment's way. */
#include "common/geometry/predicates.h"
#include "common/triangulation/cavity.h"

#include <stdio.h>

enum {
    PAIR_CAUSE_BYTES = 128 /* room for the longest cause below, with two numbers of 20 digits */
};

/* Blames the later of two segments, and names the earlier. */
static bool refuse_segment_pair(const qv_mesh *mesh, qv_id one, qv_id other, qv_point where,
                                const char *verb) {
    const qv_segment *later = &mesh->outline->segment[one > other ? one : other];
    const qv_segment *earlier = &mesh->outline->segment[one > other ? other : one];

    char cause[PAIR_CAUSE_BYTES];
    if (later->ring == earlier->ring)
        (void)snprintf(cause, sizeof cause, "the ring %s itself, after vertex %zu", verb,
                       (size_t)earlier->in_ring + 1);
    else
        (void)snprintf(cause, sizeof cause, "the ring %s ring %zu, after its vertex %zu", verb,
                       (size_t)earlier->ring + 1, (size_t)earlier->in_ring + 1);
    return qv_refuse_ring(mesh->build, later->ring, later->in_ring, where, cause);
}

static bool refuse_crossing(const qv_mesh *mesh, qv_id segment, qv_point start, qv_point end,
                            qv_id wall) {
    qv_point tail = mesh->point[qv_mesh_from(mesh, wall)];
    qv_point head = mesh->point[qv_mesh_to(mesh, wall)];
    qv_point where = qv_along(tail, head, qv_crossing_fraction(start, end, tail, head, 0));

    qv_id crossed = qv_owner_segment(mesh->edge[wall].owner);
    return refuse_segment_pair(mesh, segment, crossed, where, "crosses");
}

/* Makes a wall of a half-edge that runs along the segment. A thin wall may lie on another wall, and
 * then adds nothing; a closed ring may not. */
static bool claim_edge(qv_mesh *mesh, qv_id edge, qv_id segment) {
    if (!qv_mesh_is_wall(mesh, edge)) {
        qv_mesh_set_owner(mesh, edge, qv_owner_along(segment));
        return true;
    }
    if (segment >= mesh->outline->closed_count) return true;

    qv_id earlier = qv_owner_segment(mesh->edge[edge].owner);
    qv_point where = mesh->point[qv_mesh_from(mesh, edge)];
    return refuse_segment_pair(mesh, segment, earlier, where, "runs along");
}

/* The half-edge from a vertex that heads for a point, or else the last that is right of it. */
static qv_id mesh_edge_toward(const qv_mesh *mesh, qv_id vertex, qv_point toward) {
    const qv_point *point = mesh->point;
    for (qv_id edge = mesh->leaving[vertex];; edge = qv_mesh_rotate(mesh, edge)) {
        if (qv_orient(point[vertex], toward, point[qv_mesh_to(mesh, edge)]) > 0) continue;
        if (qv_orient(point[vertex], toward, point[qv_mesh_opposite(mesh, edge)]) > 0) return edge;
    }
}

qv_id qv_mesh_edge_along(const qv_mesh *mesh, qv_id from, qv_id to) {
    qv_id edge = qv_mesh_find_edge(mesh, from, to);
    return edge != QV_NONE ? edge : mesh_edge_toward(mesh, from, mesh->point[to]);
}

/* The half-edge that runs from a vertex of a segment to the next vertex on it, made if need be.
 * Returns QV_NONE if the build has failed. */
static qv_id next_piece_of_segment(qv_cavity *cavity, qv_id segment, qv_id from) {
    const qv_mesh *mesh = cavity->mesh;
    qv_id to = mesh->outline->segment[segment].to;
    qv_id edge = qv_mesh_find_edge(mesh, from, to);
    if (edge != QV_NONE) return edge;

    qv_point start = mesh->point[from], end = mesh->point[to];
    edge = mesh_edge_toward(mesh, from, end);
    if (qv_orient(start, end, mesh->point[qv_mesh_to(mesh, edge)]) == 0) return edge;

    qv_id obstacle;
    if (!qv_cavity_open(cavity, edge, end, &obstacle)) return QV_NONE;
    if (obstacle == QV_NONE) return qv_cavity_fill(cavity);

    refuse_crossing(mesh, segment, start, end, obstacle);
    return QV_NONE;
}

static bool insert_segment(qv_cavity *cavity, qv_id segment) {
    qv_mesh *mesh = cavity->mesh;
    qv_id vertex = mesh->outline->segment[segment].from;
    while (vertex != mesh->outline->segment[segment].to) {
        qv_id piece = next_piece_of_segment(cavity, segment, vertex);
        if (piece == QV_NONE || !claim_edge(mesh, piece, segment)) return false;

        vertex = qv_mesh_to(mesh, piece); /* read before flips renumber the piece */
        if (!qv_mesh_legalize(mesh, QV_RECHECK_ALL_EDGES)) return false;
    }
    return true;
}

/* Most segments are edges already, and are claimed in passing. The rest are listed in `missing` and
 * go in shuffled, so that no order of input makes them cut the same ground again and again. */
static bool insert_segments(qv_cavity *cavity, qv_id begin, qv_id end, qv_id *missing) {
    qv_mesh *mesh = cavity->mesh;
    qv_id count = 0;
    for (qv_id segment = begin; segment < end; segment++) {
        const qv_segment *ends = &mesh->outline->segment[segment];
        qv_id edge = qv_mesh_find_edge(mesh, ends->from, ends->to);
        if (edge == QV_NONE)
            missing[count++] = segment;
        else if (!claim_edge(mesh, edge, segment))
            return false;
    }

    for (qv_id done = 0; done < count; done++) {
        qv_id pick = done + qv_mesh_random(mesh) % (count - done);
        qv_id segment = missing[pick];
        missing[pick] = missing[done];

        if (!qv_build_tick(mesh->build, "inserting walls", done, count)) return false;
        if (!insert_segment(cavity, segment)) return false;
    }
    return true;
}

bool qv_mesh_constrain(qv_mesh *mesh) {
    const qv_outline *outline = mesh->outline;
    qv_pool *pool = &mesh->build->scratch;
    qv_cavity cavity;
    qv_id *missing;
    if (!qv_cavity_start(&cavity, mesh)) return false;
    if (!QV_NEW(pool, missing, outline->segment_count)) return false;

    /* Closed rings go first, so that they own the edges that they share with thin walls. */
    if (!insert_segments(&cavity, 0, outline->closed_count, missing)) return false;
    if (!insert_segments(&cavity, outline->closed_count, outline->segment_count, missing))
        return false;

    qv_cavity_finish(&cavity);
    qv_pool_free(pool, missing);
    return true;
}
