#include "plan/projection.h"

#include <math.h>

enum {
    TURN = 360,
    HALF_TURN = 180
};

static const double WGS84_RADIUS = 6378137, WGS84_FLATTENING = 1 / 298.257223563;
static const double LEAST_RADIUS = 6356752;
static const double RADIANS_PER_DEGREE = 0.017453292519943295;
static const double EDGE_MAX = 0.1;       /* degrees; such an edge bends by about a metre */
static const double FARTHEST_MAX = 1.5e7; /* metres; the far side of the Earth tears apart */
static const double ERROR_TOLERATED = 0.001;

bool qvf_is_lonlat(qv_point point) {
    return point.x >= -TURN && point.x <= TURN && fabs(point.y) <= 90;
}

/* Which whole degrees of longitude the rings pass through, counted from -180. */
typedef struct coverage {
    bool covered[TURN];
    bool jumps; /* some edge goes the short way across the antimeridian */
} coverage;

static void cover_edge(coverage *c, double a, double b) {
    double west = fmin(a, b), east = fmax(a, b);
    if (east - west > HALF_TURN && east - west < TURN) {
        c->jumps = true;
        west = east;
        east = fmin(a, b) + TURN;
    }
    for (int degree = (int)floor(west); degree <= (int)floor(east); degree++)
        c->covered[(degree + HALF_TURN + TURN) % TURN] = true;
}

static void cover_shapes(coverage *c, const qvf_shapes *shapes) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        const qv_point *points = qvf_points(shapes, ring);
        for (size_t i = 0; i < qvf_edge_count(ring); i++)
            cover_edge(c, points[i].x, points[qvf_after(ring, i)].x);
    }
}

/* The middle of the widest gap, or the antimeridian if that is in it. False if there is no gap. */
static bool find_seam(const coverage *c, double *seam) {
    int widest = 0, widest_end = 0;
    for (int end = 1, width = 0; end <= 2 * TURN; end++) {
        width = c->covered[(end - 1) % TURN] ? 0 : width + 1;
        if (width <= widest) continue;
        widest = width;
        widest_end = end;
    }
    bool at_antimeridian = !widest || widest_end > TURN;
    *seam = (at_antimeridian ? 0 : widest_end - widest / 2.0) - HALF_TURN;
    return widest > 0;
}

static qv_point unwrapped(const qvf_projection *projection, qv_point point) {
    while (point.x < projection->seam) point.x += TURN;
    while (point.x > projection->seam + TURN) point.x -= TURN;
    return point;
}

/* Adding 360 rounds, so the vertices that move are remembered as they were. */
static bool unwrap_shapes(qvf_projection *projection, qvf_shapes *shapes) {
    for (size_t i = 0; i < shapes->points.count; i++) {
        qv_point written = shapes->points.items[i], moved = unwrapped(projection, written);
        shapes->points.items[i] = moved;
        if (moved.x != written.x &&
            !qvf_table_add(&projection->vertices, qvf_project(projection, written), written))
            return false;
    }
    return true;
}

static void add_unwrapped(const qvf_projection *projection, qvf_box *box,
                          const qvf_shapes *shapes) {
    for (size_t i = 0; i < shapes->points.count; i++)
        qvf_box_add(box, unwrapped(projection, shapes->points.items[i]));
}

bool qvf_projection_init(qvf_projection *projection, qvf_input *inputs, size_t count,
                         qvf_report *report) {
    geod_init(&projection->earth, WGS84_RADIUS, WGS84_FLATTENING);
    coverage c = {0};
    for (size_t i = 0; i < count; i++) {
        cover_shapes(&c, &inputs[i].polygons);
        cover_shapes(&c, &inputs[i].walls);
    }
    if (!find_seam(&c, &projection->seam) && c.jumps)
        return QVF_FAIL(report, 0,
                        "it goes all the way round the Earth or a pole; project it first, as with "
                        "ogr2ogr -t_srs, or use --planar if these are not degrees");
    qvf_box box = qvf_empty_box();
    add_unwrapped(projection, &box, &inputs[0].polygons);
    add_unwrapped(projection, &box, &inputs[0].walls);
    projection->middle = (qv_point){(box.low.x + box.high.x) / 2, (box.low.y + box.high.y) / 2};

    for (size_t i = 0; i < count; i++)
        if (!unwrap_shapes(projection, &inputs[i].polygons) ||
            !unwrap_shapes(projection, &inputs[i].walls))
            return false;
    return !c.jumps || qvf_add_note(report, QV_NOTE_READING, 0,
                                    "edges of over 180 degrees were taken the short way round");
}

