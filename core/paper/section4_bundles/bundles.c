/* One pass of the bundles: pruning, and then the search of what is left, region by region. It is
 * written for the walks that arrive from the left. The mirrored pass shares the code, since its
 * orders and regions are already counted the other way.
 *
 * The paths are taken in their order round the source. Those that are kept form the bundle
 * sequence, with this invariant. Neighbours in the sequence, and the children of one bundle, follow
 * each other both round the source and round the centre. A wrap index is the last of its bundle
 * round the source and the first round the centre, and its path crosses all the other spokes in it.
 *
 * For k spokes and r regions, pruning tests O(k) paths for a crossing. The search makes at most
 * r + 2k region calls, and up to two range searches for each composite bundle. */
#include "common/base/invariant.h"
#include "paper/section3_decomposition/region_range.h"
#include "paper/section4_bundles/star.h"

typedef struct bundle_pass {
    qv_star *star;
    int side;
    qv_bundle *bundle;
    qv_id *sequence; /* the outermost bundles, which are also linked by `next` */
    qv_id sequence_count;
    qv_id centre_region; /* the number of the region from which the bundles count theirs */
} bundle_pass;

static qv_spoke *spoke_of_bundle(const bundle_pass *pass, qv_id id) {
    return &pass->star->work->spokes[pass->bundle[id].spoke];
}

/* --- Pruning --- */

/* Whether the path to the far end of one bundle's spoke crosses another's spoke. */
static bool path_crosses_spoke(const bundle_pass *pass, qv_id path, qv_id spoke) {
    const qv_sample *end = &spoke_of_bundle(pass, path)->far_end;
    qv_route route = {.top = QV_SOURCE_NODE, .bottom = end->rank.node, .end = end->arrival.at};
    return qv_paths_cross(&pass->star->source->decomposition->paths, route,
                          &spoke_of_bundle(pass, spoke)->whole);
}

/* How many bundles of the sequence lie wholly before a spoke, round the centre: the paper's beta.
 */
