/* Cuts slices again inside a triangle that is very long for them.
 *
 * Slices are cut at portals. Just behind a fine fence they are wide fans, and if one triangle
 * reaches from there into the distance, most of them overlap at its far end. A query there would
 * have to try them all. So such a triangle is divided into layers, by lines parallel to the portal.
 *
 *                    corner
 *                      /\                 Each layer is a few times as deep as the one before. Its
 *                     /  \                first line serves as a portal, at which copies of the
 *                    /    \   layer 2     stale slices are cut. The triangle lists the packs of all
 *                   /------\              the layers, each under pairs whose wedge is that layer,
 *                  /--------\ layer 1     so a search needs to know nothing of them.
 *            left o==========o right
 *                 # # # # # # # fence
 *
 * The convoy that went on from the triangle is not touched. A slice is copied about once for each
 * time that it would have gone stale, so O(log) times in all. */
#include "common/wavefront/convoy/convoy.h"

/* All of these affect only speed and memory. */
#define LAYER_GROWTH 4
#define LEGS_TO_FIRST_LAYER 16 /* in units of a pack's shortest leg: by then it is surely stale */
#define THINNEST_LAYER 1e-9    /* of the triangle's height, which is about the tolerance */
enum {
    LOWEST_LAYERED_PACK = 5 /* a lower pack has at most 16 slices, and to try them all is quick */
};

typedef struct layering {
    qv_convoy *convoy;
    qv_point end[2], corner; /* of the triangle: its portal by side, and the far corner */
    qv_pack_list *listed;    /* the result */
    qv_pack_list layer;      /* the packs of the present layer */
    qv_pack_list astride;    /* slices that hold an end of the next one's first line */
} layering;

static void add_to_list(qv_convoy *convoy, qv_pack_list *list, qv_id pack) {
    if (QV_RESERVE(convoy->wave->pool, list->pack, (size_t)list->count + 1))
        list->pack[list->count++] = pack;
}

/* ---- Which packs need layers ----------------------------------------------------------------- */

/* 0 on the portal, and 1 at the far corner. */
static double depth_of(const layering *job, qv_point point) {
    qv_point left = job->end[QV_LEFT], across = qv_sub(job->end[QV_RIGHT], left);
    return qv_cross(across, qv_sub(point, left)) / qv_cross(across, qv_sub(job->corner, left));
}

/* The depth at which a pack should be cut again; infinite if it leaves the triangle soon after.
 * Its middle line stands for all of it. */
static double depth_of_first_layer(const layering *job, qv_id pack) {
    const qv_convoy *convoy = job->convoy;
    if (qv_pack_height(convoy, pack) < LOWEST_LAYERED_PACK) return INFINITY;

    qv_wedge wedge = qv_wedge_of_pack(convoy, pack);
    qv_point start = qv_portal_point(convoy, qv_middle_of(qv_extent_of(convoy, &wedge)));
    qv_point heading = qv_unit(
        qv_along(qv_wedge_heading(&wedge, QV_LEFT), qv_wedge_heading(&wedge, QV_RIGHT), 0.5));
    double travel = LEGS_TO_FIRST_LAYER * qv_shortest_leg(convoy, pack, &wedge);

    qv_point far = qv_step(start, heading, LAYER_GROWTH * travel);
    bool stays_inside = qv_orient_value(job->end[QV_RIGHT], job->corner, far) > 0 &&
                        qv_orient_value(job->corner, job->end[QV_LEFT], far) > 0;
    if (!stays_inside) return INFINITY;
    return qv_max(THINNEST_LAYER, depth_of(job, qv_step(start, heading, travel)));
}

/* ---- Listing a layer ------------------------------------------------------------------------- */

/* The points between two depths, and a margin round them. */
static qv_wedge wedge_of_layer(const layering *job, double from, double to) {
    qv_point left = job->end[QV_LEFT], across = qv_unit(qv_sub(job->end[QV_RIGHT], left));
    qv_point ahead = {-across.y, across.x}, back = {across.y, -across.x};
    double margin = 2 * job->convoy->margin;
    return (qv_wedge){.normal = {back, ahead},
                      .offset = {qv_dot(back, qv_along(left, job->corner, from)) + margin,
                                 qv_dot(ahead, qv_along(left, job->corner, to)) + margin}};
}

