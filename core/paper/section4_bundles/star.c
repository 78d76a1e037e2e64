/* Sets the spokes of a star in order, round its centre and round the source. */
#include "paper/section4_bundles/star.h"

qv_spoke *qv_star_add(qv_star *star, qv_point toward) {
    qv_workspace *work = star->work;
    if (!QV_RESERVE(&work->pool, work->spokes, star->count + 1)) return NULL;
    qv_spoke *spoke = &work->spokes[star->count++];
    qv_track_init(&spoke->track, star->source, work, star->centre.at, toward, star->best);
    work->counts[QV_COUNTER_SEGMENT_QUERIES]--; /* it becomes one only if it is degenerate */
    spoke->corner = QV_NONE;
    spoke->hidden_side = 0;
    spoke->degenerate = spoke->searched = false;
    return spoke;
}

void qv_star_add_window(qv_star *star, qv_id corner, double range) {
    const qv_map *map = star->source->map;
    qv_spoke *spoke = qv_star_add(star, map->point[corner]);
    if (!spoke) return;
    spoke->corner = corner;
    spoke->track.sweep.limit = range;
    for (int i = 0; i < 2; i++) {
        double side =
            qv_orient(star->centre.at, map->point[corner], map->point[map->beside[corner][i]]);
        spoke->degenerate |= side == 0;
        spoke->hidden_side = side > 0 ? 1 : -1;
    }
    qv_ray_cast_from_corner(&spoke->track.sweep.ray, corner);
}

/* A bend this slight adds less to a path than rounding does, so a straighter one may be the
 * shortest, and the rank is in doubt. */
static bool barely_bends(qv_rank rank) {
    return rank.knot && fabs(rank.angle) < 1e-6;
}

/* A reading is rounded, so it could lie on either side of an edge of the tree that leads its way.
 */
static bool lies_along_tree(const qv_source *source, const qv_reading *reading) {
    const qv_path_map *atlas = source->path_map;
    qv_id site = source->decomposition->site_of[reading->rank.knot];
    qv_id wedge = qv_wedge_of(atlas, site, reading->arrival.at, reading->rank.angle);
    qv_point leg = qv_sub(reading->arrival.at, atlas->site[site].at);
    for (qv_id i = wedge - (wedge > atlas->child_start[site]);
         i <= wedge && i < atlas->child_start[site + 1]; i++) {
        qv_point ahead = atlas->site[atlas->child[i]].ahead;
        if (qv_dot(ahead, leg) > 0 && fabs(qv_cross(ahead, leg)) <= source->map->point_error)
            return true;
    }
    return false;
}

/* Reads the spoke's ends; false if it is degenerate by itself. The far reading stands for its end:
 * it lies off the wall, so no other path can pass through it. */
static bool read_spoke(const qv_star *star, qv_spoke *spoke) {
    const qv_map *map = star->source->map;
    const qv_track *track = &spoke->track;
    if (spoke->degenerate || track->begin == track->end) return false;
    qv_chord *run = &spoke->run;
    *run = qv_run_at(track, track->begin);
    const qv_track_stretch *last = &star->work->track_stretches[run->end - 1];
    qv_crossing wall = last->stretch.to;
    double inset = qv_inset(map);
    if (run->end != track->end || run->line.to - run->line.from <= 4 * inset) return false;
    if (wall.left != QV_NONE && last->places[1] <= run->line.to + inset) {
        qv_point along = qv_sub(map->point[wall.left], map->point[wall.right]);
        if (inset * fabs(qv_cross(along, run->line.direction)) <= map->point_error * qv_norm(along))
            return false;
    }
    if (!qv_run_try_ends(run)) return false;
    spoke->ends[0] = qv_run_read(run, run->line.from + inset);
    spoke->ends[1] = qv_run_read(run, run->line.to - inset);
    spoke->whole = run->line;
    spoke->whole.from = 0;
    spoke->whole.to = spoke->ends[1].place;
    spoke->whole.grazed_side = spoke->hidden_side;
    /* The path to the end must not come through the centre. */
    double rise = spoke->ends[1].arrival.length - star->centre.length;
    return rise < spoke->whole.to - inset && !barely_bends(spoke->ends[1].rank) &&
           !lies_along_tree(star->source, &spoke->ends[1]);
}

static bool is_earlier_round_centre(const void *context, qv_id a, qv_id b) {
    const qv_spoke *spokes = context;
    return spokes[a].angle < spokes[b].angle;
}

/* Counterclockwise round the source, from the path to the centre. */
static bool is_earlier_round_source(const void *context, qv_id a, qv_id b) {
    const qv_star *star = context;
    qv_rank first = star->work->spokes[a].ends[1].rank, second = star->work->spokes[b].ends[1].rank;
    bool first_wraps = qv_rank_before(first, star->rank);
    if (first_wraps != qv_rank_before(second, star->rank)) return !first_wraps;
    return qv_rank_before(first, second);
}

