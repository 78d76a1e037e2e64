#include "common/geometry/predicates.h"

#include "common/geometry/expansion.h"

/* Five times the bound that qv_cross_sign derives, 16u^2 or 2e-31. Larger costs only speed. */
#define TWICE_PRECISE_ERROR 1e-30

/* Zero if a - b is exact and fills only half a double, so that products of two such are exact. */
static double excess_digits(double a, double b) {
    double difference = a - b;
    return fabs(qv_sum_error(a, -b, difference)) + fabs(difference - qv_upper_half(difference));
}

double qv_cross_exact(qv_point a, qv_point b, qv_point c, qv_point d) {
    if (qv_same(a, c) && qv_same(b, d)) return 0;

    /* Maps on a grid come here most, and need no expansion. */
    double excess = excess_digits(b.x, a.x) + excess_digits(b.y, a.y) + excess_digits(d.x, c.x) +
                    excess_digits(d.y, c.y);
    if (excess == 0) return qv_cross(qv_sub(b, a), qv_sub(d, c));

    qv_expansion cross;
    cross.count = 0;
    qv_expansion_add_product_of_differences(&cross, b.x, a.x, d.y, c.y);
    qv_expansion_add_product_of_differences(&cross, a.y, b.y, d.x, c.x);
    return qv_expansion_value(&cross);
}

/* Most calls are for a point that was rounded from the line, and so is a last digit or so off it.
 * Twice the digits tell that. What the differences and the products have lost is of the first order
 * in u, and is summed with a few roundings. Those, and the products of two losses that are left
 * out, come to under 16u^2 of the terms. */
double qv_cross_sign(qv_point a, qv_point b, qv_point c, qv_point d) {
    qv_point u = qv_sub(b, a), v = qv_sub(d, c);
    qv_point u_lost = {qv_sum_error(b.x, -a.x, u.x), qv_sum_error(b.y, -a.y, u.y)};
    qv_point v_lost = {qv_sum_error(d.x, -c.x, v.x), qv_sum_error(d.y, -c.y, v.y)};
    double left = u.x * v.y, right = u.y * v.x;

    double lost = (qv_product_error(u.x, v.y, left) - qv_product_error(u.y, v.x, right)) +
                  (qv_cross(u, v_lost) + qv_cross(u_lost, v));
    double cross = (left - right) + lost;
    if (fabs(cross) > TWICE_PRECISE_ERROR * (fabs(left) + fabs(right))) return cross;
    return qv_cross_exact(a, b, c, d);
}

static double exact_ring_area(const qv_point *points, size_t count) {
    qv_expansion area;
    area.count = 0;
    for (size_t i = 0; i < count; i++) {
        qv_point from = points[i > 0 ? i - 1 : count - 1], to = points[i];
        qv_expansion_add_product(&area, from.x, to.y);
        qv_expansion_add_product(&area, -from.y, to.x);
    }
    return qv_expansion_value(&area);
}

double qv_ring_area(const qv_point *points, size_t count) {
    double area = 0, terms = 0;
    for (size_t i = 2; i < count; i++) {
        qv_point from = qv_sub(points[i - 1], points[0]), to = qv_sub(points[i], points[0]);
        area += qv_cross(from, to);
        terms += qv_cross_terms(from, to);
    }

    /* A term is rounded four times in its cross product, and then once in each later addition.
     * DBL_EPSILON is 2u, which leaves as much again for the terms of second order. */
    const size_t roundings_in_cross = 4;
    double error = (double)(count + roundings_in_cross) * DBL_EPSILON * terms;
    return fabs(area) > error ? area : exact_ring_area(points, count);
}
