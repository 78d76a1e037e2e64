/* The region-range tree (the paper's T_2). Each node stands for a range of regions, and holds the
 * point at which their paths part and a box round all that lies below it. A leaf holds its region's
 * whole boundary. A search shoots at the stretch of common path between a node and its parent, and
 * enters only the boxes that the segment touches. */
#include "paper/section3_decomposition/regions.h"

static void widen(qv_range *range, qv_point p, double by) {
    range->low = (qv_point){qv_min(range->low.x, p.x - by), qv_min(range->low.y, p.y - by)};
    range->high = (qv_point){qv_max(range->high.x, p.x + by), qv_max(range->high.y, p.y + by)};
}

/* A node's left child follows it, and its right child the left one's subtree. */
static qv_id right_child(qv_id node, qv_id low, qv_id middle) {
    return node + 2 * (middle - low + 1);
}

static size_t piece_count(const qv_zone *zone) {
    return zone->kind == QV_ZONE_BISECTOR ? zone->rim_end - zone->rim_begin : 0;
}

static void fill(qv_decomposition *cells, qv_id node, qv_id low, qv_id high) {
    qv_range *range = &cells->range[node];
    if (low < high) {
        qv_id middle = (low + high) / 2, right = right_child(node, low, middle);
        fill(cells, node + 1, low, middle);
        fill(cells, right, middle + 1, high);
        *range = range[1];
        widen(range, cells->range[right].low, 0);
        widen(range, cells->range[right].high, 0);
        if (cells->range[right].apex < range->apex) range->apex = cells->range[right].apex;
        return;
    }
    qv_zone *zone = &cells->zone[low];
    zone->leaf = node;
    const qv_node *knot = cells->paths.tree.node;
    *range = (qv_range){knot[zone->apex].at, knot[zone->apex].at, zone->apex};
    for (qv_id side = 0; side < 2; side++) {
        qv_route route = qv_zone_side(cells, low, side);
        widen(range, route.end, 0);
        for (qv_id id = route.bottom; id > route.top; id = knot[id].parent)
            widen(range, knot[id].at, 0);
    }
    for (qv_id id = zone->curve + 1; id <= zone->curve + piece_count(zone); id++)
        for (qv_id end = id - 1; end <= id; end++)
            widen(range, cells->curves.tree.node[end].at,
                  cells->curves.bulge[id] * cells->curves.unit);
}

/* An arc is convex, so it strays from its chord by at most twice what its middle does. */
static bool build_curves(qv_source *source) {
    const qv_path_map *atlas = source->path_map;
    qv_decomposition *cells = source->decomposition;
    size_t count = 0;
    for (qv_id z = 0; z < cells->zone_count; z++) count += piece_count(&cells->zone[z]) + 1;
    qv_node *node;
    QV_NEW(&source->pool, node, count);
    float *bulge = QV_NEW_ZERO(&source->pool, cells->curves.bulge, count);
    if (source->pool.failed) return false;
    qv_id id = 0;
    for (qv_zone *zone = cells->zone; zone < cells->zone + cells->zone_count; zone++, id++) {
        zone->curve = id;
        node[id] = (qv_node){zone->tip, 0, id, id};
        for (size_t i = 0; i < piece_count(zone); i++, id++) {
            const qv_rim_piece *piece = &atlas->rim[(zone->rim_begin + i) % atlas->rim_count];
            double strays =
                qv_distance(qv_piece_middle(source, piece), qv_along(piece->from, piece->to, 0.5));
            node[id + 1] = (qv_node){piece->to, 0, id, zone->curve};
            bulge[id + 1] =
                qv_bound_above(source->map, 2 * strays + qv_distance(node[id].at, piece->from));
        }
    }
    cells->curves.tree = (qv_tree){node, source->map->point_error};
    return qv_paths_build(&source->pool, source->map, &cells->curves, id);
}

bool qv_ranges_build(qv_source *source) {
    qv_decomposition *cells = source->decomposition;
    if (!build_curves(source) ||
        !QV_NEW(&source->pool, cells->range, 2 * (size_t)cells->zone_count))
        return false;
    fill(cells, 0, 0, cells->zone_count - 1);
    return true;
}

typedef struct curve_search {
    const qv_source *source;
    const qv_zone *zone;
} curve_search;

/* Clips the line to the sector from the root to the arc. The root's side of a hyperbola is convex
 * or has a convex complement, so the lead changes sign between the ends or at its one turning
 * point: where the line makes equal angles with the two roots. */
