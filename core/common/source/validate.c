/* Checks what source.h and the wavefront promise. It allocates nothing, and takes one ray for each
 * node and one climb of each chain. */
#include "common/source/source.h"

#include "common/visibility/ray.h"

/* Each edge of the tree is a straight walk through free space, as long as the lengths say. */
static const char *validate_node(const qv_source *source, qv_id id) {
    const qv_map *map = source->map;
    const qv_node *node = &source->node[id], *parent = &source->node[node->parent];
    QV_REQUIRE(node->parent < id);
    QV_REQUIRE(node->skip == (node->parent + 1 == id ? parent->skip : id));

    if (qv_is_start(source, id)) {
        QV_REQUIRE(source->origin_of && node->parent == QV_SOURCE_NODE && node->length == 0);
        return NULL;
    }

    qv_id corner = source->corner[id];
    QV_REQUIRE(qv_same(node->at, map->point[corner]));
    QV_REQUIRE(node->length == parent->length + qv_distance(parent->at, node->at));
    QV_REQUIRE(source->node[source->best_node[corner]].length <= node->length);

    /* The start of a walk to an origin further on is a rounded point. */
    qv_id origin = qv_origin_of(source, id);
    if (id == source->origin_node[origin]) return NULL;

    uint64_t counts[QV_COUNTERS] = {0};
    qv_location location = {QV_ON_VERTEX, map->leaving[corner]};
    QV_REQUIRE(qv_sees(map, location, node->at, parent->at, counts));
    return NULL;
}

static bool is_corner_of_triangle(const qv_map *map, qv_id triangle, qv_id corner) {
    for (qv_id i = 0; i < 3; i++)
        if (qv_from(map, qv_edge_of(triangle, i)) == corner) return true;
    return false;
}

enum {
    /* Neighbouring funnels share all but the newest bends of their chains, so this many of each
     * cover most of the tree, and a chain of a million bends does not make the check quadratic. */
    BENDS_CHECKED = 64
};

/* A chain climbs from a corner of the triangle to the apex, and bends away from the other chain. */
static const char *validate_funnel_chain(const qv_source *source, qv_id triangle, qv_id end,
                                         qv_id apex, int side) {
    const qv_node *node = source->node;
    QV_REQUIRE(end == apex || is_corner_of_triangle(source->map, triangle, source->corner[end]));
    QV_REQUIRE(qv_common_ancestor(qv_tree_of(source), end, apex) == apex);

    qv_id id = end;
    for (int checked = 0; checked < BENDS_CHECKED && node[id].parent > apex; checked++) {
        qv_id bend = node[id].parent;
        double turn = qv_orient(node[node[bend].parent].at, node[bend].at, node[id].at);
        QV_REQUIRE(qv_sign_of(side) * turn >= 0);
        id = bend;
    }
    return NULL;
}

static const char *validate_class(const qv_source *source, qv_id sleeve,
                                  const qv_homotopy *homotopy) {
    QV_REQUIRE(homotopy->low <= homotopy->high);
    QV_REQUIRE(qv_sleeve(source->map, homotopy->low) == sleeve);
    QV_REQUIRE(qv_sleeve(source->map, homotopy->high) == sleeve);
    QV_REQUIRE(source->least[sleeve] <= homotopy->lower);

    for (qv_id triangle = homotopy->low; triangle <= homotopy->high; triangle++) {
        const qv_funnel *funnel = &source->funnel[homotopy->base + triangle];
        QV_REQUIRE_VALID(
            validate_funnel_chain(source, triangle, funnel->left, funnel->apex, QV_LEFT));
        QV_REQUIRE_VALID(
            validate_funnel_chain(source, triangle, funnel->right, funnel->apex, QV_RIGHT));
    }
    return NULL;
}

const char *qv_source_validate(const qv_source *source) {
    const qv_node *top = &source->node[QV_SOURCE_NODE];
    QV_REQUIRE(top->length == 0 && top->parent == QV_SOURCE_NODE && top->skip == QV_SOURCE_NODE);
    for (qv_id i = 0; i < source->origin_count; i++)
        QV_REQUIRE(qv_same(source->node[source->origin_node[i]].at, source->origin[i].at));
    for (qv_id id = 1; id < source->node_count; id++) QV_REQUIRE_VALID(validate_node(source, id));

    /* The classes' funnels fill the array, in order. */
    qv_id funnel_count = 0;
    for (qv_id sleeve = 0; sleeve < source->map->free_sleeve_count; sleeve++) {
        for (qv_id i = source->homotopy_start[sleeve]; i < source->homotopy_start[sleeve + 1];
             i++) {
            const qv_homotopy *homotopy = &source->homotopy[i];
            QV_REQUIRE(homotopy->base + homotopy->low == funnel_count);
            QV_REQUIRE_VALID(validate_class(source, sleeve, homotopy));
            funnel_count += homotopy->high - homotopy->low + 1;
        }
    }
    QV_REQUIRE(funnel_count == source->funnel_count);
    return NULL;
}
