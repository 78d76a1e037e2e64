/* The public calls on a workspace. */
#include "common/base/workspace.h"

#include "common/base/build.h"

qv_status qv_workspace_create(const qv_options *options, qv_workspace **work) {
    if (!work) return QV_BAD_ARGUMENT;
    *work = NULL;

    /* A build checks the options and makes a pool from them. The workspace takes that pool over,
     * without the memory limit, which is on builds and not on queries. */
    qv_build build;
    if (!qv_build_start(&build, options)) return QV_BAD_ARGUMENT;
    qv_pool pool = build.scratch;
    pool.allowance = NULL;

    qv_workspace *made;
    if (!QV_NEW(&pool, made, 1)) return QV_NO_MEMORY;
    *made = (qv_workspace){.pool = pool};
    *work = made;
    return QV_OK;
}

void qv_workspace_destroy(qv_workspace *work) {
    if (!work) return;

    qv_pool pool = work->pool; /* a copy, since the workspace lives in its own pool */
    qv_pool_release(&pool);
}

uint64_t qv_workspace_count(const qv_workspace *work, qv_counter counter) {
    return work && (unsigned)counter < QV_COUNTERS ? work->counts[counter] : 0;
}

void qv_workspace_budget(qv_workspace *work, uint64_t triangles) {
    if (work) work->budget = triangles;
}
