/* The rank of a shortest path: the gap by which it leaves the tree, and its angle in that gap. This
 * is what puts paths in order for the paper's map f (Section 4, lem:map).
 *
 * The funnels name a path's last bend. In general position the point then lies in that site's
 * shadow, and one binary search among its children gives the gap. But where paths to the site tie,
 * the funnels may have followed one that is not the tree's, and the point may be outside the shadow
 * that the tree's path casts. The tree's path is then pulled taut, to find where it last bends. */
#include "paper/section3_decomposition/regions.h"

/* A shadow wider than this, in radians, is taken for the half turn at the end of a thin wall. It
 * only has to lie between a quarter turn and a half turn less rounding. It bears on which of two
 * tied paths gives a rank, and on no length. */
#define NEARLY_HALF_TURN 3.0

/* Whether the tree's path to a site bends round its obstacle if it goes on to a point. */
static bool bends_toward(const qv_path_map *path_map, const qv_site *site, qv_point point) {
    double turn = qv_orient(path_map->site[site->parent].at, site->at, point);
    if (turn > 0 && site->to > 0) return true;
    if (turn < 0 && site->from < 0) return true;

    /* A path that turns right back has no side, or one that the point's rounding gives it. */
    bool is_behind = qv_dot(qv_sub(point, site->at), site->ahead) < 0;
    return is_behind && site->to - site->from > NEARLY_HALF_TURN;
}

/* The way from a site through `passed` to a point is free, but not taut. Returns the child of the
 * site on which it first catches as it is pulled taut, or QV_NONE.
 *
 *                 passed
 *                /      \          Of the children inside the triangle, it is the one nearest in
 *              /   o      \        angle to `passed`. They are tried from the point's gap toward
 *            /    ###   o   \      `passed`, so it is the last that is found.
 *        site - - ### -###- - point                                                            */
static qv_id child_that_catches(const qv_path_map *path_map, qv_id site, qv_id passed,
                                qv_point point) {
    qv_point from = path_map->site[site].at;
    qv_point by = path_map->site[passed].at;
    double turn = qv_orient(from, by, point);
    if (turn == 0) return QV_NONE;

    bool goes_clockwise = turn > 0;
    double inward = qv_sign_of(goes_clockwise ? QV_LEFT : QV_RIGHT);
    qv_id gap = qv_gap_of(path_map, site, point, qv_site_angle(&path_map->site[site], point));
    qv_id final_gap = goes_clockwise ? qv_first_gap(path_map, site) : qv_last_gap(path_map, site);

    qv_id found = QV_NONE;
    while (gap != final_gap) {
        qv_id child = path_map->child[goes_clockwise ? gap - 1 : gap];
        const qv_site *candidate = &path_map->site[child];
        if (child == passed || inward * qv_orient(from, by, candidate->at) < 0) break;

        bool is_inside = inward * qv_orient(by, point, candidate->at) >= 0;
        if (is_inside && bends_toward(path_map, candidate, point)) found = child;
        gap = goes_clockwise ? gap - 1 : gap + 1;
    }
    return found;
}

/* The last bend of the way from the parent of `passed` to the point, once it is pulled taut. */
static qv_id pull_off_site(const qv_path_map *path_map, qv_id passed, qv_point point) {
    qv_id bend = path_map->site[passed].parent;
    for (;;) {
        qv_id child = child_that_catches(path_map, bend, passed, point);
        if (child == QV_NONE) return bend;
        bend = child;
    }
}

/* A site that catches the path is one at which it bends, so that ends the climb. */
static qv_id last_bend_in_tree(const qv_path_map *path_map, qv_id site, qv_point point) {
    while (site != QV_SOURCE_SITE && !bends_toward(path_map, &path_map->site[site], point))
        site = pull_off_site(path_map, site, point);
    return site;
}

qv_rank qv_rank_of(const qv_source *source, qv_id site, qv_point point) {
    const qv_path_map *path_map = source->path_map;
    qv_id bend = last_bend_in_tree(path_map, site, point);
    double angle = qv_site_angle(&path_map->site[bend], point);
    qv_id gap = qv_gap_of(path_map, bend, point, angle);

    return (qv_rank){.step = qv_step_of(path_map, bend, gap),
                     .node = source->decomposition->node_of[bend],
                     .angle = angle};
}

qv_id qv_cuts_up_to(const qv_decomposition *decomposition, qv_rank rank) {
    qv_id low = 0;
    qv_id high = decomposition->cut_count;
    while (low < high) {
        qv_id middle = (low + high) / 2;
        if (qv_rank_before(rank, decomposition->region[middle].cut))
            high = middle;
        else
            low = middle + 1;
    }
    return low;
}
