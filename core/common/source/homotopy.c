#include "common/source/homotopy.h"

enum {
    /* Wavelets are in order of distance, so each leads to another part of the map. A loop over them
     * fetches this many turns ahead for each link of a chain of reads. It affects only speed. */
    TURNS_AHEAD = 16,
    CONTINUES_A_CLASS = 0 /* a mark in `class_of`, until the classes have numbers */
};

static qv_id entry_ahead(const qv_wavefront *wave, qv_id id, qv_id links) {
    qv_id ahead = id + links * TURNS_AHEAD;
    return wave->kept[ahead < wave->kept_count ? ahead : 0].entry;
}

static qv_id sleeve_of_edge(const qv_map *map, qv_id edge) {
    return qv_sleeve(map, qv_triangle_of(edge));
}

/* Whether a wavelet carries on the class of the one before it. One that starts in the sleeve, or
 * came into it from the side, may send a funnel each way. It then goes with the one that runs up
 * the triangles' numbers, and the other starts a class. */
static bool continues_class(const qv_map *map, const qv_wavefront *wave,
                            const qv_wavelet *wavelet) {
    if (wavelet->before == QV_NONE) return false;
    qv_id came_in_by = wave->kept[wavelet->before].entry;
    qv_id triangle = qv_triangle_of(wavelet->entry), previous = qv_triangle_of(came_in_by);
    qv_id sleeve = qv_sleeve(map, triangle);
    if (sleeve != qv_sleeve(map, previous)) return false;

    if (triangle == previous + 1) return true;
    if (triangle + 1 != previous) return false; /* round a sleeve that closes on itself */

    bool was_at_top = previous + 1 == map->sleeve_start[sleeve + 1];
    return was_at_top || (!qv_is_own_slot(came_in_by) &&
                          qv_triangle_of(qv_twin(map, came_in_by)) == previous + 1);
}

/* The first half of a counting sort by sleeve. Afterwards homotopy_start[s + 1] is the number for
 * the first class of sleeve s, and handing out numbers moves it up to its final value. */
static qv_id count_classes(qv_source *source, const qv_wavefront *wave, qv_id *class_of) {
    const qv_map *map = source->map;
    qv_id *start = source->homotopy_start;

    for (qv_id id = 0; id < wave->kept_count; id++) {
        QV_PREFETCH(&map->edge[entry_ahead(wave, id, 2)]);
        QV_PREFETCH(&start[sleeve_of_edge(map, entry_ahead(wave, id, 1))]);

        const qv_wavelet *wavelet = &wave->kept[id];
        class_of[id] = continues_class(map, wave, wavelet) ? CONTINUES_A_CLASS : QV_NONE;
        if (class_of[id] == QV_NONE) start[sleeve_of_edge(map, wavelet->entry) + 2]++;
    }

    for (qv_id sleeve = 1; sleeve < map->free_sleeve_count + 2; sleeve++)
        start[sleeve] += start[sleeve - 1];
    return start[map->free_sleeve_count + 1];
}

/* Numbers the classes, and finds the triangles that each covers. */
static void number_classes(qv_source *source, const qv_wavefront *wave, qv_id *class_of) {
    const qv_map *map = source->map;
    qv_id *next_in_sleeve = source->homotopy_start + 1;

    for (qv_id id = 0; id < wave->kept_count; id++) {
        QV_PREFETCH(&map->edge[entry_ahead(wave, id, 3)]);
        QV_PREFETCH(&next_in_sleeve[sleeve_of_edge(map, entry_ahead(wave, id, 2))]);
        QV_PREFETCH(
            &source->homotopy[next_in_sleeve[sleeve_of_edge(map, entry_ahead(wave, id, 1))]]);

        const qv_wavelet *wavelet = &wave->kept[id];
        qv_id triangle = qv_triangle_of(wavelet->entry);
        if (class_of[id] != CONTINUES_A_CLASS) {
            class_of[id] = next_in_sleeve[qv_sleeve(map, triangle)]++;
            source->homotopy[class_of[id]] = (qv_homotopy){.low = triangle, .high = triangle};
            continue;
        }

        class_of[id] = class_of[wavelet->before];
        qv_homotopy *homotopy = &source->homotopy[class_of[id]];
        if (triangle < homotopy->low)
            homotopy->low = triangle;
        else
            homotopy->high = triangle;
    }
}

static void make_room_for_funnels(qv_source *source, qv_id class_count) {
    qv_id used = 0;
    for (qv_id i = 0; i < class_count; i++) {
        qv_homotopy *homotopy = &source->homotopy[i];
        homotopy->base = used - homotopy->low;
        homotopy->lower = INFINITY;
        used += homotopy->high - homotopy->low + 1;
    }
    QV_ASSERT(used == source->funnel_count);
}

/* From the last wavelet to the first, so that each funnel's bound takes in the later ones'. */
static void copy_funnels(qv_source *source, const qv_wavefront *wave, const qv_id *renamed,
                         const qv_id *class_of) {
    for (qv_id id = wave->kept_count; id-- > 0;) {
        if (id >= 2 * TURNS_AHEAD) QV_PREFETCH(&source->homotopy[class_of[id - 2 * TURNS_AHEAD]]);

        const qv_wavelet *wavelet = &wave->kept[id];
        qv_homotopy *homotopy = &source->homotopy[class_of[id]];
        if (wavelet->funnel.lower < homotopy->lower) homotopy->lower = wavelet->funnel.lower;

        source->funnel[qv_funnel_of_wavelet(source, wavelet, class_of[id])] =
            (qv_funnel){.left = renamed[wavelet->funnel.left],
                        .right = renamed[wavelet->funnel.right],
                        .apex = renamed[wavelet->funnel.apex],
                        .lower = homotopy->lower};
    }
}

static void bound_sleeves(qv_source *source) {
    const qv_id *start = source->homotopy_start;
    for (qv_id sleeve = 0; sleeve < source->map->free_sleeve_count; sleeve++) {
        float least = INFINITY;
        for (qv_id i = start[sleeve]; i < start[sleeve + 1]; i++)
            if (source->homotopy[i].lower < least) least = source->homotopy[i].lower;
        source->least[sleeve] = least;
    }
}

bool qv_sort_into_classes(qv_source *source, const qv_wavefront *wave, const qv_id *renamed,
                          qv_id *class_of) {
    qv_id sleeve_count = source->map->free_sleeve_count;
    if (!QV_NEW_ZERO(&source->pool, source->homotopy_start, sleeve_count + 2)) return false;
    qv_id class_count = count_classes(source, wave, class_of);

    source->funnel_count = wave->kept_count;
    QV_NEW(&source->pool, source->homotopy, class_count);
    QV_NEW(&source->pool, source->funnel, source->funnel_count);
    QV_NEW(&source->pool, source->least, sleeve_count);
    if (source->pool.failed) return false;

    number_classes(source, wave, class_of);
    make_room_for_funnels(source, class_count);
    copy_funnels(source, wave, renamed, class_of);
    bound_sleeves(source);
    return true;
}
