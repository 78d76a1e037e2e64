#include "common/source/wedges.h"

#include "common/source/homotopy.h"
#include "common/source/wedge_shape.h"

/* ---- Gathering the members of each tree ------------------------------------------------------ */

static qv_id number_wedge_trees(qv_source *source) {
    const qv_map *map = source->map;
    qv_id count = 0;
    for (qv_id sleeve = 0; sleeve < map->free_sleeve_count; sleeve++) {
        source->wedge_trees->first_tree[sleeve] = count;
        if (qv_has_wedge_trees(source, sleeve))
            count +=
                (qv_id)qv_slot_count(map->sleeve_start[sleeve + 1] - map->sleeve_start[sleeve]);
    }
    return count;
}

/* A wavelet that later ones drove out of its envelope is the shortest nowhere. */
static bool is_wedge_member(const qv_source *source, const qv_wavelet *wavelet) {
    return !qv_interval_is_empty(wavelet->interval) &&
           qv_has_wedge_trees(source, qv_sleeve(source->map, qv_triangle_of(wavelet->entry)));
}

/* The first half of a counting sort by tree. Afterwards tree[i + 1].first_member is the place for
 * the first member of tree i, and placing them moves it up to its final value. */
static qv_id count_wedge_members(qv_source *source, const qv_wavefront *wave) {
    qv_wedge_tree *tree = source->wedge_trees->tree;
    qv_id count = source->wedge_trees->count;
    if (count == 0) return 0;

    for (qv_id id = 0; id < wave->kept_count; id++)
        if (is_wedge_member(source, &wave->kept[id]))
            tree[qv_wedge_tree_index(source, wave->kept[id].entry) + 2].first_member++;

    for (qv_id i = 0; i < count; i++) {
        qv_id members = tree[i + 2].first_member;
        tree[i + 1].first_wedge = tree[i].first_wedge + qv_wedge_node_count(members);
        tree[i + 2].first_member = tree[i + 1].first_member + members;
    }
    return tree[count + 1].first_member;
}

qv_wedge_member *qv_gather_wedge_members(qv_source *source, const qv_wavefront *wave,
                                         const qv_id *class_of) {
    qv_wedge_trees *trees = QV_NEW_ZERO(&source->pool, source->wedge_trees, 1);
    if (!trees || !QV_NEW(&source->pool, trees->first_tree, source->map->free_sleeve_count))
        return NULL;
    trees->count = number_wedge_trees(source);
    if (!QV_NEW_ZERO(&source->pool, trees->tree, trees->count + 2)) return NULL;

    qv_id member_count = count_wedge_members(source, wave);
    qv_wedge_member *members;
    if (!QV_NEW(wave->pool, members, member_count)) return NULL;

    for (qv_id id = 0; member_count > 0 && id < wave->kept_count; id++) {
        const qv_wavelet *wavelet = &wave->kept[id];
        if (!is_wedge_member(source, wavelet)) continue;

        qv_id place = trees->tree[qv_wedge_tree_index(source, wavelet->entry) + 1].first_member++;
        members[place] = (qv_wedge_member){qv_funnel_of_wavelet(source, wavelet, class_of[id]),
                                           wavelet->interval};
    }
    return members;
}

/* ---- Closing gaps ---------------------------------------------------------------------------- */

/* The funnel's bound was taken over its old interval, so it no longer holds. */
static void widen_member(qv_source *source, qv_wedge_member *member, qv_interval interval) {
    member->interval = interval;
    source->funnel[member->funnel].lower = 0;
}

/* Two funnels that tie on part of a portal each leave it to the other, so the intervals can have
 * gaps, where a search would find no funnel at all.
 *
 *       |---- A ----|  gap  |---- B ----|       A or B is as short in the gap as any. Intervals
 *       |------------- A, B ------------|       overshoot, so it may be needed in the other's too.
 */
static void close_gaps(qv_source *source, qv_wedge_member *members, const qv_id *order,
                       qv_id count) {
    qv_wedge_member *furthest = NULL; /* the one that reaches furthest to the right so far */

    for (qv_id i = 0; i < count; i++) {
        qv_wedge_member *member = &members[order[i]];
        qv_interval covered = furthest ? furthest->interval : (qv_interval){0, 0};

        if (member->interval.from > covered.to) {
            qv_interval both = {covered.from, member->interval.to};
            if (furthest) widen_member(source, furthest, both);
            widen_member(source, member, both);
            furthest = member;
        } else if (!furthest || member->interval.to > covered.to) {
            furthest = member;
        }
    }

    if (furthest && furthest->interval.to < 1)
        widen_member(source, furthest, (qv_interval){furthest->interval.from, 1});
}

