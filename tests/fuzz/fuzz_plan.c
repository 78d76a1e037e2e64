/* Map files in every format, with their images and obstacle files. Whatever is read must be rings
 * that the core accepts. The first byte chooses the options; see fuzz.h for the rest. */
#include "fuzz.h"

#include <quickvis_formats.h>

static void check_layer(const qv_plan *plan, qv_layer layer) {
    size_t count;
    const qv_ring *rings = qv_plan_rings(plan, layer, &count);
    qv_map *map;
    qv_error error;
    qv_status status = qv_map_create(rings, count, NULL, &map, &error);
    if (status != QV_OK) (void)fprintf(stderr, "%s\n", error.message);
    insist(status == QV_OK);
    qv_map_destroy(map);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (!size) return 0;
    qv_plan_options options = QV_PLAN_OPTIONS_INIT;
    options.obstacles = data[0] & 1;
    options.minus = data[0] & 2 ? "second" : NULL;
    options.radius = data[0] & 4 ? 0.25 : 0;
    options.coordinates = data[0] & 8 ? QV_COORDINATES_PLANAR : QV_COORDINATES_AUTO;
    qv_plan *plan;
    qv_fault fault;
    files_serve(data + 1, size - 1);
    qv_status status = qv_plan_read("first", &options, &plan, &fault);
    files_stop();
    if (status != QV_OK) {
        insist(fault.status == status && fault.message[0]);
        return 0;
    }
    check_layer(plan, QV_LAYER_MAP);
    if (options.radius > 0) check_layer(plan, QV_LAYER_WALK);
    qv_plan_destroy(plan);
    return 0;
}
