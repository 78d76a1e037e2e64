#include "geometry/side.h"

#include <float.h>
#include <math.h>

/* Adds to a sum that is kept exactly, as doubles whose bits do not overlap, the smallest first. */
static size_t add_exactly(double *parts, size_t count, double term) {
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        double sum = term + parts[i], taken = sum - term;
        double lost = (term - (sum - taken)) + (parts[i] - taken);
        if (lost != 0) parts[kept++] = lost;
        term = sum;
    }
    if (term != 0) parts[kept++] = term;
    return kept;
}

static int side_exactly(qv_point a, qv_point b, qv_point c) {
    const double factors[6][2] = {{a.x, b.y},  {-a.y, b.x}, {b.x, c.y},
                                  {-b.y, c.x}, {c.x, a.y},  {-c.y, a.x}};
    double parts[12];
    size_t count = 0;
    for (int i = 0; i < 6; i++) {
        double product = factors[i][0] * factors[i][1];
        count = add_exactly(parts, count, fma(factors[i][0], factors[i][1], -product));
        count = add_exactly(parts, count, product);
    }
    if (!count) return 0;
    return parts[count - 1] > 0 ? 1 : -1;
}

int qvf_side(qv_point a, qv_point b, qv_point c) {
    double left = (b.x - a.x) * (c.y - a.y), right = (b.y - a.y) * (c.x - a.x);
    /* Each product carries three roundings, each of at most half an epsilon. */
    double doubt = 2 * DBL_EPSILON * (fabs(left) + fabs(right));
    if (left - right > doubt) return 1;
    if (right - left > doubt) return -1;
    return doubt == 0 || qvf_same(b, c) ? 0 : side_exactly(a, b, c);
}

bool qvf_cross(qv_point a, qv_point b, qv_point c, qv_point d) {
    if (qvf_same(a, d) || qvf_same(b, c)) return false; /* neighbours in a ring, as most are */
    return qvf_side(a, b, c) * qvf_side(a, b, d) < 0 && qvf_side(c, d, a) * qvf_side(c, d, b) < 0;
}

bool qvf_is_within(qv_point a, qv_point b, qv_point point) {
    return qvf_compare(a, point) * qvf_compare(point, b) > 0 && qvf_side(a, b, point) == 0;
}

int qvf_compare_directions(qv_point at, qv_point a, qv_point b) {
    int half_a = qvf_compare(at, a), half_b = qvf_compare(at, b);
    return half_a != half_b ? half_a - half_b : qvf_side(at, b, a);
}

int qvf_winding(const qv_point *points, size_t count) {
    size_t least = 0; /* a convex corner */
    for (size_t i = 1; i < count; i++)
        if (qvf_compare(points[i], points[least]) < 0) least = i;
    return qvf_side(points[(least + count - 1) % count], points[least],
                    points[(least + 1) % count]);
}

int qvf_side_of_area(const qvf_shapes *polygons, const qvf_ring *ring) {
    int winding = qvf_winding(qvf_points(polygons, ring), ring->count);
    return ring->kind == QV_RING_HOLE ? -winding : winding;
}
