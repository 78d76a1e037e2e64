/* The structures behind a source, for drawing. */
#include "binding.h"

/* Chords for each bisector. Most are short and nearly straight, so this many look like a curve. */
#define BISECTOR_CHORDS 16

qv_status WEB_EXPORT(web_windows)(const qv_source *source, const qv_point *target, double range) {
    const qv_window *windows;
    size_t count;
    qv_status status = qv_see_windows(source, web_work, *target, range, &windows, &count);
    bool has_windows = status == QV_OK || status == QV_UNREACHABLE;

    for (size_t i = 0; reply_item(has_windows && i < count); i++) {
        reply_point(windows[i].corner);
        reply_point(windows[i].end);
        reply_number(windows[i].searched);
    }
    return status;
}

static void reply_nodes(const qv_source *source) {
    qv_tree_node node;
    for (size_t i = 0; reply_item(qv_source_node(source, i, &node)); i++) {
        reply_point(node.at);
        reply_number(node.length);
        reply_index(node.parent);
        reply_number(node.is_root);
        reply_point(node.extension);
    }
}

static void reply_rim(const qv_source *source) {
    qv_rim rim;
    for (size_t i = 0; reply_item(qv_source_rim(source, i, &rim)); i++) {
        reply_index(rim.root);
        reply_index(rim.rival);

        size_t chords = rim.rival == QV_NO_INDEX ? 1 : BISECTOR_CHORDS;
        reply_index(chords + 1);
        reply_point(rim.from);
        for (size_t k = 1; k < chords; k++)
            reply_point(qv_rim_point(source, &rim, (double)k / (double)chords));
        reply_point(rim.to);
    }
}

static void reply_regions(const qv_source *source) {
    qv_region region;
    for (size_t i = 0; reply_item(qv_source_region(source, i, &region)); i++) {
        reply_point(region.end);
        reply_index(region.root);
        reply_index(region.super_root);
        reply_index(region.cell);
        reply_index(region.rim_begin);
        reply_index(region.rim_end);
    }
}

qv_status WEB_EXPORT(web_structure)(const qv_source *source) {
    reply_nodes(source);
    reply_rim(source);
    reply_regions(source);
    return QV_OK;
}
