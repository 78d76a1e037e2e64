/* Projecting points so that they keep their side of the map's edges.
 *
 * An edge that is straight in degrees is a curve in the plane, and the map has its chord:
 *
 *                 . - - P - - .          free space
 *             a +---------------+ b
 *                                        obstacle
 *
 * P is on the edge, and here it is free. Were the obstacle above, the formula would put P inside
 * it. So a point that lands between curve and chord is moved across the chord, and likewise on the
 * way back. It moves by no more than the curve strays. */
#include <stdlib.h>

#include "builders/shapes/sides.h"
#include "coordinates/bisect.h"
#include "coordinates/projection.h"

/* In metres. A point this near an edge is on it: degrees round by 3 nm, and geodesics by 15. */
static const double ON_EDGE = 1e-7;

/* Where a point lies beside a segment. */
typedef struct place {
    double share;    /* of the way from a to b, from 0 to 1, to the nearest point */
    double left;     /* of the line, in metres */
    double distance; /* from that nearest point */
} place;

/* A segment, and the metres in a unit of x and of y. */
typedef struct segment {
    qv_point a, b, scale;
} segment;

static segment in_plane(const qvf_plane_edge *edge) {
    return (segment){edge->a, edge->b, {1, 1}};
}

static qv_point metres_in_a_degree(const qvf_projection *projection, double latitude) {
    double north = projection->least_radius * QVF_RADIANS_PER_DEGREE;
    return (qv_point){north * cos(latitude * QVF_RADIANS_PER_DEGREE), north};
}

/* With longitudes counted as those of `near` are. An edge to a pole follows a meridian. */
static segment in_degrees(const qvf_projection *projection, const qvf_plane_edge *edge,
                          qv_point near) {
    qv_point a = qvf_to_degrees(projection, edge->a), b = qvf_to_degrees(projection, edge->b);
    if (fabs(a.y) == QVF_POLE) a.x = b.x;
    if (fabs(b.y) == QVF_POLE) b.x = a.x;
    a.x = qvf_longitude_near(a.x, near.x);
    b.x = qvf_longitude_near(b.x, a.x);
    return (segment){a, b, metres_in_a_degree(projection, near.y)};
}

static qv_point metres_between(segment s, qv_point from, qv_point to) {
    return (qv_point){(to.x - from.x) * s.scale.x, (to.y - from.y) * s.scale.y};
}

static place place_beside(segment s, qv_point point) {
    qv_point along = metres_between(s, s.a, s.b), to = metres_between(s, s.a, point);
    double squared = along.x * along.x + along.y * along.y;
    if (squared == 0) return (place){0, 0, INFINITY};

    double share = fmin(1, fmax(0, (along.x * to.x + along.y * to.y) / squared));
    return (place){share, (along.x * to.y - along.y * to.x) / sqrt(squared),
                   qv_distance(to, (qv_point){share * along.x, share * along.y})};
}

static qv_point point_beside(segment s, double share, double left) {
    qv_point along = metres_between(s, s.a, s.b);
    double ratio = left / hypot(along.x, along.y);
    return (qv_point){s.a.x + share * (s.b.x - s.a.x) - ratio * along.y / s.scale.x,
                      s.a.y + share * (s.b.y - s.a.y) + ratio * along.x / s.scale.y};
}

/* The point of the segment, or if rounding puts that on the blocked side, one just beside it. */
static qv_point free_point_on(segment s, double share, int free_side) {
    qv_point point = point_beside(s, share, 0);
    if (qv_side_of(s.a, s.b, point) != -free_side) return point;
    return point_beside(s, share, free_side * ON_EDGE / 4);
}

/* Beyond its ends, an edge says nothing of a point's side. */
static bool is_beside(place p) {
    return p.share > 0 && p.share < 1;
}

/* ---- Points ---------------------------------------------------------------------------------- */

typedef struct nearest {
    const qvf_projection *projection;
    qv_point metres;
    const qv_point *degrees; /* the point as given, or NULL if it was given in the plane */
    qvf_plane_edge edge;
    place place;
} nearest;

/* A thin wall that lies along a ring must not hide which side is free. */
static double handicapped(const qvf_plane_edge *edge, place p) {
    return edge->free_side ? p.distance : p.distance + ON_EDGE;
}

static void consider(void *context, const qvf_plane_edge *edge) {
    nearest *n = context;
    place p = place_beside(in_plane(edge), n->metres);
    if (p.distance > 2 * n->projection->stray) return;

    if (n->degrees && edge->in_degrees)
        p = place_beside(in_degrees(n->projection, edge, *n->degrees), *n->degrees);
    if (handicapped(edge, p) >= handicapped(&n->edge, n->place)) return;
    n->edge = *edge;
    n->place = p;
}

/* Its distance is infinite if no edge is near enough to matter. */
static nearest nearest_edge(const qvf_projection *projection, qv_point metres,
                            const qv_point *degrees) {
    nearest n = {projection, metres, degrees, .place.distance = INFINITY};
    qvf_edges_search(&projection->edges, metres, metres, 2 * projection->stray, consider, &n);
    return n;
}

