/* Traces the rim, gap by gap along the Euler tour.
 *
 * Within a gap the ray turns counterclockwise. One ray, just past the start of a piece, tells which
 * curve the piece lies on. The curve predicts where it ends, and a second ray, just short of there,
 * confirms that. If the second ray meets something else, the two curves predict where that takes
 * over, and so on. Most rays are not cast: it is enough to try the curve that they should end on.
 *
 *           predicted end                 start
 *                 o-------------------------o      a wall, or a bisector
 *                  \ 2                   1 /
 *                    \                   /         "Just" is by QV_SLIGHT_ANGLE. Any nearer to the
 *                       \             /            end of a piece, the lengths by two roots could
 *                          \       /               differ by less than their rounding. So a piece
 *                            root                  that is narrower may be absorbed by a neighbour.
 */
#include "paper/section2_path_map/stages.h"
#include "paper/section2_path_map/stop.h"

/* An angle, in radians, that is only rounding: a few thousand units in the last place of a half
 * turn. A gap this narrow has no piece, and a bracket this narrow is closed. */
#define NEGLIGIBLE_ANGLE 1e-12

/* A gap that leaves no room for a ray inside each end, and as much between them, is one piece. */
#define NARROWEST_SEARCHED_GAP (3 * QV_SLIGHT_ANGLE)

/* Where two curves touch, the cosine that gives their meeting is 1 but for rounding. Up to the
 * first figure above 1 they still meet, and up to the second below it they meet once. Both are
 * empirical. A wrong prediction is caught by the ray that tests it, and costs more rays. */
#define TOUCHING_COSINE_ABOVE 1e-9
#define TOUCHING_COSINE_BELOW 1e-13

/* A bisector is bracketed to one tolerance, so one that is within this many is at the root. */
#define TOLERANCES_AT_ROOT 2

/* Halving a full turn down to NEGLIGIBLE_ANGLE takes 43 steps, and at least every second step
 * halves, so this limit is only a safeguard. */
enum {
    MOST_RAYS_FOR_PIECE = 200
};

/* The gap that is being traced. */
typedef struct rim_tracer {
    qv_source *source;
    qv_id root;
    qv_id step;     /* of the Euler tour */
    qv_stop likely; /* what the next piece may lie on: a ray has met it, or the last piece did */
    qv_id *met_by;  /* by site: the last root to have had it as a rival, or QV_NONE */
} rim_tracer;

static qv_site *traced_site(const rim_tracer *tracer) {
    return &tracer->source->path_map->site[tracer->root];
}

/* The point of a wall that a rounded point stands for: a corner, if one is within the tolerance. */
static qv_point snap_to_wall(const qv_map *map, qv_crossing wall, qv_point point) {
    qv_point left = map->point[wall.left];
    qv_point right = map->point[wall.right];
    if (qv_distance(point, left) <= map->tolerance) return left;
    if (qv_distance(point, right) <= map->tolerance) return right;
    return qv_project(point, left, right);
}

static qv_point point_on_stop(const rim_tracer *tracer, const qv_stop *stop, double angle) {
    const qv_map *map = tracer->source->map;
    const qv_site *site = traced_site(tracer);
    qv_point direction = qv_site_direction(site, angle);

    /* The equation divides by almost nothing where the curve is seen edge-on. A distance that is
     * well outside the map shows that, and the ray that found the curve is then the better guide.
     */
    double distance = qv_stop_distance(stop, direction);
    bool is_plausible = distance >= 0 && distance <= 2 * qv_distance(map->low, map->high);
    if (!is_plausible) distance = stop->distance;

    qv_point point = qv_step(site->at, direction, distance);
    return stop->rival == QV_NONE ? snap_to_wall(map, stop->wall, point) : point;
}

/* Such a piece of bisector has no cell behind it. */
static bool is_all_at_root(const rim_tracer *tracer, const qv_stop *stop,
                           const qv_rim_piece *piece) {
    qv_point root = traced_site(tracer)->at;
    double reach = qv_max(qv_distance(root, piece->from), qv_distance(root, piece->to));
    return stop->rival != QV_NONE && reach <= TOLERANCES_AT_ROOT * tracer->source->map->tolerance;
}

