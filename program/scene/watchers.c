/* The watchers of `hide --all`, and of a field whose pixels hide from them. */
#include "scene/scene.h"

bool scene_read_watchers(scene *run) {
    name_list no_columns = {0};
    if (!scene_read_all_targets(run, &run->watchers.targets, &no_columns)) return false;

    if (run->watchers.targets.count == 0) note("warning: there are no watchers to hide from");
    return true;
}

static void explain_watcher(scene *run, size_t index) {
    const target_list *targets = &run->watchers.targets;
    char room[QV_NUMBER_SIZE];
    buffer what = {0};
    put_format(&what, "the watcher '%s' at", target_name(targets, index, room));
    put_char(&what, '\0');

    if (isnan(targets->items[index].at.x))
        note("the watcher '%s' is empty, or too far from the map to have a place in it",
             target_name(targets, index, room));
    else
        scene_explain_outside(run, QV_LAYER_SIGHT, what.bytes, targets->items[index].given);
    buffer_free(&what);
}

/* Returns whether it is in free space, or has been moved there. */
static bool place_watcher(const scene *run, qv_point *at, size_t *moved) {
    if (qv_contains(run->maps[QV_LAYER_SIGHT], *at)) return true;
    if (run->given->snap == 0 || isnan(at->x)) return false;

    snapper rules = scene_snapper(run, QV_LAYER_SIGHT, run->work);
    qv_point snapped = snap_point(&rules, *at);
    if (isnan(snapped.x)) return false;
    *at = snapped;
    ++*moved;
    return true;
}

bool scene_place_watchers(scene *run) {
    watcher_list *all = &run->watchers;
    target_list *targets = &all->targets;
    all->points = reallocate(NULL, targets->count, sizeof(qv_point));
    all->sensors = reallocate(NULL, targets->count, sizeof(qv_sensor));

    size_t moved = 0, first_outside = QV_NO_INDEX;
    for (size_t i = 0; i < targets->count; i++) {
        qv_point *at = &targets->items[i].at;
        if (!place_watcher(run, at, &moved) && first_outside == QV_NO_INDEX) first_outside = i;

        all->points[i] = isnan(at->x) ? FAR_OUTSIDE : *at;
        all->sensors[i] =
            scene_aim(run, run->work, all->points[i], scene_sensor_of(run, targets, i));
    }
    stopwatch_lap(&run->watch, PHASE_BUILD);

    if (moved > 0) note("note: moved %zu of the watchers onto free space", moved);
    if (first_outside != QV_NO_INDEX) explain_watcher(run, first_outside);
    return first_outside == QV_NO_INDEX;
}