/* The pairs make a chain to the right, which adds only one to the depth of a search's stack. */
static void list_layer(layering *job, double from, double to) {
    qv_convoy *convoy = job->convoy;
    qv_pair link = {.wedge = wedge_of_layer(job, from, to)};
    qv_id count = job->layer.count;
    if (count == 0) return;

    qv_id chain = job->layer.pack[count - 1];
    if (count == 1 && qv_is_pair(chain)) {
        memcpy(link.half, qv_pair_of(&convoy->wave->convoys, chain)->half, sizeof link.half);
        chain = qv_add_pair(convoy, link);
    }
    for (qv_id i = count - 1; i-- > 0;) {
        link.half[QV_LEFT] = job->layer.pack[i];
        link.half[QV_RIGHT] = chain;
        chain = qv_add_pair(convoy, link);
    }
    add_to_list(convoy, job->listed, chain);
}

/* ---- Going on to the next layer -------------------------------------------------------------- */

/* Puts at the front of a row what there is of a pack on the convoy's line. Only slices that cross
 * the line between its ends can meet there. They are copied, since other triangles list them. */
static void bring_to_line(layering *job, qv_id pack, qv_id *row) {
    qv_convoy *convoy = job->convoy;
    qv_wedge wedge = qv_wedge_of_pack(convoy, pack);
    if (qv_wedge_misses(&wedge, convoy->end[QV_LEFT], convoy->end[QV_RIGHT])) return;

    bool is_between_ends = true;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++)
        is_between_ends = is_between_ends && qv_beyond_wedge(&wedge, side, convoy->end[side]) > 0 &&
                          qv_beyond_wedge(&wedge, side, convoy->end[qv_other_side(side)]) < 0;

    if (qv_is_pair(pack)) {
        qv_pair pair = *qv_pair_of(&convoy->wave->convoys, pack);
        if (is_between_ends && qv_progress(convoy, &wedge) <= pair.stale_at) {
            qv_row_push(convoy, row, pack, false);
            return;
        }
        bring_to_line(job, pair.half[QV_RIGHT], row);
        bring_to_line(job, pair.half[QV_LEFT], row);
    } else if (is_between_ends) {
        qv_id copy = qv_add_slice(convoy, *qv_slice_in(convoy, pack));
        if (copy != QV_NONE) qv_row_push(convoy, row, copy, true);
    } else {
        add_to_list(convoy, &job->astride, pack);
    }
}

static void start_layer(layering *job, double depth) {
    qv_convoy *convoy = job->convoy;
    convoy->entry = QV_NONE;
    for (int side = QV_LEFT; side <= QV_RIGHT; side++) {
        convoy->end[side] = qv_along(job->end[side], job->corner, depth);
        qv_admit(&convoy->end[side]);
    }
    convoy->first_new_slice = convoy->wave->convoys.slice_count;

    qv_id rows = QV_NONE;
    job->astride.count = 0;
    for (qv_id i = 0; i < job->layer.count; i++) {
        qv_id row = QV_NONE;
        bring_to_line(job, job->layer.pack[i], &row);
        if (row != QV_NONE) qv_row_push(convoy, &rows, row, false);
    }

    qv_convoy_line_up(convoy, rows);

    job->layer.count = 0;
    for (qv_id i = 0; i < convoy->pack_count; i++)
        add_to_list(convoy, &job->layer, convoy->pack[i]);
    for (qv_id i = 0; i < job->astride.count; i++)
        add_to_list(convoy, &job->layer, job->astride.pack[i]);
}

/* ---- The interface --------------------------------------------------------------------------- */

void qv_list_in_layers(qv_convoy *convoy, qv_id entry, qv_pack_list packs, qv_pack_list *listed) {
    const qv_map *map = convoy->wave->map;
    qv_pool *pool = convoy->wave->pool;
    qv_convoy_move_to(convoy, entry);
    layering job = {.convoy = convoy,
                    .end = {convoy->end[QV_LEFT], convoy->end[QV_RIGHT]},
                    .corner = map->point[qv_opposite(map, entry)],
                    .listed = listed};

    double next = 1;
    for (qv_id i = 0; i < packs.count; i++) {
        double depth = depth_of_first_layer(&job, packs.pack[i]);
        add_to_list(convoy, depth < 1 ? &job.layer : listed, packs.pack[i]);
        next = qv_min(next, depth);
    }

    double depth = 0;
    while (job.layer.count > 0 && !pool->failed) {
        list_layer(&job, depth, next);
        if (next == 1) break;

        depth = next;
        next = qv_min(1, LAYER_GROWTH * depth);
        start_layer(&job, depth);
    }

    qv_pool_free(pool, job.layer.pack);
    qv_pool_free(pool, job.astride.pack);
}