static bool add_rim_piece(const rim_tracer *tracer, const qv_stop *stop, double from, double to) {
    qv_path_map *path_map = tracer->source->path_map;
    if (!QV_RESERVE(&tracer->source->pool, path_map->rim, path_map->rim_count + 1)) return false;

    qv_rim_piece piece = {.from = point_on_stop(tracer, stop, from),
                          .to = point_on_stop(tracer, stop, to),
                          .from_angle = from,
                          .to_angle = to,
                          .root = tracer->root,
                          .rival = stop->rival,
                          .wall = stop->wall.left,
                          .step = tracer->step};
    if (is_all_at_root(tracer, stop, &piece)) return true;

    path_map->rim[path_map->rim_count++] = piece;
    if (piece.rival != QV_NONE && piece.root < piece.rival) path_map->arc_count++;

    qv_site *site = traced_site(tracer);
    if (!site->is_root) path_map->root_count++;
    site->is_root = true;
    if (tracer->root != QV_SOURCE_SITE) {
        if (from == 0) site->extension = piece.from;
        if (to == 0) site->extension = piece.to;
    }
    return true;
}

/* The two angles, up to whole turns, at which two curves are equally far from the root; false if
 * there are none. Equating their distances leaves level + u . normal = 0, for the direction u. */
static bool find_meeting_angles(const qv_site *site, const qv_stop *first, const qv_stop *second,
                                double angles[2]) {
    double level = first->size * second->lead - second->size * first->lead;
    qv_point normal = {first->size * second->toward.x - second->size * first->toward.x,
                       first->size * second->toward.y - second->size * first->toward.y};
    double cosine = -level / qv_norm(normal);
    if (!(fabs(cosine) <= 1 + TOUCHING_COSINE_ABOVE)) return false;

    double spread = cosine < 0 ? QV_HALF_TURN : 0;
    if (fabs(cosine) <= 1 - TOUCHING_COSINE_BELOW) spread = qv_acos(cosine);

    double centre = qv_angle_from_ahead(site, normal);
    angles[0] = centre - spread;
    angles[1] = centre + spread;
    return true;
}

/* The first angle from `low` on that differs from this one by whole turns. Three turns are added
 * to keep the argument of fmod positive: the two angles are less than that from each other. */
static double first_angle_from(double low, double angle) {
    return low + fmod(angle - low + 3 * QV_FULL_TURN, QV_FULL_TURN);
}

/* Predicts the angle, between `low` and `high`, at which the second stop takes over from the first:
 * where their curves meet, or else where the second begins. NaN if neither is in that range. */
static double predict_takeover(const rim_tracer *tracer, const qv_stop *first,
                               const qv_stop *second, double low, double high) {
    double begins = qv_stop_limit(tracer->source, tracer->root, second, QV_RIGHT);
    bool begins_in_range = begins > low && begins < high;
    if (begins_in_range) low = begins - QV_SLIGHT_ANGLE;

    double angles[2];
    if (find_meeting_angles(traced_site(tracer), first, second, angles)) {
        for (int i = 0; i < 2; i++) {
            double meets = first_angle_from(low, angles[i]);
            bool is_where_it_begins = begins_in_range && meets < begins + QV_SLIGHT_ANGLE;
            if (meets < high && !is_where_it_begins) return meets;
        }
    }
    return begins_in_range ? begins : NAN;
}

/* Where a piece ends if nothing else takes over: with its own curve, or with the gap. */
static double predict_own_end(const rim_tracer *tracer, const qv_stop *stop, double reached,
                              double gap_end) {
    double end = qv_stop_limit(tracer->source, tracer->root, stop, QV_LEFT);
    bool is_inside = end > reached - QV_SLIGHT_ANGLE / 2 && end <= gap_end - QV_SLIGHT_ANGLE;
    return is_inside ? end : gap_end;
}

static bool ends_like(const rim_tracer *tracer, const qv_stop *model, double angle, qv_stop *stop) {
    return qv_stop_like(tracer->source, tracer->root, angle, model, stop);
}

/* The stop at an angle, where that of a piece is expected to go on. */
static qv_stop stop_further_on(const rim_tracer *tracer, const qv_stop *expected, double angle) {
    qv_stop stop;
    if (ends_like(tracer, expected, angle, &stop)) return stop;

    double distance = qv_stop_distance(expected, qv_site_direction(traced_site(tracer), angle));
    return qv_stop_of(tracer->source, tracer->root, angle, distance);
}

/* The angle at which the piece with this stop ends. It is known to go on as far as `reached`.
 * `next` starts as that stop too, and becomes what the nearest ray beyond the piece has met. */
