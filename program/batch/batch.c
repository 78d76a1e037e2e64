#include "batch/batch.h"

#include "base/threads.h"
#include "batch/chunk_size.h"
#include "batch/reorder.h"
#include "batch/scratch.h"
#include "batch/z_order.h"
#include "results/results.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    HELD_BYTES_MAX = 1 << 26 /* bytes of finished results that may wait for an earlier chunk */
};

typedef struct batch {
    batch_job job; /* only the thread whose chunk is due may write, count or copy to it */
    box around;
    atomic_bool failed;
    reorder_buffer order;

    pthread_mutex_t lock; /* guards the rest, the job's feed and the scene's counters */
    uint64_t next_sequence, taken;
    double spent[PHASE_COUNT];
    size_t most_bytes; /* of an index that a thread has built */
} batch;

typedef struct worker {
    batch *shared;
    solver with;
    stopwatch watch;
    chunk_history last;
    target_list list;
    scratch room; /* for the answers, and then the sorted targets */
    answer *answers;
    result_writer writer;
    chunk_output finished; /* its text is in the writer until the chunk is finished */
} worker;

/* ---- One chunk ------------------------------------------------------------------------------- */

static bool take_chunk(worker *self) {
    batch *shared = self->shared;
    pthread_mutex_lock(&shared->lock);
    self->watch.last = seconds_now(); /* waiting is no phase's work */
    size_t most = next_chunk_size(&self->last, shared->taken, feed_progress(&shared->job.feed));
    bool taken = !shared->failed && feed_take(&shared->job.feed, &self->list, most);
    if (taken) {
        self->finished = (chunk_output){.sequence = shared->next_sequence++,
                                        .done = feed_progress(&shared->job.feed)};
        shared->taken += self->list.count + self->list.row_count;
    }
    pthread_mutex_unlock(&shared->lock);

    if (taken) feed_fill(&shared->job.feed, &self->list);
    return taken;
}

/* All the rows of a chunk have the same source, where that needs an index. */
static void build_for_chunk(worker *self) {
    if (self->list.count == 0) return;
    question first = question_of(self->with.run, &self->list, 0);
    solver_get_ready(&self->with, &first); /* a failure comes again, as the first row's answer */
}

static void answer_chunk(worker *self) {
    const target_list *list = &self->list;
    const scene *run = self->with.run;
    bool by_start = list->starts && run->method != METHOD_EACH_SOURCE;
    bool has_only_points = list->ring_count == 0 && !list->starts && !list->sensors;
    const sorted_target *sorted =
        z_order_sort(self->answers + list->count, list, by_start, self->shared->around);

    for (const sorted_target *next = sorted; next < sorted + list->count; next++) {
        /* Looking into the list, out of its order, costs as much as a quick query. */
        question asked =
            has_only_points ? question_at(run, next->at) : question_of(run, list, next->index);
        qv_polygon seen;
        self->answers[next->index] = answer_question(&self->with, &asked, &seen);
    }
}

static void wait_until_due(worker *self) {
    stopwatch_lap(&self->watch, PHASE_WRITE);
    reorder_wait(&self->shared->order, self->finished.sequence);
    self->watch.last = seconds_now();
}

static void write_text(batch *shared, const buffer *text) {
    if (!shared->failed && !output_write(shared->job.out, text->bytes, text->length))
        shared->failed = true;
}

static void format_chunk(worker *self, bool answered) {
    const scene *run = self->with.run;
    target_list *list = &self->list;
    buffer *text = &self->writer.text;
    bool needs_walks = results_need_geometry(run->given) && run->given->query != COMMAND_VIEW;
    self->last.bytes = 0;
    for (size_t i = 0; i < list->count && !self->shared->failed; i++) {
        answer *found = &self->answers[i];
        qv_polygon seen;
        qv_point viewer = NOWHERE;
        if (!answered) {
            question asked = question_of(run, list, i);
            stopwatch_lap(&self->watch, PHASE_WRITE);
            *found = answer_question(&self->with, &asked, &seen);
            stopwatch_lap(&self->watch, PHASE_QUERY);
            viewer = asked.at;
        }
        if (answer_is_failure(found)) {
            fault_write(&list->stop, "target %" PRIu64 " could not be answered: %s",
                        list->first_number + i, qv_status_name(found->status));
            break;
        }

        result row = result_of(run, list, i, found);
        row.seen = &seen;
        row.viewer = viewer;
        if (needs_walks && found->status == QV_OK)
            row.walk = solver_trace(&self->with, &found->walk);
        results_add(&self->writer, &row);
        if (text->length > UNWRITTEN_MAX) {
            wait_until_due(self);
            write_text(self->shared, text);
            self->last.bytes += text->length;
            text->length = 0;
        }
    }
    self->last.bytes += text->length;
}

