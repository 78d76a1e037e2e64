/* Merges equal points into vertices, numbers them along a Hilbert curve, and frames them.
 *
 * The curve runs over the ranks of the coordinates and not their values, so that it still tells
 * apart the points of a tight cluster. Three radix sorts do it all: by y, by x and by curve. */
#include "common/base/sort.h"
#include "common/geometry/predicates.h"
#include "common/triangulation/outline.h"

enum {
    /* How many diagonals of the input lie between it and the frame. The frame need only be clear of
     * the input after rounding; beyond that, this changes only the shape of the outer triangles. */
    FRAME_MARGIN = 4,

    FRAME_VERTICES_IN_WEST = 2 /* which come first in the order by x */
};

/* A point is an index into the input. A distinct point is an index in the order of qv_precedes. */
typedef struct vertex_numbering {
    const qv_point *point;
    qv_id point_count, distinct_count;
    qv_keyed *order, *spare; /* for the sorts */
    qv_id *row;              /* by point: the rank of its y */
    qv_id *distinct;         /* by point: the distinct point that it equals */
    qv_id *example;          /* by distinct point: a point that equals it */
} vertex_numbering;

/* How far along the curve a cell of a square grid, 2^bits wide, lies. The curve visits the four
 * quadrants in this order, and within each is a smaller copy of itself:
 *
 *      1---2        In quadrant 0 the copy is mirrored in the rising diagonal, which swaps x and y.
 *      |   |        In quadrant 3 it is mirrored in the falling one, which also inverts them. Masks
 *      0   3        do both, since a branch here would be mispredicted half of the time.        */
static uint64_t hilbert_key(uint32_t x, uint32_t y, unsigned bits) {
    uint64_t key = 0;
    for (unsigned bit = bits; bit-- > 0;) {
        uint32_t right = x >> bit & 1, up = y >> bit & 1;
        uint32_t quadrant = (3 * right) ^ up;
        key = 4 * key + quadrant;

        uint32_t invert = 0 - (right & ~up); /* every bit in quadrant 3, and otherwise none */
        uint32_t swap = (x ^ y) & (up - 1);  /* the bits that differ, in quadrants 0 and 3 */
        x ^= invert ^ swap;
        y ^= invert ^ swap;
    }
    return key;
}

/* Leaves `order` in the order of qv_precedes. Finds the rows and the bounds on the way. */
static void sort_points(vertex_numbering *numbering, qv_outline *outline) {
    const qv_point *point = numbering->point;
    qv_keyed *order = numbering->order;
    qv_id count = numbering->point_count;

    for (qv_id i = 0; i < count; i++) order[i] = (qv_keyed){qv_key_of(point[i].y), i};
    qv_sort(order, numbering->spare, count);
    outline->low.y = point[order[0].id].y;
    outline->high.y = point[order[count - 1].id].y;

    qv_id row = 0;
    for (qv_id i = 0; i < count; i++) {
        qv_id id = order[i].id;
        if (i > 0 && point[id].y != point[order[i - 1].id].y) row++;
        numbering->row[id] = row;
        order[i].key = qv_key_of(point[id].x);
    }

    /* The sort is stable, so points with one x stay in the order of y. */
    qv_sort(order, numbering->spare, count);
    outline->low.x = point[order[0].id].x;
    outline->high.x = point[order[count - 1].id].x;
}

/* Leaves the distinct points in `spare`, in the order of the curve. */
static void merge_equal_points(vertex_numbering *numbering) {
    unsigned bits = 1;
    while (numbering->point_count >> bits) bits++;

    qv_id count = 0, column = 0;
    qv_point last = numbering->point[numbering->order[0].id];
    for (qv_id i = 0; i < numbering->point_count; i++) {
        qv_id id = numbering->order[i].id;
        qv_point point = numbering->point[id];
        if (i == 0 || !qv_same(point, last)) {
            if (point.x != last.x) column++;
            uint64_t key = hilbert_key(column, numbering->row[id], bits);
            numbering->spare[count] = (qv_keyed){key, count};
            numbering->example[count++] = id;
            last = point;
        }
        numbering->distinct[id] = count - 1;
    }

    numbering->distinct_count = count;
    qv_sort(numbering->spare, numbering->order, count);
}

static void number_vertices(const vertex_numbering *numbering, qv_outline *outline) {
    qv_id *vertex_of = outline->by_x + FRAME_VERTICES_IN_WEST; /* by distinct point */
    for (qv_id vertex = 0; vertex < numbering->distinct_count; vertex++) {
        qv_id distinct = numbering->spare[vertex].id;
        vertex_of[distinct] = vertex;
        outline->point[vertex] = numbering->point[numbering->example[distinct]];
    }
    outline->vertex_count = numbering->distinct_count;
    outline->first_steiner = numbering->distinct_count;

    for (qv_id i = 0; i < outline->segment_count; i++) {
        qv_segment *segment = &outline->segment[i];
        segment->from = vertex_of[numbering->distinct[segment->from]];
        segment->to = vertex_of[numbering->distinct[segment->to]];
    }
}

static void add_frame(qv_outline *outline) {
    qv_point low = outline->low, high = outline->high;
    double margin = FRAME_MARGIN * qv_max(qv_distance(low, high), QV_COORDINATE_MIN);
    qv_id first = outline->vertex_count;
    outline->vertex_count += QV_FRAME_VERTICES;

    qv_point *frame = outline->point + first;
    frame[QV_FRAME_SOUTH_WEST] = (qv_point){low.x - margin, low.y - margin};
    frame[QV_FRAME_SOUTH_EAST] = (qv_point){high.x + margin, low.y - margin};
    frame[QV_FRAME_NORTH_EAST] = (qv_point){high.x + margin, high.y + margin};
    frame[QV_FRAME_NORTH_WEST] = (qv_point){low.x - margin, high.y + margin};

    outline->by_x[0] = first + QV_FRAME_SOUTH_WEST;
    outline->by_x[1] = first + QV_FRAME_NORTH_WEST;
    outline->by_x[outline->vertex_count - 2] = first + QV_FRAME_SOUTH_EAST;
    outline->by_x[outline->vertex_count - 1] = first + QV_FRAME_NORTH_EAST;
}

bool qv_outline_make_vertices(qv_build *build, const qv_point *points, qv_id count,
                              qv_outline *outline) {
    QV_ASSERT(count > 0);
    qv_pool *pool = &build->scratch;
    vertex_numbering numbering = {.point = points, .point_count = count};
    QV_NEW(pool, numbering.order, count);
    QV_NEW(pool, numbering.spare, count);
    QV_NEW(pool, numbering.row, count);
    QV_NEW(pool, numbering.distinct, count);
    QV_NEW(pool, numbering.example, count);
    QV_NEW(pool, outline->point, count + QV_FRAME_VERTICES);
    QV_NEW(pool, outline->by_x, count + QV_FRAME_VERTICES);
    if (pool->failed) return false;

    sort_points(&numbering, outline);
    merge_equal_points(&numbering);
    number_vertices(&numbering, outline);
    add_frame(outline);

    qv_pool_free(pool, numbering.order);
    qv_pool_free(pool, numbering.spare);
    qv_pool_free(pool, numbering.row);
    qv_pool_free(pool, numbering.distinct);
    qv_pool_free(pool, numbering.example);
    return true;
}
