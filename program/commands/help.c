#include "commands/help.h"

#include "options/command_sets.h"
#include "pictures/layers.h"

#include <string.h>

void help_overview(FILE *stream) {
    fputs("quickvis finds the shortest walk until a point is in sight.\n\n"
          "Usage: quickvis COMMAND MAP [options]\n\nCommands:\n",
          stream);
    for (command which = 0; which < COMMAND_COUNT; which++)
        fprintf(stream, "  %-10s%s\n", COMMANDS[which].name, COMMANDS[which].summary);
    fprintf(stream,
            "\nMAP is WKT, GeoJSON, a Polyanya mesh, a Moving AI grid or a ROS map's YAML file;\n"
            "or, through GDAL, a Shapefile, GeoPackage, DXF or KML.\n\n"
            "Examples:\n%s\n"
            "'quickvis COMMAND --help' lists a command's options; --version gives the version.\n"
            "Exit status: 0 done, 1 bad data or no answer for a single target, 2 bad usage.\n",
            COMMANDS[COMMAND_SEE].examples);
}

static void list_choices(FILE *stream, const option_spec *option, const command_spec *spec) {
    if (option->field == offsetof(options, engine))
        for (qv_engine engine = 0; qv_engine_name(engine); engine++)
            fprintf(stream, " %s", qv_engine_name(engine));
    if (option->field == offsetof(options, query))
        for (command each = 0; each < COMMAND_COUNT; each++)
            if (spec->queries & BIT(each)) fprintf(stream, " %s", COMMANDS[each].name);
    if (option->field == offsetof(options, format))
        for (format each = 0; each < FORMAT_COUNT; each++)
            if (spec->formats & BIT(each)) fprintf(stream, " %s", FORMAT_NAMES[each]);
}

void help_command(FILE *stream, command which) {
    const command_spec *spec = &COMMANDS[which];
    fprintf(stream, "Usage: quickvis %s %s [options]\n\nGives %s.\n\nOptions:\n", spec->name,
            spec->usage, spec->summary);
    for (const option_spec *option = OPTIONS; option->name; option++) {
        if (!(option->commands & BIT(which))) continue;
        char left[32];
        snprintf(left, sizeof left, "%s%s %s",
                 option->field == offsetof(options, output) ? "-o, " : "", option->name,
                 option->value ? option->value : "");
        fprintf(stream, "  %-21s%s", left, option->help);
        list_choices(stream, option, spec);
        fputc('\n', stream);
    }
    if (BIT(which) & (SIGHTED | TOUR))
        fputs("\nA range, an angle or a margin may also be the name of a column of the targets.\n",
              stream);
    if (which == COMMAND_DRAW) layers_describe(stream);
    fprintf(stream, "\nExamples:\n%s", spec->examples);
}