/* ---- Building the trees ---------------------------------------------------------------------- */

typedef struct wedge_builder {
    qv_source *source;
    qv_wedge_member *members;
    qv_id *spare; /* for sorting */
    qv_id wedge_count;
    qv_wedge_frame frame; /* of the present tree */
    bool is_of_origins;   /* its funnels came in by no portal, and may be the shortest anywhere */
} wedge_builder;

/* `order` indexes the members, and is turned into their funnels on the way. */
static qv_wedge_span fill_wedge_leaf(const wedge_builder *builder, qv_id *order, qv_id count) {
    qv_wedge_span span = QV_NO_WEDGE;
    for (qv_id i = 0; i < count; i++) {
        qv_wedge_member member = builder->members[order[i]];
        order[i] = member.funnel;
        span = builder->is_of_origins
                   ? QV_WHOLE_TRIANGLE
                   : qv_wedge_round(span, qv_span_of_member(&builder->frame, member));
    }
    return span;
}

static qv_wedge_span build_wedge_subtree(wedge_builder *builder, qv_id *order, qv_id count) {
    qv_id node = builder->wedge_count++;
    qv_id on_left = qv_members_on_left(count);

    qv_wedge_span span;
    if (on_left == 0) {
        span = fill_wedge_leaf(builder, order, count);
    } else {
        span = build_wedge_subtree(builder, order, on_left);
        span = qv_wedge_round(span, build_wedge_subtree(builder, order + on_left, count - on_left));
    }

    builder->source->wedge_trees->wedge[node] = qv_wedge_of_span(&builder->frame, span);
    return span;
}

/* By the middles of their intervals. */
static bool is_further_left(const void *context, qv_id a, qv_id b) {
    const qv_wedge_member *members = context;
    qv_interval first = members[a].interval, second = members[b].interval;
    return first.from + first.to < second.from + second.to;
}

static void build_wedge_tree(wedge_builder *builder, qv_id entry) {
    qv_source *source = builder->source;
    const qv_wedge_tree *tree = &source->wedge_trees->tree[qv_wedge_tree_index(source, entry)];
    qv_id *order = source->wedge_trees->member + tree->first_member;
    qv_id count = tree[1].first_member - tree->first_member;
    if (count == 0) return;

    for (qv_id i = 0; i < count; i++) order[i] = tree->first_member + i;
    qv_sort_by(order, builder->spare, count, is_further_left, builder->members);
    close_gaps(source, builder->members, order, count);

    builder->is_of_origins = qv_is_own_slot(entry);
    if (builder->is_of_origins) entry = qv_first_edge(qv_triangle_of(entry));
    builder->frame = qv_wedge_frame_at(source, entry);
    QV_ASSERT(builder->wedge_count == tree->first_wedge);
    build_wedge_subtree(builder, order, count);
}

bool qv_build_wedge_trees(qv_build *build, qv_source *source, qv_wedge_member *members) {
    const qv_map *map = source->map;
    qv_wedge_trees *trees = source->wedge_trees;
    qv_wedge_tree end = trees->tree[trees->count];
    wedge_builder builder = {.source = source, .members = members};

    QV_NEW(&source->pool, trees->member, end.first_member);
    QV_NEW(&source->pool, trees->wedge, end.first_wedge);
    QV_NEW(&build->scratch, builder.spare, end.first_member);
    if (source->pool.failed || build->scratch.failed) return false;

    for (qv_id sleeve = 0; trees->count > 0 && sleeve < map->free_sleeve_count; sleeve++) {
        if (!qv_has_wedge_trees(source, sleeve)) continue;
        qv_id after = qv_first_edge(map->sleeve_start[sleeve + 1]);
        for (qv_id entry = qv_first_edge(map->sleeve_start[sleeve]); entry < after; entry++)
            build_wedge_tree(&builder, entry);
    }
    return true;
}
