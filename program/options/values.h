/* Readers of the options' values, for the table of options. Each is given the option's name, for
 * its message, and the member of `options` that it fills. False means bad usage. */
#ifndef PROGRAM_VALUES_H
#define PROGRAM_VALUES_H

#include "options/options.h"

value_reader read_switch;       /* bool */
value_reader read_text;         /* const char * */
value_reader read_another_text; /* text_list */
value_reader read_distance;     /* double, from 0 */
value_reader read_positive;     /* double, above 0 */
value_reader read_threads;      /* size_t */
value_reader read_size;         /* size_t */
value_reader read_memory;       /* size_t, in bytes */
value_reader read_engine;       /* qv_engine */
value_reader read_format;       /* format */
value_reader read_query;        /* command */
value_reader read_setting;      /* sensor_options; the name tells which setting */

/* FORMAT_COUNT if there is none of that name. */
format format_named(const char *name);

#endif
