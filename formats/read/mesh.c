/* Polyanya meshes, versions 2 and 3.
 *
 * The edges of all traversable faces are sorted, which brings the two sides of an edge together.
 * An edge with one side bounds free space. One with two is a thin wall if either face says that it
 * cannot be crossed. No coordinate is computed, so all stay exact. */
#include <stdlib.h>

#include "builders/overlay/assemble.h"
#include "builders/overlay/overlay.h"
#include "read/input.h"
#include "read/repair.h"
#include "read/rings.h"

typedef struct face_edge {
    qv_point low, high; /* in the order of qv_compare_points */
    bool forward, blocked;
} face_edge;

typedef struct mesh {
    qvf_cursor *cursor;
    int64_t version, vertex_count, face_count;
    qv_shapes vertices; /* one ring of them all */
    qv_shapes faces;    /* the traversable ones */
    QV_ARRAY(qv_point) corners;
    QV_ARRAY(face_edge) edges;
} mesh;

static bool read_integer(mesh *m, const char *what, int64_t least, int64_t most, int64_t *value) {
    if (!qvf_take_integer(m->cursor, value)) return QVF_EXPECTED(m->cursor, what);
    return (*value >= least && *value <= most) ||
           QVF_FAIL(m->cursor->report, qvf_line(m->cursor),
                    "%s is %lld, but must be from %lld to %lld", what, (long long)*value,
                    (long long)least, (long long)most);
}

static bool read_header(mesh *m) {
    qvf_take_word(m->cursor, "mesh");
    if (!read_integer(m, "the version", 2, 3, &m->version) ||
        !read_integer(m, "the number of vertices", 0, INT64_MAX, &m->vertex_count) ||
        !read_integer(m, "the number of faces", 0, INT64_MAX, &m->face_count))
        return false;
    return (m->vertex_count <= QV_VERTICES_MAX && m->face_count / 2 <= QV_VERTICES_MAX) ||
           QVF_TOO_LARGE(m->cursor->report, qvf_line(m->cursor),
                         "the header claims %lld vertices and %lld faces, over the limit of %d "
                         "vertices and twice as many faces",
                         (long long)m->vertex_count, (long long)m->face_count, QV_VERTICES_MAX);
}

static bool read_neighbour(mesh *m, bool *blocked) {
    bool old = m->version == 2;
    int64_t face;
    if (!read_integer(m, "a neighbouring face", old ? -1 : -m->face_count, m->face_count - old,
                      &face))
        return false;
    *blocked = old ? face < 0 : face <= 0;
    return true;
}

static bool read_vertex(mesh *m) {
    qv_point point;
    if (!qvf_take_number(m->cursor, &point.x) || !qvf_take_number(m->cursor, &point.y))
        return QVF_EXPECTED(m->cursor, "a finite coordinate of a vertex");
    m->vertices.rings.items[0].line = qvf_line(m->cursor);
    if (!qvf_add_read_point(&m->vertices, point, m->cursor->report)) return false;

    int64_t count = 0;
    if (m->version == 2 && !read_integer(m, "a vertex's number of faces", 0, INT32_MAX, &count))
        return false;
    for (bool blocked; count > 0; count--)
        if (!read_neighbour(m, &blocked)) return false;
    return true;
}

/* A corner is held as a point and as an edge, in arrays that grow by half and are sorted. */
static bool afford_corner(const mesh *m) {
    double count = (double)(m->edges.count + m->corners.count);
    return qvf_afford(m->cursor->report, 2.5 * count * (sizeof(qv_point) + sizeof(face_edge)),
                      "its faces", "split it");
}

static bool read_corners(mesh *m) {
    int64_t count, base = m->version == 2 ? 0 : 1;
    if (!read_integer(m, "a face's number of vertices", 3, INT32_MAX, &count)) return false;
    for (m->corners.count = 0; count > 0; count--) {
        int64_t vertex;
        if (!read_integer(m, "a face's vertex", base, m->vertex_count - 1 + base, &vertex) ||
            !afford_corner(m) || !QV_PUSH(m->corners, m->vertices.points.items[vertex - base]))
            return false;
    }
    return true;
}