/* Marks the spokes that are too close in angle to a neighbour, or to the path to the centre. */
static void mark_collinear(const qv_star *star, const qv_id *order, qv_id count, double leg) {
    qv_spoke *spokes = star->work->spokes;
    for (qv_id i = 0; i <= count; i++) {
        qv_spoke *before = i ? &spokes[order[i - 1]] : NULL,
                 *after = i < count ? &spokes[order[i]] : NULL;
        double gap = (after ? after->angle : 2 * QV_HALF_TURN) - (before ? before->angle : 0);
        double shorter = qv_min(before ? before->whole.to : leg, after ? after->whole.to : leg);
        if (gap > 1e-9 && gap * shorter > 16 * star->source->map->point_error) continue;
        if (before) before->degenerate = true;
        if (after) after->degenerate = true;
    }
}

/* Lists the regular spokes in order round the centre, and answers the others. */
static qv_id sort_out(qv_star *star, qv_id *order, qv_id *spare) {
    const qv_source *source = star->source;
    qv_spoke *spokes = star->work->spokes;
    qv_point back =
        qv_sub(source->decomposition->paths.tree.node[star->rank.knot].at, star->centre.at);
    /* A centre that is on the straight line but for rounding is nearer to it than any reading. */
    bool in_doubt = barely_bends(star->rank) &&
                    fabs(star->rank.angle) * qv_norm(back) > source->map->point_error;
    qv_id count = 0, kept = 0;
    for (qv_id i = 0; i < star->count; i++) {
        double before = star->best->length;
        qv_point direction = spokes[i].track.sweep.direction;
        spokes[i].degenerate = in_doubt || !read_spoke(star, &spokes[i]);
        spokes[i].angle = QV_HALF_TURN + atan2(qv_cross(back, direction), -qv_dot(back, direction));
        if (!spokes[i].degenerate) order[count++] = i;
        if (star->best->length < before) star->winner = i;
    }
    qv_sort_by(order, spare, count, is_earlier_round_centre, spokes);
    mark_collinear(star, order, count, qv_norm(back));
    for (qv_id i = 0; i < count; i++)
        if (!spokes[order[i]].degenerate) order[kept++] = order[i];
    for (qv_id i = 0; i < star->count; i++) {
        if (!spokes[i].degenerate) continue;
        double before = star->best->length;
        star->work->counts[QV_COUNTER_DEGENERATE_RAYS]++;
        star->work->counts[QV_COUNTER_SEGMENT_QUERIES]++;
        qv_track_walk(&spokes[i].track);
        if (star->best->length < before) star->winner = i;
    }
    return kept;
}

/* How many tips lie counterclockwise from the path to the centre up to this one: from 0 to all of
 * them, since a path in the centre's own region may be a whole turn on. */
static qv_id zones_ahead(const qv_star *star, qv_rank rank) {
    const qv_decomposition *cells = star->source->decomposition;
    return qv_tips_up_to(cells, rank) - qv_tips_up_to(cells, star->rank) +
           (qv_rank_before(rank, star->rank) ? cells->zone_count : 0);
}

void qv_star_solve(qv_star *star) {
    const qv_source *source = star->source;
    qv_workspace *work = star->work;
    if (!star->count || !QV_RESERVE(&work->pool, work->order, 3 * (size_t)star->count) ||
        !QV_RESERVE(&work->pool, work->bundles, star->count))
        return;
    qv_id *order = work->order, *spare = order + star->count, *turn = spare + star->count;
    star->rank = qv_rank_of(source, qv_site_of_node(source, star->centre.root), star->centre.at);
    qv_id count = sort_out(star, order, spare), zones = source->decomposition->zone_count;
    for (qv_id i = 0; i < count; i++) turn[order[i]] = i;
    qv_sort_by(order, spare, count, is_earlier_round_source, star);
    for (int side = 1; side >= -1; side -= 2) {
        for (qv_id i = 0; i < count; i++) {
            qv_id spoke = order[side > 0 ? i : count - 1 - i];
            qv_id ahead = zones_ahead(star, work->spokes[spoke].ends[1].rank);
            work->bundles[i] = (qv_bundle){spoke, side > 0 ? turn[spoke] : count - 1 - turn[spoke],
                                           .zone = side > 0 ? ahead : zones - ahead};
        }
        qv_bundles_pass(star, count, side, spare);
    }
    for (qv_id i = 0; i < count; i++)
        work->counts[QV_COUNTER_WINDOWS_PRUNED] += !work->spokes[order[i]].searched;
    work->track_stretch_count = 0;
}
