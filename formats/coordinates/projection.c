#include "coordinates/projection.h"

#include <stdlib.h>

#include "coordinates/bisect.h"

/* In degrees. An edge across the equator is an S, whose middle does not stray at all. At this
 * length the rest of it strays by 5 mm. */
static const double EDGE_MAX = 0.2;

bool qvf_projection_init(qvf_projection *projection, double radius, double flattening,
                         qv_point middle, double reach, qvf_report *report) {
    if (!qvf_proj_load(&projection->proj, report)) return false;
    projection->proj.geod_init(&projection->earth, radius, flattening);
    projection->report = report;
    projection->middle = middle;
    projection->reach = reach;
    projection->stray = qvf_stray_allowed(reach * radius);
    projection->least_radius = radius * (1 - flattening);
    qvf_metric_init(&projection->metric, &projection->proj, &projection->earth, middle, reach);
    return true;
}

void qvf_projection_free(qvf_projection *projection) {
    qv_point_table_free(&projection->unwrapping.written);
    qv_point_table_free(&projection->vertices);
    qv_point_table_free(&projection->added);
    qvf_edges_free(&projection->edges);
}

/* One spelling for each place, so that the two sides of a cut meet exactly. Unwrapping rounds, so a
 * point takes the same way as a vertex of the map did. */
static qv_point spelled_alike(const qvf_projection *projection, qv_point degrees) {
    double seam = projection->unwrapping.seam;
    while (degrees.x < seam) degrees.x += QVF_TURN;
    while (degrees.x >= seam + QVF_TURN) degrees.x -= QVF_TURN;
    if (fabs(degrees.y) == QVF_POLE) degrees.x = projection->middle.x;
    return degrees;
}

qv_point qvf_to_plane(const qvf_projection *projection, qv_point degrees) {
    degrees = spelled_alike(projection, degrees);
    double distance, bearing;
    projection->proj.geod_inverse(&projection->earth, projection->middle.y, projection->middle.x,
                                  degrees.y, degrees.x, &distance, &bearing, NULL);

    /* The seam of a polar map runs due north or south, and must be exactly straight. */
    if (fabs(bearing) == QVF_HALF_TURN) return qv_admitted((qv_point){0, -distance});
    bearing *= QVF_RADIANS_PER_DEGREE;
    return qv_admitted((qv_point){distance * sin(bearing), distance * cos(bearing)});
}

qv_point qvf_to_degrees(const qvf_projection *projection, qv_point metres) {
    const qv_point *known = qv_point_table_find(&projection->vertices, metres);
    if (!known) known = qv_point_table_find(&projection->added, metres);
    if (known) return *known;

    qv_point degrees;
    projection->proj.geod_direct(&projection->earth, projection->middle.y, projection->middle.x,
                                 atan2(metres.x, metres.y) / QVF_RADIANS_PER_DEGREE,
                                 hypot(metres.x, metres.y), &degrees.y, &degrees.x, NULL);
    return degrees;
}

/* The projection keeps angles only at its middle, so a direction is carried across by a short step.
 * In metres: far more than the rounding of degrees, and far less than the Earth's radius. */
static const double DIRECTION_STEP = 0.25;

/* A bearing runs clockwise from north. This turns one into an angle from east, or back. */
static double swap_bearing_and_angle(double degrees) {
    return QVF_HALF_TURN / 2.0 - degrees;
}

static double within_a_turn(double degrees) {
    return fmod(fmod(degrees, QVF_TURN) + QVF_TURN, QVF_TURN);
}

double qvf_project_angle(const qvf_projection *projection, qv_point metres, double degrees) {
    qv_point at = qvf_to_degrees(projection, metres), ahead;
    projection->proj.geod_direct(&projection->earth, at.y, at.x, swap_bearing_and_angle(degrees),
                                 DIRECTION_STEP, &ahead.y, &ahead.x, NULL);

    qv_point step = qv_sub(qvf_to_plane(projection, ahead), qvf_to_plane(projection, at));
    return within_a_turn(atan2(step.y, step.x) / QVF_RADIANS_PER_DEGREE);
}

