#include "common/source/homotopy.h"

enum {
    /* Wavelets are in order of distance, so each leads to another part of the map. A loop over them
     * fetches this many turns ahead. It affects only speed. */
    TURNS_AHEAD = 16
};

/* The classes, in the order that the wavefront started them. */
typedef struct class_list {
    qv_homotopy *homotopy; /* with room for one for each wavelet */
    qv_id count;
} class_list;

/* Whether a wavelet carries on the class of the one before it. One that starts in the sleeve, or
 * came into it from the side, may send a funnel each way. It then goes with the one that runs up
 * the triangles' numbers, and the other starts a class. */
QV_INLINE bool continues_class(const qv_map *map, qv_id entry, qv_id came_in_by) {
    qv_id triangle = qv_triangle_of(entry), previous = qv_triangle_of(came_in_by);
    qv_id sleeve = qv_sleeve(map, triangle);
    bool runs_up = triangle == previous + 1, runs_down = triangle + 1 == previous;

    bool was_at_top = previous + 1 == map->sleeve_start[sleeve + 1];
    bool came_from_above = qv_triangle_of(qv_twin(map, came_in_by)) == previous + 1;
    return (sleeve == qv_sleeve(map, previous)) &
           (runs_up | (runs_down & (was_at_top | came_from_above)));
}

/* Gives each wavelet its class, and finds the triangles that each class covers. Whether a wavelet
 * starts one cannot be predicted, so a new class is always written, and counted only if it does. */
static void find_classes(const qv_wavefront *wave, class_list *classes, qv_id *class_of) {
    const qv_map *map = wave->map;
    qv_id count = 0;
    for (qv_id id = 0; id < wave->kept_count; id++) {
        if (id + TURNS_AHEAD < wave->kept_count)
            QV_PREFETCH(&map->edge[wave->kept[id + TURNS_AHEAD].entry]);

        const qv_wavelet *wavelet = &wave->kept[id];
        qv_id triangle = qv_triangle_of(wavelet->entry);
        classes->homotopy[count] =
            (qv_homotopy){.low = triangle, .high = triangle, .lower = INFINITY};

        qv_id own = count;
        if (QV_USUALLY(wavelet->before != QV_NONE))
            own = qv_choose(continues_class(map, wavelet->entry, wave->kept[wavelet->before].entry),
                            class_of[wavelet->before], own);
        count += own == count;
        class_of[id] = own;

        qv_homotopy *homotopy = &classes->homotopy[own];
        homotopy->low = triangle < homotopy->low ? triangle : homotopy->low;
        homotopy->high = triangle > homotopy->high ? triangle : homotopy->high;
    }
    classes->count = count;
}

/* A counting sort by sleeve. The counts are made two items on, so that after summing, each sleeve's
 * start is one item on; placing its classes turns that into its end. Afterwards the `base` of each
 * class in the list is its number in the source. */
static void sort_classes(qv_source *source, const class_list *classes) {
    const qv_map *map = source->map;
    qv_id *start = source->homotopy_start;
    for (qv_id i = 0; i < classes->count; i++) {
        qv_id sleeve = qv_sleeve(map, classes->homotopy[i].low);
        classes->homotopy[i].base = sleeve;
        start[sleeve + 2]++;
    }
    for (qv_id sleeve = 1; sleeve < map->free_sleeve_count + 2; sleeve++)
        start[sleeve] += start[sleeve - 1];

    for (qv_id i = 0; i < classes->count; i++) {
        qv_homotopy *homotopy = &classes->homotopy[i];
        homotopy->base = start[homotopy->base + 1]++;
        source->homotopy[homotopy->base] = *homotopy;
    }
}

static void make_room_for_funnels(qv_source *source, qv_id class_count) {
    qv_id used = 0;
    for (qv_id i = 0; i < class_count; i++) {
        qv_homotopy *homotopy = &source->homotopy[i];
        homotopy->base = used - homotopy->low;
        used += homotopy->high - homotopy->low + 1;
    }
    QV_ASSERT(used == source->funnel_count);
}

/* From the last wavelet to the first, so that each funnel's bound takes in the later ones'. */
static void copy_funnels(qv_source *source, const qv_wavefront *wave, const qv_id *renamed,
                         const class_list *classes, const qv_id *class_of) {
    for (qv_id id = wave->kept_count; id-- > 0;) {
        if (id >= TURNS_AHEAD)
            QV_PREFETCH(&source->homotopy[classes->homotopy[class_of[id - TURNS_AHEAD]].base]);

        qv_funnel funnel = wave->kept[id].funnel;
        qv_homotopy *homotopy = &source->homotopy[classes->homotopy[class_of[id]].base];
        homotopy->lower = funnel.lower < homotopy->lower ? funnel.lower : homotopy->lower;

        source->funnel[homotopy->base + qv_triangle_of(wave->kept[id].entry)] = (qv_funnel){
            renamed[funnel.left], renamed[funnel.right], renamed[funnel.apex], homotopy->lower};
    }
}

static void bound_sleeves(qv_source *source, qv_id class_count) {
    for (qv_id sleeve = 0; sleeve < source->map->free_sleeve_count; sleeve++)
        source->least[sleeve] = INFINITY;

    for (qv_id i = 0; i < class_count; i++) {
        float *least = &source->least[qv_sleeve(source->map, source->homotopy[i].low)];
        *least = source->homotopy[i].lower < *least ? source->homotopy[i].lower : *least;
    }
}

bool qv_sort_into_classes(qv_source *source, const qv_wavefront *wave, const qv_id *renamed) {
    class_list classes;
    qv_id *class_of;
    QV_NEW(wave->pool, classes.homotopy, wave->kept_count);
    if (!QV_NEW(wave->pool, class_of, wave->kept_count)) return false;
    find_classes(wave, &classes, class_of);
    QV_TRIM(wave->pool, classes.homotopy, classes.count);

    qv_id sleeve_count = source->map->free_sleeve_count;
    source->funnel_count = wave->kept_count;
    QV_NEW_ZERO(&source->pool, source->homotopy_start, sleeve_count + 2);
    QV_NEW(&source->pool, source->homotopy, classes.count);
    QV_NEW(&source->pool, source->funnel, source->funnel_count);
    QV_NEW(&source->pool, source->least, sleeve_count);
    if (source->pool.failed || wave->pool->failed) return false;

    sort_classes(source, &classes);
    make_room_for_funnels(source, classes.count);
    copy_funnels(source, wave, renamed, &classes, class_of);
    bound_sleeves(source, classes.count);

    qv_pool_free(wave->pool, classes.homotopy);
    qv_pool_free(wave->pool, class_of);
    return true;
}
