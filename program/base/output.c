#include "base/output.h"

#include "base/escape.h"
#include "base/progress.h"

#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static const int FATAL_SIGNALS[] = {SIGINT, SIGTERM, SIGHUP, SIGQUIT, SIGPIPE, SIGXCPU, SIGABRT};
static _Atomic(const char *) unfinished[2]; /* the results, and a file that goes with them */

static void remove_unfinished(void) {
    for (size_t i = 0; i < COUNT_OF(unfinished); i++) {
        const char *path = unfinished[i];
        if (path) unlink(path);
    }
}

static void on_fatal_signal(int number) {
    remove_unfinished();
    progress_hide();
    signal(number, SIG_DFL);
    raise(number);
}

void output_clean_up_on_exit(void) {
    atexit(remove_unfinished);
    signal(SIGXFSZ, SIG_IGN); /* a size limit then fails the write, as a full disk does */
    for (size_t i = 0; i < COUNT_OF(FATAL_SIGNALS); i++) {
        struct sigaction action;
        sigaction(FATAL_SIGNALS[i], NULL, &action);
        if (action.sa_handler == SIG_IGN) continue; /* as under nohup */
        action.sa_handler = on_fatal_signal;
        sigaction(FATAL_SIGNALS[i], &action, NULL);
    }
}

static void replace_unfinished(const char *old_path, const char *new_path) {
    unfinished[unfinished[0] == old_path ? 0 : 1] = new_path;
}

static bool refuse(output *out) {
    if (!out->failed) note("cannot write %s: %s", out->name, strerror(errno));
    out->failed = true;
    return false;
}

static mode_t mode_of_new_file(void) {
    mode_t mask = umask(0);
    umask(mask);
    return 0666 & ~mask;
}

static bool open_temporary(output *out, const struct stat *existing) {
    if (existing && access(out->name, W_OK) != 0) return refuse(out);
    /* Through a symbolic link, it is the file that is replaced and not the link. */
    out->final_path = existing ? realpath(out->name, NULL) : strdup(out->name);
    if (!out->final_path) return refuse(out);

    static const char NAME[] = ".quickvis-XXXXXX";
    const char *slash = strrchr(out->final_path, '/');
    size_t folder = slash ? (size_t)(slash + 1 - out->final_path) : 0;
    out->temporary_path = reallocate(NULL, folder + sizeof NAME, 1);
    memcpy(out->temporary_path, out->final_path, folder);
    memcpy(out->temporary_path + folder, NAME, sizeof NAME);

    replace_unfinished(NULL, out->temporary_path);
    out->descriptor = mkstemp(out->temporary_path);
    if (out->descriptor < 0) return refuse(out);
    /* Some file systems have no modes, and the file is no worse for it. */
    (void)fchmod(out->descriptor, existing ? existing->st_mode & 0777 : mode_of_new_file());
    return true;
}

/* Replacing the file behind /dev/stdout would cut it off from the shell that opened it. */
static bool is_standard_output(const struct stat *file) {
    struct stat standard;
    return fstat(STDOUT_FILENO, &standard) == 0 && standard.st_dev == file->st_dev &&
           standard.st_ino == file->st_ino;
}

bool output_open(output *out, const char *path) {
    struct stat existing;
    bool named = path && strcmp(path, "-") != 0;
    bool exists = named && stat(path, &existing) == 0;
    if (!named || (exists && is_standard_output(&existing))) {
        *out = (output){.name = "standard output",
                        .descriptor = STDOUT_FILENO,
                        .is_terminal = isatty(STDOUT_FILENO)};
        return true;
    }

    *out = (output){.name = path, .descriptor = -1};
    if (exists && !S_ISREG(existing.st_mode)) {
        out->descriptor = open(path, O_WRONLY);
        out->is_terminal = out->descriptor >= 0 && isatty(out->descriptor);
        return out->descriptor >= 0 || refuse(out);
    }
    return open_temporary(out, exists ? &existing : NULL) || output_close(out, false);
}

static bool write_all(output *out, const void *bytes, size_t size) {
    for (const char *next = bytes; size > 0 && !out->failed;) {
        ssize_t written = write(out->descriptor, next, size);
        if (written < 0 && errno == EINTR) continue;
        if (written < 0) return refuse(out);
        next += written;
        size -= (size_t)written;
    }
    return !out->failed;
}

bool output_write(output *out, const void *bytes, size_t size) {
    if (!out->is_terminal) return write_all(out, bytes, size);

    buffer shown = {0};
    put_printable_lines(&shown, bytes, size);
    progress_hide();
    bool written = write_all(out, shown.bytes, shown.length);
    buffer_free(&shown);
    return written;
}

FILE *output_stream(output *out) {
    int copy = dup(out->descriptor);
    FILE *stream = copy >= 0 ? fdopen(copy, "wb") : NULL;
    if (stream) return stream;
    refuse(out);
    if (copy >= 0) close(copy);
    return NULL;
}

bool output_stream_close(output *out, FILE *stream) {
    if (ferror(stream)) refuse(out);
    if (fclose(stream) != 0) refuse(out);
    return !out->failed;
}

bool output_close(output *out, bool complete) {
    bool opened = out->descriptor >= 0;
    if (opened && out->descriptor != STDOUT_FILENO && close(out->descriptor) != 0) refuse(out);
    if (out->temporary_path) {
        if (complete && !out->failed && rename(out->temporary_path, out->final_path) != 0)
            refuse(out);
        if (opened && (!complete || out->failed)) unlink(out->temporary_path);
        replace_unfinished(out->temporary_path, NULL);
    }

    free(out->temporary_path);
    free(out->final_path);
    out->temporary_path = out->final_path = NULL;
    out->descriptor = -1;
    return complete && !out->failed;
}
