#include "common/triangulation/cavity.h"

#include "common/geometry/predicates.h"

/* An edge of the part of a side that is still empty. It is on the border, or else was made by
 * cutting off a triangle. */
typedef struct qv_unfilled_edge {
    qv_id from;
    qv_id border_number; /* its old number, if it is on the border; otherwise QV_NONE */
    qv_id twin;          /* if it is not: the half-edge of the triangle that was cut off */
} qv_unfilled_edge;

bool qv_cavity_start(qv_cavity *cavity, qv_mesh *mesh) {
    *cavity = (qv_cavity){.mesh = mesh};
    QV_NEW_NONE(&mesh->build->scratch, cavity->moved, qv_slot_count(mesh->triangle_count));
    return cavity->moved != NULL;
}

void qv_cavity_finish(qv_cavity *cavity) {
    qv_pool *pool = &cavity->mesh->build->scratch;
    qv_pool_free(pool, cavity->border[QV_LEFT]);
    qv_pool_free(pool, cavity->border[QV_RIGHT]);
    qv_pool_free(pool, cavity->emptied);
    qv_pool_free(pool, cavity->unfilled);
    qv_pool_free(pool, cavity->moved);
}

static bool add_to_border(qv_cavity *cavity, int side, qv_id edge) {
    qv_mesh *mesh = cavity->mesh;
    size_t count = cavity->border_count[side];
    if (!QV_RESERVE(&mesh->build->scratch, cavity->border[side], count + 1)) return false;

    cavity->border[side][count] = (qv_border_edge){edge, mesh->edge[edge]};
    cavity->border_count[side]++;
    return true;
}

static bool add_emptied(qv_cavity *cavity, qv_id triangle) {
    qv_pool *pool = &cavity->mesh->build->scratch;
    if (!QV_RESERVE(pool, cavity->emptied, cavity->emptied_count + 1)) return false;

    cavity->emptied[cavity->emptied_count++] = triangle;
    return true;
}

bool qv_cavity_open(qv_cavity *cavity, qv_id edge, qv_point toward, qv_id *obstacle) {
    const qv_mesh *mesh = cavity->mesh;
    *obstacle = QV_NONE;
    cavity->start = qv_mesh_from(mesh, edge);
    cavity->border_count[QV_LEFT] = 0;
    cavity->border_count[QV_RIGHT] = 0;
    cavity->emptied_count = 0;

    if (!add_emptied(cavity, qv_triangle_of(edge))) return false;
    if (!add_to_border(cavity, QV_RIGHT, edge)) return false;
    if (!add_to_border(cavity, QV_LEFT, qv_previous(edge))) return false;

    qv_id exit = qv_next(edge);
    while (!qv_mesh_is_wall(mesh, exit)) {
        qv_id entry = mesh->edge[exit].twin;
        qv_id opposite = qv_mesh_opposite(mesh, entry);
        double side = qv_orient(mesh->point[cavity->start], toward, mesh->point[opposite]);

        if (!add_emptied(cavity, qv_triangle_of(entry))) return false;
        if (side <= 0 && !add_to_border(cavity, QV_RIGHT, qv_next(entry))) return false;
        if (side >= 0 && !add_to_border(cavity, QV_LEFT, qv_previous(entry))) return false;
        if (side == 0) {
            cavity->end = opposite;
            return true;
        }
        exit = side > 0 ? qv_next(entry) : qv_previous(entry);
    }

    *obstacle = exit;
    return true;
}

/* The half-edges of a border run counterclockwise round the cavity: those on the right from its
 * start to its end, and those on the left back again. This is the i-th in that order. */
static const qv_border_edge *border_edge_at(const qv_cavity *cavity, int side, size_t i) {
    return &cavity->border[side][side == QV_RIGHT ? i : cavity->border_count[side] - 1 - i];
}

/* Makes a triangle of two unfilled edges in a row, the second of which ends at `to`. Returns the
 * unfilled edge that takes their place. */
