#include "queries/batch.h"

#include "base/crew.h"
#include "queries/curve.h"
#include "queries/results.h"

#include <inttypes.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>

enum {
    CHUNK_MIN = 8,
    CHUNK_MAX = 32768,
    UNWRITTEN_MAX = 1 << 22 /* bytes that a thread holds before it waits for its turn */
};

/* Long enough to hide the cost of a turn, and short enough that the threads finish together. */
static const double CHUNK_SECONDS = 0.025;

typedef struct batch {
    scene *run;
    box around;
    bool paced; /* chunks are sized by time; else they are as large as can be */
    atomic_bool failed;

    pthread_mutex_t reading; /* guards the next two */
    target_reader *reader;
    uint64_t tickets;

    pthread_mutex_t turns; /* guards `turn`, `spent`, and the scene's counters */
    pthread_cond_t turn_passed;
    uint64_t turn;
    double spent[PHASE_COUNT];

    output *out; /* it and the rest belong to the thread whose turn it is */
    target_list *kept;
    size_t keep;
    uint64_t snapped;
} batch;

typedef struct worker {
    batch *shared;
    qv_workspace *work;
    stopwatch watch;
    uint64_t ticket;
    double progress;
    target_list list;
    curve order;
    answer *answers;
    size_t answer_capacity, snapped;
    result_writer writer;
} worker;

static bool take_chunk(worker *self, size_t most) {
    batch *shared = self->shared;
    pthread_mutex_lock(&shared->reading);
    bool taken = !shared->failed && targets_take(shared->reader, &self->list, most);
    if (taken) {
        self->ticket = shared->tickets++;
        self->progress = targets_progress(shared->reader);
    }
    pthread_mutex_unlock(&shared->reading);
    if (taken) targets_parse(shared->reader, &self->list);
    return taken;
}

static void answer_chunk(worker *self) {
    const target_list *list = &self->list;
    const scene *run = self->shared->run;
    curve_through(&self->order, list, self->shared->around);
    for (size_t i = 0; i < list->count; i++) {
        const curve_stop *stop = &self->order.stops[i];
        question asked =
            list->ring_count ? question_of(list, stop->index) : (question){.at = stop->at};
        qv_polygon seen;
        self->answers[stop->index] = answer_question(run, self->work, &asked, &seen);
    }
}

/* Waits for the chunk's turn, which then lasts until pass_turn. */
static void write_in_turn(worker *self) {
    batch *shared = self->shared;
    buffer *text = &self->writer.text;
    stopwatch_lap(&self->watch, PHASE_WRITE);
    pthread_mutex_lock(&shared->turns);
    while (shared->turn != self->ticket) pthread_cond_wait(&shared->turn_passed, &shared->turns);
    pthread_mutex_unlock(&shared->turns);
    self->watch.last = seconds_now(); /* waiting is no phase's work */
    if (!shared->failed && !output_write(shared->out, text->bytes, text->length))
        shared->failed = true;
    text->length = 0;
}

static void format_chunk(worker *self, bool answered) {
    target_list *list = &self->list;
    self->snapped = 0;
    for (size_t i = 0; i < list->count && !self->shared->failed; i++) {
        answer *found = &self->answers[i];
        qv_polygon seen;
        result row = {
            list->first_number + i, target_id(list, i), &list->items[i], found, &seen, NOWHERE};
        if (!answered) {
            question asked = question_of(list, i);
            stopwatch_lap(&self->watch, PHASE_WRITE);
            *found = answer_question(self->shared->run, self->work, &asked, &seen);
            stopwatch_lap(&self->watch, PHASE_QUERY);
            row.viewer = asked.at;
        }
        if (answer_is_failure(found)) {
            fault_write(&list->stop, "target %" PRIu64 " could not be answered: %s", row.number,
                        qv_status_name(found->status));
            list->count = i;
            break;
        }
        self->snapped += found->snapped;
        results_add(&self->writer, &row);
        if (self->writer.text.length > UNWRITTEN_MAX) write_in_turn(self);
    }
}

static void report_chunk(worker *self) {
    batch *shared = self->shared;
    char label[48];
    shared->run->queries += self->list.count;
    shared->snapped += self->snapped;
    target_list_keep(shared->kept, &self->list, shared->keep);
    snprintf(label, sizeof label, "%" PRIu64 " targets", shared->run->queries);
    progress_show(label, self->progress);
    if (!self->list.stop.message[0]) return;
    note("%s", self->list.stop.message);
    shared->failed = true;
}

static void pass_turn(batch *shared) {
    pthread_mutex_lock(&shared->turns);
    shared->turn++;
    pthread_cond_broadcast(&shared->turn_passed);
    pthread_mutex_unlock(&shared->turns);
}

static double busy_seconds(const worker *self) {
    return self->watch.spent[PHASE_QUERY] + self->watch.spent[PHASE_WRITE];
}

static size_t next_chunk_size(size_t last, double seconds) {
    double fitting = (double)last * fmin(8, CHUNK_SECONDS / seconds);
    return (size_t)fmax(CHUNK_MIN, fmin(CHUNK_MAX, fitting));
}

static void work_through_chunks(worker *self) {
    batch *shared = self->shared;
    const options *given = shared->run->given;
    /* A polygon lasts only until the next query, so it must be written at once. */
    bool ahead = given->query != COMMAND_VIEW || !results_need_geometry(given);
    for (size_t size = shared->paced ? CHUNK_MIN : CHUNK_MAX; take_chunk(self, size);) {
        double before = busy_seconds(self);
        self->answers =
            reserve(self->answers, &self->answer_capacity, self->list.count, sizeof(answer));
        stopwatch_lap(&self->watch, PHASE_READ);
        if (ahead) answer_chunk(self);
        stopwatch_lap(&self->watch, PHASE_QUERY);
        format_chunk(self, ahead);
        write_in_turn(self);
        if (!shared->failed) report_chunk(self);
        pass_turn(shared);
        stopwatch_lap(&self->watch, PHASE_WRITE);
        if (shared->paced) size = next_chunk_size(size, busy_seconds(self) - before);
    }
}

static void *run_worker(void *context) {
    batch *shared = context;
    worker self = {.shared = shared, .watch = stopwatch_start(), .writer = {.run = shared->run}};
    self.work = scene_new_workspace();
    work_through_chunks(&self);

    pthread_mutex_lock(&shared->turns);
    scene_retire_workspace(shared->run, self.work);
    for (int p = 0; p < PHASE_COUNT; p++) shared->spent[p] += self.watch.spent[p];
    pthread_mutex_unlock(&shared->turns);
    target_list_free(&self.list);
    curve_free(&self.order);
    results_free(&self.writer);
    free(self.answers);
    return NULL;
}

bool batch_run(scene *run, target_reader *reader, output *out, target_list *kept, size_t keep) {
    batch shared = {.run = run,
                    .around = scene_bounds(run),
                    .paced = run->given->threads > 1 || progress_is_watched(),
                    .reading = PTHREAD_MUTEX_INITIALIZER,
                    .reader = reader,
                    .turns = PTHREAD_MUTEX_INITIALIZER,
                    .turn_passed = PTHREAD_COND_INITIALIZER,
                    .out = out,
                    .kept = kept,
                    .keep = keep};
    stopwatch_lap(&run->watch, PHASE_READ);
    crew_run(run->given->threads, run_worker, &shared);
    stopwatch_share(&run->watch, shared.spent);
    if (shared.snapped > 0 && !shared.failed)
        note("note: moved %" PRIu64 " of the targets onto free space", shared.snapped);
    return !shared.failed;
}
