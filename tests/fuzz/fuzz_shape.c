/* Text decoding, single geometries and streams of features. Whatever is read must be a shape that
 * the core can be asked to reach. */
#include "fuzz.h"

#include <quickvis_formats.h>

static void check_rings(const qv_ring *rings, size_t count) {
    static qv_map *map;
    static qv_source *source;
    static qv_workspace *work;
    if (!map) {
        const qv_point room[] = {{0, 0}, {9, 0}, {9, 9}, {0, 9}},
                       block[] = {{3, 3}, {6, 3}, {3, 6}};
        const qv_ring outline[] = {{room, 4, QV_RING_OUTER}, {block, 3, QV_RING_HOLE}};
        insist(qv_map_create(outline, 2, NULL, &map, NULL) == QV_OK);
        insist(qv_source_create(map, (qv_point){1, 1}, NULL, &source, NULL) == QV_OK);
        insist(qv_workspace_create(NULL, &work) == QV_OK);
    }
    qv_walk walk;
    qv_status status = qv_reach_shape(source, work, rings, count, &walk);
    insist(status == QV_OUTSIDE || (status == QV_OK && walk.length >= 0 && walk.length < 20));
}

static void read_geometry(const uint8_t *data, size_t size) {
    qv_shape *shape;
    const qv_ring *rings;
    size_t count;
    qv_fault fault;
    insist(qv_shape_create(NULL, &shape) == QV_OK);
    if (qv_shape_parse(shape, (const char *)data, size, &rings, &count, &fault) == QV_OK)
        check_rings(rings, count);
    else
        insist(fault.message[0]);
    qv_shape_destroy(shape);
}

static void read_features(qv_text *text) {
    qv_features *features;
    const qv_feature *feature;
    insist(qv_features_create(text, NULL, &features) == QV_OK);
    while (qv_features_next(features, &feature, NULL) == QV_OK && feature) {
        check_rings(feature->rings, feature->count);
        for (size_t i = 0; i < feature->property_count; i++) {
            const qv_property *property = &feature->properties[i];
            insist(property->name && (property->is_text || !property->value || *property->value));
        }
    }
    qv_features_destroy(features);
}

static void read_plain_text(qv_text *text) {
    char block[7];
    size_t length = sizeof block;
    while (length == sizeof block &&
           qv_text_read(text, block, sizeof block, &length, NULL) == QV_OK)
        insist(!memchr(block, 0, length) && !memchr(block, '\r', length));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    read_geometry(data, size);
    FILE *file = fmemopen((void *)data, size, "rb");
    qv_text *text;
    insist(file);
    if (qv_text_create(file, "input", &text, NULL) == QV_OK) {
        (qv_text_has_features(text) ? read_features : read_plain_text)(text);
        qv_text_destroy(text);
    }
    insist(fclose(file) == 0);
    return 0;
}
