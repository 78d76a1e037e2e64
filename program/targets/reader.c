#include "targets/reader.h"

#include "targets/files.h"

#include <ctype.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum {
    FEATURES_PREVIEWED = 4096
};

struct target_reader {
    FILE *stream;
    off_t origin, size; /* the size is 0 if it is not known */
    uint64_t taken;
    bool finished;

    target_file file;
    bool has_features;
    feature_file features;
    table_file table;
};

/* ---- Opening --------------------------------------------------------------------------------- */

static void close_stream(target_reader *reader) {
    if (reader->stream && reader->stream != stdin) fclose(reader->stream);
}

static bool copy_to_temporary_file(target_reader *reader) {
    FILE *copy = tmpfile();
    bool copied = copy != NULL;
    char block[BUFSIZ];
    while (copied && !feof(reader->stream)) {
        size_t got = fread(block, 1, sizeof block, reader->stream);
        copied = !ferror(reader->stream) && fwrite(block, 1, got, copy) == got;
    }
    copied = copied && fseek(copy, 0, SEEK_SET) == 0;
    if (!copied) note("cannot keep a copy of %s: %s", reader->file.name, strerror(errno));

    close_stream(reader);
    reader->stream = copy;
    return copied;
}

/* A first look, which takes nothing from the stream. JSON starts with none of these. */
static bool is_surely_a_table(FILE *stream) {
    int first = ungetc(getc(stream), stream);
    return isalnum(first) || first == '"' || first == ',' || first == '#';
}

static bool open_stream(target_reader *reader, const char *path) {
    bool standard = strcmp(path, "-") == 0;
    const char *name = standard ? "standard input" : path;
    reader->file.name = name;
    reader->stream = standard ? stdin : fopen(path, "rb");

    struct stat facts;
    if (!reader->stream || fstat(fileno(reader->stream), &facts) != 0)
        return fail("cannot read %s: %s", name, strerror(errno));
    if (S_ISDIR(facts.st_mode)) return fail("cannot read %s: %s", name, strerror(EISDIR));
    if (S_ISREG(facts.st_mode)) {
        reader->origin = ftello(reader->stream);
        reader->size = facts.st_size;
        return true;
    }

    const reader_options *wanted = &reader->file.wanted;
    bool features_twice = wanted->keep_columns || wanted->previews;
    bool twice = wanted->twice || (features_twice && !is_surely_a_table(reader->stream));
    return !twice || copy_to_temporary_file(reader);
}

static bool start(target_reader *reader, bool first) {
    target_file *file = &reader->file;
    reader->taken = 0;
    reader->finished = false;

    qv_fault cause;
    if (qv_text_create(reader->stream, file->name, &file->text, &cause) != QV_OK)
        return fail("%s", cause.message);
    reader->has_features = qv_text_has_features(file->text);
    if (!reader->has_features) return table_start(&reader->table, file, first);

    features_start(&reader->features, file);
    return true;
}

static void stop(target_reader *reader) {
    features_stop(&reader->features);
    qv_text_destroy(reader->file.text);
    reader->file.text = NULL;
}

target_reader *targets_open(const char *path, reader_options wanted) {
    target_reader *reader = reallocate(NULL, 1, sizeof *reader);
    *reader = (target_reader){.file = {.wanted = wanted}};

    bool opened = open_stream(reader, path) && start(reader, true);
    if (opened && reader->has_features && wanted.keep_columns)
        opened = features_name_columns(&reader->features, &reader->file) && targets_rewind(reader);
    if (opened) return reader;

    targets_close(reader);
    return NULL;
}

bool targets_rewind(target_reader *reader) {
    stop(reader);
    if (fseeko(reader->stream, reader->origin, SEEK_SET) != 0)
        return fail("cannot read %s again: %s", reader->file.name, strerror(errno));
    return start(reader, false);
}

void targets_close(target_reader *reader) {
    if (!reader) return;
    stop(reader);
    close_stream(reader);
    table_free(&reader->table);
    names_free(&reader->file.kept_names);
    free(reader);
}

/* ---- Reading --------------------------------------------------------------------------------- */

const name_list *targets_kept_columns(const target_reader *reader) {
    return &reader->file.kept_names;
}

bool targets_take(target_reader *reader, target_list *list, size_t most) {
    target_list_clear(list);
    if (reader->finished) return false;

    list->first_number = reader->taken + 1;
    list->holds_sources = reader->file.wanted.sources;
    bool more = reader->has_features ? features_take(&reader->features, &reader->file, list, most)
                                     : table_take(&reader->table, &reader->file, list, most);
    reader->finished = !more;
    reader->taken += list->count + list->row_count;
    return true;
}

void targets_parse(const target_reader *reader, target_list *list) {
    if (!reader->has_features) table_parse(&reader->table, &reader->file, list);
    target_list_finish(list);
}

bool targets_preview(target_reader *reader, target_list *list, double *estimate) {
    if (reader->has_features)
        targets_take(reader, list, FEATURES_PREVIEWED);
    else if (!table_preview(&reader->table, &reader->file, list))
        return fail("%s", list->stop.message);
    targets_parse(reader, list);

    bool is_all = reader->has_features ? reader->finished : reader->table.at_end;
    double done = is_all ? 1 : targets_progress(reader);
    *estimate = done > 0 ? (double)list->count / done : INFINITY;
    return !reader->has_features || targets_rewind(reader);
}

bool targets_read_all(target_reader *reader, target_list *all) {
    target_list part = {0};
    bool read = true;
    all->first_number = 1;
    while (read && targets_take(reader, &part, SIZE_MAX)) {
        targets_parse(reader, &part);
        target_list_copy(all, &part, SIZE_MAX);
        read = !part.stop.message[0] || fail("%s", part.stop.message);
    }

    target_list_free(&part);
    return read && targets_conclude(reader);
}

bool targets_conclude(const target_reader *reader) {
    return !reader->has_features || features_conclude(&reader->features, &reader->file);
}

double targets_progress(const target_reader *reader) {
    return reader->size > 0 ? (double)ftello(reader->stream) / (double)reader->size : -1;
}
