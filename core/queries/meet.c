/* Where the walk to a target first meets a segment.
 *
 * The capsules of path_crossing.h offer the legs of the walk that pass near the segment, in order.
 * They only narrow the search: whether a leg meets the segment is decided exactly, and a touch
 * counts. */
#include "common/source/free_end.h"
#include "paper/section3_decomposition/path_crossing.h"

/* The piece of line that is searched is cut to this many diagonals of the map, either way from the
 * point nearest the map's lower corner. One would hold the whole map; two leave rounding no say. */
#define DIAGONALS_SEARCHED 2

typedef struct meeting_search {
    const qv_source *source;
    qv_point a, b; /* the segment */
    qv_arrival found;
} meeting_search;

/* Whether a point is on the closed segment from a to b, which may be a single point. */
static bool is_on_segment(qv_point point, qv_point a, qv_point b) {
    if (qv_same(point, a) || qv_same(point, b)) return true;
    return qv_orient(a, b, point) == 0 && qv_between(a, point, b);
}

/* Whether two points lie strictly on opposite sides of the line through a and b. */
static bool are_on_opposite_sides(qv_point one, qv_point other, qv_point a, qv_point b) {
    double one_side = qv_orient(a, b, one);
    double other_side = qv_orient(a, b, other);
    return (one_side > 0 && other_side < 0) || (one_side < 0 && other_side > 0);
}

/* Finds the first point of a leg that is on the segment; false if there is none. */
static bool find_first_meeting(const meeting_search *search, qv_point from, qv_point to,
                               qv_point *meeting) {
    qv_point a = search->a;
    qv_point b = search->b;
    bool passes_a = is_on_segment(a, from, to);
    bool passes_b = is_on_segment(b, from, to);

    if (is_on_segment(from, a, b)) {
        *meeting = from;
    } else if (passes_a && passes_b) {
        *meeting = qv_between(from, b, a) ? b : a;
    } else if (passes_a || passes_b) {
        *meeting = passes_a ? a : b;
    } else if (is_on_segment(to, a, b)) {
        *meeting = to;
    } else if (are_on_opposite_sides(from, to, a, b) && are_on_opposite_sides(a, b, from, to)) {
        double t = qv_crossing_fraction(a, b, from, to, search->source->map->point_error);
        *meeting = qv_along(from, to, t);
    } else {
        return false;
    }
    return true;
}

static bool stop_at_meeting(void *context, const qv_line *line, qv_id start, qv_point from,
                            qv_point to) {
    (void)line;
    meeting_search *search = context;
    qv_point meeting;
    if (!find_first_meeting(search, from, to, &meeting)) return false;

    search->found = qv_arrive(qv_tree_of(search->source), start, meeting);
    return true;
}

/* The segment as a piece of line. Its ends may be so far away that positions measured from them
 * would have no digits left, so they are measured from a point of the line that is near the map. */
static qv_line line_near_map(const qv_map *map, qv_point a, qv_point b, uint64_t *counts) {
    qv_line line = {.origin = a, .toward = b, .zero = a, .direction = {1, 0}, .counts = counts};
    if (qv_same(a, b)) return line;

    line.direction = qv_unit(qv_sub(b, a));
    qv_point rightward = {line.direction.y, -line.direction.x};
    double corner_to_left = qv_orient_value(a, b, map->low) / qv_distance(a, b);
    line.zero = qv_step(map->low, rightward, corner_to_left);

    double extent = DIAGONALS_SEARCHED * qv_distance(map->low, map->high);
    line.from = qv_max(-extent, qv_line_position(&line, a));
    line.to = qv_min(extent, qv_line_position(&line, b));
    return line;
}

qv_status qv_meet(const qv_source *source, qv_workspace *work, qv_point target, qv_point a,
                  qv_point b, qv_walk *walk) {
    if (!source || !source->capsules || !walk) return QV_BAD_ARGUMENT;
    if (!qv_admit(&a) || !qv_admit(&b)) return QV_BAD_ARGUMENT;

    qv_walk whole;
    qv_status status = qv_path(source, work, target, &whole);
    if (status != QV_OK) return status;

    /* A walk of no length has no leg to offer, so the source is tested by itself. */
    qv_id start = source->origin_node[qv_origin_of(source, (qv_id)whole.route)];
    if (is_on_segment(source->node[start].at, a, b))
        return qv_report((qv_arrival){0, source->node[start].at, start}, walk);

    meeting_search search = {.source = source, .a = a, .b = b};
    qv_line line = line_near_map(source->map, a, b, work->counts);
    qv_route route = {.top = start, .bottom = (qv_id)whole.route, .end = whole.end};
    if (!qv_paths_search(source->capsules, route, &line, stop_at_meeting, &search))
        return QV_MISSED;

    qv_keep_end_free(source, &search.found, work->counts);
    return qv_report(search.found, walk);
}
