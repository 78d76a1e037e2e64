/* Whether a segment crosses a region's bisector. A bisector is a chain of hyperbolic arcs. It is
 * stored as a path whose edges join the ends of the arcs and bulge by as much as the arcs do, so
 * the capsules of path_crossing.h find the few arcs that need a test. */
#include "paper/section3_decomposition/region_range.h"
#include "paper/section3_decomposition/stages.h"

static qv_id count_arcs(const qv_region_record *region) {
    return region->kind == QV_REGION_BISECTOR ? (qv_id)qv_region_piece_count(region) : 0;
}

qv_route qv_bisector_route(const qv_decomposition *decomposition, qv_id region) {
    const qv_region_record *record = &decomposition->region[region];
    qv_id last = record->first_curve_node + count_arcs(record);
    return (qv_route){.top = record->first_curve_node,
                      .bottom = last,
                      .end = decomposition->curves.tree.node[last].at};
}

/* How far an arc may stray from the edge that stands for it. An arc is convex, so it strays by at
 * most twice what its middle does. The edge starts where the arc before ended, which rounding may
 * have put a little way from this arc's start. */
static float bulge_of_arc(const qv_source *source, const qv_rim_piece *arc, qv_point edge_start) {
    qv_point middle = qv_piece_middle(source->path_map, arc);
    double middle_strays = qv_distance(middle, qv_along(arc->from, arc->to, 0.5));
    return qv_bound_above(source->map, 2 * middle_strays + qv_distance(edge_start, arc->from));
}

/* Each region's curve is a tree of its own, and one heavy path. */
static void lay_out_curve(const qv_source *source, const qv_region_record *region, qv_node *node) {
    qv_id first = region->first_curve_node;
    node[first] = (qv_node){.at = region->cut_end, .parent = first, .skip = first};

    for (qv_id i = 0; i < count_arcs(region); i++) {
        const qv_rim_piece *arc = qv_region_piece(source->path_map, region, i);
        qv_id start = first + i;
        node[start + 1] = (qv_node){.at = arc->to, .parent = start, .skip = first};
        source->decomposition->curves.bulge[start + 1] = bulge_of_arc(source, arc, node[start].at);
    }
}

bool qv_bisector_curves_build(qv_source *source) {
    qv_decomposition *decomposition = source->decomposition;
    qv_id count = 0;
    for (qv_id id = 0; id < decomposition->region_count; id++) {
        decomposition->region[id].first_curve_node = count;
        count += count_arcs(&decomposition->region[id]) + 1;
    }

    qv_node *node;
    QV_NEW(&source->pool, node, count);
    QV_NEW_ZERO(&source->pool, decomposition->curves.bulge, count);
    if (source->pool.failed) return false;

    for (qv_id id = 0; id < decomposition->region_count; id++)
        lay_out_curve(source, &decomposition->region[id], node);
    decomposition->curves.tree = (qv_tree){node, source->map->point_error};
    return qv_paths_build(&source->pool, source->map, &decomposition->curves, count);
}

/* Shortens a piece to its part on the left of the line through `point` along `vector`. Returns
 * false if nothing is left of it. */
static bool clip_to_left_of(qv_line *line, qv_point point, qv_point vector) {
    double at_zero = -qv_cross(vector, qv_sub(point, line->zero));
    double rate = qv_cross(vector, line->direction);
    if (rate == 0 && at_zero < 0) return false;

    if (rate > 0) line->from = qv_max(line->from, -at_zero / rate);
    if (rate < 0) line->to = qv_min(line->to, -at_zero / rate);
    return line->from < line->to;
}

/* Whether one site is the shorter on a part of the piece, and the other on the rest. The difference
 * of their lengths turns back only once along a line: where it makes equal angles with the two. So
 * it is enough to compare them there and at the two ends. */
static bool lead_changes_along(const qv_line *line, const qv_site *own, const qv_site *rival) {
    /* Mirroring a site in the line changes no distance, and puts both on one side. */
    qv_point u = qv_in_line_frame(line, own->at);
    qv_point v = qv_in_line_frame(line, rival->at);
    u.y = fabs(u.y);
    v.y = fabs(v.y);
    double turning = u.y == v.y ? line->from : (u.x * v.y - v.x * u.y) / (v.y - u.y);

    const double positions[] = {line->from, line->to,
                                qv_max(line->from, qv_min(line->to, turning))};
    bool own_leads = false;
    bool rival_leads = false;
    for (size_t i = 0; i < sizeof positions / sizeof *positions; i++) {
        qv_point point = {positions[i], 0};
        if (own->length + qv_distance(point, u) < rival->length + qv_distance(point, v))
            own_leads = true;
        else
            rival_leads = true;
    }
    return own_leads && rival_leads;
}

typedef struct arc_search {
    const qv_path_map *path_map;
    const qv_region_record *region;
} arc_search;

/* Between the rays from the root through an arc's two ends, the hyperbola is just that arc. */
static bool crosses_arc(void *context, const qv_line *line, qv_id start, qv_point a, qv_point b) {
    const arc_search *search = context;
    const qv_region_record *region = search->region;
    const qv_rim_piece *arc =
        qv_region_piece(search->path_map, region, start - region->first_curve_node);
    const qv_site *own = &search->path_map->site[arc->root];

    qv_line between_rays = *line;
    if (!clip_to_left_of(&between_rays, own->at, qv_sub(a, own->at))) return false;
    if (!clip_to_left_of(&between_rays, own->at, qv_sub(own->at, b))) return false;
    return lead_changes_along(&between_rays, own, &search->path_map->site[arc->rival]);
}

bool qv_crosses_bisector(const qv_source *source, qv_id region, const qv_line *line) {
    const qv_decomposition *decomposition = source->decomposition;
    arc_search search = {source->path_map, &decomposition->region[region]};
    qv_route curve = qv_bisector_route(decomposition, region);
    return qv_paths_search(&decomposition->curves, curve, line, crosses_arc, &search);
}
