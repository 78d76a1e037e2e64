#include "common/base/build.h"

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <string.h>

bool qv_build_start(qv_build *build, const qv_options *options) {
    *build = (qv_build){.options = QV_OPTIONS_INIT,
                        .error = {QV_OK, QV_NO_INDEX, QV_NO_INDEX, {NAN, NAN}, ""}};
    if (options) {
        if (options->size < offsetof(qv_options, uses) + sizeof options->uses)
            return qv_build_fail(build, QV_BAD_ARGUMENT,
                                 "the options did not start from QV_OPTIONS_INIT");
        size_t known = options->size < sizeof *options ? options->size : sizeof *options;
        memcpy(&build->options, options, known);
    }
    build->allowance.limit = build->options.memory_limit;
    build->scratch = qv_pool_make(&build->options);
    build->scratch.allowance = &build->allowance;
    return true;
}

qv_status qv_build_finish(qv_build *build, bool succeeded, qv_error *error) {
    qv_pool_release(&build->scratch);
    if (!succeeded && build->error.status == QV_OK && build->allowance.exceeded)
        qv_build_fail(build, QV_TOO_LARGE,
                      "the build needs more than the memory limit of %zu bytes; simplify the map, "
                      "or raise the limit",
                      build->allowance.limit);
    if (!succeeded && build->error.status == QV_OK)
        qv_build_fail(build, QV_NO_MEMORY, "out of memory");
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
    double fraction = done < total ? (double)done / (double)total : 1;
    return !options->progress || options->progress(options->progress_context, stage, fraction) ||
           qv_build_fail(build, QV_CANCELLED, "the build was cancelled");
}
