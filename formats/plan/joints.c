#include "plan/joints.h"

#include <math.h>

#include "builders/overlay/fit.h"
#include "builders/overlay/node.h"
#include "builders/overlay/repair.h"
#include "builders/overlay/weld.h"

/* Along a meridian, on average. It varies by 1%, which does not matter to a tolerance. */
static const double METRES_PER_DEGREE = 111133;
static const double RADIANS_PER_DEGREE = 0.017453292519943295;

/* The polygons and the walls of some inputs, in the order in which they give way. */
typedef struct stack {
    qv_sheet sheets[2 * INPUTS];
    qvf_input *inputs[2 * INPUTS];
    size_t count;
} stack;

/* The gaps that were closed, for one note on them all. */
typedef struct tally {
    size_t count;
    qv_point first;
    const char *file;
} tally;

static void add_polygons(stack *s, const loader *l, qvf_input *input) {
    bool solid = l->plan->obstacles || input == &l->inputs[MINUS];
    s->sheets[s->count] = (qv_sheet){&input->polygons, .solid = solid, .whole = input->valid};
    s->inputs[s->count++] = input;
}

static void add_walls(stack *s, qvf_input *input) {
    s->sheets[s->count] = (qv_sheet){.shapes = &input->walls};
    s->inputs[s->count++] = input;
}

static double reach_of(const qvf_input *input) {
    return fmax(0, qv_box_reach(qv_box_of_both(&input->polygons, &input->walls)));
}

static qv_weld_reach tolerance_of(const loader *l) {
    const qvf_input *map = &l->inputs[MAP];
    if (l->options->weld < 0) {
        double own = reach_of(map);
        double others = fmax(reach_of(&l->inputs[MINUS]), reach_of(&l->inputs[SIGHT]));
        return (qv_weld_reach){qv_usual_weld(own, others), 1};
    }
    if (!l->plan->lonlat) return (qv_weld_reach){l->options->weld, 1};

    /* A cosine is never 0 in doubles, not even at a pole. */
    qv_box box = qv_box_of_both(&map->polygons, &map->walls);
    double aspect = fabs(cos((box.low.y + box.high.y) / 2 * RADIANS_PER_DEGREE));
    return (qv_weld_reach){l->options->weld / METRES_PER_DEGREE, aspect};
}

/* Counts the gaps that welding closed, and mends what was valid before it. */
static bool settle(loader *l, const stack *s, tally *gaps) {
    for (size_t i = 0; i < s->count; i++) {
        const qv_sheet *sheet = &s->sheets[i];
        if (sheet->gaps && !gaps->count) *gaps = (tally){0, sheet->first_gap, s->inputs[i]->path};
        gaps->count += sheet->gaps;
        if (sheet->changed && sheet->whole && !qv_mend(sheet->shapes, &l->report->job))
            return false;
    }
    return true;
}

/* Rounded up to two digits, which say enough of a default distance. */
static double in_brief(double distance) {
    int exponent = (int)floor(log10(distance)) - 1;
    double digits = ceil(distance / pow(10, exponent) * (1 - 1e-12)); /* 90.00000000000001 is 90 */
    char text[QV_NUMBER_SIZE];
    int length = snprintf(text, sizeof text, "%de%d", (int)digits, exponent);
    qv_number_parse(text, (size_t)length, '.', &distance);
    return distance;
}

/* `given` is the user's distance, or negative if the default one was used. */
static bool note_gaps(loader *l, const tally *gaps, double given, qv_weld_reach used) {
    if (!gaps->count) return true;
    l->report->file = gaps->file;
    double distance = given < 0 ? in_brief(used.distance) : given;
    return qvf_add_note(l->report, QV_NOTE_REPAIR, 0,
                        "joined things that miss each other by under %s, at %zu point%s (%s%s); "
                        "--weld 0 leaves them apart",
                        qvf_say_number(distance).text, gaps->count, qvf_plural(gaps->count),
                        gaps->count > 1 ? "the first is " : "", qvf_say_point(gaps->first).text);
}

static void add_input(stack *s, const loader *l, qvf_input *input) {
    add_polygons(s, l, input);
    add_walls(s, input);
}

static void add_map(stack *s, loader *l) {
    add_polygons(s, l, &l->inputs[MAP]);
    add_polygons(s, l, &l->inputs[MINUS]);
    add_walls(s, &l->inputs[MAP]);
    add_walls(s, &l->inputs[MINUS]);
}

static bool weld_stack(loader *l, stack *s, qv_weld_reach tolerance, tally *gaps) {
    l->report->file = s->inputs[0]->path;
    return qv_weld(s->sheets, s->count, tolerance, &l->report->job) && settle(l, s, gaps);
}

static bool weld_sight(loader *l, qv_weld_reach tolerance, tally *gaps) {
    stack sight = {0}, both = {0};
    add_input(&sight, l, &l->inputs[SIGHT]);
    add_map(&both, l);
    size_t second = both.count;
    add_input(&both, l, &l->inputs[SIGHT]);
    return weld_stack(l, &sight, tolerance, gaps) &&
           qv_weld_maps(both.sheets, both.count, second, tolerance, &l->report->job) &&
           settle(l, &both, gaps);
}

bool qvf_weld_inputs(loader *l) {
    qv_weld_reach tolerance = tolerance_of(l);
    tally gaps = {0};
    stack map = {0};
    add_map(&map, l);
    return weld_stack(l, &map, tolerance, &gaps) &&
           (!l->inputs[SIGHT].path || weld_sight(l, tolerance, &gaps)) &&
           note_gaps(l, &gaps, l->options->weld, tolerance);
}

bool qvf_weld_input(loader *l, qvf_input *input) {
    qv_weld_reach tolerance = {l->options->weld == 0 ? 0 : QV_WELD_SHARE * reach_of(input), 1};
    tally gaps = {0};
    stack own = {0};
    add_input(&own, l, input);
    return weld_stack(l, &own, tolerance, &gaps) && note_gaps(l, &gaps, -1, tolerance);
}

static qv_map_and_sight layers_of(const loader *l) {
    qvf_layer *map = &l->plan->layers[QV_LAYER_MAP], *sight = &l->plan->layers[QV_LAYER_SIGHT];
    return (qv_map_and_sight){&map->polygons, &map->walls, &sight->polygons, &sight->walls,
                              .solid = l->plan->obstacles};
}

bool qvf_fit_sight(loader *l) {
    qv_map_and_sight both = layers_of(l);

    /* A crossing may have been snapped, and then bent once more. */
    double reach = qv_box_reach(qv_box_of_both(both.polygons, both.walls));
    return qv_share_crossings(both, 4 * QV_SNAP_SHARE * fmax(0, reach), &l->report->job);
}

bool qvf_fill_slivers(loader *l) {
    qv_map_and_sight both = layers_of(l);
    double reach = qv_box_reach(qv_box_of_both(both.polygons, both.walls));
    if (l->plan->lonlat) reach = 180 * METRES_PER_DEGREE;
    return qv_fill_slivers(both, fmax(l->options->weld, QV_WELD_SHARE * reach), &l->report->job);
}
