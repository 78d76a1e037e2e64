#include "coordinates/metric.h"

#include "coordinates/longitudes.h"
#include "coordinates/measures.h"

/* Of the table's radius, in radians. The least, 130 km, leaves room round small obstacles. Past the
 * greatest, 3,200 km, its cells would be too wide for 1e-7. */
static const double ANGLE_MIN = 0.02, ANGLE_MAX = 0.5;

/* What g would be on a sphere, but for a constant factor: the series of 3 (1 - sinc^2 t) / t^2. */
static double sphere_part(const qvf_metric *metric, qv_point at) {
    double t_squared = metric->curvature * (at.x * at.x + at.y * at.y);
    return 1 - t_squared * (2.0 / 15 - t_squared / 105);
}

static double exact_g(const qvf_metric *metric, const qvf_proj *proj,
                      const struct geod_geodesic *earth, qv_point middle, qv_point at) {
    double r = hypot(at.x, at.y), m;
    if (r == 0) return metric->curvature / 3;
    proj->geod_gendirect(earth, middle.y, middle.x, atan2(at.x, at.y) / QVF_RADIANS_PER_DEGREE, 0,
                         r, NULL, NULL, NULL, NULL, &m, NULL, NULL, NULL);
    return (r - m) * (r + m) / (r * r * r * r);
}

void qvf_metric_init(qvf_metric *metric, const qvf_proj *proj, const struct geod_geodesic *earth,
                     qv_point middle, double reach) {
    /* The curvature is ((1 - e^2 sin^2 latitude) / b)^2. */
    double sine = sin(middle.y * QVF_RADIANS_PER_DEGREE);
    double root = (1 - earth->f * (2 - earth->f) * sine * sine) / (earth->a * (1 - earth->f));
    metric->curvature = root * root;

    const double spare = 1.1; /* the reach was measured on a sphere, and at vertices only */
    metric->radius = earth->a * fmin(fmax(spare * reach, ANGLE_MIN), ANGLE_MAX);
    qv_box box = {{-metric->radius, -metric->radius}, {metric->radius, metric->radius}};
    for (int i = 0; i <= QVF_METRIC_STEPS; i++) {
        for (int j = 0; j <= QVF_METRIC_STEPS; j++) {
            qv_point at = qvf_lattice_point(box, i, j, QVF_METRIC_STEPS);
            metric->table[i][j] =
                exact_g(metric, proj, earth, middle, at) / sphere_part(metric, at);
        }
    }
}

static double g_at(const qvf_metric *metric, qv_point at) {
    double scale = QVF_METRIC_STEPS / (2 * metric->radius);
    double x = (at.x + metric->radius) * scale, y = (at.y + metric->radius) * scale;
    int i = x < QVF_METRIC_STEPS ? (int)x : QVF_METRIC_STEPS - 1;
    int j = y < QVF_METRIC_STEPS ? (int)y : QVF_METRIC_STEPS - 1;

    const double *left = &metric->table[i][j], *right = &metric->table[i + 1][j];
    double on_left = left[0] + (y - j) * (left[1] - left[0]);
    double on_right = right[0] + (y - j) * (right[1] - right[0]);
    return (on_left + (x - i) * (on_right - on_left)) * sphere_part(metric, at);
}

/* By Gauss's rule of three points. */
double qvf_metric_length(const qvf_metric *metric, qv_point a, qv_point b) {
    static const double shares[] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double weights[] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    qv_point step = {b.x - a.x, b.y - a.y};
    double squared = step.x * step.x + step.y * step.y, moment = a.x * step.y - a.y * step.x;

    double length = 0;
    for (size_t i = 0; i < sizeof shares / sizeof *shares; i++) {
        qv_point at = {a.x + shares[i] * step.x, a.y + shares[i] * step.y};
        length += weights[i] * sqrt(squared - g_at(metric, at) * moment * moment);
    }
    return length;
}
