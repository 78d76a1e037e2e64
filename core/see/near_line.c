#include "see/near_line.h"

#include <string.h>

/* Near zero, doubles are far denser than the search can use, and its counts of steps must stay well
 * within the range of a double. So a coordinate under this share of the leeway gets the grid of one
 * that large. A coarser grid only offers fewer points. */
#define LEAST_GRID_COORDINATE 1e-12

/* A quotient of offsets that should be a whole number may be rounded to just under it, and the
 * point on the line would be missed. This is added before rounding down. It must be well above the
 * 1e-14 by which an offset can err, and well below 1. */
#define WHOLE_STEP_MARGIN 1e-9

/* The exponent of an IEEE 754 double. */
#define DOUBLE_EXPONENT_BITS ((uint64_t)0x7ff << 52)

/* The distance between the doubles round a coordinate, or round `least` if that is larger. */
static double grid_spacing(double coordinate, double least) {
    double size = qv_max(fabs(coordinate), least);
    uint64_t bits;
    memcpy(&bits, &size, sizeof bits);
    bits &= DOUBLE_EXPONENT_BITS;

    double power_of_two;
    memcpy(&power_of_two, &bits, sizeof power_of_two);
    return power_of_two * DBL_EPSILON;
}

/* A point of the grid, and two steps from which all its others can be reached. */
typedef struct grid_walk {
    qv_point at;
    qv_point step;    /* the one in use */
    qv_point earlier; /* the one before it */
} grid_walk;

/* The first step is along the axis that crosses the line more steeply. */
static grid_walk start_grid_walk(const qv_near_line *line, qv_point start, double leeway) {
    double least = qv_max(LEAST_GRID_COORDINATE * leeway, QV_COORDINATE_MIN);
    qv_point step_x = {grid_spacing(start.x, least), 0};
    qv_point step_y = {0, grid_spacing(start.y, least)};
    qv_point at = {step_x.x * round(start.x / step_x.x), step_y.y * round(start.y / step_y.y)};

    qv_point along = qv_sub(line->through, line->origin);
    if (fabs(along.y) > fabs(along.x)) return (grid_walk){at, step_x, step_y};
    return (grid_walk){at, step_y, step_x};
}

/* How far a step moves a point to the left of the line, times the length of the line. */
static double offset_of_step(const qv_near_line *line, qv_point step) {
    return qv_cross_exact(line->origin, line->through, (qv_point){0, 0}, step);
}

bool qv_search_near_line(const qv_near_line *line, qv_point start, int side, double leeway) {
    double sign = qv_sign_of(side);
    grid_walk walk = start_grid_walk(line, start, leeway);

    for (bool is_first_round = true;; is_first_round = false) {
        /* A step that is parallel to the line brings no point closer. */
        double gain = sign * offset_of_step(line, walk.step);
        if (gain == 0) return false;

        /* From the wrong side, the count is negative, and the steps cross over to the right one. */
        double offset = sign * qv_orient_value(line->origin, line->through, walk.at);
        double steps = floor(offset / fabs(gain) + (offset > 0 ? WHOLE_STEP_MARGIN : 0));
        walk.at = qv_step(walk.at, walk.step, gain > 0 ? -steps : steps);
        if (qv_distance(walk.at, start) > leeway) return false;

        bool is_new = steps != 0 || is_first_round;
        if (is_new && line->accept(line->context, walk.at)) return true;

        /* Euclid's step: the remainder of the earlier step by this one. */
        double quotient = round(sign * offset_of_step(line, walk.earlier) / gain);
        qv_point remainder = qv_step(walk.earlier, walk.step, -quotient);

        /* Beside an axis, one spacing may be so much finer that rounding swallows its steps. */
        double remaining = fabs(offset_of_step(line, remainder));
        if (!(remaining < fabs(gain))) return false;

        walk.earlier = walk.step;
        walk.step = remainder;
        if (qv_norm(walk.step) > leeway) return false;
    }
}
