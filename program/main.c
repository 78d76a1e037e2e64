#include "commands/commands.h"
#include "commands/help.h"
#include "pictures/layers.h"

#include <stdlib.h>
#include <unistd.h>

static bool is_help(const char *word) {
    return strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0;
}

static int finish_printing(void) {
    if (fflush(stdout) == 0) return EXIT_SUCCESS;
    note("cannot write standard output");
    return EXIT_BAD_DATA;
}

static int show_help(command which) {
    if (which == COMMAND_COUNT)
        help_overview(stdout);
    else
        help_command(stdout, which);
    return finish_printing();
}

static int show_usage(command which) {
    const command_spec *spec = &COMMANDS[which];
    fprintf(stderr, "Usage: quickvis %s %s [options]\nSee 'quickvis %s --help'.\n", spec->name,
            spec->usage, spec->name);
    return EXIT_BAD_USAGE;
}

static outcome dispatch(scene *run, output *out) {
    switch (run->given->command) {
    case COMMAND_TOUR:
        return command_tour(run, out);
    case COMMAND_INFO:
        return command_info(run, out);
    case COMMAND_CONVERT:
        return command_convert(run, out);
    case COMMAND_DRAW:
        return command_draw(run, out);
    case COMMAND_FIELD:
        return command_field(run, out);
    default:
        return command_query(run, out);
    }
}

static bool is_usable(const options *given) {
    bool is_binary = given->format == FORMAT_PNG || given->format == FORMAT_TIF;
    if (is_binary && !given->output && isatty(STDOUT_FILENO))
        return fail("an image is not for a terminal; name a file with -o");
    return given->command != COMMAND_DRAW || layers_check(given);
}

static int run_command(const options *given) {
    output_clean_up_on_exit();

    /* First, so that a mistyped folder is found before a long build and not after it. */
    output out;
    if (!output_open(&out, given->output)) return EXIT_BAD_DATA;

    scene run;
    outcome result = scene_open(&run, given) ? dispatch(&run, &out) : OUTCOME_FAILED;
    if (result != OUTCOME_FAILED) scene_warn_of_distortion(&run);
    bool written = output_close(&out, result != OUTCOME_FAILED);
    scene_close(&run, written);
    return written && result == OUTCOME_DONE ? EXIT_SUCCESS : EXIT_BAD_DATA;
}

int main(int argc, char **argv) {
    if (argc < 2) {
        help_overview(stderr);
        return EXIT_BAD_USAGE;
    }
    if (is_help(argv[1]) || strcmp(argv[1], "help") == 0)
        return show_help(argc > 2 ? command_named(argv[2]) : COMMAND_COUNT);
    if (strcmp(argv[1], "--version") == 0) {
        printf("quickvis %s\n", qv_version());
        return finish_printing();
    }

    command which = command_named(argv[1]);
    if (which == COMMAND_COUNT) {
        note("there is no command '%s'; 'quickvis --help' lists them", argv[1]);
        return EXIT_BAD_USAGE;
    }
    for (int i = 2; i < argc && strcmp(argv[i], "--") != 0; i++)
        if (is_help(argv[i])) return show_help(which);

    options given;
    bool usable = options_parse(&given, which, argc - 2, argv + 2) && is_usable(&given);
    int status = usable ? run_command(&given) : show_usage(which);
    options_free(&given);
    return status;
}