static bool crosses_arc(void *context, const qv_line *line, qv_id start, qv_point a, qv_point b) {
    const curve_search *search = context;
    const qv_path_map *atlas = search->source->path_map;
    const qv_rim_piece *piece =
        &atlas->rim[(search->zone->rim_begin + start - search->zone->curve) % atlas->rim_count];
    const qv_site *own = &atlas->site[piece->root], *other = &atlas->site[piece->rival];
    qv_point root = qv_sub(own->at, line->zero), rival = qv_sub(other->at, line->zero);
    double places[3] = {line->from, line->to};
    for (int end = 0; end < 2; end++) {
        qv_point edge = end ? qv_sub(own->at, b) : qv_sub(a, own->at);
        double rate = qv_cross(edge, line->direction), inside = -qv_cross(edge, root);
        if (rate == 0 && inside < 0) return false;
        if (rate > 0) places[0] = qv_max(places[0], -inside / rate);
        if (rate < 0) places[1] = qv_min(places[1], -inside / rate);
    }
    if (places[0] >= places[1]) return false;
    qv_point u = {qv_dot(line->direction, root), fabs(qv_cross(line->direction, root))};
    qv_point v = {qv_dot(line->direction, rival), fabs(qv_cross(line->direction, rival))};
    double turning = u.y == v.y ? places[0] : (u.x * v.y - v.x * u.y) / (v.y - u.y);
    places[2] = qv_max(places[0], qv_min(places[1], turning));
    int shorter = 0;
    for (int i = 0; i < 3; i++) {
        qv_point p = {places[i], 0};
        shorter += own->length + qv_distance(p, u) < other->length + qv_distance(p, v);
    }
    return shorter % 3 != 0;
}

bool qv_zone_is_crossed(const qv_source *source, qv_id zone, const qv_line *line) {
    const qv_decomposition *cells = source->decomposition;
    curve_search search = {source, &cells->zone[zone]};
    qv_id first = search.zone->curve, last = first + (qv_id)piece_count(search.zone);
    qv_route curve = {first, last, cells->curves.tree.node[last].at};
    return qv_paths_cross(&cells->paths, qv_zone_side(cells, zone, 0), line) ||
           qv_paths_cross(&cells->paths, qv_zone_side(cells, zone, 1), line) ||
           qv_paths_search(&cells->curves, curve, line, crosses_arc, &search);
}

typedef struct range_search {
    const qv_source *source;
    const qv_line *line;
    qv_id low, high;
    bool highest;
} range_search;

static bool touches_box(const qv_line *line, const qv_range *range, double margin) {
    qv_point half = qv_sub(qv_along(range->low, range->high, 0.5), range->low);
    qv_point centre = qv_sub(qv_step(range->low, half, 1), line->zero), d = line->direction;
    qv_point apart = qv_step(centre, d, -(line->from + line->to) / 2);
    double reach = (line->to - line->from) / 2;
    return fabs(qv_cross(d, centre)) <= fabs(d.x) * half.y + fabs(d.y) * half.x + margin &&
           fabs(apart.x) <= half.x + reach * fabs(d.x) + margin &&
           fabs(apart.y) <= half.y + reach * fabs(d.y) + margin;
}

bool qv_zone_is_near(const qv_decomposition *cells, qv_id zone, const qv_line *line) {
    const qv_range *range = &cells->range[cells->zone[zone].leaf];
    return touches_box(line, range, qv_play(range->low, range->high, cells->paths.unit));
}

static qv_id descend(const range_search *s, qv_id node, qv_id low, qv_id high, qv_id above) {
    const qv_decomposition *cells = s->source->decomposition;
    const qv_range *range = &cells->range[node];
    if (high < s->low || low > s->high) return QV_NONE;
    qv_route common = {above, range->apex, cells->paths.tree.node[range->apex].at};
    if (qv_paths_cross(&cells->paths, common, s->line))
        return s->highest ? (high < s->high ? high : s->high) : (low > s->low ? low : s->low);
    if (!touches_box(s->line, range, 4 * cells->paths.tree.point_error)) return QV_NONE;
    if (low == high) return qv_zone_is_crossed(s->source, low, s->line) ? low : QV_NONE;
    qv_id middle = (low + high) / 2, found = QV_NONE;
    for (int turn = 0; turn < 2 && found == QV_NONE; turn++)
        found = turn != s->highest
                    ? descend(s, right_child(node, low, middle), middle + 1, high, range->apex)
                    : descend(s, node + 1, low, middle, range->apex);
    return found;
}

qv_id qv_range_search(const qv_source *source, const qv_line *line, qv_id low, qv_id high,
                      bool highest) {
    range_search search = {source, line, low, high, highest};
    return descend(&search, 0, 0, source->decomposition->zone_count - 1, 0);
}
