/* The texts of --help, made from the tables of commands and options. */
#ifndef PROGRAM_HELP_H
#define PROGRAM_HELP_H

#include "options/options.h"

#include <stdio.h>

void help_overview(FILE *stream);
void help_command(FILE *stream, command which);

#endif
