#include "geometry/untangle.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "geometry/node.h"
#include "geometry/overlay.h"
#include "geometry/side.h"

enum {
    BISECTIONS = 32
};

typedef struct tangle {
    qvf_geos geos;
    qv_point *points; /* closed: the first comes again at the end */
    size_t count;
    qvf_index edges; /* each by its first point */
    qvf_box box;
} tangle;

static bool cut_into_faces(const tangle *t, qvf_shapes *faces) {
    qvf_shapes none = {0}, walk = {0};
    bool done = qvf_begin_ring(&walk, QV_RING_WALL);
    for (size_t i = 0; done && i <= t->count; i++) done = qvf_add_point(&walk, t->points[i]);
    qvf_noding noding; /* whatever it leaves, the union takes on, as it drops repeated edges */
    done = done && qvf_node(t->geos, &none, &walk, &noding);
    GEOSGeometry *line = done ? qvf_geos_line(t->geos, walk.points.items, walk.points.count) : NULL;
    qvf_shapes_free(&walk);
    GEOSGeometry *noded = line ? GEOSUnaryUnion_r(t->geos.handle, line) : NULL;
    qvf_geos_destroy(t->geos, line);
    const GEOSGeometry *lines[] = {noded};
    GEOSGeometry *found = noded ? GEOSPolygonize_r(t->geos.handle, lines, 1) : NULL;
    qvf_geos_destroy(t->geos, noded);
    return qvf_geos_take_polygons(t->geos, found, faces);
}

static bool index_edges(tangle *t) {
    for (qv_point *from = t->points; from < t->points + t->count; from++) {
        qvf_box_add(&t->box, *from);
        if (!qvf_index_add(&t->edges, from[0], from[1], from)) return false;
    }
    return true;
}

static double x_at(qv_point a, qv_point b, double y) {
    return a.x + (b.x - a.x) * ((y - a.y) / (b.y - a.y));
}

static double area_below(const qvf_shapes *face, double y) {
    double area = 0;
    for (size_t r = 0; r < face->rings.count; r++) {
        const qvf_ring *ring = &face->rings.items[r];
        const qv_point *points = qvf_points(face, ring);
        double sum = 0;
        for (size_t i = 0; i < ring->count; i++) {
            qv_point a = points[i], b = points[qvf_after(ring, i)];
            double from = fmin(a.y, y), to = fmin(b.y, y);
            if (from != to) sum += (x_at(a, b, (from + to) / 2) - points[0].x) * (to - from);
        }
        area += r ? -fabs(sum) : fabs(sum);
    }
    return area;
}

/* A height at which the face is broad. The odd share keeps it off the vertices of regular shapes.
 */
static double broad_height(const qvf_shapes *face) {
    qvf_box box = qvf_empty_box();
    qvf_box_add_shapes(&box, face);
    double low = box.low.y, high = box.high.y, wanted = 0.4372 * area_below(face, high);
    for (int step = 0; step < BISECTIONS; step++) {
        double middle = (low + high) / 2;
        *(area_below(face, middle) < wanted ? &low : &high) = middle;
    }
    return low;
}

static int compare_points(const void *a, const void *b) {
    return qvf_compare(*(const qv_point *)a, *(const qv_point *)b);
}

/* The point must be well inside, since the face's crossings are rounded and the ring is not.
 * GEOSPointOnSurface may choose a spike of no width, or a height between two that nearly tie. */
static bool point_within(const qvf_shapes *face, qv_point *point) {
    double y = broad_height(face), widest = 0;
    QVF_ARRAY(qv_point) cuts = {0};
    bool done = true;
    for (size_t r = 0; r < face->rings.count; r++) {
        const qvf_ring *ring = &face->rings.items[r];
        for (size_t i = 0; done && i < ring->count; i++) {
            qv_point a = qvf_points(face, ring)[i], b = qvf_points(face, ring)[qvf_after(ring, i)];
            done = (a.y > y) == (b.y > y) || QVF_PUSH(cuts, ((qv_point){x_at(a, b, y), y}));
        }
    }
    if (cuts.items) qsort(cuts.items, cuts.count, sizeof *cuts.items, compare_points);
    *point = qvf_points(face, face->rings.items)[0];
    for (size_t i = 0; cuts.items && i + 1 < cuts.count; i += 2) {
        double width = cuts.items[i + 1].x - cuts.items[i].x;
        if (width < widest) continue;
        widest = width;
        *point = (qv_point){cuts.items[i].x + width / 2, y};
    }
    free(cuts.items);
    return done;
}

static bool add_if_wound(tangle *t, const qvf_shapes *face, qvf_shapes *kept) {
    qv_point point;
    if (!point_within(face, &point) ||
        !qvf_index_query(&t->edges, point, (qv_point){t->box.high.x, point.y}))
        return false;
    int turns = 0;
    for (size_t i = 0; i < t->edges.found.count; i++) {
        const qv_point *edge = t->edges.found.items[i];
        int rise = (edge[1].y > point.y) - (edge[0].y > point.y);
        if (qvf_side(edge[0], edge[1], point) == rise) turns += rise;
    }
    return !turns || qvf_add_shapes(kept, face);
}

bool qvf_add_untangled(qvf_geos geos, const qv_point *points, size_t count, qvf_shapes *out) {
    tangle t = {geos, calloc(count + 1, sizeof *points), count, {.geos = geos}, qvf_empty_box()};
    if (!t.points) return false;
    memcpy(t.points, points, count * sizeof *points);
    t.points[count] = points[0];

    qvf_shapes faces = {0}, kept = {0};
    bool done = cut_into_faces(&t, &faces) && index_edges(&t);
    for (size_t r = 0; done && r < faces.rings.count; r = qvf_polygon_end(&faces, r)) {
        qvf_shapes face = qvf_slice(&faces, r, qvf_polygon_end(&faces, r));
        done = add_if_wound(&t, &face, &kept);
    }
    qvf_index_free(&t.edges);
    free(t.points);
    qvf_shapes_free(&faces);
    done = done && qvf_unite(geos, &kept) && qvf_add_shapes(out, &kept);
    qvf_shapes_free(&kept);
    return done;
}
