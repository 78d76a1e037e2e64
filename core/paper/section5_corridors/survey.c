/* Lists the shores that a cone may light, as fronts and stops for the sweep.
 *
 * To list every shore would be right, and within the bound, but most are far out of sight. So the
 * cone is spread from junction to junction as if the channels had no shores, and those that it
 * enters are listed. It splits at each junction, and h of its parts might go down one channel. So a
 * channel takes only a few as they are, and then one that fills its whole mouth and stands for all
 * that are to come. That makes O(h) steps, and two binary searches for each shore. */
#include "paper/section5_corridors/candidates.h"

enum {
    /* With more, a crowded channel costs more. With fewer, cones are widened where they need not
     * be, and list shores that are out of sight. It affects only speed. */
    MOST_CONES_IN_CHANNEL = 6
};

typedef struct cone_survey {
    const qv_map *map;
    const qv_ocean *ocean;
    qv_workspace *work;
    qv_survey *lists;
    qv_point eye;
    qv_point right, left; /* the corners of the whole cone */
    size_t waiting;       /* in lists->cones */
} cone_survey;

/* ---- The front of a shore -------------------------------------------------------------------- */

static qv_point shore_point(const cone_survey *survey, qv_id index) {
    return survey->map->point[survey->ocean->shore_corner[index]];
}

/* Positive if the edge from that corner of a shore faces the eye. */
static double facing_of_edge(const cone_survey *survey, qv_id edge) {
    return qv_orient(shore_point(survey, edge), shore_point(survey, edge + 1), survey->eye);
}

static double advance_along(int heading, qv_point point) {
    double coordinate = heading == QV_EAST || heading == QV_WEST ? point.x : point.y;
    return heading == QV_EAST || heading == QV_NORTH ? coordinate : -coordinate;
}

/* The edge that is level with the eye, or else the end edge nearest to that. Level with the eye,
 * the line of every other edge lies further out in the ocean. So this faces the eye if any does. */
static qv_id edge_abreast_of_eye(const cone_survey *survey, const qv_shore *shore) {
    double level = advance_along(shore->heading, survey->eye);
    qv_id low = shore->first, high = shore->last;
    while (high - low > 1) {
        qv_id middle = low + (high - low) / 2;
        if (advance_along(shore->heading, shore_point(survey, middle)) <= level)
            low = middle;
        else
            high = middle;
    }
    return low;
}

/* The last edge that faces the eye, on the way from one that does to another. */
static qv_id last_facing_edge(const cone_survey *survey, qv_id facing, qv_id other) {
    if (facing == other || facing_of_edge(survey, other) > 0) return other;

    for (;;) {
        qv_id middle = facing / 2 + other / 2 + (facing & other & 1);
        if (middle == facing || middle == other) return facing;
        if (facing_of_edge(survey, middle) > 0)
            facing = middle;
        else
            other = middle;
    }
}

/* ---- Listing --------------------------------------------------------------------------------- */

/* Whether a point lies toward `right`, or after that and before `left`. Those two are less than
 * half a turn apart, counterclockwise. */
static bool lies_in_angle(qv_point eye, qv_point right, qv_point left, qv_point point) {
    return qv_orient(eye, right, point) >= 0 && qv_orient(eye, point, left) > 0;
}

/* Returns whether the corner is inside the cone, and so was listed. */
static bool add_sweep_stop(cone_survey *survey, qv_id corner, qv_sweep_stop_kind kind,
                           qv_id front) {
    qv_survey *lists = survey->lists;
    qv_point at = survey->map->point[corner];
    if (qv_orient(survey->eye, survey->right, at) <= 0) return false;
    if (qv_orient(survey->eye, survey->left, at) >= 0) return false;
    if (!QV_RESERVE(&survey->work->pool, lists->stops, lists->stop_count + 1)) return false;

    lists->stops[lists->stop_count++] =
        (qv_sweep_stop){.at = at, .corner = corner, .front = front, .kind = kind};
    return true;
}

static void survey_shore(cone_survey *survey, const qv_shore *shore) {
    const qv_id *corner = survey->ocean->shore_corner;
    qv_survey *lists = survey->lists;
    survey->work->counts[QV_COUNTER_SHORES]++;

    /* A thin wall that is seen edge on has no front, but a line of sight runs on along it. The
     * heading changes at its tip, so a shore starts there. */
    if (facing_of_edge(survey, shore->first) == 0)
        add_sweep_stop(survey, corner[shore->first], QV_LONE_CORNER, QV_NONE);

    qv_id abreast = edge_abreast_of_eye(survey, shore);
    if (facing_of_edge(survey, abreast) <= 0) return;
    qv_id first = last_facing_edge(survey, abreast, shore->first);
    qv_id last = last_facing_edge(survey, abreast, shore->last - 1) + 1;

    qv_id front = lists->front_count;
    bool crosses_right_side = lies_in_angle(survey->eye, shore_point(survey, first),
                                            shore_point(survey, last), survey->right);
    if (!crosses_right_side && !add_sweep_stop(survey, corner[first], QV_FRONT_STARTS, front))
        return;
    add_sweep_stop(survey, corner[last], QV_FRONT_ENDS, front);

    /* The sweep starts on the right side, with the fronts that have a place. */
    if (!QV_RESERVE(&survey->work->pool, lists->fronts, front + 1)) return;
    lists->fronts[lists->front_count++] = (qv_chain_front){
        .first = first, .last = last, .edge = first, .place = crosses_right_side ? 0 : QV_NONE};
}

