/* The commands. Each is given a scene whose plan has been read, and an open output. */
#ifndef PROGRAM_COMMANDS_H
#define PROGRAM_COMMANDS_H

#include "base/output.h"
#include "scene/scene.h"

typedef enum outcome {
    OUTCOME_DONE,
    OUTCOME_NO_ANSWER, /* the output is complete, but its single target is not ok */
    OUTCOME_FAILED
} outcome;

outcome command_query(scene *run,
                      output *out); /* see, path, reach, meet, hide, farthest and view */
outcome command_tour(scene *run, output *out);
outcome command_info(scene *run, output *out);
outcome command_convert(scene *run, output *out);
outcome command_draw(scene *run, output *out);
outcome command_field(scene *run, output *out);

#endif
