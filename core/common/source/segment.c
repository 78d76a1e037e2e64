#include "common/source/segment.h"

#include "common/source/cursor.h"

/* The best length so far, to compare bounds with. */
static float bound_to_beat(const qv_segment_search *search) {
    return qv_bound_above(search->source->map, search->best->length);
}

/* ---- One stretch ----------------------------------------------------------------------------- */

/* A stretch, turned if need be to run up the triangles' numbers. */
typedef struct rising_stretch {
    qv_id low, high;
    const qv_implicit_point *low_end, *high_end;
    qv_point direction;
} rising_stretch;

/* The part of a stretch that lies in some of its triangles. */
typedef struct stretch_part {
    qv_implicit_point low_end, high_end;
} stretch_part;

QV_INLINE stretch_part part_of_stretch(const qv_segment_search *search,
                                       const rising_stretch *stretch, qv_id low, qv_id high) {
    return (stretch_part){low == stretch->low ? *stretch->low_end : qv_portal_crossing(search, low),
                          high == stretch->high ? *stretch->high_end
                                                : qv_portal_crossing(search, high + 1)};
}

/* Every path through a funnel passes its apex, and so is no shorter than the way from there
 * straight to the line. A funnel that can only tie with the best, but for rounding, is ruled out
 * too: most often it is the one that gave the best, in another sleeve. */
QV_INLINE bool is_line_too_far(const qv_segment_search *search, const qv_node *apex) {
    qv_point offset = qv_sub(apex->at, search->ray.toward);

    /* The direction and the cross product round a few times, which matters if `toward` is far. */
    double error = 4 * DBL_EPSILON * (fabs(offset.x) + fabs(offset.y));
    double aside = fabs(qv_cross(search->direction, offset)) - error;
    return apex->length + aside >= search->best->length - search->source->map->point_error;
}

/* The same for a part of the line, once its ends are known. */
QV_INLINE bool is_part_too_far(const qv_segment_search *search, const qv_node *apex,
                               const stretch_part *part) {
    qv_point nearest = qv_project(apex->at, part->low_end.at, part->high_end.at);
    return apex->length + qv_distance(apex->at, nearest) >=
           search->best->length + search->source->map->point_error;
}

/* Length is convex along a part, and so lies above its tangent at one end. This tells whether that
 * is still above the best at the other end, `far`. Both ends are rounded, which turns a short last
 * leg by much, so the test is made in lengths times the leg's. */
QV_INLINE bool stays_too_long(const qv_segment_search *search, qv_arrival near, qv_point far) {
    const qv_source *source = search->source;
    const qv_node *root = &source->node[near.root];
    qv_point leg = qv_sub(near.at, root->at), span = qv_sub(far, near.at);
    double leg_length = qv_norm(leg), excess = near.length - search->best->length;

    double error = 2 * source->map->point_error * (leg_length + fabs(span.x) + fabs(span.y));
    return excess >= 0 && excess * leg_length + qv_dot(leg, span) > error;
}

/* The nearest point of a part, by two funnels of one class that each serve one of its ends; or else
 * any path that is no better than the best. Often the first end tells. */
QV_INLINE qv_arrival nearest_in_class(const qv_segment_search *search, const stretch_part *part,
                                      const qv_funnel *low_funnel, const qv_funnel *high_funnel,
                                      qv_point direction) {
    qv_tree tree = qv_tree_of(search->source);
    qv_arrival low = qv_arrive_by_funnel(tree, low_funnel, &part->low_end);
    search->ray.counts[QV_COUNTER_FUNNEL_SEARCHES]++;
    if (qv_is_rising(tree, low, direction) || stays_too_long(search, low, part->high_end.at))
        return low;

    qv_arrival high = qv_arrive_by_funnel(tree, high_funnel, &part->high_end);
    search->ray.counts[QV_COUNTER_FUNNEL_SEARCHES]++;
    return qv_approach(tree, QV_FROZEN, low, high, direction, QV_NONE);
}