qv_point qvf_project(const qvf_projection *projection, qv_point degrees) {
    if (!qvf_is_lonlat(degrees)) return (qv_point){NAN, NAN};
    degrees = qvf_snap_degrees(degrees);
    qv_point metres = qvf_to_plane(projection, degrees);
    nearest n = nearest_edge(projection, metres, &degrees);
    if (isinf(n.place.distance)) return metres;

    segment chord = in_plane(&n.edge);
    int side = qv_side_of(chord.a, chord.b, metres);
    if (n.place.distance > ON_EDGE) {
        bool crossed = is_beside(n.place) && side * n.place.left <= 0;
        return crossed ? point_beside(chord, n.place.share, n.place.left) : metres;
    }

    if (qv_distance(metres, chord.a) <= 2 * ON_EDGE) return chord.a;
    if (qv_distance(metres, chord.b) <= 2 * ON_EDGE) return chord.b;
    bool blocked = n.edge.free_side && side == -n.edge.free_side;
    return blocked ? free_point_on(chord, n.place.share, n.edge.free_side) : metres;
}

qv_point qvf_unproject(const qvf_projection *projection, qv_point metres) {
    qv_point degrees = qvf_to_degrees(projection, metres);
    if (qv_point_table_find(&projection->vertices, metres)) return degrees;
    nearest n = nearest_edge(projection, metres, NULL);
    if (!n.edge.in_degrees || !is_beside(n.place)) return degrees;

    segment curve = in_degrees(projection, &n.edge, degrees);
    if (n.edge.free_side && n.place.distance <= ON_EDGE) {
        degrees = free_point_on(curve, n.place.share, n.edge.free_side);
    } else {
        /* It must be clearly on its side, or it would count as on the edge when it comes back. */
        int side = qv_side_of(n.edge.a, n.edge.b, metres);
        if (side * place_beside(curve, degrees).left > 2 * ON_EDGE) return degrees;
        degrees = point_beside(curve, n.place.share, side * fmax(n.place.distance, 2 * ON_EDGE));
    }
    return (qv_point){remainder(degrees.x, QVF_TURN), degrees.y};
}

/* ---- Targets --------------------------------------------------------------------------------- */

/* A vertex of the map that lies on a piece of a target. */
typedef struct stop {
    double share;
    qv_point metres;
} stop;

typedef struct tracer {
    const qvf_projection *projection;
    qv_shapes *out;
    qvf_report *report;
    segment piece; /* in degrees; it ends at the point last added */
    QV_ARRAY(stop) stops;
    qvf_plane_edge chord; /* of the piece */
    bool failed;
} tracer;

static void consider_vertex(tracer *t, qv_point metres) {
    if (place_beside(in_plane(&t->chord), metres).distance > 4 * t->projection->stray) return;
    qv_point degrees = qvf_to_degrees(t->projection, metres);
    degrees.x = qvf_longitude_near(degrees.x, t->piece.a.x);

    place p = place_beside(t->piece, degrees);
    if (!is_beside(p) || p.distance > ON_EDGE) return;
    if (!QV_PUSH(t->stops, ((stop){p.share, metres}))) t->failed = true;
}

static void consider_ends(void *context, const qvf_plane_edge *edge) {
    if (!edge->in_degrees) return;
    consider_vertex(context, edge->a);
    consider_vertex(context, edge->b);
}

static int compare_stops(const void *a, const void *b) {
    const stop *p = a, *q = b;
    if (p->share != q->share) return p->share < q->share ? -1 : 1;
    return qv_compare_points(p->metres, q->metres);
}

static qv_point projected(const tracer *t, qv_point degrees) {
    return qvf_project(t->projection, (qv_point){remainder(degrees.x, QVF_TURN), degrees.y});
}

/* A target along a shore takes the shore's vertices, or its chords would cut behind them. */
static bool add_piece(void *context, qv_point degrees) {
    tracer *t = context;
    t->piece = (segment){t->piece.b, degrees, metres_in_a_degree(t->projection, degrees.y)};
    t->chord.a = t->chord.b;
    t->chord.b = projected(t, degrees);

    t->stops.count = 0;
    qvf_edges_search(&t->projection->edges, t->chord.a, t->chord.b, 4 * t->projection->stray,
                     consider_ends, t);
    if (t->stops.count) qsort(t->stops.items, t->stops.count, sizeof(stop), compare_stops);

    for (size_t i = 0; i < t->stops.count; i++)
        if (!qv_add_made_point(t->out, t->stops.items[i].metres)) return false;
    return !t->failed && qv_add_made_point(t->out, t->chord.b);
}

static bool bends(void *context, qv_point a, qv_point b) {
    return qvf_bends_in_plane(((tracer *)context)->projection, a, b);
}

static bool trace_ring(tracer *t, const qv_ring_span *ring, const qv_point *points) {
    t->piece.b = points[0];
    t->chord.b = projected(t, points[0]);
    if (!qv_begin_ring(t->out, ring->kind) || !qv_add_point(t->out, t->chord.b)) return false;

    qvf_bisector bisector = {bends, add_piece, t};
    for (size_t i = 0; i < qv_edge_count(ring); i++) {
        qv_point next = points[qv_index_after(ring, i)];
        if (!qvf_may_bisect(t->out, "projecting", t->report)) return false;
        if (!qvf_bisect(&bisector, points[i], next) || !add_piece(t, next)) return false;
    }
    return true;
}

bool qvf_project_target(const qvf_projection *projection, const qv_shapes *degrees, qv_shapes *out,
                        qvf_report *report) {
    tracer t = {.projection = projection, .out = out, .report = report};
    bool done = true;
    for (size_t r = 0; done && r < degrees->rings.count; r++) {
        const qv_ring_span *ring = &degrees->rings.items[r];
        done = trace_ring(&t, ring, qv_points_of(degrees, ring));
    }
    free(t.stops.items);
    return done;
}