static bool read_face(mesh *m) {
    int64_t traversable = 1;
    if ((m->version == 3 && !read_integer(m, "a face's traversable flag", 0, 1, &traversable)) ||
        !read_corners(m) ||
        (traversable && !qvf_begin_ring_at(&m->faces, QV_RING_OUTER, qvf_line(m->cursor))))
        return false;
    for (size_t j = 0; j < m->corners.count; j++) {
        bool blocked;
        if (!read_neighbour(m, &blocked)) return false;
        qv_point from = m->corners.items[(j ? j : m->corners.count) - 1], to = m->corners.items[j];
        if (!traversable || qv_same(from, to)) continue;
        bool forward = qv_compare_points(from, to) < 0;
        face_edge edge = {forward ? from : to, forward ? to : from, forward, blocked};
        if (!QV_PUSH(m->edges, edge) || !qv_add_point(&m->faces, to)) return false;
    }
    if (traversable && qv_last_ring(&m->faces)->count < 3) qv_drop_last_ring(&m->faces);
    return true;
}

static bool tick(const mesh *m) {
    const qvf_cursor *cursor = m->cursor;
    return qvf_tick(cursor->report, "reading", (size_t)(cursor->at - cursor->start),
                    (size_t)(cursor->end - cursor->start));
}

static bool read_all(mesh *m) {
    if (!read_header(m) || !qvf_begin_ring_at(&m->vertices, QV_RING_WALL, 0)) return false;
    for (int64_t i = 0; i < m->vertex_count; i++)
        if (!read_vertex(m) || !tick(m)) return false;
    for (int64_t i = 0; i < m->face_count; i++)
        if (!read_face(m) || !tick(m)) return false;
    return qvf_at_end(m->cursor) ||
           QVF_EXPECTED(m->cursor, "the end, after as many faces as the header says");
}

static int compare_edges(const void *first, const void *second) {
    const face_edge *a = first, *b = second;
    int order = qv_compare_points(a->low, b->low);
    return order ? order : qv_compare_points(a->high, b->high);
}

static bool sort_edges(mesh *m, qv_directed_edges *boundary, qv_shapes *walls) {
    face_edge *edges = m->edges.items;
    if (!edges) return true;
    qsort(edges, m->edges.count, sizeof *edges, compare_edges);
    for (size_t first = 0, end = 0; first < m->edges.count; first = end) {
        int balance = 0;
        bool blocked = false;
        for (; end < m->edges.count && compare_edges(&edges[first], &edges[end]) == 0; end++) {
            balance += edges[end].forward ? 1 : -1;
            blocked |= edges[end].blocked;
        }
        qv_point low = edges[first].low, high = edges[first].high;
        qv_directed_edge edge =
            balance > 0 ? (qv_directed_edge){low, high} : (qv_directed_edge){high, low};
        if (balance && !QV_PUSH(*boundary, edge)) return false;
        if (!balance && blocked &&
            !(qv_begin_ring(walls, QV_RING_WALL) && qv_add_point(walls, low) &&
              qv_add_point(walls, high)))
            return false;
    }
    return true;
}

/* Replaces the free space with what is blocked: the rest of the box round all the vertices. */
static bool keep_blocked(const mesh *m, qvf_input *input) {
    qv_box box = qv_empty_box();
    qv_box_add_shapes(&box, &m->vertices);
    qv_point corners[4];
    qv_box_corners(box, corners);

    qv_shapes blocked = {0};
    bool done = input->valid || qvf_repair(&input->polygons, m->cursor->report);
    if (box.low.x < box.high.x && box.low.y < box.high.y) {
        done = done && qv_begin_ring(&blocked, QV_RING_OUTER);
        for (int i = 0; done && i < 4; i++) done = qv_add_point(&blocked, corners[i]);
    }
    done = done && qv_subtract(&blocked, &input->polygons, &m->cursor->report->job);
    qv_shapes_replace(&input->polygons, &blocked);
    input->valid = true;
    return done;
}

bool qvf_read_mesh(qvf_cursor *cursor, qvf_input *input) {
    mesh m = {.cursor = cursor};
    qv_directed_edges boundary = {0};
    bool done = read_all(&m) && sort_edges(&m, &boundary, &input->walls) &&
                qv_assemble(&boundary, &input->polygons, &input->valid, &cursor->report->job);
    /* Faces that overlap, run clockwise or meet within an edge are left to the general repair. */
    if (done && !input->valid) qv_shapes_replace(&input->polygons, &m.faces);
    if (done && input->obstacles) done = keep_blocked(&m, input);

    qv_shapes_free(&m.vertices);
    qv_shapes_free(&m.faces);
    free(m.corners.items);
    free(m.edges.items);
    free(boundary.items);
    return done;
}
