/* Builds the decomposition, stage by stage. */
#include "common/base/invariant.h"
#include "paper/section3_decomposition/stages.h"

/* Numbers the sites afresh along the tree's heavy paths, which the searches need. */
static bool freeze_site_tree(qv_build *build, qv_source *source) {
    const qv_path_map *path_map = source->path_map;
    qv_decomposition *decomposition = source->decomposition;
    qv_id count = path_map->site_count;
    qv_node *by_site;
    qv_node *frozen;
    QV_NEW(&build->scratch, by_site, count);
    QV_NEW(&source->pool, frozen, count);
    QV_NEW(&source->pool, decomposition->node_of, count);
    QV_NEW(&source->pool, decomposition->site_of, count);
    if (build->scratch.failed || source->pool.failed) return false;

    for (qv_id id = 0; id < count; id++) {
        const qv_site *site = &path_map->site[id];
        qv_id parent = id == QV_SOURCE_SITE ? QV_SOURCE_NODE : site->parent;
        by_site[id] = (qv_node){.at = site->at, .length = site->length, .parent = parent};
    }
    if (!qv_tree_freeze(&build->scratch, by_site, count, frozen, decomposition->node_of))
        return false;
    qv_pool_free(&build->scratch, by_site);

    for (qv_id id = 0; id < count; id++) decomposition->site_of[decomposition->node_of[id]] = id;
    decomposition->paths.tree = (qv_tree){frozen, source->map->point_error};
    return qv_paths_build(&source->pool, source->map, &decomposition->paths, count);
}

/* A heading is its parent's plus the turn there. That sum only settles the number of whole turns:
 * the rest is taken from the edge itself, so that errors do not add up along a path. */
static bool sum_headings(qv_source *source) {
    const qv_path_map *path_map = source->path_map;
    qv_decomposition *decomposition = source->decomposition;
    if (!QV_NEW(&source->pool, decomposition->heading, path_map->site_count)) return false;

    for (qv_id id = 0; id < path_map->site_count; id++) {
        const qv_site *site = &path_map->site[id];
        double summed = 0;
        if (id != QV_SOURCE_SITE)
            summed = decomposition->heading[decomposition->node_of[site->parent]] + site->angle;

        double own = qv_atan2(site->ahead.y, site->ahead.x);
        decomposition->heading[decomposition->node_of[id]] = qv_angle_near(own, summed);
    }
    return true;
}

/* Ends each region at the next one's cut. */
static bool close_regions(qv_source *source) {
    qv_decomposition *decomposition = source->decomposition;
    if (!QV_RESERVE(&source->pool, decomposition->region, 1)) return false;
    qv_region_record *region = decomposition->region;

    decomposition->region_count = decomposition->cut_count;
    if (decomposition->cut_count == 0) {
        region[0] = (qv_region_record){.cut_end = source->at, .kind = QV_REGION_WALLS};
        decomposition->region_count = 1;
    }

    qv_id last = decomposition->region_count - 1;
    for (qv_id id = 0; id < last; id++) {
        const qv_region_record *next = &region[id + 1];
        QV_ASSERT(region[id].rim_begin <= next->rim_begin);
        region[id].rim_end = next->rim_begin;
        region[id].super_root =
            qv_common_ancestor(decomposition->paths.tree, region[id].cut.node, next->cut.node);
    }

    /* The Euler tour starts and ends at the source, and does so inside the last region. */
    region[last].rim_end = source->path_map->rim_count + region[0].rim_begin;
    region[last].super_root = QV_SOURCE_NODE;
    return true;
}

bool qv_decomposition_build(qv_build *build, qv_source *source) {
    if (!QV_NEW_ZERO(&source->pool, source->decomposition, 1)) return false;
    if (!freeze_site_tree(build, source) || !sum_headings(source)) return false;

    if (!qv_find_cuts(source) || !close_regions(source)) return false;
    qv_pair_regions(source);

    return qv_bisector_curves_build(source) && qv_range_tree_build(source);
}
