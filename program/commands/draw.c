/* draw: a picture of a map and of the structures built on it. */
#include "commands/commands.h"
#include "pictures/layers.h"

static bool build_for_layers(scene *run) {
    const options *given = run->given;
    unsigned uses = given->target ? QV_FOR_SEE : 0;
    if (layers_need_structure(given)) uses |= QV_FOR_STRUCTURE;

    return scene_build_map(run, QV_LAYER_WALK) &&
           (!given->target || scene_build_map(run, QV_LAYER_SIGHT)) &&
           (!given->target || scene_prepare_to_snap_targets(run)) &&
           (!options_have_sources(given) || scene_build_source(run, uses));
}

outcome command_draw(scene *run, output *out) {
    target_list targets = {0};
    bool drawn = (!run->given->target || scene_read_target(run, &targets)) &&
                 build_for_layers(run) && layers_draw(run, &targets, out);
    target_list_free(&targets);
    return drawn ? OUTCOME_DONE : OUTCOME_FAILED;
}