static qv_id count_bundles_before(const bundle_pass *pass, qv_id order) {
    qv_id low = 0;
    qv_id high = pass->sequence_count;
    while (low < high) {
        qv_id middle = (low + high) / 2;
        if (pass->bundle[pass->sequence[middle]].last_order < order)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

/* Bundles linked by `next`. Both ends are QV_NONE if there is none. */
typedef struct bundle_list {
    qv_id first, last;
} bundle_list;

/* Drops the first bundle's own path from a list. If it is a wrap index, its children take its
 * place. */
static void drop_first_path(qv_bundle *bundle, bundle_list *list) {
    const qv_bundle *dropped = &bundle[list->first];
    if (list->first == list->last) list->last = dropped->last_child;

    if (dropped->first_child == QV_NONE) {
        list->first = dropped->next;
    } else {
        bundle[dropped->last_child].next = dropped->next;
        list->first = dropped->first_child;
    }
}

/* Makes a path the wrap index of the bundles in a list, or an atomic bundle if there is none. */
static void wrap_bundles(qv_bundle *bundle, qv_id id, bundle_list children) {
    QV_ASSERT((children.first == QV_NONE) == (children.last == QV_NONE));
    qv_bundle *wrap = &bundle[id];
    bool is_atomic = children.first == QV_NONE;

    wrap->first_child = children.first;
    wrap->last_child = children.last;
    wrap->next = QV_NONE;
    wrap->last_order = is_atomic ? wrap->order : bundle[children.last].last_order;
    wrap->first_leaf = is_atomic ? id : bundle[children.first].first_leaf;
    QV_ASSERT(wrap->order <= wrap->last_order);
}

/* Takes the next path into the sequence. The bundles before its spoke, round the centre, stay as
 * they are. Each path in a later bundle either crosses its spoke, and is pruned, or is wrapped. */
static void take_next_path(bundle_pass *pass, qv_id id) {
    qv_bundle *bundle = pass->bundle;
    qv_id kept = count_bundles_before(pass, bundle[id].order);
    bundle_list later = {QV_NONE, QV_NONE};

    if (kept < pass->sequence_count) {
        later = (bundle_list){pass->sequence[kept], pass->sequence[pass->sequence_count - 1]};

        /* lem:120: a spoke with one bundle on both sides of it is shut in, and is itself pruned. */
        if (bundle[later.first].order < bundle[id].order) return;
    }

    /* lem:130 and lem:140: if each wrap index is listed before its children, the paths that cross
     * come first. So the first that does not cross ends the pruning, even inside a bundle. */
    while (later.first != QV_NONE && path_crosses_spoke(pass, later.first, id))
        drop_first_path(bundle, &later);
    wrap_bundles(bundle, id, later);

    if (kept > 0) bundle[pass->sequence[kept - 1]].next = id;
    pass->sequence[kept] = id;
    pass->sequence_count = kept + 1;
}

/* --- Searching --- */

/* The number of a region that the pass has counted from the centre's. */
static qv_id region_number(const bundle_pass *pass, qv_id region) {
    qv_id count = pass->star->source->decomposition->region_count;
    qv_id counterclockwise = pass->side == QV_LEFT ? region : count - region;
    return (pass->centre_region + counterclockwise) % count;
}

/* The last region after `from` and before `to` whose boundary a spoke crosses, or else `from`. It
 * searches back from `to`, in two parts if the regions' numbers start again on the way. */
static qv_id last_crossed_region(const bundle_pass *pass, const qv_line *spoke, qv_id from,
                                 qv_id to) {
    const qv_source *source = pass->star->source;
    bool numbers_rise = pass->side == QV_LEFT;

    while (to > from + 1) {
        qv_id last = to - 1;
        qv_id number = region_number(pass, last);
        qv_id room = numbers_rise ? number : source->decomposition->region_count - 1 - number;
        qv_id wanted = last - (from + 1);
        qv_id back = wanted < room ? wanted : room;

        if (numbers_rise) {
            qv_id found = qv_range_search(source, spoke, number - back, number, QV_HIGHEST_REGION);
            if (found != QV_NONE) return last - (number - found);
        } else {
            qv_id found = qv_range_search(source, spoke, number, number + back, QV_LOWEST_REGION);
            if (found != QV_NONE) return last - (found - number);
        }
        to = last - back;
    }
    return from;
}

/* Searches a bundle's own spoke in the regions from `first` to `last`. */
static void search_spoke_in_regions(const bundle_pass *pass, qv_id id, qv_id first, qv_id last) {
    qv_spoke *spoke = spoke_of_bundle(pass, id);

    /* A walk that comes to a window from its lit side has been in sight of the target already. */
    if (spoke->hidden_sign == -qv_sign_of(pass->side)) return;
    spoke->searched = true;

    double length_before = pass->star->best->length;
    for (qv_id region = first; region <= last; region++)
        qv_chord_try_region(&spoke->chord, region_number(pass, region), &spoke->near_end,
                            &spoke->far_end);
    qv_star_credit(pass->star, pass->bundle[id].spoke, length_before);
}

/* Searches a wrap index, and returns the region at which its children's search starts: z_ij.
 *
 * A walk to its left side comes before all the paths that it wraps, so it lies no later than the
 * innermost region, which is that of the first of them. Of the regions before that one, it can lie
 * only in those up to the last that the spoke crosses, and the children need none before that. The
 * paper seeks the last crossed region up to the wrap index's own. That is usually beyond the
 * children's, and leaves them nothing to search (lem:190).
 *
 * The innermost region must be searched as well. It can hold the answer if it ends on a bisector
 * (~) that the wrapped spoke crosses twice:
 *
 *             ~        b            ~
 *     1 o------~------:------------~------------ c     The path to end 2 comes by b and crosses
 *        .      ~    :            ~    __..--''        spoke 1, so 2 wraps 1. The paths to end 1
 *          .     ~  :        __..~-x-''                and to the nearest point x both come by a,
 *            .    ~ o--''''    ~  :                    in the region below the bisector. The
 *              .    ~ 2      ~   :                     centre c lies in an earlier region, and
 *                .     ~ ~ ~    :                      the mirrored pass prunes spoke 2.
 *                  . . . . . . a                                                               */
static qv_id search_wrap_index(const bundle_pass *pass, qv_id id) {
    const qv_bundle *wrap = &pass->bundle[id];
    qv_id innermost = pass->bundle[wrap->first_leaf].region;
    qv_id crossed =
        last_crossed_region(pass, &spoke_of_bundle(pass, id)->whole, wrap->first_region, innermost);

    search_spoke_in_regions(pass, id, wrap->first_region, crossed);
    if (innermost > crossed) search_spoke_in_regions(pass, id, innermost, innermost);
    return crossed;
}

/* Goes through the bundle tree in preorder. Each bundle's search starts in the region where the one
 * before it ended (lem:170), so only that region is searched twice. */
static void search_bundles(const bundle_pass *pass) {
    if (pass->sequence_count == 0) return;
    qv_bundle *bundle = pass->bundle;

    /* The links hold the whole sequence, so its array is free to be a stack, of its first bundle.
     */
    qv_id *stack = pass->sequence;
    qv_id waiting = 1;
    bundle[stack[0]].first_region = 0;

    while (waiting > 0) {
        qv_id id = stack[--waiting];
        const qv_bundle *own = &bundle[id];
        if (own->next != QV_NONE) {
            bundle[own->next].first_region = own->region;
            stack[waiting++] = own->next;
        }

        if (own->first_child == QV_NONE) {
            search_spoke_in_regions(pass, id, own->first_region, own->region);
        } else {
            bundle[own->first_child].first_region = search_wrap_index(pass, id);
            stack[waiting++] = own->first_child;
        }
    }
}

void qv_bundles_pass(qv_star *star, qv_id count, int side, qv_id *spare) {
    bundle_pass pass = {.star = star,
                        .side = side,
                        .bundle = star->work->bundles,
                        .sequence = spare,
                        .centre_region = qv_region_of(star->source->decomposition, star->rank)};

    for (qv_id id = 0; id < count; id++) {
        take_next_path(&pass, id);
        if (star->watch) star->watch(star, pass.sequence, pass.sequence_count, id, side);
    }
    search_bundles(&pass);
}
