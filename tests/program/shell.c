#include "shell.h"

#include <ctype.h>
#include <sys/wait.h>
#include <unistd.h>

static char folder[512];
static char **strings;
static size_t string_count;
static const char *last_error = "";

int shell_enter(void **state) {
    (void)state;
    const char *temporary = getenv("TMPDIR");
    snprintf(folder, sizeof folder, "%s/quickvis-test-XXXXXX", temporary ? temporary : "/tmp");
    if (!mkdtemp(folder) || chdir(folder) != 0) return -1;
    setenv("PROGRAM_FOLDER", PROGRAM_FOLDER, 1);
    setenv("PROJECT", PROJECT, 1);
    /* A sanitizer's usual exit status is 1, which would pass for a refusal. */
    setenv("ASAN_OPTIONS", "exitcode=99", 1);
    setenv("UBSAN_OPTIONS", "exitcode=99", 1);
    write_file("room.wkt", "POLYGON ((0 0, 10 0, 10 10, 0 10, 0 0), (4 4, 6 4, 6 6, 4 6, 4 4))\n");
    return 0;
}

int shell_leave(void **state) {
    (void)state;
    char command[sizeof folder + 16];
    while (string_count > 0) free(strings[--string_count]);
    free(strings);
    strings = NULL;
    snprintf(command, sizeof command, "rm -r '%s'", folder);
    /* NOLINTNEXTLINE(bugprone-command-processor): the commands are the tests' own */
    return chdir("/") != 0 || system(command) != 0 ? -1 : 0;
}

FILE *open_file(const char *name, const char *mode) {
    FILE *file = fopen(name, mode);
    if (file) return file;
    perror(name);
    abort();
}

void write_bytes(const char *name, const char *bytes, size_t size) {
    FILE *file = fopen(name, "wb");
    if (!file || fwrite(bytes, 1, size, file) != size || fclose(file) != 0) abort();
}

void write_file(const char *name, const char *text) {
    write_bytes(name, text, strlen(text));
}

const char *read_file(const char *name) {
    FILE *file = fopen(name, "rb");
    if (!file) {
        fail_msg("there is no file %s", name);
        return "";
    }
    long end = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : -1;
    if (end < 0 || fseek(file, 0, SEEK_SET) != 0) abort();

    size_t size = (size_t)end;
    char *text = calloc(size + 1, 1), **more = realloc(strings, (string_count + 1) * sizeof *more);
    if (!text || !more || fread(text, 1, size, file) != size) abort();
    fclose(file);
    strings = more;
    return strings[string_count++] = text;
}

const char *run(int status, const char *format, ...) {
    char command[2048], script[sizeof command + 128];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(command, sizeof command, format, arguments);
    va_end(arguments);
    snprintf(script, sizeof script, "PATH=\"$PROGRAM_FOLDER:$PATH\"; { %s\n} </dev/null >out 2>err",
             command);
    /* NOLINTNEXTLINE(bugprone-command-processor): the commands are the tests' own */
    int ending = system(script);
    last_error = read_file("err");
    if (!WIFEXITED(ending) || WEXITSTATUS(ending) != status)
        fail_msg("%s\nexited with %d, not %d:\n%s", command, WEXITSTATUS(ending), status, said());
    return read_file("out");
}

const char *said(void) {
    return last_error;
}

const char *after(const char *text, const char *part) {
    const char *found = strstr(text, part);
    if (!found) fail_msg("'%s' is not in:\n%.700s", part, text);
    return found ? found + strlen(part) : "";
}

void assert_contains(const char *text, const char *part) {
    after(text, part);
}

void assert_near(double value, double expected, double tolerance) {
    if (!(fabs(value - expected) <= tolerance)) fail_msg("%.17g is not %.17g", value, expected);
}

size_t count_of(const char *text, const char *part) {
    size_t count = 0, length = strlen(part);
    for (; *text; text++) count += *text == *part && strncmp(text, part, length) == 0;
    return count;
}

double number_at(const char *csv, int row, int column) {
    while (row-- > 0) csv = after(csv, "\n");
    while (column-- > 0) csv = after(csv, ",");
    char *end;
    double value = strtod(csv, &end);
    return end > csv ? value : NAN;
}

size_t read_points(const char *text, const char *stops, qv_point *points, size_t capacity) {
    size_t numbers = 0;
    while (!strchr(stops, *text)) {
        if (!isdigit((unsigned char)*text) && *text != '-') {
            text++;
            continue;
        }
        assert_true(numbers / 2 < capacity);
        char *end;
        *(numbers % 2 ? &points[numbers / 2].y : &points[numbers / 2].x) = strtod(text, &end);
        numbers++;
        text = end;
    }
    return numbers / 2;
}

double ring_area(const qv_point *points, size_t count) {
    double twice = 0;
    for (size_t i = 0; i < count; i++) {
        qv_point a = points[i], b = points[(i + 1) % count];
        twice += a.x * b.y - a.y * b.x;
    }
    return twice / 2;
}

double next_random(uint64_t *state) {
    *state = *state * 6364136223846793005u + 1442695040888963407u;
    return (double)(*state >> 11) * 0x1p-53;
}