double qvf_unproject_angle(const qvf_projection *projection, qv_point metres, double degrees) {
    double radians = degrees * QVF_RADIANS_PER_DEGREE, bearing;
    qv_point stepped = qv_step(metres, (qv_point){cos(radians), sin(radians)}, DIRECTION_STEP);
    qv_point at = qvf_to_degrees(projection, metres), ahead = qvf_to_degrees(projection, stepped);
    projection->proj.geod_inverse(&projection->earth, at.y, at.x, ahead.y, ahead.x, NULL, &bearing,
                                  NULL);
    return within_a_turn(swap_bearing_and_angle(bearing));
}

double qvf_stray_at(const qvf_projection *projection, qv_point metres) {
    return fmax(projection->stray, qvf_stray_allowed(qv_distance((qv_point){0, 0}, metres)));
}

bool qvf_bends_in_plane(const qvf_projection *projection, qv_point a, qv_point b) {
    double span = qv_distance(a, b);
    if (span > EDGE_MAX) return true;

    /* A curve of radius R and angle t strays by R t^2 / 8. The slant of the meridians and the
     * projection make that at most twice as bad within 34 degrees of the middle, and 16 times out
     * to QVF_ANGLE_MAX. This spares most edges the test below. */
    const double near = 34;
    qv_point middle = projection->middle;
    bool is_near = fabs(qvf_longitude_near(a.x, middle.x) - middle.x) + fabs(a.y - middle.y) < near;
    double angle = span * QVF_RADIANS_PER_DEGREE, worsening = is_near ? 2 : 16;
    if (worsening * projection->least_radius * angle * angle / 8 <= projection->stray) return false;

    qv_point curve = qvf_to_plane(projection, qvf_halfway(a, b));
    if (hypot(curve.x, curve.y) > QVF_ANGLE_MAX * projection->least_radius) return false;
    qv_point chord = qvf_halfway(qvf_to_plane(projection, a), qvf_to_plane(projection, b));
    return qv_distance(curve, chord) > qvf_stray_at(projection, curve);
}

double qvf_stretch_within(const qvf_projection *projection, double distance) {
    /* Lengths along a bearing are true. Those across it are stretched by angle / sin(angle). */
    const double nearly_opposite = 3.14;
    double angle = fmin(distance / projection->least_radius, nearly_opposite);
    return angle > 0 ? angle / sin(angle) - 1 : 0;
}

/* ---- Maps ------------------------------------------------------------------------------------ */

typedef struct projector {
    qvf_projection *projection;
    qv_shapes out;
} projector;

/* Points may repeat: all longitudes meet at a pole, and degrees have more digits than matter. */
static bool add_projected(projector *p, qv_point_table *table, qv_point degrees) {
    qv_point metres = qvf_to_plane(p->projection, degrees);
    const qv_point *written = qv_point_table_find(&p->projection->unwrapping.written, degrees);
    degrees.x = written ? written->x : remainder(degrees.x, QVF_TURN);
    return qv_point_table_add(table, metres, degrees) && qv_add_made_point(&p->out, metres);
}

static bool bends(void *context, qv_point a, qv_point b) {
    return !qvf_is_along_pole(a, b) && qvf_bends_in_plane(((projector *)context)->projection, a, b);
}

static bool add_between(void *context, qv_point degrees) {
    projector *p = context;
    return add_projected(p, &p->projection->added, degrees);
}

static bool add_ring(projector *p, const qv_ring_span *ring, const qv_point *points) {
    qvf_bisector bisector = {bends, add_between, p};
    if (!qv_begin_ring(&p->out, ring->kind)) return false;
    for (size_t i = 0; i < ring->count; i++) {
        if (!add_projected(p, &p->projection->vertices, points[i])) return false;
        if (i == qv_edge_count(ring)) break;
        if (!qvf_may_bisect(&p->out, "projecting", p->projection->report)) return false;
        if (!qvf_bisect(&bisector, points[i], points[qv_index_after(ring, i)])) return false;
    }
    return true;
}

bool qvf_project_shapes(qvf_projection *projection, qv_shapes *shapes) {
    projector p = {.projection = projection};
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        done = add_ring(&p, ring, qv_points_of(shapes, ring));
        if (!done || qv_end_made_ring(&p.out)) continue;
        qv_drop_last_ring(&p.out);
        if (ring->kind == QV_RING_OUTER) r = qv_polygon_end(shapes, r) - 1; /* and its holes */
    }

    if (done) qv_shapes_replace(shapes, &p.out);
    qv_shapes_free(&p.out);
    return done;
}