static void try_each_class(const qv_segment_search *search, const rising_stretch *stretch,
                           qv_id sleeve) {
    const qv_source *source = search->source;

    for (qv_id i = source->homotopy_start[sleeve]; i < source->homotopy_start[sleeve + 1]; i++) {
        const qv_homotopy *homotopy = &source->homotopy[i];
        qv_id low = homotopy->low > stretch->low ? homotopy->low : stretch->low;
        qv_id high = homotopy->high < stretch->high ? homotopy->high : stretch->high;
        if (low > high) continue;

        /* One of the two funnels is the earlier, and its bound holds for all those between. */
        const qv_funnel *low_funnel = &source->funnel[homotopy->base + low];
        const qv_funnel *high_funnel = &source->funnel[homotopy->base + high];
        float bound = bound_to_beat(search);
        if (low_funnel->lower >= bound && high_funnel->lower >= bound) continue;

        /* The earlier one's apex is above the other's. */
        qv_id above = low_funnel->apex < high_funnel->apex ? low_funnel->apex : high_funnel->apex;
        const qv_node *apex = &source->node[above];
        if (is_line_too_far(search, apex)) continue;
        stretch_part part = part_of_stretch(search, stretch, low, high);
        if (is_part_too_far(search, apex, &part)) continue;

        qv_arrival nearest =
            nearest_in_class(search, &part, low_funnel, high_funnel, stretch->direction);
        if (nearest.length < search->best->length) *search->best = nearest;
    }
}

/* A slice offers its nearest point as if it had no borders. If that is outside them, so is the
 * nearest point of all, since no border is needed. A foot is rounded, and gets a margin. */
static void try_slice(const qv_segment_search *search, const stretch_part *part,
                      const qv_slice *slice, qv_point direction) {
    qv_tree tree = qv_tree_of(search->source);
    qv_wedge wedge = qv_wedge_of_slice(tree, slice, qv_wedge_margin(search->source->map));
    if (qv_wedge_misses(&wedge, part->low_end.at, part->high_end.at)) return;
    if (is_part_too_far(search, &tree.node[slice->funnel.apex], part)) return;

    qv_arrival nearest = nearest_in_class(search, part, &slice->funnel, &slice->funnel, direction);
    if (nearest.length >= search->best->length || qv_wedge_misses(&wedge, nearest.at, nearest.at))
        return;
    if (qv_same(nearest.at, part->low_end.at) && !qv_slice_holds(tree, slice, &part->low_end))
        return;
    if (qv_same(nearest.at, part->high_end.at) && !qv_slice_holds(tree, slice, &part->high_end))
        return;
    *search->best = nearest;
}

static void try_slices_in(const qv_segment_search *search, const rising_stretch *stretch,
                          qv_id triangle) {
    const qv_convoys *convoys = &search->source->convoys;
    stretch_part part = part_of_stretch(search, stretch, triangle, triangle);
    qv_slice_cursor cursor;
    qv_slices_near(&cursor, convoys, triangle, part.low_end.at, part.high_end.at);

    for (qv_id id = qv_next_slice(&cursor); id != QV_NONE; id = qv_next_slice(&cursor))
        if (convoys->slice[id].funnel.lower < bound_to_beat(search))
            try_slice(search, &part, &convoys->slice[id], stretch->direction);
}

/* The distance to a point of the stretch, which may improve the best. */
static qv_arrival probe_stretch(const qv_segment_search *search, qv_id triangle,
                                const qv_implicit_point *point) {
    qv_arrival arrival = QV_NO_ARRIVAL;
    qv_arrive_in(search->source, triangle, point, &arrival, search->ray.counts);
    if (arrival.length < search->best->length) *search->best = arrival;
    return arrival;
}

/* Halves the triangles from `low` to `high`, given the distances to the ends of their part. The
 * distance changes no faster than the place, which rules out most parts unseen. */
static void try_slices_between(const qv_segment_search *search, const rising_stretch *stretch,
                               qv_id low, qv_id high, qv_arrival low_end, qv_arrival high_end) {
    const qv_source *source = search->source;
    double least = (low_end.length + high_end.length - qv_distance(low_end.at, high_end.at)) / 2;
    if (least > search->best->length + source->map->tolerance ||
        !qv_has_slices(&source->convoys, low, high))
        return;
    if (low == high) {
        try_slices_in(search, stretch, low);
        return;
    }

    qv_id middle = low + (high - low + 1) / 2;
    qv_implicit_point crossing = qv_portal_crossing(search, middle);
    qv_arrival between = probe_stretch(search, middle, &crossing);

    bool low_is_first = low_end.length <= high_end.length;
    if (low_is_first) try_slices_between(search, stretch, low, middle - 1, low_end, between);
    try_slices_between(search, stretch, middle, high, between, high_end);
    if (!low_is_first) try_slices_between(search, stretch, low, middle - 1, low_end, between);
}

