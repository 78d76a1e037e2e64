/* Where results go: standard output, or a file that appears only when it is complete.
 *
 * A file is written under a temporary name beside its own, and renamed over it at the end. A
 * failure, an exit or a fatal signal removes the temporary file. Devices and pipes cannot be
 * replaced, so they are written directly. */
#ifndef PROGRAM_OUTPUT_H
#define PROGRAM_OUTPUT_H

#include <stdbool.h>
#include <stdio.h>

typedef struct output {
    const char *name;
    char *final_path, *temporary_path; /* NULL when writing directly */
    int descriptor;
    bool is_terminal;
    bool failed;
} output;

/* From here on an exit or a fatal signal, such as Ctrl-C, takes away the unfinished files and the
 * progress bar. */
void output_clean_up_on_exit(void);

/* NULL or "-" means standard output. At most two files are open at a time. */
bool output_open(output *out, const char *path);

/* After one failure, which it reports, it writes nothing more. A terminal is given control
 * characters spelled out; a file or a pipe gets the bytes as they are. */
bool output_write(output *out, const void *bytes, size_t size);

/* The output as a stream, for a library that writes to one. Closing it reports any failure. */
FILE *output_stream(output *out);
bool output_stream_close(output *out, FILE *stream);

/* Puts the file in place if it is `complete` and every write worked. Returns whether it did. */
bool output_close(output *out, bool complete);

#endif
