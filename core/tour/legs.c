#include "tour/legs.h"

#include "tour/pair_table.h"

/* With their table and the room to grow, this many legs take under 200 MB, and so do this many
 * sightings. A thousand targets seldom need as many. */
#define MOST_LEGS_KEPT ((size_t)1 << 21)
#define MOST_SIGHTINGS_KEPT ((size_t)1 << 24)

/* For qv_effort_spent: what a search costs beside its triangles, and the test of one box. */
#define STEPS_FOR_SEARCH 12
#define BOXES_IN_STEP 16

typedef struct known_leg {
    double length;
    qv_id first_sighting; /* QV_NONE until it is traced */
    qv_id sighting_count;
} known_leg;

struct qv_legs {
    qv_pair_table table; /* from the lower and the higher place to a leg */
    known_leg *leg;
    qv_id *sighted; /* goals */
    qv_id sighted_count;
    qv_polyline line;
};

bool qv_legs_start(qv_planner *planner) {
    return QV_NEW_ZERO(planner->pool, planner->legs, 1) &&
           QV_NEW(planner->pool, planner->legs->sighted, 1) &&
           qv_pair_table_reset(planner->pool, &planner->legs->table);
}

void qv_legs_trim(qv_planner *planner) {
    struct qv_legs *legs = planner->legs;
    if (legs->table.count < MOST_LEGS_KEPT && legs->sighted_count < MOST_SIGHTINGS_KEPT) return;
    if (qv_pair_table_reset(planner->pool, &legs->table)) legs->sighted_count = 0;
}

/* Returns NULL if there is no memory. A leg that is new leaves its points in legs->line. */
static known_leg *leg_between(qv_planner *planner, qv_id from, qv_id to, bool *is_new) {
    struct qv_legs *legs = planner->legs;
    qv_id low = from < to ? from : to, high = from < to ? to : from;
    qv_id id = qv_pair_table_find(&legs->table, low, high);
    planner->steps++;
    *is_new = id == QV_NONE;
    if (!*is_new) return &legs->leg[id];

    id = (qv_id)legs->table.count;
    if (!QV_RESERVE(planner->pool, legs->leg, (size_t)id + 1) ||
        !qv_pair_table_add(planner->pool, &legs->table, low, high, id))
        return NULL;

    planner->steps += STEPS_FOR_SEARCH;
    legs->leg[id] = (known_leg){qv_trace_leg(planner, from, to, &legs->line), QV_NONE, 0};
    return &legs->leg[id];
}

double qv_leg_length(qv_planner *planner, qv_id from, qv_id to) {
    if (qv_is_open_end(planner, from) || qv_is_open_end(planner, to)) return 0;

    bool is_new;
    const known_leg *leg = leg_between(planner, from, to, &is_new);
    return leg ? leg->length : 0;
}

static void list_sightings_on_line(qv_planner *planner, known_leg *leg) {
    struct qv_legs *legs = planner->legs;
    leg->first_sighting = legs->sighted_count;
    if (!QV_RESERVE(planner->pool, legs->sighted,
                    (size_t)legs->sighted_count + planner->goal_count))
        return;

    const qv_point *point = legs->line.point;
    qv_box box = {point[0], point[0]};
    for (size_t i = 1; i < legs->line.count; i++)
        box = qv_box_round_both(box, (qv_box){point[i], point[i]});

    for (qv_id id = 0; id < planner->goal_count; id++) {
        const qv_goal *goal = &planner->goal[id];
        qv_sighting sighting;
        if (qv_boxes_meet(box, goal->box) && !goal->is_given &&
            qv_find_sighting(planner, id, &legs->line, &sighting))
            legs->sighted[legs->sighted_count++] = id;
    }
    leg->sighting_count = legs->sighted_count - leg->first_sighting;
    planner->steps += planner->goal_count / BOXES_IN_STEP;
}

qv_goal_list qv_leg_sightings(qv_planner *planner, qv_id from, qv_id to) {
    const qv_goal_list none = {NULL, 0};
    if (qv_is_open_end(planner, from) || qv_is_open_end(planner, to)) return none;
    if (planner->request.stand_on_targets) return none;

    bool is_new;
    known_leg *leg = leg_between(planner, from, to, &is_new);
    if (!leg) return none;

    if (leg->first_sighting == QV_NONE) {
        if (!is_new) qv_trace_leg(planner, from, to, &planner->legs->line);
        list_sightings_on_line(planner, leg);
    }
    return (qv_goal_list){planner->legs->sighted + leg->first_sighting, leg->sighting_count};
}
