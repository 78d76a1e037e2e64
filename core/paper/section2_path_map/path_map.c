/* Builds the shortest path map, and studies the bisectors of its rim: their points, their kinks,
 * and the triple points at which they meet. */
#include "paper/section2_path_map/stages.h"

/* Two paths arrive from one direction if the sine of the angle between them is no more than this.
 * It is ten times QV_RIM_ANGLE_ERROR, so that an error in a traced point does not pass for a kink.
 * A true kink that is slighter gets no triple point and no cut. */
#define SAME_DIRECTION_SINE 1e-4

/* Copies of a triple point are recognised by falling in one square of a grid, whose side is this
 * fraction of the map's diagonal: what QV_SLIGHT_ANGLE spans at most. The grid is shifted by parts
 * of a square that no drawing favours, 1 / pi and 1 / e, to keep round coordinates off its lines.
 * These bear only on the list of triple points, which no query reads. */
#define TRIPLE_POINT_SQUARE 1e-6
#define TRIPLE_GRID_SHIFT_X 0.318309886
#define TRIPLE_GRID_SHIFT_Y 0.367879441

/* Over the line through its foci, a hyperbola is x = c + a sqrt(1 + y^2 / (c^2 - a^2)), with x
 * measured from the own site toward the rival. The point on the chord gives y, and is moved to x.
 */
qv_point qv_bisector_point(const qv_site *own, const qv_site *rival, qv_point from, qv_point to,
                           double t) {
    qv_point on_chord = qv_along(from, to, t);
    if (t <= 0 || t >= 1) return on_chord;

    double a = (rival->length - own->length) / 2;
    double c = qv_distance(own->at, rival->at) / 2;
    bool is_straight = c - fabs(a) <= QV_LENGTH_NOISE * (own->length + rival->length);
    if (is_straight) return on_chord;

    qv_point axis = qv_unit(qv_sub(rival->at, own->at));
    qv_point offset = qv_sub(on_chord, own->at);
    double y = qv_cross(axis, offset);
    double x = c + a * sqrt(1 + y * y / ((c - a) * (c + a)));
    return qv_step(on_chord, axis, x - qv_dot(axis, offset));
}

qv_point qv_piece_middle(const qv_path_map *path_map, const qv_rim_piece *piece) {
    if (piece->rival == QV_NONE) return qv_along(piece->from, piece->to, 0.5);
    return qv_bisector_point(&path_map->site[piece->root], &path_map->site[piece->rival],
                             piece->from, piece->to, 0.5);
}

/* Whether the paths from two sites reach a point from one direction. So they do straight ahead of a
 * site, where it takes over from its parent. */
static bool arrive_together(const qv_path_map *path_map, qv_id one, qv_id other, qv_point point) {
    if (one == other) return true;

    qv_point u = qv_sub(point, path_map->site[one].at);
    qv_point v = qv_sub(point, path_map->site[other].at);
    return qv_dot(u, v) >= 0 &&
           fabs(qv_cross(u, v)) <= SAME_DIRECTION_SINE * qv_norm(u) * qv_norm(v);
}

bool qv_rim_is_smooth(const qv_path_map *path_map, const qv_rim_piece *piece,
                      const qv_rim_piece *next) {
    return arrive_together(path_map, piece->root, next->root, piece->to) &&
           arrive_together(path_map, piece->rival, next->rival, piece->to);
}

/* Whether a piece ends in a triple point: the rim goes on along a bisector, with the same path on
 * its own side and a different one on the other. */
static bool ends_in_triple_point(const qv_path_map *path_map, const qv_rim_piece *piece,
                                 const qv_rim_piece *next, double square) {
    qv_point end = piece->to;
    if (piece->rival == QV_NONE || next->rival == QV_NONE) return false;
    if (qv_distance(end, next->from) > square) return false;
    if (!arrive_together(path_map, piece->root, next->root, end)) return false;
    if (arrive_together(path_map, piece->rival, next->rival, end)) return false;

    /* At a rival's own corner, the direction from that rival means nothing. */
    return qv_distance(end, path_map->site[piece->rival].at) > square &&
           qv_distance(end, path_map->site[next->rival].at) > square;
}

/* The column and the row of a point's square, as one key. */
static uint64_t triple_grid_key(const qv_map *map, qv_point point, double square) {
    qv_point offset = qv_sub(point, map->low);
    uint64_t column = (uint64_t)fabs(offset.x / square + TRIPLE_GRID_SHIFT_X);
    uint64_t row = (uint64_t)fabs(offset.y / square + TRIPLE_GRID_SHIFT_Y);
    return column << 32 | row;
}

/* The rim passes a triple point once for each of its paths. A point is listed if at least two of
 * those copies agree. */
static bool find_triple_points(qv_build *build, qv_source *source) {
    qv_path_map *path_map = source->path_map;
    const qv_map *map = source->map;
    double square = TRIPLE_POINT_SQUARE * qv_distance(map->low, map->high);

    qv_keyed *copies = NULL;
    size_t count = 0;
    for (size_t i = 0; i < path_map->rim_count; i++) {
        const qv_rim_piece *piece = &path_map->rim[i];
        const qv_rim_piece *next = &path_map->rim[(i + 1) % path_map->rim_count];
        if (!ends_in_triple_point(path_map, piece, next, square)) continue;

        if (!QV_RESERVE(&build->scratch, copies, count + 1)) return false;
        copies[count++] = (qv_keyed){triple_grid_key(map, piece->to, square), (qv_id)i};
    }

    qv_keyed *spare;
    if (!QV_NEW(&build->scratch, spare, count)) return false;
    if (!QV_NEW(&source->pool, path_map->triple, count)) return false;
    qv_sort(copies, spare, count);

    for (size_t i = 0; i + 1 < count; i++) {
        bool is_first_copy = i == 0 || copies[i].key != copies[i - 1].key;
        if (is_first_copy && copies[i].key == copies[i + 1].key)
            path_map->triple[path_map->triple_count++] = path_map->rim[copies[i].id].to;
    }
    return true;
}

bool qv_path_map_build(qv_build *build, qv_source *source) {
    if (!QV_NEW_ZERO(&source->pool, source->path_map, 1)) return false;

    qv_site *by_corner = qv_choose_sites(build, source);
    if (!by_corner || !qv_order_sites(build, source, by_corner)) return false;

    if (!qv_trace_rim(build, source)) return false;
    QV_TRIM(&source->pool, source->path_map->rim, source->path_map->rim_count);
    if (source->pool.failed) return false;

    return find_triple_points(build, source);
}
