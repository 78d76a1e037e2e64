/* Chooses the viewpoints where the order is given, by dynamic programming.
 *
 * After one goal, the next is either in sight already or is first seen on its border. So each goal
 * has a layer of choices: its own viewpoints, and those of the layer before that see it too. Each
 * choice keeps the shortest tour that ends there. The ways to it are taken in the order of their
 * bounds, so only a few are measured. */
#include "tour/distances.h"
#include "tour/draft.h"

enum {
    /* Where many regions overlap, the choices that stay could grow with the number of goals. */
    MOST_CHOICES_STAYING = 256
};

typedef struct stop_choice {
    qv_id place;
    qv_id previous; /* a choice of the layer before */
    double length;
} stop_choice;

typedef struct choice_layers {
    qv_planner *planner;
    stop_choice *choice;
    qv_id count;
    qv_id last_begin, last_end; /* of the latest layer that is complete */
    qv_heap queue;
} choice_layers;

static void add_stop_choice(choice_layers *layers, stop_choice choice) {
    if (QV_RESERVE(layers->planner->pool, layers->choice, (size_t)layers->count + 1))
        layers->choice[layers->count++] = choice;
}

static void add_choice_by_walking(choice_layers *layers, qv_id place) {
    qv_planner *planner = layers->planner;
    layers->queue.count = 0;
    for (qv_id i = layers->last_begin; i < layers->last_end; i++) {
        stop_choice from = layers->choice[i];
        qv_heap_push(planner->pool, &layers->queue,
                     from.length + qv_distance_bound(planner, from.place, place), i);
    }

    stop_choice best = {place, layers->last_begin, INFINITY};
    while (qv_heap_has_less(&layers->queue, best.length)) {
        qv_id i = qv_heap_pop(&layers->queue);
        stop_choice from = layers->choice[i];
        double length = from.length + qv_walk_leg(planner, from.place, place, NULL);
        if (length < best.length) best = (stop_choice){place, i, length};
    }
    add_stop_choice(layers, best);
}

static void add_choices_by_staying(choice_layers *layers, qv_id goal) {
    qv_planner *planner = layers->planner;
    layers->queue.count = 0;
    for (qv_id i = layers->last_begin; i < layers->last_end; i++)
        if (qv_goal_is_seen_from(planner, goal, planner->place[layers->choice[i].place].footing))
            qv_heap_push(planner->pool, &layers->queue, layers->choice[i].length, i);

    for (int kept = 0; kept < MOST_CHOICES_STAYING && layers->queue.count > 0; kept++) {
        qv_id i = qv_heap_pop(&layers->queue);
        add_stop_choice(layers,
                        (stop_choice){layers->choice[i].place, i, layers->choice[i].length});
    }
}

static void complete_layer(choice_layers *layers) {
    layers->last_begin = layers->last_end;
    layers->last_end = layers->count;
}

/* Follows the last choice back. A goal that is seen by staying needs no anchor. */
static bool adopt_choices(const choice_layers *layers, qv_draft *draft) {
    qv_planner *planner = layers->planner;
    qv_id *anchors, first = planner->goal_count;
    if (!QV_NEW(planner->pool, anchors, planner->goal_count)) return false;

    stop_choice choice = layers->choice[layers->count - 1];
    for (qv_id goal = planner->goal_count; goal-- > 0;) {
        choice = layers->choice[choice.previous];
        if (planner->place[choice.place].goal == goal) anchors[--first] = choice.place;
    }
    qv_draft_splice(draft, 1, qv_anchor_count(draft), anchors + first, planner->goal_count - first);
    return !planner->pool->failed;
}

bool qv_choose_viewpoints_in_order(qv_draft *draft) {
    qv_planner *planner = draft->planner;
    choice_layers layers = {.planner = planner};
    add_stop_choice(&layers, (stop_choice){QV_START_PLACE, QV_NONE, 0});
    complete_layer(&layers);

    for (qv_id id = 0; id < planner->goal_count; id++) {
        const qv_goal *goal = &planner->goal[id];
        if (!qv_planner_goes_on(planner, (double)id / planner->goal_count)) return false;

        add_choices_by_staying(&layers, id);
        add_choice_by_walking(&layers, draft->stop[id + 1]);
        for (qv_id i = 0; i < goal->viewpoint_count; i++)
            add_choice_by_walking(&layers, goal->first_viewpoint + i);
        complete_layer(&layers);
    }

    add_choice_by_walking(&layers, QV_END_PLACE);
    return !planner->pool->failed && adopt_choices(&layers, draft) && qv_slide_anchors(draft);
}
