#include "common/geometry/angle.h"

/* A quarter turn, as a head of 33 bits, whose small multiples are exact, and the rest. */
#define QUARTER_TURN_HEAD 0x1.921fb544p0
#define QUARTER_TURN_TAIL 0x1.0b4611a626331p-34

/* The last terms of the Taylor series. The next ones are under 1e-17 of the sum: for the sine and
 * cosine up to an eighth of a turn, and for the arc tangent up to 1/8. */
#define SINE_LAST_POWER 17
#define ARC_TANGENT_LAST_POWER 19

#define TANGENT_STEPS 8

/* The arc tangents of 0, 1/8, 2/8 and so on. */
static const double angle_of_step[TANGENT_STEPS + 1] = {
    0.0,
    0.12435499454676144,
    0.24497866312686414,
    0.35877067027057225,
    0.4636476090008061,
    0.5585993153435624,
    0.6435011087932844,
    0.7188299996216245,
    0.7853981633974483,
};

/* ---- From an angle to a direction ---- */

static qv_point unit_near_x_axis(double radians) {
    double square = radians * radians;
    double cosine = 1, sine_over_angle = 1;

    for (int power = SINE_LAST_POWER; power > 1; power -= 2) {
        sine_over_angle = 1 - sine_over_angle * (square / (power * (power - 1)));
        cosine = 1 - cosine * (square / ((power - 1) * (power - 2)));
    }
    return (qv_point){cosine, radians * sine_over_angle};
}

/* Subtracting from 0, unlike negating, makes no negative zero. */
static qv_point turn_by_quarters(qv_point v, double quarters) {
    switch ((int)(quarters - 4 * floor(quarters / 4))) {
    case 1:
        return (qv_point){0 - v.y, v.x};
    case 2:
        return (qv_point){0 - v.x, 0 - v.y};
    case 3:
        return (qv_point){v.y, 0 - v.x};
    default:
        return v;
    }
}

qv_point qv_unit_at(double radians) {
    double quarters = round(radians / (QV_HALF_TURN / 2));
    double rest = radians - quarters * QUARTER_TURN_HEAD - quarters * QUARTER_TURN_TAIL;
    return turn_by_quarters(unit_near_x_axis(rest), quarters);
}

qv_point qv_unit_at_degrees(double degrees) {
    double within_a_turn = fmod(degrees, 360);
    double quarters = round(within_a_turn / 90);
    double rest = within_a_turn - 90 * quarters; /* exact */

    qv_point unit = fabs(rest) == 45 ? (qv_point){sqrt(0.5), copysign(sqrt(0.5), rest)}
                                     : unit_near_x_axis(rest * (QV_HALF_TURN / 180));
    return turn_by_quarters(unit, quarters);
}

/* ---- From a direction to an angle ---- */

/* For a tangent from 0 to 1: the angle of the step below it, and a series for what is left. */
static double arc_tangent_up_to_one(double tangent) {
    int step = (int)(tangent * TANGENT_STEPS);
    double below = (double)step / TANGENT_STEPS;
    double rest = (tangent - below) / (1 + tangent * below);

    double square = rest * rest, sum = 0;
    for (int power = ARC_TANGENT_LAST_POWER; power > 1; power -= 2)
        sum = square * (1.0 / power - sum);
    return angle_of_step[step] + (rest - rest * sum);
}

double qv_atan2(double y, double x) {
    if (isnan(x) || isnan(y)) return x + y;

    double across = fabs(y), along = fabs(x), angle = 0;
    if (across > along)
        angle = QV_HALF_TURN / 2 - arc_tangent_up_to_one(along / across);
    else if (across > 0)
        angle = arc_tangent_up_to_one(across / along);

    return copysign(signbit(x) ? QV_HALF_TURN - angle : angle, y);
}

double qv_acos(double cosine) {
    return qv_atan2(sqrt((1 - cosine) * (1 + cosine)), cosine);
}
