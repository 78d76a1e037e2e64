#include "targets/fields.h"

#include "tables/numbers.h"

static const struct {
    const char *x, *y;
    bool is_lonlat;
} START_NAMES[] = {{"from_x", "from_y", false},    {"from_easting", "from_northing", false},
                   {"from_lon", "from_lat", true}, {"from_long", "from_lat", true},
                   {"from_lng", "from_lat", true}, {"from_longitude", "from_latitude", true}};

/* With both kinds of name, the one that suits the map. */
static bool choose_start(const qv_plan *plan, name_test *has, const void *context,
                         row_fields *fields) {
    bool map_is_lonlat = qv_plan_is_lonlat(plan);
    for (size_t i = 0; i < COUNT_OF(START_NAMES); i++) {
        if (!has(context, START_NAMES[i].x) || !has(context, START_NAMES[i].y)) continue;

        fields->names[FIELD_FROM_X] = START_NAMES[i].x;
        fields->names[FIELD_FROM_Y] = START_NAMES[i].y;
        fields->converts_start = START_NAMES[i].is_lonlat && !map_is_lonlat && qv_plan_prj(plan);
        if (START_NAMES[i].is_lonlat == map_is_lonlat) break;
    }
    return fields->names[FIELD_FROM_X] != NULL;
}

bool fields_choose(const reader_options *wanted, name_test *has, const void *context,
                   row_fields *fields, fault *why) {
    *fields = (row_fields){0};
    for (setting which = 0; wanted->sensor && which < SETTING_COUNT; which++) {
        const char *name = wanted->sensor->columns[which];
        if (name && !has(context, name))
            return fail_with(why,
                             "there is no column '%s' for %s, which takes a number or a column",
                             name, SETTING_OPTIONS[which]);
        fields->names[which] = name;
    }

    return !wanted->pairs || choose_start(wanted->plan, has, context, fields) ||
           fail_with(why, "a pair needs its source in the columns from_x and from_y, or from_lon "
                          "and from_lat");
}

bool convert_lonlat(const qv_plan *plan, target_list *list, qv_point *point, fault *why) {
    qv_fault cause;
    if (!list->converter &&
        qv_converter_create(plan, LONLAT_SYSTEM, &list->converter, &cause) != QV_OK)
        return fail_with(why, "%s", cause.message);
    if (!could_be_lonlat(*point))
        return fail_with(why, "%.10g,%.10g is not a longitude and a latitude, as the header says",
                         point->x, point->y);

    *point = qv_convert(list->converter, *point);
    return true;
}

static bool add_start(const qv_plan *plan, const row_fields *fields, const dialect *style,
                      const span *texts, target_list *list, fault *why) {
    qv_point point;
    return cell_number(style, texts[FIELD_FROM_X], fields->names[FIELD_FROM_X], &point.x, why) &&
           cell_number(style, texts[FIELD_FROM_Y], fields->names[FIELD_FROM_Y], &point.y, why) &&
           (!fields->converts_start || convert_lonlat(plan, list, &point, why)) &&
           target_list_add_start(list, plan, point, why);
}

static bool add_sensor(qv_sensor sensor, const row_fields *fields, const dialect *style,
                       const span *texts, target_list *list, fault *why) {
    for (setting which = 0; which < SETTING_COUNT; which++) {
        const char *name = fields->names[which];
        if (!name) continue;

        double value = FACING_WALL;
        bool is_read = setting_says_wall(which, texts[which].start, span_length(texts[which])) ||
                       cell_number(style, texts[which], name, &value, why);
        if (!is_read || !setting_apply(&sensor, which, value, name, why)) return false;
    }

    target_list_set_sensor(list, sensor);
    return settings_agree(&sensor, why);
}

bool fields_add(const reader_options *wanted, const row_fields *fields, const dialect *style,
                const span texts[FIELD_COUNT], target_list *list, fault *why) {
    bool added =
        (!wanted->pairs || add_start(wanted->plan, fields, style, texts, list, why)) &&
        (!wanted->sensor || add_sensor(wanted->sensor->fixed, fields, style, texts, list, why));
    if (!added) list->count--;
    return added;
}
