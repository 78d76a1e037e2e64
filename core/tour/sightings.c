/* Finds where on a walk a goal is seen.
 *
 * The places where the walk meets the goal's border cut it into stretches, each all lit or all
 * dark. So one point of each is tested, and then the cuts themselves, since a walk may only touch
 * the light.
 *
 * A point of a walk is rounded. Where the walk runs along a wall, that can put it into the wall, or
 * on the far side of a thin one. So near a wall, a point is taken only if the way to it is no
 * longer than it should be. */
#include "tour/legs.h"

/* In tolerances: how far past a cut a stretch is first tried. */
#define STEP_PAST_CUT 4.0

/* For qv_effort_spent. */
#define STEPS_FOR_SEGMENT 2
#define STEPS_FOR_TEST 6

/* The cuts are in planner->cuts, in order, as distances along the line. */
typedef struct cut_line {
    qv_planner *planner;
    qv_id goal;
    const qv_polyline *line;
    size_t cut_count;
    double length;
} cut_line;

/* ---- Cuts ------------------------------------------------------------------------------------ */

static void cut_segment(cut_line *cut, qv_point a, qv_point b) {
    qv_planner *planner = cut->planner;
    const qv_goal *goal = &planner->goal[cut->goal];
    double slack = planner->map->tolerance;
    if (qv_same(a, b) || !qv_boxes_meet(qv_box_of_points(a, b), goal->box)) return;

    qv_curve segment = qv_line_through(a, b);
    qv_box_cursor cursor = qv_boxes_along(&goal->piece_tree, a, b);
    planner->steps += STEPS_FOR_SEGMENT;

    for (qv_id i; qv_next_box(&cursor, &i); planner->steps++) {
        double positions[2];
        const qv_curve *piece = &planner->piece[goal->first_piece + i];
        for (int k = qv_piece_crossings(piece, &segment, slack, positions); k-- > 0;) {
            double on_segment = qv_min(segment.to, qv_max(0, positions[k]));
            if (fabs(positions[k] - on_segment) <= slack)
                cut->cut_count = qv_add_cut(planner, cut->cut_count, cut->length + on_segment);
        }
    }
}

static cut_line cut_by_border(qv_planner *planner, qv_id goal, const qv_polyline *line) {
    cut_line cut = {.planner = planner, .goal = goal, .line = line};
    for (size_t i = 1; i < line->count; i++) {
        cut_segment(&cut, line->point[i - 1], line->point[i]);
        cut.length += qv_distance(line->point[i - 1], line->point[i]);
    }
    return cut;
}

/* Stretch i runs up to cut i, and the last to the end of the line. */
static double start_of_stretch(const cut_line *cut, size_t i) {
    return i > 0 ? cut->planner->cuts[i - 1] : 0;
}

static double end_of_stretch(const cut_line *cut, size_t i) {
    return i < cut->cut_count ? cut->planner->cuts[i] : cut->length;
}

/* ---- Tests ----------------------------------------------------------------------------------- */

static bool is_no_detour(const cut_line *cut, qv_point at) {
    const qv_polyline *line = cut->line;
    double length = qv_walk_between(cut->planner, line->point[0], at, NULL) +
                    qv_walk_between(cut->planner, at, line->point[line->count - 1], NULL);
    return length <= cut->length + cut->planner->map->tolerance;
}

/* Tries a point inside a segment of the line that runs in a given direction. */
static bool try_point_of_segment(const cut_line *cut, qv_point direction, qv_sighting *sighting) {
    qv_planner *planner = cut->planner;
    const qv_map *map = planner->map;
    qv_point at = sighting->at, leftward = qv_left_of(direction);
    double step = QV_STEP_INSIDE * map->tolerance;
    qv_point choices[] = {at, qv_step(at, leftward, step), qv_step(at, leftward, -step)};

    if (qv_visible(map, choices[1], choices[2])) return qv_can_stop_at(planner, cut->goal, at);

    for (size_t i = 0; i < sizeof choices / sizeof *choices; i++) {
        sighting->at = choices[i];
        if (qv_can_stop_at(planner, cut->goal, choices[i]) && is_no_detour(cut, choices[i]))
            return true;
    }
    return false;
}

/* Tries the point at a distance along the line, or a bend that is within the tolerance of that. */
static bool try_point_of_line(const cut_line *cut, double along, qv_sighting *found) {
    const qv_point *point = cut->line->point;
    double tolerance = cut->planner->map->tolerance;
    cut->planner->steps += STEPS_FOR_TEST;

    size_t i = 1;
    double left = along, length = qv_distance(point[0], point[1]);
    for (; i + 1 < cut->line->count && left > length; i++) {
        left -= length;
        length = qv_distance(point[i], point[i + 1]);
    }

    qv_sighting sighting = {.along = along};
    bool is_seen;
    if (qv_min(left, length - left) <= tolerance) {
        sighting.at = left < length - left ? point[i - 1] : point[i];
        is_seen = qv_can_stop_at(cut->planner, cut->goal, sighting.at);
    } else {
        sighting.at = qv_along(point[i - 1], point[i], left / length);
        is_seen = try_point_of_segment(cut, qv_unit(qv_sub(point[i], point[i - 1])), &sighting);
    }

    if (is_seen) *found = sighting;
    return is_seen;
}

/* ---- Sightings ------------------------------------------------------------------------------- */

/* Whatever the first stretch is, one beside each cut is lit. So the second is tried first. */
bool qv_find_sighting(qv_planner *planner, qv_id goal, const qv_polyline *line,
                      qv_sighting *sighting) {
    cut_line cut = cut_by_border(planner, goal, line);
    if (cut.cut_count == 0) return false;

    for (size_t k = 1; k <= cut.cut_count + 1; k++) {
        size_t i = k % (cut.cut_count + 1);
        double middle = (start_of_stretch(&cut, i) + end_of_stretch(&cut, i)) / 2;
        if (try_point_of_line(&cut, middle, sighting)) return true;
    }
    for (size_t i = 0; i < cut.cut_count; i++)
        if (try_point_of_line(&cut, planner->cuts[i], sighting)) return true;
    return false;
}

bool qv_find_next_sighting(qv_planner *planner, qv_id goal, const qv_polyline *line,
                           qv_sighting *sighting) {
    if (qv_goal_is_seen_from(planner, goal, sighting->at)) return true;

    cut_line cut = cut_by_border(planner, goal, line);
    double step = STEP_PAST_CUT * planner->map->tolerance;
    for (size_t i = 1; i <= cut.cut_count; i++) {
        double start = qv_max(sighting->along, start_of_stretch(&cut, i));
        double end = end_of_stretch(&cut, i);
        if (end < start) continue;

        if (try_point_of_line(&cut, start, sighting) ||
            try_point_of_line(&cut, qv_min(start + step, end), sighting) ||
            try_point_of_line(&cut, (start + end) / 2, sighting))
            return true;
    }
    return false;
}
