/* qv_map_fit_sight: reads both maps back, fits them to each other, and builds both anew. */
#include "builders/builder.h"
#include "builders/overlay/fit.h"
#include "builders/overlay/weld.h"
#include "see/query.h"

/* The builder is left with the map, and `fitted_sight` gets the sight map, even after a failure. */
static bool build_fitted(qv_builder *builder, const qv_map *map, const qv_map *sight,
                         qv_map **fitted_sight) {
    qv_job *job = &builder->job;
    qv_layout walked = qv_layout_in(job->pool), seen = walked;
    if (!qv_add_free_space(map, &walked, job) || !qv_add_free_space(sight, &seen, job))
        return false;

    /* Each may have been welded, and to a different thing. */
    double distance = 2 * QV_WELD_SHARE * qv_box_reach((qv_box){sight->low, sight->high});
    qv_map_and_sight both = {&walked.polygons, &walked.walls, &seen.polygons, &seen.walls, false};
    if (!qv_share_crossings(both, distance, job) || !qv_fill_slivers(both, distance, job))
        return false;

    builder->map->radius = sight->radius;
    if (!qv_builder_triangulate(builder, &seen)) return false;
    *fitted_sight = builder->map;

    builder->map = qv_map_start(&builder->build);
    if (!builder->map) return false;
    builder->map->radius = map->radius;
    return qv_builder_triangulate(builder, &walked) &&
           qv_check_sight(&builder->build, builder->map, *fitted_sight);
}

qv_status qv_map_fit_sight(const qv_map *map, const qv_map *sight, const qv_options *options,
                           qv_map **fitted_map, qv_map **fitted_sight, qv_error *error) {
    qv_builder builder;
    qv_map *made_sight = NULL;
    bool built = qv_builder_start(&builder, options, map && sight && fitted_sight, fitted_map) &&
                 build_fitted(&builder, map, sight, &made_sight);

    if (built)
        made_sight->pool.allowance = NULL; /* as qv_map_finish does for the other */
    else
        qv_map_destroy(made_sight);
    if (fitted_sight) *fitted_sight = built ? made_sight : NULL;
    return qv_builder_finish(&builder, built, fitted_map, error);
}
