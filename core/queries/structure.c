/* The public readers of a source's structures: the shortest path map, the decomposition and the
 * ocean. They only check their arguments and copy out; core/paper builds what they read. */
#include "paper/section2_path_map/path_map.h"
#include "paper/section3_decomposition/regions.h"
#include "paper/section5_corridors/ocean.h"

static size_t public_index(qv_id id) {
    return id == QV_NONE ? QV_NO_INDEX : id;
}

size_t qv_source_count(const qv_source *source, qv_source_item item) {
    if (!source) return 0;
    if (item == QV_SOURCE_BYTES) return source->pool.bytes;
    if (!(source->uses & QV_FOR_STRUCTURE)) return 0;

    const qv_path_map *path_map = source->path_map;
    const qv_decomposition *decomposition = source->decomposition;
    const qv_ocean *ocean = source->ocean;
    const size_t counts[] = {[QV_SOURCE_FUNNELS] = source->funnel_count,
                             [QV_SOURCE_TREE_NODES] = path_map->site_count,
                             [QV_SOURCE_MAP_CELLS] = path_map->root_count,
                             [QV_SOURCE_BISECTOR_ARCS] = path_map->arc_count,
                             [QV_SOURCE_TRIPLE_POINTS] = path_map->triple_count,
                             [QV_SOURCE_BISECTOR_ENDS] = decomposition->cut_count,
                             [QV_SOURCE_REGIONS] = decomposition->region_count,
                             [QV_SOURCE_CELLS] = decomposition->cell_count,
                             [QV_SOURCE_JUNCTIONS] = ocean->junction_count,
                             [QV_SOURCE_CORRIDORS] = ocean->corridor_count,
                             [QV_SOURCE_BAYS] = ocean->inlet_count - ocean->canal_count,
                             [QV_SOURCE_CANALS] = ocean->canal_count};
    return (size_t)item < sizeof counts / sizeof *counts ? counts[item] : 0;
}

/* --- The shortest path map (Section 2) --- */

bool qv_source_node(const qv_source *source, size_t index, qv_tree_node *node) {
    if (!source || !source->path_map || !node) return false;
    if (index >= source->path_map->site_count) return false;

    const qv_site *site = &source->path_map->site[index];
    *node = (qv_tree_node){.at = site->at,
                           .length = site->length,
                           .parent = public_index(site->parent),
                           .is_root = site->is_root,
                           .extension = site->extension};
    return true;
}

qv_status qv_source_root_at(const qv_source *source, qv_point point, size_t *root) {
    if (!source || !source->path_map || !root) return QV_BAD_ARGUMENT;

    uint64_t counts[QV_COUNTERS] = {0};
    qv_location location;
    qv_status status = qv_locate_free(source->map, &point, &location, counts);
    if (status != QV_OK) return status;

    qv_arrival best = QV_NO_ARRIVAL;
    qv_arrive_at(source, location, point, &best, counts);
    if (best.root == QV_NONE) return QV_UNREACHABLE;

    *root = qv_site_of_node(source, best.root);
    return QV_OK;
}

bool qv_source_rim(const qv_source *source, size_t index, qv_rim *rim) {
    if (!source || !source->path_map || !rim) return false;
    if (index >= source->path_map->rim_count) return false;

    const qv_rim_piece *piece = &source->path_map->rim[index];
    *rim = (qv_rim){.from = piece->from,
                    .to = piece->to,
                    .root = piece->root,
                    .rival = public_index(piece->rival)};
    return true;
}

qv_point qv_rim_point(const qv_source *source, const qv_rim *rim, double t) {
    const qv_path_map *path_map = source ? source->path_map : NULL;
    if (!path_map || !rim || rim->root >= path_map->site_count) return (qv_point){NAN, NAN};

    bool is_on_wall = rim->rival >= path_map->site_count;
    if (is_on_wall) return qv_along(rim->from, rim->to, t);
    return qv_bisector_point(&path_map->site[rim->root], &path_map->site[rim->rival], rim->from,
                             rim->to, t);
}

bool qv_source_triple_point(const qv_source *source, size_t index, qv_point *point) {
    if (!source || !source->path_map || !point) return false;
    if (index >= source->path_map->triple_count) return false;

    *point = source->path_map->triple[index];
    return true;
}

/* --- The decomposition (Section 3) --- */

bool qv_source_region(const qv_source *source, size_t index, qv_region *region) {
    if (!source || !source->decomposition || !region) return false;
    const qv_decomposition *decomposition = source->decomposition;
    if (index >= decomposition->region_count) return false;

    const qv_region_record *record = &decomposition->region[index];
    bool has_cut = decomposition->cut_count > 0;
    *region = (qv_region){.end = record->cut_end,
                          .root = has_cut ? decomposition->site_of[record->cut.node] : QV_NO_INDEX,
                          .super_root = decomposition->site_of[record->super_root],
                          .cell = record->cell,
                          .rim_begin = record->rim_begin,
                          .rim_end = record->rim_end};
    return true;
}

/* --- The ocean (Section 5) --- */

bool qv_source_inlet(const qv_source *source, size_t index, qv_inlet *inlet) {
    if (!source || !source->ocean || !inlet) return false;
    if (index >= source->ocean->inlet_count) return false;

    const qv_inlet_record *record = &source->ocean->inlet[index];
    *inlet = (qv_inlet){.points = source->ocean->point + record->begin,
                        .count = record->end - record->begin,
                        .is_canal = record->is_canal};
    return true;
}
