/* Lays and samples the spokes of a star, and tells which are degenerate.
 *
 * Pruning is sound only if both orders of the spokes, and each crossing of a spoke by a path, are
 * right. They are read from rounded samples, so each test here asks whether rounding could have
 * changed one. To call a spoke degenerate is always safe, and costs a segment query. So the
 * tolerances may be too large at a cost in speed alone, but one that is too small could prune the
 * answer. */
#include "paper/section4_bundles/star.h"

/* A spoke has a sample one inset from each end, and must have as much again between the two. */
#define SHORTEST_SPOKE_INSETS 4

/* Two directions from the centre are told apart only if they differ by more than this angle, in
 * radians, which is a million times its rounding, and part by more than this many point errors
 * along the shorter: a few for the sample on each, doubled for safety. Both are empirical. */
#define LEAST_ANGLE_BETWEEN_SPOKES 1e-9
#define POINT_ERRORS_BETWEEN_SPOKES 16

qv_spoke *qv_star_add(qv_star *star, qv_point toward) {
    qv_workspace *work = star->work;
    if (!QV_RESERVE(&work->pool, work->spokes, star->count + 1)) return NULL;
    qv_spoke *spoke = &work->spokes[star->count++];

    /* A new track counts as a segment query, but a spoke becomes one only if it is degenerate. */
    qv_track_init(&spoke->track, star->source, work, star->centre.at, toward, star->best);
    work->counts[QV_COUNTER_SEGMENT_QUERIES]--;

    spoke->corner = QV_NONE;
    spoke->hidden_sign = 0;
    spoke->degenerate = false;
    spoke->searched = false;
    return spoke;
}

qv_spoke *qv_star_begin_window(qv_star *star, qv_id corner, double range) {
    const qv_map *map = star->source->map;
    qv_point at = map->point[corner];
    qv_spoke *spoke = qv_star_add(star, at);
    if (!spoke) return NULL;

    /* Both of the corner's walls are on the hidden side, unless one lies along the window. */
    double before = qv_orient(star->centre.at, at, map->point[qv_corner_before(map, corner)]);
    double after = qv_orient(star->centre.at, at, map->point[qv_corner_after(map, corner)]);
    spoke->degenerate = before == 0 || after == 0;
    spoke->hidden_sign = qv_sign_of(after > 0 ? QV_LEFT : QV_RIGHT);

    spoke->corner = corner;
    spoke->track.sweep.limit = range;
    return spoke;
}

void qv_star_add_window(qv_star *star, qv_id corner, double range) {
    qv_spoke *spoke = qv_star_begin_window(star, corner, range);
    if (spoke) qv_ray_cast_from_corner(&spoke->track.sweep.ray, corner);
}

/* --- Spokes that are degenerate by themselves --- */

/* Whether a path's last bend adds so little to its length that a straighter path may be the
 * shortest, with another rank. */
static bool barely_bends(qv_rank rank) {
    return rank.node != QV_SOURCE_NODE && fabs(rank.angle) < QV_SLIGHT_ANGLE;
}

/* Whether a leg from a site ends within rounding of the line of the edge to one of its children. */
static bool runs_along_child(const qv_source *source, qv_point leg, qv_id child) {
    qv_point edge = source->path_map->site[child].ahead;
    return qv_dot(edge, leg) > 0 && fabs(qv_cross(edge, leg)) <= source->map->point_error;
}

/* Whether a sample could be on either side of an edge of the tree, and so in either of two gaps. */
static bool lies_along_tree(const qv_source *source, const qv_sample *sample) {
    const qv_path_map *path_map = source->path_map;
    qv_id site = source->decomposition->site_of[sample->rank.node];
    qv_id gap = qv_gap_of(path_map, site, sample->arrival.at, sample->rank.angle);
    qv_point leg = qv_sub(sample->arrival.at, path_map->site[site].at);

    bool has_child_before = gap > qv_first_gap(path_map, site);
    if (has_child_before && runs_along_child(source, leg, path_map->child[gap - 1])) return true;

    bool has_child_after = gap < qv_last_gap(path_map, site);
    return has_child_after && runs_along_child(source, leg, path_map->child[gap]);
}

/* Whether a chord ends on a wall at so flat an angle that its far sample is not clear of it. */
static bool meets_wall_edge_on(const qv_map *map, const qv_chord *chord) {
    const qv_track_stretch *last = &chord->track->work->track_stretches[chord->end - 1];
    qv_crossing wall = last->stretch.to;
    double inset = qv_inset(map);
    bool stops_short = qv_is_ray_end(wall) || last->to > chord->line.to + inset;
    if (stops_short) return false;

    qv_point along = qv_sub(map->point[wall.left], map->point[wall.right]);
    double clearance = inset * fabs(qv_cross(along, chord->line.direction));
    return clearance <= map->point_error * qv_norm(along);
}

/* Sets a spoke's chord; false unless that is the whole spoke, and can be sampled at both ends. */
static bool find_chord_of_spoke(const qv_map *map, qv_spoke *spoke) {
    const qv_track *track = &spoke->track;
    if (track->begin == track->end) return false;

    spoke->chord = qv_chord_at(track, track->begin);
    const qv_chord *chord = &spoke->chord;
    if (chord->end != track->end) return false; /* it passes another corner */
    if (chord->line.to - chord->line.from <= SHORTEST_SPOKE_INSETS * qv_inset(map)) return false;
    return !meets_wall_edge_on(map, chord);
}

