#include "queries/tour.h"

#include "base/interrupt.h"
#include "queries/point.h"

#include <stdlib.h>

typedef struct planning {
    scene *run;
    const target_list *targets;
    size_t kept_columns;
    const target *end;

    /* For each target, as the library takes it. */
    qv_point *points;
    qv_sensor *sensors;
} planning;

/* ---- Asking ---------------------------------------------------------------------------------- */

/* Snapping prefers a place that the source can see or reach, which the router tells. */
static qv_point place_target(solver *with, const target_list *targets, size_t index) {
    const scene *run = with->run;
    const target *source = &run->sources.items[0];
    question asked = question_of(run, targets, index);
    if (isnan(asked.at.x)) return FAR_OUTSIDE;
    if (qv_contains(run->maps[scene_target_layer(run)], asked.at)) return asked.at;

    row_start start = {.at = source->at, .given = source->given};
    asked.start = &start;
    asked.from = start.at;
    question_snap(with, &asked);
    return asked.at;
}

static void place_targets(planning *job) {
    const scene *run = job->run;
    size_t count = job->targets->count;
    job->points = reallocate(NULL, count, sizeof(qv_point));
    job->sensors = reallocate(NULL, count, sizeof(qv_sensor));

    solver with = {.run = run, .work = run->work};
    for (size_t i = 0; i < count; i++) {
        job->points[i] = place_target(&with, job->targets, i);
        job->sensors[i] =
            scene_aim(run, run->work, job->points[i], scene_sensor_of(run, job->targets, i));
    }
    solver_free(&with);
}

static bool go_on(void *context, const char *stage, double done) {
    (void)context;
    progress_show(stage, done);
    return !interrupt_has_come();
}

static qv_status create_tour(const planning *job, qv_tour **tour, qv_error *why) {
    const scene *run = job->run;
    const options *given = run->given;
    qv_tour_request request = QV_TOUR_REQUEST_INIT;
    request.from = run->sources.items[0].at;
    request.targets = job->points;
    request.sensors = job->sensors;
    request.count = job->targets->count;
    request.end = job->end ? &job->end->at : NULL;
    request.keep_order = given->keep_order;
    request.stand_on_targets = given->query == COMMAND_PATH;
    request.effort = given->effort;

    qv_options build = scene_index_options(run, 0);
    build.progress = go_on;
    interrupt_hold();
    qv_status status = qv_tour_create(run->maps[QV_LAYER_WALK], &request, &build, tour, why);

    /* One that has been heeded stays held, so that its repeats cannot cut the results short. */
    if (!*tour || !interrupt_has_come()) interrupt_release();
    return status;
}

/* ---- Reading the stops ----------------------------------------------------------------------- */

static void list_stop(const planning *job, size_t index, target_list *stops) {
    if (index != QV_NO_INDEX) {
        target_list_append_named(stops, job->targets, index);
        return;
    }

    target_list_add_blank(stops);
    target *end = &stops->items[stops->count - 1];
    end->at = job->end->at;
    end->given = job->end->given;
    end->id = target_list_add_text(stops, "");
    if (job->kept_columns > 0) target_list_add_kept(stops, job->kept_columns);
    if (job->targets->sensors) target_list_set_sensor(stops, job->run->given->sensor.fixed);
}

static void fill_row(const planning *job, const qv_tour_stop *stop, double walked, sheet_row *row) {
    const scene *run = job->run;
    answer *found = &row->found;
    *found = (answer){.status = stop->status, .source = QV_NO_INDEX};
    row->heading = stop->heading;

    if (stop->target == QV_NO_INDEX) {
        row->asked.at = NOWHERE;
    } else if (!isnan(row->asked.at.x)) {
        found->snapped = !same_point(row->asked.at, job->points[stop->target]);
        row->asked.at = job->points[stop->target];
        if (found->status == QV_OUTSIDE && point_is_free_but_tight(run, row->asked.at))
            found->status = QV_UNREACHABLE;
    }
    if (found->status != QV_OK) return;

    polyline_extend(&row->walk, stop->leg, stop->leg_count);
    found->walk = (qv_walk){.length = stop->length, .end = stop->at};
    found->measure = run->is_lonlat ? walked + qv_plan_length(run->plan, stop->leg, stop->leg_count)
                                    : stop->length;
}

static void read_stops(const planning *job, const qv_tour *tour, answer_sheet *stops) {
    scene *run = job->run;
    qv_tour_stop stop;
    for (size_t i = 0; qv_tour_stop_at(tour, i, &stop); i++)
        list_stop(job, stop.target, &stops->targets);
    stops->targets.first_number = 1;
    answer_sheet_begin(stops, run);

    double walked = 0;
    for (size_t i = 0; qv_tour_stop_at(tour, i, &stop); i++) {
        fill_row(job, &stop, walked, &stops->rows[i]);
        if (stop.status == QV_OK) walked = stops->rows[i].found.measure;
    }

    /* In lon/lat, the greedy tour is taken to stretch on the ellipsoid as this one does. */
    double stretch = run->is_lonlat && walked > 0 ? walked / qv_tour_length(tour) : 1;
    run->tour_length = walked;
    run->greedy_length = stretch * qv_tour_greedy_length(tour);
}

/* ---- Planning -------------------------------------------------------------------------------- */

static bool build_for_tour(scene *run, target *end) {
    run->method = METHOD_ROUTER;
    return scene_build_maps_for_query(run) && scene_place_sources(run) &&
           (!end || scene_place_point(run, "the end", false, end)) &&
           (!scene_snaps_targets(run) || scene_build_router(run, QV_LAYER_WALK));
}

static bool refuse_tour(const scene *run, const qv_error *why) {
    if (why->status != QV_UNREACHABLE) return scene_refuse_build(run, why);
    return fail("no walk leads from the source to the --end %s: it is in another part of the map%s",
                run->given->end,
                run->given->radius > 0 ? ", or behind gaps too narrow for the --radius" : "");
}

bool plan_tour(scene *run, const target_list *targets, size_t kept_columns, target *end,
               answer_sheet *stops, bool *was_interrupted) {
    const options *given = run->given;
    if (targets->count > QV_TOUR_TARGETS_MAX)
        return fail("%s has %zu targets, past the limit of %d for a tour; split it by area",
                    given->targets, targets->count, QV_TOUR_TARGETS_MAX);
    if (!build_for_tour(run, end)) return false;

    planning job = {run, targets, kept_columns,
                    .end = given->returns ? &run->sources.items[0] : end};
    place_targets(&job);
    stopwatch_lap(&run->watch, PHASE_BUILD);

    qv_tour *tour = NULL;
    qv_error why;
    *was_interrupted = create_tour(&job, &tour, &why) == QV_CANCELLED;
    bool planned = tour || refuse_tour(run, &why);
    if (planned) read_stops(&job, tour, stops);
    stopwatch_lap(&run->watch, PHASE_QUERY);
    run->queries = planned ? targets->count : 0;

    qv_tour_destroy(tour);
    free(job.points);
    free(job.sensors);
    return planned;
}
