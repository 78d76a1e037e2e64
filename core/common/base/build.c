#include "common/base/build.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

/* Options only grow at their end. A program built against an older header gives fewer members, and
 * the rest keep their defaults; one built against a newer gives more, which are ignored. */
static bool adopt_options(qv_build *build, const qv_options *options) {
    const size_t oldest_size = offsetof(qv_options, uses) + sizeof options->uses;
    if (options->size < oldest_size)
        return qv_build_fail(build, QV_BAD_ARGUMENT,
                             "the options did not start from QV_OPTIONS_INIT");

    size_t known = options->size < sizeof *options ? options->size : sizeof *options;
    memcpy(&build->options, options, known);
    return true;
}

bool qv_build_start(qv_build *build, const qv_options *options) {
    *build = (qv_build){
        .options = QV_OPTIONS_INIT,
        .error = {
            .status = QV_OK, .ring = QV_NO_INDEX, .vertex = QV_NO_INDEX, .where = {NAN, NAN}}};
    if (options && !adopt_options(build, options)) return false;

    build->allowance.limit = build->options.memory_limit;
    build->scratch = qv_pool_make(&build->options);
    build->scratch.allowance = &build->allowance;
    return true;
}

static void blame_memory(qv_build *build) {
    if (build->allowance.exceeded)
        qv_build_fail(build, QV_TOO_LARGE,
                      "the build needs more than the memory limit of %zu bytes; simplify the map, "
                      "or raise the limit",
                      build->allowance.limit);
    else
        qv_build_fail(build, QV_NO_MEMORY, "out of memory");
}

qv_status qv_build_finish(qv_build *build, bool succeeded, qv_error *error) {
    qv_pool_release(&build->scratch);

    if (!succeeded && build->error.status == QV_OK) blame_memory(build);
    if (error) *error = build->error;
    return build->error.status;
}

bool qv_build_fail(qv_build *build, qv_status status, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(build->error.message, sizeof build->error.message, format, arguments);
    va_end(arguments);

    build->error.status = status;
    return false;
}

bool qv_build_report(qv_build *build, const char *stage, size_t done, size_t total) {
    const qv_options *options = &build->options;
    if (!options->progress) return true;

    double fraction = done < total ? (double)done / (double)total : 1;
    if (options->progress(options->progress_context, stage, fraction)) return true;
    return qv_build_fail(build, QV_CANCELLED, "the build was cancelled");
}