static qv_unfilled_edge cut_off_triangle(qv_cavity *cavity, const qv_unfilled_edge pair[2],
                                         qv_id to) {
    qv_mesh *mesh = cavity->mesh;
    QV_ASSERT(cavity->emptied_count > 0);
    qv_id triangle = cavity->emptied[--cavity->emptied_count];

    for (qv_id i = 0; i < 2; i++) {
        qv_id edge = qv_edge_of(triangle, i);
        qv_mesh_attach(mesh, edge, pair[i].from, pair[i].twin);
        if (pair[i].border_number != QV_NONE) cavity->moved[pair[i].border_number] = edge;
        qv_mesh_add_pending(mesh, edge);
    }

    qv_id closing = qv_edge_of(triangle, 2);
    qv_mesh_attach(mesh, closing, to, QV_NONE);
    return (qv_unfilled_edge){.from = pair[0].from, .border_number = QV_NONE, .twin = closing};
}

/* Goes along a border and cuts off every convex corner, as Graham's scan does. That fills the side,
 * because the segment sees every vertex of the border. Returns the half-edge on the segment. */
static qv_id fill_cavity_side(qv_cavity *cavity, int side) {
    const qv_point *point = cavity->mesh->point;
    qv_unfilled_edge *stack = cavity->unfilled;
    size_t count = cavity->border_count[side];
    qv_id last_vertex = side == QV_RIGHT ? cavity->end : cavity->start;

    size_t depth = 0;
    for (size_t i = 0; i < count; i++) {
        const qv_border_edge *edge = border_edge_at(cavity, side, i);
        qv_id to = i + 1 < count ? border_edge_at(cavity, side, i + 1)->was.from : last_vertex;
        stack[depth++] = (qv_unfilled_edge){
            .from = edge->was.from, .border_number = edge->number, .twin = QV_NONE};

        for (; depth > 1; depth--) {
            qv_unfilled_edge *pair = &stack[depth - 2];
            if (qv_orient(point[pair[0].from], point[pair[1].from], point[to]) <= 0) break;
            pair[0] = cut_off_triangle(cavity, pair, to);
        }
    }

    QV_ASSERT(depth == 1);
    return stack[0].twin;
}

/* Gives the border's half-edges their twins and owners back. A twin may be on the border too, and
 * so have moved, where the cavity passed both sides of an edge. */
static void reattach_border(qv_cavity *cavity, int side) {
    qv_mesh *mesh = cavity->mesh;
    for (size_t i = 0; i < cavity->border_count[side]; i++) {
        qv_border_edge border = cavity->border[side][i];
        qv_id edge = cavity->moved[border.number];
        qv_id twin = border.was.twin;
        if (twin != QV_NONE && cavity->moved[twin] != QV_NONE) twin = cavity->moved[twin];

        mesh->edge[edge].twin = twin;
        mesh->edge[edge].owner = border.was.owner;
        if (twin != QV_NONE) mesh->edge[twin].twin = edge;
    }
}

static void forget_border_moves(qv_cavity *cavity, int side) {
    for (size_t i = 0; i < cavity->border_count[side]; i++)
        cavity->moved[cavity->border[side][i].number] = QV_NONE;
}

qv_id qv_cavity_fill(qv_cavity *cavity) {
    qv_mesh *mesh = cavity->mesh;
    qv_pool *pool = &mesh->build->scratch;
    size_t border_count = cavity->border_count[QV_LEFT] + cavity->border_count[QV_RIGHT];
    if (!QV_RESERVE(pool, cavity->unfilled, border_count)) return QV_NONE;
    if (!QV_RESERVE(pool, mesh->pending, 2 * cavity->emptied_count)) return QV_NONE;

    qv_id against = fill_cavity_side(cavity, QV_RIGHT);
    qv_id along = fill_cavity_side(cavity, QV_LEFT);
    qv_mesh_attach(mesh, along, cavity->start, against);
    QV_ASSERT(cavity->emptied_count == 0);

    reattach_border(cavity, QV_RIGHT);
    reattach_border(cavity, QV_LEFT);
    forget_border_moves(cavity, QV_RIGHT);
    forget_border_moves(cavity, QV_LEFT);
    return along;
}