/* Tries and samples the ends of a spoke, which are the paper's set Q. Returns false if the spoke is
 * degenerate. */
static bool sample_spoke(const qv_star *star, qv_spoke *spoke) {
    const qv_map *map = star->source->map;
    const qv_chord *chord = &spoke->chord;
    if (spoke->degenerate || !find_chord_of_spoke(map, spoke)) return false;
    if (!qv_chord_try_ends(chord)) return false;

    double inset = qv_inset(map);
    spoke->near_end = qv_chord_sample(chord, chord->line.from + inset);
    spoke->far_end = qv_chord_sample(chord, chord->line.to - inset);

    spoke->whole = chord->line;
    spoke->whole.from = 0;
    spoke->whole.to = spoke->far_end.position;
    spoke->whole.grazed_sign = spoke->hidden_sign;

    double beyond_centre = spoke->far_end.arrival.length - star->centre.length;
    bool comes_through_centre = beyond_centre >= spoke->whole.to - inset;
    if (comes_through_centre || barely_bends(spoke->far_end.rank)) return false;
    return !lies_along_tree(star->source, &spoke->far_end);
}

/* --- Spokes that are too close to each other --- */

static bool is_earlier_round_centre(const void *context, qv_id a, qv_id b) {
    const qv_spoke *spokes = context;
    return spokes[a].angle < spokes[b].angle;
}

static bool are_too_close(const qv_map *map, double angle, double one_length, double other_length) {
    double parting = angle * qv_min(one_length, other_length);
    return angle <= LEAST_ANGLE_BETWEEN_SPOKES ||
           parting <= POINT_ERRORS_BETWEEN_SPOKES * map->point_error;
}

/* Marks the spokes that are too close to a neighbour round the centre. The last leg of the path to
 * the centre, which is that long, is the neighbour of the first and of the last. */
static void mark_close_spokes(const qv_star *star, const qv_id *order, qv_id count, double leg) {
    if (count == 0) return;
    const qv_map *map = star->source->map;
    qv_spoke *spokes = star->work->spokes;

    qv_spoke *first = &spokes[order[0]];
    qv_spoke *last = &spokes[order[count - 1]];
    if (are_too_close(map, first->angle, leg, first->whole.to)) first->degenerate = true;
    if (are_too_close(map, QV_FULL_TURN - last->angle, last->whole.to, leg))
        last->degenerate = true;

    for (qv_id i = 1; i < count; i++) {
        qv_spoke *before = &spokes[order[i - 1]];
        qv_spoke *after = &spokes[order[i]];
        if (!are_too_close(map, after->angle - before->angle, before->whole.to, after->whole.to))
            continue;
        before->degenerate = true;
        after->degenerate = true;
    }
}

/* Whether a wall at the last bend of the path to the centre reaches so far aside that a way round
 * its other end is no mere straightening of that path. Two ways that are nearly straight and tie in
 * length part by at most a slight angle at each end, and that is doubled for safety. */
static bool bends_round_stout_obstacle(const qv_star *star) {
    const qv_source *source = star->source;
    const qv_map *map = source->map;
    const qv_site *site = &source->path_map->site[source->decomposition->site_of[star->rank.node]];
    double sliver = 4 * QV_SLIGHT_ANGLE * star->centre.length + map->tolerance;

    qv_point before = qv_sub(map->point[qv_corner_before(map, site->corner)], site->at);
    qv_point after = qv_sub(map->point[qv_corner_after(map, site->corner)], site->at);
    return qv_max(fabs(qv_cross(site->ahead, before)), fabs(qv_cross(site->ahead, after))) > sliver;
}

/* Both orders start from the path to the centre, so a doubt about its rank spoils every spoke. A
 * centre that is straight ahead but for rounding is safe: it is nearer to that line than the sample
 * of any regular spoke. */
static bool is_centre_in_doubt(const qv_star *star, double leg) {
    double off_straight = fabs(star->rank.angle) * leg;
    return barely_bends(star->rank) && off_straight > star->source->map->point_error &&
           !bends_round_stout_obstacle(star);
}

qv_id qv_list_regular_spokes(qv_star *star, qv_id *regular, qv_id *spare) {
    qv_spoke *spokes = star->work->spokes;
    qv_point last_bend = star->source->decomposition->paths.tree.node[star->rank.node].at;
    qv_point back = qv_sub(last_bend, star->centre.at);
    double leg = qv_norm(back);
    bool all_in_doubt = is_centre_in_doubt(star, leg);

    qv_id count = 0;
    for (qv_id id = 0; id < star->count; id++) {
        qv_spoke *spoke = &spokes[id];
        double length_before = star->best->length;
        spoke->degenerate = all_in_doubt || !sample_spoke(star, spoke);
        qv_star_credit(star, id, length_before);
        if (spoke->degenerate) continue;

        qv_point direction = spoke->track.sweep.direction;
        spoke->angle = QV_HALF_TURN + qv_atan2(qv_cross(back, direction), -qv_dot(back, direction));
        regular[count++] = id;
    }

    qv_sort_by(regular, spare, count, is_earlier_round_centre, spokes);
    mark_close_spokes(star, regular, count, leg);

    qv_id kept = 0;
    for (qv_id i = 0; i < count; i++)
        if (!spokes[regular[i]].degenerate) regular[kept++] = regular[i];
    return kept;
}