static void try_slices(const qv_segment_search *search, const rising_stretch *stretch) {
    if (stretch->low == stretch->high) {
        try_slices_in(search, stretch, stretch->low);
        return;
    }

    qv_arrival low_end = probe_stretch(search, stretch->low, stretch->low_end);
    qv_arrival high_end = probe_stretch(search, stretch->high, stretch->high_end);
    try_slices_between(search, stretch, stretch->low, stretch->high, low_end, high_end);
}

/* `ends` are in the ray's order. */
static void try_stretch_between(qv_segment_search *search, const qv_stretch *stretch,
                                const qv_implicit_point ends[2]) {
    const qv_implicit_point *from = &ends[QV_STRETCH_FROM], *to = &ends[QV_STRETCH_TO];
    qv_point backward = qv_sub((qv_point){0, 0}, search->direction);
    rising_stretch rising = {stretch->first, stretch->last, from, to, search->direction};
    if (stretch->last < stretch->first)
        rising = (rising_stretch){stretch->last, stretch->first, to, from, backward};

    double before = search->best->length;
    qv_id sleeve = qv_sleeve(search->source->map, rising.low);
    try_each_class(search, &rising, sleeve);
    if (qv_has_slices(&search->source->convoys, rising.low, rising.high))
        try_slices(search, &rising);

    if (search->best->length < before) {
        search->best_first = stretch->first;
        search->best_last = stretch->last;
    }
}

void qv_search_between(qv_segment_search *search, const qv_stretch *stretch,
                       const qv_implicit_point ends[2]) {
    try_stretch_between(search, stretch, ends);
}

static void try_whole_stretch(qv_segment_search *search, const qv_stretch *stretch) {
    qv_implicit_point ends[2] = {
        qv_implicit_crossing(&search->ray, stretch->from, search->start),
        qv_implicit_crossing(&search->ray, stretch->to, search->ray.toward)};
    try_stretch_between(search, stretch, ends);
}

/* ---- The backlog ----------------------------------------------------------------------------- */

/* On a large map, each step from a stretch to its classes, their funnels and those funnels' nodes
 * waits for memory. Taking a step for all the stretches at once makes the waits overlap. */

enum {
    CLASSES_PREFETCHED = 4 /* of each sleeve: one cache line of them */
};

static void prefetch_classes(const qv_segment_search *search) {
    const qv_source *source = search->source;
    for (int i = 0; i < search->backlog->count; i++) {
        qv_id sleeve = qv_sleeve(source->map, search->backlog->stretch[i].first);
        QV_PREFETCH(&source->homotopy[source->homotopy_start[sleeve]]);
    }
}

/* Lists in `wanted` those that are likely to be searched, and returns how many they are. */
static size_t prefetch_funnels(const qv_segment_search *search, const qv_funnel **wanted) {
    const qv_source *source = search->source;
    const qv_backlog *backlog = search->backlog;
    float bound = bound_to_beat(search);
    size_t count = 0;

    for (int i = 0; i < backlog->count; i++) {
        if (backlog->least[i] >= bound) continue;
        qv_id triangle = backlog->stretch[i].first;
        const qv_id *start = &source->homotopy_start[qv_sleeve(source->map, triangle)];

        for (qv_id k = start[0]; k < start[1] && k < start[0] + CLASSES_PREFETCHED; k++) {
            const qv_homotopy *homotopy = &source->homotopy[k];
            qv_id nearest = triangle < homotopy->low ? homotopy->low : triangle;
            if (nearest > homotopy->high) nearest = homotopy->high;

            wanted[count] = &source->funnel[homotopy->base + nearest];
            QV_PREFETCH(wanted[count]);
            if (homotopy->lower < bound) count++;
        }
    }
    return count;
}

