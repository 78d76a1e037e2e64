/* The settings of a sensor. Each is an option that takes a number, or names a column of the targets
 * with a number for each. The same rules hold for both. */
#ifndef PROGRAM_SETTINGS_H
#define PROGRAM_SETTINGS_H

#include "base/message.h"

#include <quickvis.h>

typedef enum setting {
    SETTING_RANGE,
    SETTING_MIN_RANGE,
    SETTING_FACING,
    SETTING_WITHIN,
    SETTING_MARGIN,
    SETTING_COUNT
} setting;

/* A `facing` that is still to be found from the nearest wall. */
#define FACING_WALL INFINITY

typedef struct sensor_options {
    qv_sensor fixed;                    /* no limit where nothing is given, or a column is */
    const char *columns[SETTING_COUNT]; /* NULL where none is named */
    bool is_given[SETTING_COUNT];
} sensor_options;

extern const char *const SETTING_OPTIONS[SETTING_COUNT]; /* "--range" and so on */

/* The first setting that is given, or that names a column; SETTING_COUNT if none does. */
setting first_given_setting(const sensor_options *sensor);
setting first_column_setting(const sensor_options *sensor);

/* Whether the text is the word that stands for FACING_WALL. */
bool setting_says_wall(setting which, const char *text, size_t length);

/* Sets one member, unless the number is out of its bounds. `name` is for the message. */
bool setting_apply(qv_sensor *sensor, setting which, double value, const char *name, fault *why);

/* Whether the settings suit each other. */
bool settings_agree(const qv_sensor *sensor, fault *why);

/* How far from its target a sensor may send a walker, leaving a cone aside. */
double sensor_extent(const qv_sensor *sensor);

#endif
