#include "options/checks.h"

#include "options/command_sets.h"

#include <ctype.h>
#include <string.h>

static bool is_among(const options *given, unsigned commands) {
    return BIT(given->command) & commands;
}

static const char *name_of(const options *given) {
    return COMMANDS[given->command].name;
}

static bool is_standard_input(const char *path) {
    return path && strcmp(path, "-") == 0;
}

static bool check_point(const char *name, const char *text) {
    qv_point point;
    return !text || point_parse(text, &point) ||
           fail("%s takes a point as X,Y, such as -73.1,4.8, and '%s' is not one", name, text);
}

static bool check_query(const options *given) {
    unsigned choices = COMMANDS[given->command].queries;
    return choices == 0 || (choices & BIT(given->query)) ||
           fail("--query cannot be '%s'", COMMANDS[given->query].name);
}

/* ---- Sources and targets --------------------------------------------------------------------- */

static bool check_pairs(const options *given) {
    if (given->prepare && given->no_prepare)
        return fail("give --prepare or --no-prepare, not both");
    if (!given->pairs)
        return !(given->prepare || given->no_prepare) ||
               fail("%s needs --pairs FILE", given->prepare ? "--prepare" : "--no-prepare");

    if (options_have_sources(given) || given->target || given->targets)
        return fail("--pairs holds both the sources and the targets, so give no others");
    return !given->each || fail("--each pairs every source with every target; give it --sources "
                                "and --targets, in place of --pairs");
}

static bool check_from(const options *given, const char *text) {
    const char *word = text + strspn(text, " ");
    bool is_geometry = *word == '{' || (isalpha((unsigned char)*word) && strchr(word, '('));
    if (!is_geometry) return check_point("--from", text);

    bool is_extended = strcasestr(word, "LINE") || strcasestr(word, "POLYGON");
    return !is_extended || options_allow_line_sources(given) ||
           fail("--from takes a point as X,Y here; a line or an area can be a source of path, "
                "farthest and field --query path");
}

static bool check_sources(const options *given) {
    if (given->from.count > 0 && given->sources) return fail("give --from or --sources, not both");
    if (given->from.count > 1 && is_among(given, TOUR | INFO))
        return fail("%s takes one --from", name_of(given));
    if (!options_have_sources(given) && !given->pairs && is_among(given, WALKS | FARTHEST))
        return fail("%s needs --from X,Y, or --sources FILE", name_of(given));
    if (is_standard_input(given->sources) && is_standard_input(given->targets))
        return fail("the sources and the targets cannot both come from standard input");

    for (size_t i = 0; i < given->from.count; i++)
        if (!check_from(given, given->from.items[i])) return false;
    return true;
}

static bool check_targets(const options *given) {
    const char *one = given->command == COMMAND_VIEW ? "--at" : "--to";
    bool has_file = given->targets || given->pairs;
    if (is_among(given, QUERIES) && !given->target == !has_file)
        return fail("%s needs either %s for one target or --targets for many", name_of(given), one);
    if (given->id_column && !has_file && !given->sources)
        return fail("--id needs --targets FILE, or --sources FILE");
    if (given->all && (given->pairs || given->keep_columns))
        return fail("--all makes one row of all the targets, so it cannot take %s",
                    given->pairs ? "--pairs" : "--keep-columns");
    if (given->keep_columns && !has_file) return fail("--keep-columns needs --targets FILE");
    return given->command == COMMAND_REACH || check_point(one, given->target);
}

/* ---- The rest -------------------------------------------------------------------------------- */

static bool check_sensor(const options *given) {
    const sensor_options *sensor = &given->sensor;
    setting first = first_given_setting(sensor), by_column = first_column_setting(sensor);
    if (first < SETTING_COUNT && !(BIT(given->query) & SIGHTED))
        return fail("%s limits sight, which --query path does not use", SETTING_OPTIONS[first]);
    if (given->query == COMMAND_VIEW && sensor->is_given[SETTING_MARGIN])
        return fail("--margin is for the end of a walk, and a view has none");
    if (by_column < SETTING_COUNT && !given->targets && !given->pairs)
        return fail("%s takes a number, such as 2.5, or a column of --targets, and '%s' is neither",
                    SETTING_OPTIONS[by_column], sensor->columns[by_column]);

    if (sensor->is_given[SETTING_FACING] != sensor->is_given[SETTING_WITHIN])
        return fail("a cone needs both --facing, its direction, and --within, the angle to either "
                    "side of that");

    fault why;
    return settings_agree(&sensor->fixed, &why) || fail("%s", why.message);
}

static bool check_tour(const options *given) {
    if (given->from.count == 0) return fail("tour needs --from X,Y");
    if (!given->targets) return fail("tour needs --targets FILE");
    if (given->returns && given->end) return fail("give --return or --end, not both");
    if (given->effort > QV_TOUR_EFFORT_MAX)
        return fail("--effort can be %g at most", QV_TOUR_EFFORT_MAX);
    return check_point("--end", given->end);
}

/* A pixel is the target, unless there are watchers: then it is the walker. */
static bool check_field(const options *given) {
    bool has_watchers = given->target || given->targets, has_sources = options_have_sources(given);
    if (given->size > 0 && given->cell > 0) return fail("give --size or --cell, not both");
    if (given->nearest && (!options_name_sources(given) || given->query == COMMAND_VIEW))
        return fail("--nearest needs walks from --sources FILE, or from --from more than once");
    if (given->query != COMMAND_HIDE) {
        if (has_watchers)
            return fail("a field takes %s only for --query hide",
                        given->target ? "--to" : "--targets");
        return has_sources || given->query == COMMAND_VIEW ||
               fail("field needs --from X,Y, or --sources FILE");
    }

    if (given->target && given->targets) return fail("give --to or --targets, not both");
    return has_watchers != has_sources ||
           fail("--query hide needs either watchers, as --to or --targets, for each pixel to hide "
                "from; "
                "or else --from, for a walker that hides from each pixel");
}

static bool check_others(const options *given) {
    if (given->command == COMMAND_MEET && !given->line) return fail("meet needs --line WKT");
    if (given->command == COMMAND_FARTHEST && given->obstacles)
        return fail("the plane round --obstacles has no farthest point; give a map of the area, "
                    "with the obstacles as --minus");
    if (given->planar && given->lonlat) return fail("give --planar or --lonlat, not both");
    if (given->svg && strcmp(given->svg, given->output ? given->output : "-") == 0)
        return fail("the picture and the results cannot both go to '%s'", given->svg);
    return true;
}

bool options_check(const options *given) {
    if (!given->map) return fail("%s needs a map", name_of(given));
    return check_query(given) && check_pairs(given) && check_sources(given) &&
           check_targets(given) && check_sensor(given) && check_others(given) &&
           (given->command != COMMAND_TOUR || check_tour(given)) &&
           (given->command != COMMAND_FIELD || check_field(given));
}
