/* Finds the tips along the rim, and the regions and cells between them. */
#include "paper/section3_decomposition/regions.h"

static bool freeze_sites(qv_build *build, qv_source *source) {
    const qv_path_map *atlas = source->path_map;
    qv_decomposition *cells = source->decomposition;
    qv_id count = atlas->site_count;
    qv_node *grown, *frozen;
    QV_NEW(&build->scratch, grown, count);
    QV_NEW(&source->pool, frozen, count);
    QV_NEW(&source->pool, cells->knot_of, count);
    QV_NEW(&source->pool, cells->site_of, count);
    QV_NEW(&source->pool, cells->heading, count);
    if (build->scratch.failed || source->pool.failed) return false;
    for (qv_id id = 0; id < count; id++)
        grown[id] = (qv_node){atlas->site[id].at, atlas->site[id].length,
                              id ? atlas->site[id].parent : 0, 0};
    if (!qv_tree_freeze(&build->scratch, grown, count, frozen, cells->knot_of)) return false;
    for (qv_id id = 0; id < count; id++) {
        const qv_site *site = &atlas->site[id];
        qv_id knot = cells->knot_of[id];
        double bearing = atan2(site->ahead.y, site->ahead.x);
        double about = id ? cells->heading[frozen[knot].parent] + site->angle : 0;
        cells->site_of[knot] = id;
        cells->heading[knot] = about + remainder(bearing - about, 2 * QV_HALF_TURN);
    }
    qv_pool_free(&build->scratch, grown);
    cells->paths.tree = (qv_tree){frozen, source->map->point_error};
    return qv_paths_build(&source->pool, source->map, &cells->paths, count);
}

static bool casts_shadow_on(const qv_path_map *atlas, const qv_site *s, qv_point p) {
    double turn = qv_orient(atlas->site[s->parent].at, s->at, p);
    return (turn > 0 ? s->to > 0 : turn < 0 && s->from < 0) ||
           (qv_dot(qv_sub(p, s->at), s->ahead) < 0 && s->to - s->from > 3);
}

/* The way from a site through `passed` to p is free but slack. Pulled taut, it first catches on
 * this child of the site, or on none: of those within the three points' triangle, the nearest in
 * angle to `passed`. */
static qv_id catching_child(const qv_path_map *atlas, qv_id site, qv_id passed, qv_point p) {
    qv_point from = atlas->site[site].at, by = atlas->site[passed].at;
    double turn = qv_orient(from, by, p), sign = turn > 0 ? 1 : -1;
    qv_id i = qv_wedge_of(atlas, site, p, qv_site_angle(&atlas->site[site], p)), found = QV_NONE;
    qv_id end = atlas->child_start[site + (turn < 0)];
    while (turn != 0 && i != end) {
        qv_id child = atlas->child[turn > 0 ? --i : i++];
        qv_point at = atlas->site[child].at;
        if (child == passed || sign * qv_orient(from, by, at) < 0) break;
        if (sign * qv_orient(by, p, at) >= 0 && casts_shadow_on(atlas, &atlas->site[child], p))
            found = child;
    }
    return found;
}

/* A tied path may bend where the tree's own goes straight. */
static qv_id last_bend(const qv_path_map *atlas, qv_id site, qv_point p) {
    while (site && !casts_shadow_on(atlas, &atlas->site[site], p)) {
        qv_id passed = site, parent = site = atlas->site[site].parent;
        for (qv_id child; (child = catching_child(atlas, site, passed, p)) != QV_NONE;)
            site = child;
        if (site != parent) break;
    }
    return site;
}

qv_rank qv_rank_of(const qv_source *source, qv_id site, qv_point p) {
    const qv_path_map *atlas = source->path_map;
    site = last_bend(atlas, site, p);
    double angle = qv_site_angle(&atlas->site[site], p);
    return (qv_rank){qv_step_of(atlas, site, qv_wedge_of(atlas, site, p, angle)),
                     source->decomposition->knot_of[site], angle};
}

