#include "drawing.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

void *allocate(size_t count, size_t size) {
    void *block = calloc(count + 1, size);
    if (!block) abort();
    return block;
}

static void *enlarged(void *items, size_t *capacity, size_t size) {
    size_t old = *capacity;
    *capacity = 2 * old + 16;
    void *larger = allocate(*capacity, size);
    if (items) memcpy(larger, items, old * size);
    free(items);
    return larger;
}

void draw_ring(drawing *d, qv_ring_kind kind) {
    if (d->ring_count == d->ring_capacity)
        d->rings = enlarged(d->rings, &d->ring_capacity, sizeof *d->rings);
    d->rings[d->ring_count++] = (qv_ring){NULL, 0, kind};
}

void draw_point(drawing *d, double x, double y) {
    if (!d->ring_count) abort();
    if (d->point_count == d->point_capacity) {
        d->points = enlarged(d->points, &d->point_capacity, sizeof *d->points);
        for (size_t r = 0, used = 0; r < d->ring_count; used += d->rings[r++].count)
            d->rings[r].points = d->points + used;
    }
    qv_ring *ring = &d->rings[d->ring_count - 1];
    ring->points = d->points + d->point_count - ring->count++;
    d->points[d->point_count++] = (qv_point){x, y};
}

void draw_box(drawing *d, qv_ring_kind kind, double left, double bottom, double right, double top) {
    draw_ring(d, kind);
    draw_point(d, left, bottom);
    draw_point(d, right, bottom);
    draw_point(d, right, top);
    draw_point(d, left, top);
}

static const char KIND_LETTERS[] = "OHW";

drawing drawing_parse(const char *text) {
    drawing d = {0};
    while (*(text += strspn(text, " "))) {
        const char *letter = strchr(KIND_LETTERS, *text);
        if (letter) {
            draw_ring(&d, (qv_ring_kind)(letter - KIND_LETTERS));
            text++;
            continue;
        }
        char *end;
        double x = strtod(text, &end);
        if (*end != ',') abort();
        draw_point(&d, x, strtod(end + 1, &end));
        text = end;
    }
    return d;
}

void drawing_print(const drawing *d, FILE *file) {
    for (const qv_ring *ring = d->rings; ring < d->rings + d->ring_count; ring++) {
        (void)fprintf(file, "%c ", KIND_LETTERS[ring->kind]);
        for (size_t i = 0; i < ring->count; i++)
            (void)fprintf(file, "%.17g,%.17g ", ring->points[i].x, ring->points[i].y);
    }
    (void)fputc('\n', file);
}

drawing drawing_copy(const drawing *d) {
    drawing copy = {0};
    for (const qv_ring *ring = d->rings; ring < d->rings + d->ring_count; ring++) {
        draw_ring(&copy, ring->kind);
        for (size_t i = 0; i < ring->count; i++)
            draw_point(&copy, ring->points[i].x, ring->points[i].y);
    }
    return copy;
}

void drawing_free(drawing *d) {
    free(d->rings);
    free(d->points);
    *d = (drawing){0};
}

qv_point moved(motion by, qv_point p) {
    double c = by.scale * cos(by.angle), s = by.scale * sin(by.angle);
    return (qv_point){c * p.x - s * p.y + by.shift.x, s * p.x + c * p.y + by.shift.y};
}

void drawing_move(drawing *d, motion by) {
    for (size_t i = 0; i < d->point_count; i++) d->points[i] = moved(by, d->points[i]);
}

drawn_edge *drawing_edges(const drawing *d, size_t *count) {
    drawn_edge *edges = allocate(d->point_count, sizeof *edges);
    *count = 0;
    for (const qv_ring *ring = d->rings; ring < d->rings + d->ring_count; ring++) {
        bool thin = ring->kind == QV_RING_WALL;
        for (size_t i = 0; i + thin < ring->count; i++) {
            qv_point a = ring->points[i], b = ring->points[(i + 1) % ring->count];
            if (a.x != b.x || a.y != b.y) edges[(*count)++] = (drawn_edge){a, b, thin};
        }
    }
    return edges;
}

double drawing_area(const drawing *d) {
    double area = 0;
    for (const qv_ring *ring = d->rings; ring < d->rings + d->ring_count; ring++) {
        double twice = 0;
        for (size_t i = 2; i < ring->count; i++)
            twice += cross_at(ring->points[0], ring->points[i - 1], ring->points[i]);
        if (ring->kind != QV_RING_WALL) area += fabs(twice) / (ring->kind == QV_RING_HOLE ? -2 : 2);
    }
    return area;
}

double distance(qv_point a, qv_point b) {
    return sqrt((a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y));
}

double distance_to_segment(qv_point p, qv_point a, qv_point b) {
    if ((p.x - a.x) * (b.x - a.x) + (p.y - a.y) * (b.y - a.y) <= 0) return distance(p, a);
    if ((p.x - b.x) * (a.x - b.x) + (p.y - b.y) * (a.y - b.y) <= 0) return distance(p, b);
    return fabs(cross_at(a, b, p)) / distance(a, b);
}

double cross_at(qv_point a, qv_point b, qv_point c) {
    return (b.x - a.x) * (c.y - a.y) - (b.y - a.y) * (c.x - a.x);
}

/* SplitMix64 (Steele, Lea and Flood, 2014). */
static uint64_t next_bits(dice *random) {
    uint64_t z = random->state += 0x9e3779b97f4a7c15u;
    z = (z ^ z >> 30) * 0xbf58476d1ce4e5b9u;
    z = (z ^ z >> 27) * 0x94d049bb133111ebu;
    return z ^ z >> 31;
}

int roll(dice *random, int sides) {
    return (int)(next_bits(random) % (uint64_t)sides);
}

double uniform(dice *random, double low, double high) {
    return low + (high - low) * ((double)(next_bits(random) >> 11) * 0x1p-53);
}

qv_point random_free_point(dice *random, const qv_map *map) {
    qv_point low, high, p;
    qv_map_bounds(map, &low, &high);
    do {
        p.x = uniform(random, low.x, high.x);
        p.y = uniform(random, low.y, high.y);
    } while (!qv_contains(map, p));
    return p;
}