qv_point qvf_project(const qvf_projection *projection, qv_point degrees) {
    if (!qvf_is_lonlat(degrees)) return (qv_point){NAN, NAN};
    degrees = unwrapped(projection, degrees);
    double distance, bearing;
    geod_inverse(&projection->earth, projection->middle.y, projection->middle.x, degrees.y,
                 degrees.x, &distance, &bearing, NULL);
    bearing *= RADIANS_PER_DEGREE;
    return qvf_admitted((qv_point){distance * sin(bearing), distance * cos(bearing)});
}

qv_point qvf_unproject(const qvf_projection *projection, qv_point metres) {
    const qv_point *written = qvf_table_find(&projection->vertices, metres);
    if (written) return *written;
    qv_point degrees;
    geod_direct(&projection->earth, projection->middle.y, projection->middle.x,
                atan2(metres.x, metres.y) / RADIANS_PER_DEGREE, hypot(metres.x, metres.y),
                &degrees.y, &degrees.x, NULL);
    return degrees;
}

static bool add_projected(qvf_projection *projection, qvf_shapes *out, qv_point degrees) {
    if (degrees.x > TURN) degrees.x -= TURN; /* exactly, and qvf_project adds it again */
    qv_point metres = qvf_project(projection, degrees);
    degrees.x = remainder(degrees.x, TURN);
    /* Points may repeat: all longitudes meet at a pole, and degrees have more digits than matter.
     */
    return qvf_table_add(&projection->vertices, metres, degrees) && qvf_add_made_point(out, metres);
}

/* Adds the points between a and b. They are the same both ways, so a shared edge stays shared. */
static bool add_between(qvf_projection *projection, qvf_shapes *out, qv_point a, qv_point b) {
    int pieces = (int)ceil(fmax(fabs(b.x - a.x), fabs(b.y - a.y)) / EDGE_MAX);
    bool forward = qvf_compare(a, b) < 0;
    qv_point low = forward ? a : b, high = forward ? b : a;
    for (int i = 1; i < pieces; i++) {
        double share = (double)(forward ? i : pieces - i) / pieces;
        qv_point point = {low.x + share * (high.x - low.x), low.y + share * (high.y - low.y)};
        if (!add_projected(projection, out, point)) return false;
    }
    return true;
}

static bool add_projected_ring(qvf_projection *projection, qvf_shapes *out, const qvf_ring *ring,
                               const qv_point *points) {
    if (!qvf_begin_ring(out, ring->kind)) return false;
    for (size_t i = 0; i < ring->count; i++)
        if (!add_projected(projection, out, points[i]) ||
            (i < qvf_edge_count(ring) &&
             !add_between(projection, out, points[i], points[qvf_after(ring, i)])))
            return false;
    return true;
}

bool qvf_project_shapes(qvf_projection *projection, qvf_shapes *shapes) {
    qvf_shapes out = {0};
    bool done = true;
    for (size_t r = 0; done && r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        done = add_projected_ring(projection, &out, ring, qvf_points(shapes, ring));
        if (!done || qvf_end_made_ring(&out)) continue;
        qvf_drop_last_ring(&out);
        if (ring->kind == QV_RING_OUTER) r = qvf_polygon_end(shapes, r) - 1; /* and its holes */
    }
    if (done) qvf_replace(shapes, &out);
    qvf_shapes_free(&out);
    return done;
}

bool qvf_note_projection(double farthest, qvf_report *report) {
    double kilometres = round(farthest / 1000);
    if (farthest > FARTHEST_MAX)
        return QVF_FAIL(report, 0,
                        "it reaches %s km from its middle, too far for one flat projection; clip "
                        "it, or use --planar if these are not degrees",
                        qvf_say_number(kilometres).text);
    if (!qvf_add_note(report, QV_NOTE_READING, 0,
                      "taken as longitude and latitude, so lengths are in metres; use --planar if "
                      "that is wrong"))
        return false;
    /* Lengths along a bearing are true. Those across it are stretched by angle / sin(angle). */
    double angle = farthest / LEAST_RADIUS, error = angle / sin(angle) - 1;
    return !(error > ERROR_TOLERATED) ||
           qvf_add_note(
               report, QV_NOTE_WARNING, 0,
               "it reaches %s km from its middle, where the projection makes lengths up to "
               "%s%% too long; clip it to do better",
               qvf_say_number(kilometres).text, qvf_say_number(ceil(error * 1e4) / 100).text);
}
