#include "geometry/margin.h"

#include <math.h>

enum {
    /* GEOS rounds the number of chords in an arc, so one may span 1.5 / 16 of a right angle. */
    CHORDS_PER_QUADRANT = 16,
    STRETCH_MAX = 32, /* edges */
    WINDOW_MAX = 4096 /* edges simplified at once: the method is quadratic at worst */
};

static const double WIDTH = 1.004, SIMPLIFIED = 0.0008, SMOOTHED_BY_GEOS = 0.0101;

/* Whether GEOS might drop b, as too near the segment from a to c. */
static bool is_shallow(qv_point a, qv_point b, qv_point c, double radius) {
    double twice_area = fabs((c.x - a.x) * (b.y - a.y) - (c.y - a.y) * (b.x - a.x));
    double longest = fmax(hypot(c.x - a.x, c.y - a.y),
                          fmax(hypot(b.x - a.x, b.y - a.y), hypot(c.x - b.x, c.y - b.y)));
    return twice_area <= longest * radius * SMOOTHED_BY_GEOS; /* the triangle's least height */
}

static bool add_stretch(qvf_geos geos, const qv_point *points, size_t count, double radius,
                        qvf_shapes *margin) {
    GEOSGeometry *line = qvf_geos_line(geos, points, count);
    GEOSGeometry *strip =
        line ? GEOSBuffer_r(geos.handle, line, radius * WIDTH, CHORDS_PER_QUADRANT) : NULL;
    qvf_geos_destroy(geos, line);
    return qvf_geos_take_polygons(geos, strip, margin);
}

/* No stretch is closed: GEOS treats those as rings, and may turn small ones inside out. */
static bool add_stretches(qvf_geos geos, const qv_point *points, size_t count, double radius,
                          qvf_shapes *margin) {
    for (size_t first = 0, i = 1; i < count; i++) {
        if (i + 1 < count && i - first < STRETCH_MAX && !qvf_same(points[first], points[i + 1]) &&
            !is_shallow(points[i - 1], points[i], points[i + 1], radius))
            continue;
        if (!add_stretch(geos, points + first, i - first + 1, radius, margin)) return false;
        first = i;
    }
    return true;
}

static bool add_window(qvf_geos geos, const qv_point *points, size_t count, double radius,
                       qvf_shapes *margin) {
    if (count == 2) return add_stretch(geos, points, count, radius, margin);
    GEOSGeometry *line = qvf_geos_line(geos, points, count);
    GEOSGeometry *simplified = line ? GEOSSimplify_r(geos.handle, line, radius * SIMPLIFIED) : NULL;
    qvf_geos_destroy(geos, line);
    qvf_shapes simple = {0};
    bool done = qvf_geos_take_lines(geos, simplified, &simple);
    if (simple.points.count < 2) /* a tiny loop has shrunk to its first point */
        done = done && add_stretch(geos, points, 2, radius, margin);
    else
        done =
            done && add_stretches(geos, simple.points.items, simple.points.count, radius, margin);
    qvf_shapes_free(&simple);
    return done;
}

bool qvf_add_margin(qvf_geos geos, const qvf_shapes *shapes, double radius, qvf_shapes *margin) {
    for (size_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        const qv_point *points = qvf_points(shapes, ring);
        for (size_t first = 0; first + 1 < ring->count; first += WINDOW_MAX) {
            size_t left = ring->count - first, count = left > WINDOW_MAX ? WINDOW_MAX + 1 : left;
            if (!add_window(geos, points + first, count, radius, margin)) return false;
        }
        const qv_point closing[] = {points[ring->count - 1], points[0]};
        if (ring->kind != QV_RING_WALL && !add_stretch(geos, closing, 2, radius, margin))
            return false;
    }
    return true;
}
