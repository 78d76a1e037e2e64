#include "builders/shapes/places.h"

#include <string.h>

enum {
    INSERTION_RUN = 16, /* places sorted by insertion */
    PLACES_PER_SLAB = 8 /* on average */
};

static size_t lesser_count(size_t value, size_t limit) {
    return value < limit ? value : limit;
}

static void sort_place_run(qv_vertex_place *places, size_t count) {
    for (size_t i = 1; i < count; i++) {
        qv_vertex_place place = places[i];
        size_t at = i;
        for (; at && qv_compare_points(place.point, places[at - 1].point) < 0; at--)
            places[at] = places[at - 1];
        places[at] = place;
    }
}

/* Merges the sorted runs before and after `middle`. */
static void merge_place_runs(qv_vertex_place *places, size_t middle, size_t count,
                             qv_vertex_place *room) {
    memcpy(room, places, middle * sizeof *room);
    for (size_t left = 0, right = middle; left < middle;) {
        qv_vertex_place *out = &places[left + right - middle];
        bool from_right =
            right < count && qv_compare_points(places[right].point, room[left].point) < 0;
        *out = from_right ? places[right++] : room[left++];
    }
}

static void sort_slab(qv_vertex_place *places, size_t count, qv_vertex_place *room) {
    for (size_t first = 0; first < count; first += INSERTION_RUN)
        sort_place_run(places + first, lesser_count(INSERTION_RUN, count - first));
    for (size_t run = INSERTION_RUN; run < count; run *= 2)
        for (size_t first = 0; first + run < count; first += 2 * run)
            merge_place_runs(places + first, run, lesser_count(2 * run, count - first), room);
}

/* From 0 to `last`. Rounding never reverses the order of two points. */
static size_t slab_of(qv_point point, const qv_box *box, size_t last) {
    double width = box->high.x - box->low.x;
    return width > 0 ? (size_t)((point.x - box->low.x) / width * (double)last) : 0;
}

/* `ends` is zeroed, and gets the end of each slab in `places`. */
static void deal_into_slabs(qv_vertex_place *places, const qv_vertex_place *from, size_t count,
                            size_t *ends, size_t last) {
    qv_box box = qv_empty_box();
    for (size_t i = 0; i < count; i++) qv_box_add(&box, from[i].point);
    for (size_t i = 0; i < count; i++) ends[slab_of(from[i].point, &box, last) + 1]++;
    for (size_t slab = 1; slab <= last; slab++) ends[slab] += ends[slab - 1];
    for (size_t i = 0; i < count; i++) places[ends[slab_of(from[i].point, &box, last)]++] = from[i];
}

bool qv_sort_places(qv_vertex_place *places, size_t count, qv_pool *pool) {
    if (count <= INSERTION_RUN) {
        sort_place_run(places, count);
        return true;
    }
    size_t last = count / PLACES_PER_SLAB;
    size_t *ends = qv_take(pool, last + 2, sizeof *ends);
    qv_vertex_place *room = qv_take(pool, count, sizeof *room);
    bool done = ends && room;
    if (done)
        deal_into_slabs(places, memcpy(room, places, count * sizeof *room), count, ends, last);
    for (size_t slab = 0, first = 0; done && slab <= last; first = ends[slab++])
        sort_slab(places + first, ends[slab] - first, room);
    qv_give_back(pool, ends);
    qv_give_back(pool, room);
    return done;
}

qv_vertex_place *qv_sorted_vertices(const qv_shapes *shapes, size_t *count, qv_pool *pool) {
    *count = 0;
    for (size_t r = 0; r < shapes->rings.count; r++) *count += shapes->rings.items[r].count;
    qv_vertex_place *vertices = qv_take(pool, *count + 1, sizeof *vertices);
    if (!vertices) return NULL;

    qv_vertex_place *vertex = vertices;
    for (uint32_t r = 0; r < shapes->rings.count; r++) {
        const qv_ring_span *ring = &shapes->rings.items[r];
        for (uint32_t i = 0; i < ring->count; i++)
            *vertex++ = (qv_vertex_place){qv_points_of(shapes, ring)[i], r, i};
    }
    if (qv_sort_places(vertices, *count, pool)) return vertices;
    qv_give_back(pool, vertices);
    return NULL;
}