static void prefetch_funnels_and_nodes(const qv_segment_search *search) {
    const qv_node *node = search->source->node;
    const qv_funnel *wanted[CLASSES_PREFETCHED * QV_BACKLOG_SIZE];
    size_t count = prefetch_funnels(search, wanted);

    for (size_t i = 0; i < count; i++) {
        QV_PREFETCH(&node[wanted[i]->left]);
        QV_PREFETCH(&node[wanted[i]->right]);
        QV_PREFETCH(&node[wanted[i]->apex]);
    }
    for (size_t i = 0; i < count; i++) {
        QV_PREFETCH(&node[node[wanted[i]->left].parent]);
        QV_PREFETCH(&node[node[wanted[i]->right].parent]);
    }
}

void qv_segment_search_finish(qv_segment_search *search) {
    qv_backlog *backlog = search->backlog;
    if (!backlog || backlog->count == 0) return;
    bool is_large = qv_is_large(search->source);

    int likeliest = 0;
    for (int i = 1; i < backlog->count; i++)
        likeliest = backlog->least[i] < backlog->least[likeliest] ? i : likeliest;
    if (is_large) prefetch_classes(search);
    try_whole_stretch(search, &backlog->stretch[likeliest]);

    if (is_large) prefetch_funnels_and_nodes(search);
    for (int i = backlog->count - 1; i >= 0; i--)
        if (i != likeliest && backlog->least[i] < bound_to_beat(search))
            try_whole_stretch(search, &backlog->stretch[i]);
    backlog->count = 0;
}

/* ---- Following the ray ----------------------------------------------------------------------- */

/* Takes a stretch that lies wholly within the limit. */
QV_INLINE void take_stretch(qv_segment_search *search, const qv_stretch *stretch) {
    qv_id sleeve = qv_sleeve(search->ray.map, stretch->first);
    float least = search->source->least[sleeve];
    QV_PREFETCH(&search->source->homotopy_start[sleeve]);
    search->met = true;
    if (least >= bound_to_beat(search)) return;

    qv_backlog *backlog = search->backlog;
    if (!backlog) {
        try_whole_stretch(search, stretch);
        return;
    }

    if (backlog->count == QV_BACKLOG_SIZE) qv_segment_search_finish(search);
    backlog->least[backlog->count] = least;
    backlog->stretch[backlog->count] = *stretch;
    backlog->count++;
}

/* Returns whether the ray should go on. */
static bool take_stretch_up_to_limit(qv_segment_search *search, const qv_stretch *stretch) {
    qv_implicit_point ends[2] = {qv_stretch_end(search, stretch, QV_STRETCH_FROM),
                                 qv_stretch_end(search, stretch, QV_STRETCH_TO)};

    /* One that starts at the limit may hold the only point within it, so rounding is allowed for.
     */
    double starts_at = qv_position_along(search, ends[QV_STRETCH_FROM].at);
    if (starts_at > search->limit + search->ray.map->point_error) return false;
    if (qv_position_along(search, ends[QV_STRETCH_TO].at) <= search->limit) {
        take_stretch(search, stretch);
        return true;
    }

    qv_stretch part = *stretch;
    qv_implicit_point bracket[2] = {ends[QV_STRETCH_FROM], ends[QV_STRETCH_TO]};
    ends[QV_STRETCH_TO] = qv_stretch_cut(search, &part, bracket, search->limit);
    try_stretch_between(search, &part, ends);

    /* If it runs along a thin wall, the other side of that may be still to come. */
    return !qv_is_in_edge(stretch->to);
}

bool qv_search_stretch(void *context, const qv_stretch *stretch) {
    qv_segment_search *search = context;
    if (search->limit < INFINITY) return take_stretch_up_to_limit(search, stretch);

    take_stretch(search, stretch);
    return true;
}

void qv_segment_search_init(qv_segment_search *search, const qv_source *source, qv_point origin,
                            qv_point toward, qv_arrival *best, uint64_t *counts) {
    counts[QV_COUNTER_SEGMENT_QUERIES]++;
    *search = (qv_segment_search){.source = source,
                                  .ray = {.map = source->map,
                                          .counts = counts,
                                          .origin = origin,
                                          .toward = toward,
                                          .visit = qv_search_stretch,
                                          .context = search,
                                          .takes_grazing = true},
                                  .start = origin,
                                  .zero = origin,
                                  .direction = qv_unit(qv_sub(toward, origin)),
                                  .limit = INFINITY,
                                  .best = best,
                                  .best_first = QV_NONE,
                                  .best_last = QV_NONE};
}
