/* Lines of the plane, such as walks: drawn in degrees, and measured on the ellipsoid. */
#include "coordinates/bisect.h"
#include "coordinates/projection.h"

/* ---- Drawing --------------------------------------------------------------------------------- */

/* In metres. As for edges in degrees: a longer piece may be an S whose middle does not stray. */
static const double PIECE_MAX = 25000;

typedef struct pen {
    const qvf_projection *projection;
    qv_point *points;
    size_t count, capacity;
    qv_point first, last; /* in degrees */
    double pole;          /* the latitude of the pole that the pen is at, or 0 */
} pen;

static bool is_pole(qv_point degrees) {
    return fabs(degrees.y) == QVF_POLE;
}

static void put(pen *p, qv_point degrees) {
    if (p->count < p->capacity) p->points[p->count] = degrees;
    if (!p->count) p->first = degrees;
    p->last = degrees;
    p->count++;
}

/* A pole has every longitude. The line reaches it along one meridian, and leaves along another. */
static bool draw_to(void *context, qv_point metres) {
    pen *p = context;
    qv_point degrees = qvf_unproject(p->projection, metres);
    if (is_pole(degrees)) {
        if (p->count && !is_pole(p->last)) put(p, (qv_point){p->last.x, degrees.y});
        p->pole = degrees.y;
        return true;
    }

    if (p->count) degrees.x = qvf_longitude_near(degrees.x, p->last.x);
    if (p->pole != 0) put(p, (qv_point){degrees.x, p->pole});
    p->pole = 0;
    put(p, degrees);
    return true;
}

static bool bends(void *context, qv_point a, qv_point b) {
    const qvf_projection *projection = ((pen *)context)->projection;
    double length = qv_distance(a, b), stray = qvf_stray_at(projection, a);
    if (length <= stray) return false;
    if (length > PIECE_MAX) return true;

    qv_point from = qvf_to_degrees(projection, a), to = qvf_to_degrees(projection, b);
    if (is_pole(from)) from.x = to.x;
    to.x = is_pole(to) ? from.x : qvf_longitude_near(to.x, from.x);
    return qvf_bends_in_plane(projection, from, to);
}

/* A ring that ends a turn from its start has a pole on its left if it runs east. */
static void close_along_pole(pen *p, const qv_point *ring, size_t count) {
    double area = 0;
    for (size_t i = 1; i < count; i++)
        area += ring[i - 1].x * ring[i].y - ring[i].x * ring[i - 1].y;
    bool eastward = p->last.x > p->first.x, counterclockwise = area > 0;
    double pole = eastward == counterclockwise ? QVF_POLE : -QVF_POLE;

    if (!is_pole(p->first) && fabs(p->last.x - p->first.x) > QVF_HALF_TURN) {
        put(p, (qv_point){p->last.x, pole});
        put(p, (qv_point){p->first.x, pole});
    }
    if (!qv_same(p->last, p->first)) put(p, p->first);
}

size_t qvf_unproject_line(const qvf_projection *projection, const qv_point *line, size_t count,
                          qv_point *points, size_t capacity) {
    pen p = {.projection = projection, .points = points, .capacity = capacity};
    qvf_bisector bisector = {bends, draw_to, &p};
    for (size_t i = 0; i < count; i++) {
        if (i > 0) qvf_bisect(&bisector, line[i - 1], line[i]);
        draw_to(&p, line[i]);
    }

    if (p.count == 0) {
        /* It never leaves a pole. */
        for (size_t i = 0; i < count; i++) put(&p, qvf_to_degrees(projection, line[i]));
    } else if (count > 3 && qv_same(line[0], line[count - 1])) {
        close_along_pole(&p, line, count);
    }
    return p.count;
}

/* ---- Measuring ------------------------------------------------------------------------------- */

/* In radians: 250 km. Extrapolation over a longer piece would err by over 1e-8. */
static const double STRETCH_MAX = 0.04;

static double geodesic(const qvf_projection *projection, qv_point from, qv_point to) {
    double length;
    projection->proj.geod_inverse(&projection->earth, from.y, from.x, to.y, to.x, &length, NULL,
                                  NULL);
    return length;
}

/* A leg is no geodesic: it turns by about its length times its distance from the middle, both in
 * radians. A chord falls short by turn^2 / 24, so two half chords fall short by a quarter of that.
 */
static double length_of_piece(const qvf_projection *projection, qv_point a, qv_point b,
                              double angle) {
    const double turn_negligible = 5e-4; /* for 1e-8 */
    qv_point from = qvf_to_degrees(projection, a), to = qvf_to_degrees(projection, b);
    double chord = geodesic(projection, from, to);
    if (angle * chord / projection->least_radius < turn_negligible) return chord;

    qv_point middle = qvf_to_degrees(projection, qvf_halfway(a, b));
    double halves = geodesic(projection, from, middle) + geodesic(projection, middle, to);
    return halves + (halves - chord) / 3;
}

static double length_of_leg(const qvf_projection *projection, qv_point a, qv_point b) {
    const qv_point middle = {0, 0};
    double farthest = fmax(qv_distance(middle, a), qv_distance(middle, b));
    if (farthest <= projection->metric.radius) return qvf_metric_length(&projection->metric, a, b);

    const double whole_turn = QVF_TURN * QVF_RADIANS_PER_DEGREE; /* only a frame is longer */
    double span = fmin(qv_distance(a, b) / projection->least_radius, whole_turn);
    int pieces = (int)ceil(span / STRETCH_MAX);

    double length = 0;
    qv_point from = a;
    for (int i = 1; i <= pieces; i++) {
        double share = (double)i / pieces;
        qv_point to = {a.x + share * (b.x - a.x), a.y + share * (b.y - a.y)};
        length += length_of_piece(projection, from, i == pieces ? b : to,
                                  farthest / projection->least_radius);
        from = to;
    }
    return length;
}

double qvf_length_on_ellipsoid(const qvf_projection *projection, const qv_point *line,
                               size_t count) {
    double length = 0;
    for (size_t i = 1; i < count; i++) length += length_of_leg(projection, line[i - 1], line[i]);
    return length;
}
