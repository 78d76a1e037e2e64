#include "batch/prepare.h"

#include "queries/answer.h"

enum {
    SAMPLES = 32,
    PAIRS_MIN = 128 /* fewer could not pay even if each searched the whole map */
};

/* Preparing takes as long as unprepared searches take to cross all the map's triangles some 200
 * times, and it then saves about half of their time. */
static const double CROSSINGS_TO_PAY = 400;

bool pairs_need_preview(const options *given) {
    return given->pairs && !given->prepare && !given->no_prepare;
}

static double mean_steps(const scene *run, const target_list *first) {
    solver with = {.run = run, .work = scene_new_workspace()};
    for (size_t i = 0; i < SAMPLES; i++) {
        question asked = question_of(run, first, i * first->count / SAMPLES);
        answer_question(&with, &asked, NULL);
    }

    uint64_t steps = qv_workspace_count(with.work, QV_COUNTER_TRIANGLES) +
                     qv_workspace_count(with.work, QV_COUNTER_HOURGLASSES);
    qv_workspace_destroy(with.work);
    solver_free(&with);
    return (double)steps / SAMPLES;
}

static bool prepare_if_it_pays(scene *run, target_reader *reader) {
    target_list first = {0};
    double pairs = 0;
    bool read = targets_preview(reader, &first, &pairs);
    stopwatch_lap(&run->watch, PHASE_READ);

    double triangles = (double)qv_map_count(run->maps[QV_LAYER_WALK], QV_MAP_TRIANGLES);
    bool pays = read && pairs >= PAIRS_MIN && first.count > 0 &&
                pairs * mean_steps(run, &first) > CROSSINGS_TO_PAY * triangles;
    stopwatch_lap(&run->watch, PHASE_BUILD);
    target_list_free(&first);
    return read && (!pays || scene_prepare_router(run, true));
}

bool build_for_pairs(scene *run, target_reader *reader) {
    const options *given = run->given;
    run->method = METHOD_ROUTER;
    if (given->engine != QV_ENGINE_AUTO)
        note("note: --engine chooses how a source's index answers, and pairs have none");
    run->engine = QV_ENGINE_AUTO;

    if (!scene_build_maps_for_query(run) ||
        (given->snap > 0 && !scene_prepare_to_snap(run, QV_LAYER_WALK)))
        return false;
    if (given->prepare) return scene_prepare_router(run, false);
    return scene_build_router(run, QV_LAYER_WALK) &&
           (given->no_prepare || prepare_if_it_pays(run, reader));
}
