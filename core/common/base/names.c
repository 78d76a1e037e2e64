/* The names of the public enumerations' values, in their order. Scripts rely on them. */
#include "quickvis.h"

#define NAME(names, value)                                                                         \
    ((size_t)(value) < sizeof(names) / sizeof *(names) ? (names)[value] : NULL)

const char *qv_version(void) {
    return QV_VERSION;
}

const char *qv_status_name(qv_status status) {
    static const char *const names[] = {"ok",      "outside",    "unreachable", "bad argument",
                                        "bad map", "too large",  "no memory",   "cancelled",
                                        "missed",  "over budget"};
    const char *name = NAME(names, status);
    return name ? name : "unknown";
}

const char *qv_engine_name(qv_engine engine) {
    static const char *const names[] = {"auto", "windows", "bundles", "corridors"};
    return NAME(names, engine);
}

const char *qv_map_item_name(qv_map_item item) {
    static const char *const names[] = {"vertices", "parts", "holes", "triangles", "map_bytes"};
    return NAME(names, item);
}

const char *qv_counter_name(qv_counter counter) {
    static const char *const names[] = {
        "locate_searches", "triangles",       "hourglasses", "windows",        "windows_pruned",
        "segment_queries", "funnel_searches", "cells",       "cell_fallbacks", "path_tests",
        "region_calls",    "degenerate_rays", "unseen_ends", "shores",         "handovers"};
    return NAME(names, counter);
}

const char *qv_source_item_name(qv_source_item item) {
    static const char *const names[] = {
        "source_bytes",  "funnels",       "tree_nodes", "map_cells", "bisector_arcs",
        "triple_points", "bisector_ends", "regions",    "cells",     "junctions",
        "corridors",     "bays",          "canals"};
    return NAME(names, item);
}
