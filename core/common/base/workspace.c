#include "common/base/workspace.h"

#include "common/base/build.h"

qv_status qv_workspace_create(const qv_options *options, qv_workspace **work) {
    qv_build build;
    if (work) *work = NULL;
    if (!work || !qv_build_start(&build, options)) return QV_BAD_ARGUMENT;
    build.scratch.allowance = NULL; /* the limit is on builds, not on queries */
    qv_workspace *made;
    if (!QV_NEW(&build.scratch, made, 1)) return QV_NO_MEMORY;
    *made = (qv_workspace){.pool = build.scratch};
    *work = made;
    return QV_OK;
}

void qv_workspace_destroy(qv_workspace *work) {
    if (!work) return;
    qv_pool pool = work->pool;
    qv_pool_release(&pool);
}

uint64_t qv_workspace_count(const qv_workspace *work, qv_counter counter) {
    return work && (unsigned)counter < QV_COUNTERS ? work->counts[counter] : 0;
}
