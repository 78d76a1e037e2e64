/* qv_see: the shortest walk after which a target is in sight, and within range.
 *
 *     1. Locate the target.
 *     2. Find the shortest path all the way to it. Its last leg is in sight, so the path up to its
 *        last bend is a first answer. Often nothing can be better.
 *     3. Search the window at that bend, which usually holds the best walk.
 *     4. Search the other windows. The engines differ in this step.
 *     5. Round the end of the walk to a double that is in sight.
 *
 * see/query.h says what a window is, and why the walk ends on one. Where the source is many points,
 * one that is further from the target than the nearest may see it. Step 4 finds those too.
 *
 * The sensor sees all round, and at any distance up to its range. Steps 2 and 3 lean on that, and
 * say where. A narrower sensor takes another way (see_with.c).
 *
 * The reasons for which a beam may stop, and what each assumes, are in default_engine/stopping.h.
 */
#include "common/map/hourglass.h"
#include "paper/section4_bundles/star.h"
#include "paper/section5_corridors/candidates.h"
#include "see/query.h"
#include "see/straight_line.h"

/* ---- The path to the target ------------------------------------------------------------------ */

/* Its root is its last bend before the target, or QV_NONE if no walk leads there. */
static qv_arrival find_path_to_target(const qv_query *query) {
    const qv_source *source = query->source;
    qv_prefetch_sleeve(source->map, qv_triangle_of(query->location.edge));

    qv_arrival path = QV_NO_ARRIVAL;
    qv_arrive_at(source, query->location, query->target, &path, query->work->counts);
    if (path.root == QV_NONE) return path;

    /* A target on a corner may be its own root. */
    if (!qv_is_start(source, path.root) && qv_same(source->node[path.root].at, path.at))
        path.root = source->node[path.root].parent;
    if (qv_is_start(source, path.root)) return path;

    /* A path round a sliver can tie with the straight line to within rounding. */
    qv_id origin = qv_origin_of(source, path.root);
    qv_point start = source->origin[origin].at;
    if (path.length <= qv_distance(start, path.at) + source->map->tolerance &&
        qv_target_sees(query, start))
        path.root = source->origin_node[origin];
    return path;
}

/* Whether the first answer, which follows the path and stops on its last leg, is the best. */
static bool is_first_answer_final(const qv_query *query) {
    /* The source is in sight, so the walk stays put or goes straight into range. This assumes that
     * the sensor sees all round and has no least range: otherwise a source with a clear line to the
     * target may still have to move. */
    qv_id bend = query->best.root;
    if (qv_is_start(query->source, bend)) return true;

    /* The walk had to go on past the bend to come within range, so it is as long as the whole path
     * less the range. No walk is shorter, since each could go on to the target in at most the
     * range. That it sees from there assumes the same two things. */
    return !qv_same(query->best.at, query->source->node[bend].at);
}

/* ---- The other windows, by engine ------------------------------------------------------------ */

/* Lists the windows by expanding the whole visibility polygon. Corners beyond the range are listed
 * too, since a walk may come round one on its way into range. */
static void offer_every_window(qv_query *query) {
    qv_workspace *work = query->work;
    qv_list_windows(query->sight, work, query->target, query->location, INFINITY);

    for (size_t i = 0; i < work->window_count; i++) {
        if (work->windows[i] == query->first) continue;
        work->counts[QV_COUNTER_WINDOWS]++;
        qv_offer_window(query, work->windows[i], QV_NONE);
    }
}

static void note_searched_spokes(qv_workspace *work, const qv_star *star) {
    for (qv_id i = 0; i < star->count; i++) {
        const qv_spoke *spoke = &work->spokes[i];
        if (spoke->searched || spoke->degenerate) qv_note_searched(work, spoke->corner);
    }
}

typedef void offer_windows_fn(qv_query *query);

/* The paper's method. All windows lie on lines through the target, so they are gathered as the
 * spokes of a star, and then pruned and searched together. */
static void search_windows_as_star(qv_query *query, qv_arrival path,
                                   offer_windows_fn *offer_windows) {
    qv_workspace *work = query->work;
    qv_star star = qv_star_start(query->source, work, path, &query->best);
    query->star = &star;
    offer_windows(query);
    query->star = NULL;

    qv_star_solve(&star);
    if (work->explaining) note_searched_spokes(work, &star);
    if (star.winner == QV_NONE) return;

    const qv_spoke *winner = &work->spokes[star.winner];
    query->window = winner->corner;
    query->first_triangle = QV_NONE;
    query->wall = winner->track.sweep.ray.stop;
}

static void search_other_windows(qv_query *query, qv_arrival path) {
    switch (query->source->engine) {
    case QV_ENGINE_AUTO:
        if (qv_search_by_beams(query)) break;
        query->work->counts[QV_COUNTER_HANDOVERS]++;
        search_windows_as_star(query, path, qv_offer_candidates);
        break;
    case QV_ENGINE_WINDOWS:
        if (query->source->origin_count > 1) qv_try_origins_in_sight(query);
        offer_every_window(query);
        break;
    case QV_ENGINE_BUNDLES:
        search_windows_as_star(query, path, offer_every_window);
        break;
    case QV_ENGINE_CORRIDORS:
        search_windows_as_star(query, path, qv_offer_candidates);
        break;
    }
}

/* ---- The query ------------------------------------------------------------------------------- */

/* Steps 2 to 4, where walks and sight share one map. */
static void see_in_one_map(qv_query *query) {
    const qv_source *source = query->source;

    /* A line of sight can be walked, so a target that no walk leads to is never seen. That holds
     * for any sensor. */
    qv_arrival path = find_path_to_target(query);
    if (path.root == QV_NONE) return;

    query->best = qv_come_within_range(query, path.root);
    query->first = source->corner[path.root];
    query->window = query->first;
    if (is_first_answer_final(query)) return;

    query->work->counts[QV_COUNTER_WINDOWS]++;
    QV_PREFETCH(&source->map->beside[query->first]);
    qv_offer_window(query, query->first, QV_NONE);

    search_other_windows(query, path);
}

/* A walk that never left the source ends on the caller's own point, which needs no rounding. */
static bool needs_rounding(const qv_query *query) {
    if (query->best.root == QV_NONE) return false;
    return query->window != QV_NONE || query->best.length > 0;
}

qv_status qv_see(const qv_source *source, qv_workspace *work, qv_point target, double range,
                 qv_walk *walk) {
    if (!source || !work || !walk) return QV_BAD_ARGUMENT;
    if (!(source->uses & QV_FOR_SEE) || !(range >= 0)) return QV_BAD_ARGUMENT;

    qv_query query = qv_query_of(source->map, source->sight, work, target, range);
    query.source = source;
    qv_status status = qv_locate_free(query.sight, &query.target, &query.location, work->counts);
    if (status != QV_OK) return status;

    if (qv_has_sight_map(&query))
        qv_see_with_sight_map(&query);
    else
        see_in_one_map(&query);

    if (needs_rounding(&query)) qv_round_end(&query);
    return qv_workspace_status(work, qv_report(query.best, walk));
}
