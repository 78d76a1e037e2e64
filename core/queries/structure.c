/* The public readers of a source's structures. */
#include "paper/section3_decomposition/regions.h"
#include "paper/section5_corridors/ocean.h"

size_t qv_source_count(const qv_source *source, qv_source_item item) {
    if (!source) return 0;
    if (item == QV_SOURCE_BYTES) return source->pool.bytes;
    const qv_path_map *atlas = source->path_map;
    const qv_ocean *ocean = source->ocean;
    if (!(source->uses & QV_FOR_STRUCTURE)) return 0;
    const size_t counts[] = {[QV_SOURCE_FUNNELS] = source->funnel_count,
                             [QV_SOURCE_TREE_NODES] = atlas->site_count,
                             [QV_SOURCE_MAP_CELLS] = atlas->root_count,
                             [QV_SOURCE_BISECTOR_ARCS] = atlas->arc_count,
                             [QV_SOURCE_TRIPLE_POINTS] = atlas->triple_count,
                             [QV_SOURCE_BISECTOR_ENDS] = source->decomposition->tip_count,
                             [QV_SOURCE_REGIONS] = source->decomposition->zone_count,
                             [QV_SOURCE_CELLS] = source->decomposition->cell_count,
                             [QV_SOURCE_JUNCTIONS] = ocean->junction_count,
                             [QV_SOURCE_CORRIDORS] = ocean->corridor_count,
                             [QV_SOURCE_BAYS] = ocean->inlet_count - ocean->canal_count,
                             [QV_SOURCE_CANALS] = ocean->canal_count};
    return (size_t)item < sizeof counts / sizeof *counts ? counts[item] : 0;
}
