#include "options/settings.h"

#include <string.h>
#include <strings.h>

static const double HALF_TURN = 180; /* so far to either side is all the way round */

const char *const SETTING_OPTIONS[SETTING_COUNT] = {"--range", "--min-range", "--facing",
                                                    "--within", "--margin"};

setting first_given_setting(const sensor_options *sensor) {
    setting which = 0;
    while (which < SETTING_COUNT && !sensor->is_given[which]) which++;
    return which;
}

setting first_column_setting(const sensor_options *sensor) {
    setting which = 0;
    while (which < SETTING_COUNT && !sensor->columns[which]) which++;
    return which;
}

bool setting_says_wall(setting which, const char *text, size_t length) {
    return which == SETTING_FACING && length == strlen("wall") &&
           strncasecmp(text, "wall", length) == 0;
}

static bool set_distance(double *member, double value, const char *name, fault *why) {
    if (value < 0)
        return fail_with(why, "%s is a distance and cannot be negative: %g", name, value);
    if (value > QV_COORDINATE_MAX)
        return fail_with(why, "%s can be %g at most", name, QV_COORDINATE_MAX);
    *member = value;
    return true;
}

bool setting_apply(qv_sensor *sensor, setting which, double value, const char *name, fault *why) {
    switch (which) {
    case SETTING_RANGE:
        return set_distance(&sensor->range, value, name, why);
    case SETTING_MIN_RANGE:
        return set_distance(&sensor->min_range, value, name, why);
    case SETTING_MARGIN:
        return set_distance(&sensor->margin, value, name, why);
    case SETTING_FACING:
        sensor->facing = value == FACING_WALL ? value : fmod(value, 2 * HALF_TURN);
        return true;
    default:
        sensor->within = fmin(value, HALF_TURN);
        return value >= 0 ||
               fail_with(why, "%s is the angle to either side and cannot be negative: %g", name,
                         value);
    }
}

bool settings_agree(const qv_sensor *sensor, fault *why) {
    return sensor->min_range <= sensor->range ||
           fail_with(
               why,
               "the --min-range of %.10g is beyond the --range of %.10g, so nothing could be seen",
               sensor->min_range, sensor->range);
}

double sensor_extent(const qv_sensor *sensor) {
    return (isfinite(sensor->range) ? sensor->range : sensor->min_range) + sensor->margin;
}