/* ---- In the file's order --------------------------------------------------------------------- */

static void deliver(batch *shared, const chunk_output *due) {
    write_text(shared, &due->text);
    if (shared->failed) return;
    tally_add(shared->job.counts, &due->counts);

    char label[48];
    snprintf(label, sizeof label, "%" PRIu64 " targets", shared->job.counts->targets);
    progress_show(label, due->done);
}

static void finish_chunk(worker *self) {
    batch *shared = self->shared;
    const target_list *list = &self->list;
    self->finished.text = self->writer.text;
    self->finished.counts = self->writer.counts;
    self->writer.text.length = 0;
    self->writer.counts = (tally){0};

    /* Held output has neither the targets to draw nor a fault to report. */
    bool needs_list = list->first_number <= shared->job.drawn_max || list->stop.message[0];
    if (!needs_list && reorder_hold(&shared->order, &self->finished)) {
        self->writer.text = (buffer){0};
        return;
    }

    wait_until_due(self);
    deliver(shared, &self->finished);
    if (needs_list) target_list_copy(shared->job.drawn, list, shared->job.drawn_max);
    if (list->stop.message[0] && !shared->failed) {
        note("%s", list->stop.message);
        shared->failed = true;
    }

    for (chunk_output next; reorder_advance(&shared->order, &next); buffer_free(&next.text))
        deliver(shared, &next);
}

/* ---- Threads --------------------------------------------------------------------------------- */

static double busy_seconds(const worker *self) {
    return self->watch.spent[PHASE_QUERY] + self->watch.spent[PHASE_WRITE];
}

/* A polygon, or a walk that no source holds, lasts only until the next query. So it must be written
 * at once, and the rows answered in their order. */
static bool can_answer_ahead(const scene *run) {
    bool has_source = run->source || run->method == METHOD_EACH_SOURCE;
    return has_source || !(results_need_geometry(run->given) || run->given->measures);
}

static void work_through_chunks(worker *self) {
    const options *given = self->with.run->given;
    bool ahead = can_answer_ahead(self->with.run);
    self->last = (chunk_history){.threads = given->threads, .watched = progress_is_watched()};

    while (take_chunk(self)) {
        double before = busy_seconds(self);
        size_t count = self->list.count;
        self->answers = scratch_reserve(&self->room, count * sizeof(answer) + z_order_bytes(count));
        stopwatch_lap(&self->watch, PHASE_READ);

        build_for_chunk(self);
        stopwatch_lap(&self->watch, PHASE_BUILD);

        if (ahead) answer_chunk(self);
        stopwatch_lap(&self->watch, PHASE_QUERY);

        format_chunk(self, ahead);
        stopwatch_lap(&self->watch, PHASE_WRITE);

        self->last.targets = self->list.count;
        self->last.seconds = busy_seconds(self) - before;
        finish_chunk(self);
        stopwatch_lap(&self->watch, PHASE_WRITE);
    }
}

static void *run_worker(void *context) {
    batch *shared = context;
    worker self = {.shared = shared,
                   .watch = stopwatch_start(),
                   .writer = {.run = shared->job.run, .kept_names = shared->job.kept_names}};
    self.with = (solver){.run = shared->job.run, .work = scene_new_workspace()};
    work_through_chunks(&self);

    pthread_mutex_lock(&shared->lock);
    scene_release_workspace(shared->job.run, self.with.work);
    if (self.with.most_bytes > shared->most_bytes) shared->most_bytes = self.with.most_bytes;
    for (int p = 0; p < PHASE_COUNT; p++) shared->spent[p] += self.watch.spent[p];
    pthread_mutex_unlock(&shared->lock);

    solver_free(&self.with);
    target_list_free(&self.list);
    scratch_free(&self.room);
    results_free(&self.writer);
    return NULL;
}

bool batch_run(batch_job job) {
    scene *run = job.run;
    batch shared = {.job = job,
                    .around = scene_bounds(run),
                    .order = REORDER_BUFFER_INIT(HELD_BYTES_MAX),
                    .lock = PTHREAD_MUTEX_INITIALIZER};
    stopwatch_lap(&run->watch, PHASE_READ);

    run_on_threads(run->given->threads, run_worker, &shared);

    reorder_free(&shared.order);
    stopwatch_share(&run->watch, shared.spent);
    run->index_bytes += shared.most_bytes;
    run->queries = job.counts->targets;
    return !shared.failed;
}
