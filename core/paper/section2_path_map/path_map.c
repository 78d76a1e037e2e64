/* Builds the atlas, finds its triple points, and reads it out. */
#include "paper/section2_path_map/path_map.h"

/* As they do across an extension segment, the paths from two roots arrive from one direction. */
static bool arrive_together(const qv_path_map *atlas, qv_id a, qv_id b, qv_point p) {
    qv_point one = qv_sub(p, atlas->site[a].at), other = qv_sub(p, atlas->site[b].at);
    return a == b || (qv_dot(one, other) >= 0 &&
                      fabs(qv_cross(one, other)) <= 1e-4 * qv_norm(one) * qv_norm(other));
}

bool qv_rim_is_smooth(const qv_source *source, const qv_rim_piece *piece,
                      const qv_rim_piece *next) {
    return arrive_together(source->path_map, piece->root, next->root, piece->to) &&
           arrive_together(source->path_map, piece->rival, next->rival, piece->to);
}

/* Each triple point shows once in each of its cells, as a kink between two bisectors. The copies
 * are told by their falling in one square of a fine grid, set off from round numbers. */
static bool find_triple_points(qv_build *build, qv_source *source) {
    qv_path_map *atlas = source->path_map;
    const qv_map *map = source->map;
    double square = 1e-6 * qv_distance(map->low, map->high);
    qv_keyed *copies = NULL, *spare;
    size_t count = 0;
    for (size_t i = 0; i < atlas->rim_count; i++) {
        const qv_rim_piece *piece = &atlas->rim[i], *next = &atlas->rim[(i + 1) % atlas->rim_count];
        if (piece->rival == QV_NONE || next->rival == QV_NONE ||
            !arrive_together(atlas, piece->root, next->root, piece->to) ||
            qv_distance(piece->to, next->from) > square || qv_rim_is_smooth(source, piece, next) ||
            qv_distance(piece->to, atlas->site[piece->rival].at) <= square ||
            qv_distance(piece->to, atlas->site[next->rival].at) <= square)
            continue;
        if (!QV_RESERVE(&build->scratch, copies, count + 1)) return false;
        qv_point offset = qv_sub(piece->to, map->low);
        copies[count++] = (qv_keyed){(uint64_t)fabs(offset.x / square + 0.318309886) << 32 |
                                         (uint64_t)fabs(offset.y / square + 0.367879441),
                                     (qv_id)i};
    }
    if (!QV_NEW(&build->scratch, spare, count) || !QV_NEW(&source->pool, atlas->triple, count))
        return false;
    qv_sort(copies, spare, count);
    for (size_t i = 0; i + 1 < count; i++)
        if (copies[i].key == copies[i + 1].key && (!i || copies[i].key != copies[i - 1].key))
            atlas->triple[atlas->triple_count++] = atlas->rim[copies[i].id].to;
    return true;
}

bool qv_path_map_build(qv_build *build, qv_source *source) {
    if (!QV_NEW_ZERO(&source->pool, source->path_map, 1) || !qv_atlas_plant(build, source) ||
        !qv_atlas_trace(build, source))
        return false;
    QV_TRIM(&source->pool, source->path_map->rim, source->path_map->rim_count);
    return !source->pool.failed && find_triple_points(build, source);
}

static size_t public_index(qv_id id) {
    return id == QV_NONE ? QV_NO_INDEX : id;
}

bool qv_source_node(const qv_source *source, size_t index, qv_tree_node *node) {
    if (!source || !source->path_map || !node || index >= source->path_map->site_count)
        return false;
    const qv_site *site = &source->path_map->site[index];
    *node = (qv_tree_node){site->at, site->length, public_index(site->parent), site->is_root,
                           site->extension};
    return true;
}

qv_status qv_source_root_at(const qv_source *source, qv_point point, size_t *root) {
    if (!source || !source->path_map || !root) return QV_BAD_ARGUMENT;
    uint64_t counts[QV_COUNTERS] = {0};
    qv_location place;
    qv_status status = qv_locate_free(source->map, &point, &place, counts);
    if (status != QV_OK) return status;
    qv_arrival best = QV_NO_ARRIVAL;
    qv_arrive_at(source, place, point, &best, counts);
    if (best.root == QV_NONE) return QV_UNREACHABLE;
    *root = qv_site_of_node(source, best.root);
    return QV_OK;
}

bool qv_source_rim(const qv_source *source, size_t index, qv_rim *rim) {
    if (!source || !source->path_map || !rim || index >= source->path_map->rim_count) return false;
    const qv_rim_piece *piece = &source->path_map->rim[index];
    *rim = (qv_rim){piece->from, piece->to, piece->root, public_index(piece->rival)};
    return true;
}

/* A hyperbola is a function of the distance from the line through its foci, which is interpolated.
 */
qv_point qv_rim_point(const qv_source *source, const qv_rim *rim, double t) {
    if (!source || !source->path_map || !rim || rim->root >= source->path_map->site_count)
        return (qv_point){NAN, NAN};
    qv_point on_chord = qv_along(rim->from, rim->to, t);
    if (rim->rival >= source->path_map->site_count || t <= 0 || t >= 1) return on_chord;
    const qv_site *own = &source->path_map->site[rim->root],
                  *other = &source->path_map->site[rim->rival];
    double a = (other->length - own->length) / 2, c = qv_distance(own->at, other->at) / 2;
    if (c - fabs(a) <= 1e-13 * (own->length + other->length)) return on_chord;
    qv_point axis = qv_unit(qv_sub(other->at, own->at)), offset = qv_sub(on_chord, own->at);
    double y = qv_cross(axis, offset), x = c + a * sqrt(1 + y * y / ((c - a) * (c + a)));
    return qv_step(on_chord, axis, x - qv_dot(axis, offset));
}

bool qv_source_triple_point(const qv_source *source, size_t index, qv_point *point) {
    if (!source || !source->path_map || !point || index >= source->path_map->triple_count)
        return false;
    *point = source->path_map->triple[index];
    return true;
}
