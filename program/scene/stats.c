/* The times and the counts of work that --stats prints. */
#include "scene/scene.h"

qv_workspace *scene_new_workspace(void) {
    qv_workspace *work;
    if (qv_workspace_create(NULL, &work) != QV_OK) out_of_memory();
    return work;
}

void scene_release_workspace(scene *run, qv_workspace *work) {
    for (size_t i = 0; i < run->counter_count; i++)
        run->counters[i] += qv_workspace_count(work, (qv_counter)i);
    qv_workspace_destroy(work);
}

void scene_print_stats(const scene *run) {
    static const char *const PHASES[PHASE_COUNT] = {"read_s", "build_s", "query_s", "write_s"};
    static const char *const METHODS[] = {"source", "each_source", "each_target", "router"};
    buffer text = {0};
    for (int p = 0; p < PHASE_COUNT; p++)
        put_format(&text, "%s\"%s\":%.9f", p ? "," : "{", PHASES[p], run->watch.spent[p]);

    put(&text, ",\"queries\":");
    put_integer(&text, run->queries);
    put_format(&text, ",\"index_bytes\":%zu,\"engine\":\"%s\"", run->index_bytes,
               qv_engine_name(run->engine));
    if (run->given->pairs || run->given->each)
        put_format(&text, ",\"method\":\"%s\",\"prepared\":%s", METHODS[run->method],
                   run->is_prepared ? "true" : "false");
    if (run->given->command == COMMAND_TOUR)
        put_format(&text, ",\"tour_length\":%.17g,\"greedy_length\":%.17g", run->tour_length,
                   run->greedy_length);
    for (size_t i = 0; i < run->counter_count; i++) {
        put_format(&text, ",\"%s\":", qv_counter_name((qv_counter)i));
        put_integer(&text, run->counters[i]);
    }
    put(&text, "}\n");

    fwrite(text.bytes, 1, text.length, stderr);
    buffer_free(&text);
}
