#include "geometry/places.h"

#include <stdlib.h>
#include <string.h>

enum {
    RUN = 16,    /* places sorted by insertion */
    PER_SLAB = 8 /* on average */
};

static size_t at_most(size_t value, size_t limit) {
    return value < limit ? value : limit;
}

static void sort_run(qvf_place *places, size_t count) {
    for (size_t i = 1; i < count; i++) {
        qvf_place place = places[i];
        size_t at = i;
        for (; at && qvf_compare(place.point, places[at - 1].point) < 0; at--)
            places[at] = places[at - 1];
        places[at] = place;
    }
}

/* Merges the sorted runs before and after `middle`. */
static void merge(qvf_place *places, size_t middle, size_t count, qvf_place *room) {
    memcpy(room, places, middle * sizeof *room);
    for (size_t left = 0, right = middle; left < middle;) {
        qvf_place *out = &places[left + right - middle];
        bool from_right = right < count && qvf_compare(places[right].point, room[left].point) < 0;
        *out = from_right ? places[right++] : room[left++];
    }
}

static void sort_slab(qvf_place *places, size_t count, qvf_place *room) {
    for (size_t first = 0; first < count; first += RUN)
        sort_run(places + first, at_most(RUN, count - first));
    for (size_t run = RUN; run < count; run *= 2)
        for (size_t first = 0; first + run < count; first += 2 * run)
            merge(places + first, run, at_most(2 * run, count - first), room);
}

/* From 0 to `last`. Rounding never reverses the order of two points. */
static size_t slab_of(qv_point point, const qvf_box *box, size_t last) {
    double width = box->high.x - box->low.x;
    return width > 0 ? (size_t)((point.x - box->low.x) / width * (double)last) : 0;
}

/* `ends` is zeroed, and gets the end of each slab in `places`. */
static void deal(qvf_place *places, const qvf_place *from, size_t count, size_t *ends,
                 size_t last) {
    qvf_box box = qvf_empty_box();
    for (size_t i = 0; i < count; i++) qvf_box_add(&box, from[i].point);
    for (size_t i = 0; i < count; i++) ends[slab_of(from[i].point, &box, last) + 1]++;
    for (size_t slab = 1; slab <= last; slab++) ends[slab] += ends[slab - 1];
    for (size_t i = 0; i < count; i++) places[ends[slab_of(from[i].point, &box, last)]++] = from[i];
}

bool qvf_sort_places(qvf_place *places, size_t count) {
    if (count <= RUN) {
        sort_run(places, count);
        return true;
    }
    size_t last = count / PER_SLAB;
    size_t *ends = calloc(last + 2, sizeof *ends);
    qvf_place *room = malloc(count * sizeof *room);
    bool done = ends && room;
    if (done) deal(places, memcpy(room, places, count * sizeof *room), count, ends, last);
    for (size_t slab = 0, first = 0; done && slab <= last; first = ends[slab++])
        sort_slab(places + first, ends[slab] - first, room);
    free(ends);
    free(room);
    return done;
}

qvf_place *qvf_sorted_vertices(const qvf_shapes *shapes, size_t *count) {
    *count = 0;
    for (size_t r = 0; r < shapes->rings.count; r++) *count += shapes->rings.items[r].count;
    qvf_place *vertices = calloc(*count + 1, sizeof *vertices);
    if (!vertices) return NULL;

    qvf_place *vertex = vertices;
    for (uint32_t r = 0; r < shapes->rings.count; r++) {
        const qvf_ring *ring = &shapes->rings.items[r];
        for (uint32_t i = 0; i < ring->count; i++)
            *vertex++ = (qvf_place){qvf_points(shapes, ring)[i], r, i};
    }
    if (qvf_sort_places(vertices, *count)) return vertices;
    free(vertices);
    return NULL;
}