static double find_end_of_piece(const rim_tracer *tracer, const qv_stop *stop, double reached,
                                double gap_end, qv_stop *next) {
    double beyond = gap_end; /* the piece goes no further */
    double predicted = predict_own_end(tracer, stop, reached, gap_end);
    bool tests_prediction = true;

    for (int step = 0; step < MOST_RAYS_FOR_PIECE; step++) {
        double angle = tests_prediction ? predicted - QV_SLIGHT_ANGLE : (reached + beyond) / 2;
        if (tests_prediction && angle <= reached) return predicted;
        if (beyond - reached < NEGLIGIBLE_ANGLE) break;

        qv_stop found = stop_further_on(tracer, stop, angle);
        bool goes_on = qv_same_stop(&found, stop);
        if (goes_on) {
            if (tests_prediction) return predicted;
            reached = angle;
        } else {
            beyond = angle;
            *next = found;
        }

        predicted = predict_takeover(tracer, stop, next, reached, beyond + QV_SLIGHT_ANGLE / 2);
        tests_prediction = !isnan(predicted) && qv_may_guess(step);

        /* If the two curves do not meet in the bracket, the next may have taken over before it, by
         * less than lengths can show. To halve the bracket would then only chase noise. */
        if (isnan(predicted) && !goes_on && ends_like(tracer, next, reached, &found) &&
            qv_same_stop(&found, next))
            return reached;
    }
    return beyond;
}

/* The rim goes on from where it was, or else from a corner on the way there. */
static double reach_of_last_piece(const rim_tracer *tracer) {
    const qv_path_map *path_map = tracer->source->path_map;
    if (path_map->rim_count == 0) return 0;
    return qv_distance(traced_site(tracer)->at, path_map->rim[path_map->rim_count - 1].to);
}

/* The stop just past the start of a piece. Each bisector is traced from both sides, so a root that
 * has met this one as its rival is likely to be met in turn. */
static qv_stop first_stop_of_piece(const rim_tracer *tracer, double angle) {
    qv_stop stop;
    if (ends_like(tracer, &tracer->likely, angle, &stop)) return stop;

    qv_stop across = {.wall = {QV_NONE, QV_NONE}, .rival = tracer->met_by[tracer->root]};
    if (across.rival != tracer->likely.rival && ends_like(tracer, &across, angle, &stop))
        return stop;
    return qv_stop_of(tracer->source, tracer->root, angle, reach_of_last_piece(tracer));
}

/* Adds the pieces that the root sees between two angles. */
static bool trace_gap(rim_tracer *tracer, double start, double gap_end) {
    while (gap_end - start > NEGLIGIBLE_ANGLE) {
        double just_inside = qv_min(start + QV_SLIGHT_ANGLE, (start + gap_end) / 2);
        qv_stop stop = first_stop_of_piece(tracer, just_inside);
        if (stop.rival != QV_NONE) tracer->met_by[stop.rival] = tracer->root;
        tracer->likely = stop;

        double end = gap_end;
        if (gap_end - start > NARROWEST_SEARCHED_GAP)
            end = find_end_of_piece(tracer, &stop, just_inside, gap_end, &tracer->likely);
        if (end > gap_end - QV_SLIGHT_ANGLE / 2) end = gap_end;

        if (stop.size > 0 && !add_rim_piece(tracer, &stop, start, end)) return false;
        start = end;
    }
    return true;
}

bool qv_trace_rim(qv_build *build, qv_source *source) {
    const qv_site *site = source->path_map->site;
    qv_id count = source->path_map->site_count;
    rim_tracer tracer = {.source = source,
                         .root = QV_SOURCE_SITE,
                         .likely = {.wall = {QV_NONE, QV_NONE}, .rival = QV_NONE}};
    if (!QV_NEW_NONE(&build->scratch, tracer.met_by, count)) return false;

    double gap_start = site[QV_SOURCE_SITE].from;
    qv_id next = QV_SOURCE_SITE + 1; /* the first site that the tour has yet to reach */

    for (; tracer.root != QV_NONE; tracer.step++) {
        const qv_site *root = &site[tracer.root];
        bool goes_down = next < count && site[next].parent == tracer.root;
        if (goes_down && !qv_build_tick(build, "tracing cells", next, count)) return false;
        if (!trace_gap(&tracer, gap_start, goes_down ? site[next].angle : root->to)) return false;

        if (goes_down) {
            gap_start = site[next].from;
            tracer.root = next;
            next++;
        } else {
            gap_start = root->angle;
            tracer.root = root->parent;
        }
    }

    qv_pool_free(&build->scratch, tracer.met_by);
    return true;
}