/* Counts a cone into the channel beyond a junction's edge, and lists its shores unless a cone from
 * either end has done so. Returns how many cones came before it from this end. */
static unsigned visit_channel(cone_survey *survey, qv_id exit) {
    const qv_ocean *ocean = survey->ocean;
    qv_survey *lists = survey->lists;
    qv_id index = qv_channel_index(ocean, exit);
    unsigned before = lists->visits[index];
    if (before <= MOST_CONES_IN_CHANNEL) lists->visits[index]++;
    if (before > 0) return before;

    lists->visited[lists->visited_count++] = index;
    const qv_channel *channel = &ocean->channel[index];
    if (channel->apex != QV_NONE) add_sweep_stop(survey, channel->apex, QV_CANAL_APEX, QV_NONE);
    if (channel->far_entry == QV_NONE ||
        !lists->visits[qv_channel_index(ocean, channel->far_entry)])
        for (qv_id i = channel->first_shore; i < channel->end_shore; i++)
            survey_shore(survey, &ocean->shore[i]);
    return 0;
}

/* ---- Spreading ------------------------------------------------------------------------------- */

/* Narrows a cone to the part that leaves by its exit. Returns false if none does.
 *
 * The far end of a channel may reach round behind the eye, so that it and the cone together span
 * more than half a turn, and one test cannot put two of their sides in order. But two angles
 * overlap just if one starts inside the other. */
static bool narrow_to_exit(const cone_survey *survey, qv_cone *cone) {
    const qv_map *map = survey->map;
    qv_point eye = survey->eye, right = map->point[cone->right], left = map->point[cone->left];
    qv_point tail = qv_tail(map, cone->exit), head = qv_head(map, cone->exit);
    if (qv_orient(eye, tail, head) <= 0) return false;
    if (!lies_in_angle(eye, right, left, tail) && !lies_in_angle(eye, tail, head, right))
        return false;

    if (qv_orient(eye, right, tail) > 0) cone->right = qv_from(map, cone->exit);
    if (qv_orient(eye, left, head) < 0) cone->left = qv_to(map, cone->exit);
    return true;
}

static void queue_for_junction(cone_survey *survey, qv_cone cone) {
    qv_survey *lists = survey->lists;
    if (QV_RESERVE(&survey->work->pool, lists->cones, survey->waiting + 1))
        lists->cones[survey->waiting++] = cone;
}

/* Takes what leaves a junction by one edge down its channel, to the next junction. */
static void survey_channel(cone_survey *survey, qv_cone cone, qv_id exit) {
    const qv_map *map = survey->map;
    cone.exit = exit;
    if (!narrow_to_exit(survey, &cone)) return;

    unsigned earlier_cones = visit_channel(survey, exit);
    qv_id far_entry = survey->ocean->channel[qv_channel_index(survey->ocean, exit)].far_entry;
    if (far_entry == QV_NONE || earlier_cones > MOST_CONES_IN_CHANNEL) return;
    if (earlier_cones == MOST_CONES_IN_CHANNEL) {
        cone.right = qv_from(map, exit);
        cone.left = qv_to(map, exit);
    }

    cone.exit = qv_twin(map, far_entry);
    if (cone.exit == exit || narrow_to_exit(survey, &cone)) queue_for_junction(survey, cone);
}

static void survey_junction(cone_survey *survey, qv_cone cone) {
    const qv_map *map = survey->map;
    qv_id entry = qv_twin(map, cone.exit);
    qv_id opposite = qv_opposite(map, entry);
    survey->work->counts[QV_COUNTER_TRIANGLES]++;

    /* A corner that lies on a window may have all its shores in the dark. The sweep must learn of
     * it all the same. */
    double from_right = qv_orient(survey->eye, map->point[cone.right], map->point[opposite]);
    double from_left = qv_orient(survey->eye, map->point[cone.left], map->point[opposite]);
    if (from_right >= 0 && from_left <= 0)
        add_sweep_stop(survey, opposite, QV_LONE_CORNER, QV_NONE);

    if (from_right > 0) survey_channel(survey, cone, qv_next(entry));
    if (from_left < 0) survey_channel(survey, cone, qv_previous(entry));
}

/* NULL if there is no memory. */
static qv_survey *empty_survey_lists(qv_workspace *work, size_t channels) {
    if (!work->survey && !QV_NEW_ZERO(&work->pool, work->survey, 1)) return NULL;
    qv_survey *lists = work->survey;
    if (lists->visit_count < channels) {
        if (!QV_RESERVE(&work->pool, lists->visits, channels)) return NULL;
        if (!QV_RESERVE(&work->pool, lists->visited, channels)) return NULL;
        memset(lists->visits, 0, channels);
        lists->visit_count = channels;
    }

    lists->front_count = 0;
    lists->stop_count = 0;
    return lists;
}

bool qv_survey_cone(const qv_query *query, qv_cone cone) {
    const qv_map *map = query->map;
    const qv_ocean *ocean = query->source->ocean;
    cone_survey survey = {.map = map,
                          .ocean = ocean,
                          .work = query->work,
                          .lists = empty_survey_lists(query->work, qv_channel_count(map, ocean)),
                          .eye = query->target,
                          .right = map->point[cone.right],
                          .left = map->point[cone.left]};
    qv_survey *lists = survey.lists;
    if (!lists) return false;

    queue_for_junction(&survey, cone);
    while (survey.waiting > 0) survey_junction(&survey, lists->cones[--survey.waiting]);

    while (lists->visited_count > 0) lists->visits[lists->visited[--lists->visited_count]] = 0;
    return !query->work->pool.failed;
}
