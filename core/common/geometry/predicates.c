#include "common/geometry/predicates.h"

#if FLT_EVAL_METHOD != 0 || defined(__FAST_MATH__)
#error "the exact predicates need each double operation rounded once, to a double"
#endif

/* A sum of doubles that share no binary digit, smallest first. Products of admitted coordinates
 * span under 900 digits, and each term holds at least one. */
typedef struct expansion {
    double term[900];
    size_t count;
} expansion;

/* What the rounded sum of a and b lost. */
static double sum_error(double a, double b, double sum) {
    double b_part = sum - a;
    return (a - (sum - b_part)) + (b - b_part);
}

static double upper_half(double a) {
    double spread = 134217729.0 * a; /* 2^27 + 1 */
    return spread - (spread - a);
}

static void add(expansion *e, double value) {
    if (value == 0) return;
    size_t kept = 0;
    for (size_t i = 0; i < e->count; i++) {
        double sum = value + e->term[i], lost = sum_error(value, e->term[i], sum);
        if (lost != 0) e->term[kept++] = lost;
        value = sum;
    }
    if (value != 0) e->term[kept++] = value;
    e->count = kept;
}

static void add_product(expansion *e, double a, double b) {
    if (a == 0 || b == 0) return;
    double product = a * b, a_high = upper_half(a), b_high = upper_half(b);
    double a_low = a - a_high, b_low = b - b_high;
    add(e, a_low * b_low - (product - a_high * b_high - a_low * b_high - a_high * b_low));
    add(e, product);
}

/* Adds (a - b)(c - d). */
static void add_product_of_differences(expansion *e, double a, double b, double c, double d) {
    double u = a - b, u_lost = sum_error(a, -b, u), v = c - d, v_lost = sum_error(c, -d, v);
    add_product(e, u_lost, v_lost);
    add_product(e, u_lost, v);
    add_product(e, u, v_lost);
    add_product(e, u, v);
}

static double value_of(const expansion *e) {
    double sum = 0;
    for (size_t i = 0; i < e->count; i++) sum += e->term[i];
    return sum;
}

/* Zero if a - b is exact and fills only half a double, so that products of two such are exact. */
static double excess(double a, double b) {
    double difference = a - b;
    return fabs(sum_error(a, -b, difference)) + fabs(difference - upper_half(difference));
}

double qv_cross_exact(qv_point a, qv_point b, qv_point c, qv_point d) {
    if (qv_same(a, c) && qv_same(b, d)) return 0;
    /* Maps on a grid come here most, and need no expansion. */
    if (excess(b.x, a.x) + excess(b.y, a.y) + excess(d.x, c.x) + excess(d.y, c.y) == 0)
        return qv_cross(qv_sub(b, a), qv_sub(d, c));
    expansion e;
    e.count = 0;
    add_product_of_differences(&e, b.x, a.x, d.y, c.y);
    add_product_of_differences(&e, a.y, b.y, d.x, c.x);
    return value_of(&e);
}

double qv_crossing_fraction(qv_point p, qv_point q, qv_point a, qv_point b, double slack) {
    qv_point line = qv_sub(q, p), to_a = qv_sub(a, p), to_b = qv_sub(b, p);
    double from_a = fabs(qv_cross(line, to_a)), from_b = fabs(qv_cross(line, to_b));
    double size =
        fabs(line.x) * (fabs(to_a.y) + fabs(to_b.y)) + fabs(line.y) * (fabs(to_a.x) + fabs(to_b.x));
    double span = fabs(a.x - b.x) + fabs(a.y - b.y);
    if (16 * QV_CROSS_ERROR * size * span >= slack * (from_a + from_b)) {
        from_a = fabs(qv_cross_exact(p, q, p, a));
        from_b = fabs(qv_cross_exact(p, q, p, b));
    }
    return from_a > 0 ? from_a / (from_a + from_b) : 0;
}

bool qv_surely_in_circle(qv_point a, qv_point b, qv_point c, qv_point d) {
    qv_point u = qv_sub(a, d), v = qv_sub(b, d), w = qv_sub(c, d);
    double uu = qv_dot(u, u), vv = qv_dot(v, v), ww = qv_dot(w, w);
    double volume = uu * qv_cross(v, w) + vv * qv_cross(w, u) + ww * qv_cross(u, v);
    if (volume <= 0) return false;
    double size = uu * (fabs(v.x * w.y) + fabs(v.y * w.x)) +
                  vv * (fabs(w.x * u.y) + fabs(w.y * u.x)) +
                  ww * (fabs(u.x * v.y) + fabs(u.y * v.x));
    return volume > 1.12e-15 * size; /* Shewchuk's (10u + 96u^2) */
}

double qv_ring_area(const qv_point *points, size_t count) {
    double area = 0, size = 0;
    for (size_t i = 2; i < count; i++) {
        qv_point u = qv_sub(points[i - 1], points[0]), v = qv_sub(points[i], points[0]);
        area += qv_cross(u, v);
        size += fabs(u.x * v.y) + fabs(u.y * v.x);
    }
    if (fabs(area) > (double)(count + 4) * DBL_EPSILON * size) return area;
    expansion e;
    e.count = 0;
    for (size_t i = 0, j = count - 1; i < count; j = i++) {
        add_product(&e, points[j].x, points[i].y);
        add_product(&e, -points[j].y, points[i].x);
    }
    return value_of(&e);
}