qv_id qv_tips_up_to(const qv_decomposition *cells, qv_rank rank) {
    qv_id low = 0, high = cells->tip_count;
    while (low < high) {
        qv_id middle = (low + high) / 2;
        if (qv_rank_before(rank, cells->zone[middle].rank))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}

static double play(const qv_source *source, const qv_rim_piece *piece, qv_point p) {
    return qv_play(source->path_map->site[piece->root].at, p, source->map->tolerance);
}

/* Whether the wall of a piece leads on to a point, forward or back, before the tour does. Walls
 * that lie along a path have no piece, and the path passes their posts without a step. */
static bool wall_leads_to(const qv_source *source, const qv_rim_piece *piece, int forward,
                          qv_id steps, qv_point p, double slack) {
    const qv_map *map = source->map;
    qv_id corner = piece->wall;
    for (qv_id i = 0; i < steps + 3; corner = map->beside[corner][forward]) {
        i += !qv_is_steiner(map, corner);
        qv_point nearest = qv_project(p, map->point[map->beside[corner][0]], map->point[corner]);
        if (qv_distance(nearest, p) <= slack) return true;
    }
    return false;
}

enum {
    ENDS = 1,
    STARTS = 2
};

/* Which of two neighbouring pieces have a tip where they meet. */
static int tips_between(const qv_source *source, const qv_rim_piece *piece,
                        const qv_rim_piece *next) {
    qv_id steps =
        next->step - piece->step + (next > piece ? 0 : 2 * source->path_map->site_count - 2);
    if (piece->rival == QV_NONE) {
        double slack =
            next->rival == QV_NONE ? source->map->tolerance : play(source, next, next->from);
        if (!wall_leads_to(source, piece, 1, steps, next->from, slack)) return ENDS | STARTS;
        return next->rival == QV_NONE ? 0 : STARTS;
    }
    double slack = play(source, piece, piece->to);
    if (next->rival == QV_NONE)
        return wall_leads_to(source, next, 0, steps, piece->to, slack) ? ENDS : ENDS | STARTS;
    if (qv_distance(piece->to, next->from) > slack) return ENDS | STARTS;
    if (qv_rim_is_smooth(source, piece, next)) return 0;
    return piece->root == next->root ? STARTS : ENDS | STARTS;
}

static qv_zone_kind kind_of(const qv_rim_piece *piece) {
    return piece->rival == QV_NONE ? QV_ZONE_WALLS : QV_ZONE_BISECTOR;
}

static bool add_tip(qv_source *source, const qv_rim_piece *piece, int end, qv_zone_kind kind) {
    qv_decomposition *cells = source->decomposition;
    if (!QV_RESERVE(&source->pool, cells->zone, cells->tip_count + 1)) return false;
    qv_rank rank = {piece->step, cells->knot_of[piece->root], piece->angle[end]};
    qv_point tip = end ? piece->to : piece->from;
    size_t rim_begin = (size_t)(piece + end - source->path_map->rim);
    qv_admit(&tip);
    cells->zone[cells->tip_count++] = (qv_zone){rank, tip, kind, .rim_begin = rim_begin};
    return true;
}

static bool find_tips(qv_source *source) {
    const qv_rim_piece *rim = source->path_map->rim;
    qv_decomposition *cells = source->decomposition;
    size_t count = source->path_map->rim_count;
    int before = count ? tips_between(source, &rim[count - 1], rim) : 0;
    for (size_t i = 0; i < count; i++) {
        const qv_rim_piece *piece = &rim[i], *next = &rim[(i + 1) % count];
        int after = tips_between(source, piece, next);
        if (before & STARTS && !add_tip(source, piece, 0, kind_of(piece))) return false;
        if (after & ENDS &&
            !add_tip(source, piece, 1, after & STARTS ? QV_ZONE_GAP : kind_of(next)))
            return false;
        before = after;
    }
    cells->zone_count = cells->tip_count ? cells->tip_count : 1;
    if (!QV_RESERVE(&source->pool, cells->zone, 1)) return false;
    if (!cells->tip_count) cells->zone[0] = (qv_zone){.tip = source->at, .kind = QV_ZONE_WALLS};
    for (qv_id z = 0; z < cells->zone_count; z++) {
        qv_zone *zone = &cells->zone[z];
        bool last = z + 1 == cells->zone_count;
        zone->rim_end = last ? count + cells->zone[0].rim_begin : zone[1].rim_begin;
        zone->apex =
            last ? 0 : qv_common_ancestor(cells->paths.tree, zone->rank.knot, zone[1].rank.knot);
    }
    return true;
}

/* The region across a bisector, if all its pieces that are wide enough to tell agree. */
static qv_id look_across(const qv_source *source, const qv_zone *zone) {
    const qv_path_map *atlas = source->path_map;
    qv_id partner = QV_NONE;
    bool sure = false;
    for (size_t i = zone->rim_begin; i < zone->rim_end; i++) {
        const qv_rim_piece *piece = &atlas->rim[i % atlas->rim_count];
        qv_point middle = qv_piece_middle(source, piece);
        qv_admit(&middle);
        qv_id across = qv_zone_of(source->decomposition, qv_rank_of(source, piece->rival, middle));
        bool wide = qv_distance(piece->from, piece->to) > 2 * play(source, piece, middle);
        if (sure && wide && across != partner) return QV_NONE;
        if (!sure) partner = across;
        sure |= wide;
    }
    return partner;
}

static void pair_zones(qv_source *source) {
    qv_decomposition *cells = source->decomposition;
    qv_zone *zone = cells->zone;
    for (qv_id z = 0; z < cells->zone_count; z++)
        zone[z].partner = zone[z].kind == QV_ZONE_BISECTOR ? look_across(source, &zone[z]) : z;
    for (qv_id z = 0; z < cells->zone_count; z++) {
        qv_id partner = zone[z].partner;
        if (partner != QV_NONE && zone[partner].partner != z) partner = zone[z].partner = QV_NONE;
        zone[z].cell = partner < z ? zone[partner].cell : cells->cell_count++;
    }
}

bool qv_decomposition_build(qv_build *build, qv_source *source) {
    if (!QV_NEW_ZERO(&source->pool, source->decomposition, 1) || !freeze_sites(build, source) ||
        !find_tips(source))
        return false;
    pair_zones(source);
    return qv_ranges_build(source);
}

bool qv_source_region(const qv_source *source, size_t index, qv_region *region) {
    if (!source || !source->decomposition || !region || index >= source->decomposition->zone_count)
        return false;
    const qv_decomposition *cells = source->decomposition;
    const qv_zone *zone = &cells->zone[index];
    *region = (qv_region){zone->tip,
                          cells->tip_count ? cells->site_of[zone->rank.knot] : QV_NO_INDEX,
                          cells->site_of[zone->apex],
                          zone->cell,
                          zone->rim_begin,
                          zone->rim_end};
    return true;
}
