/* Sets of commands, a bit for each, for the tables and the checks of the command line. */
#ifndef PROGRAM_COMMAND_SETS_H
#define PROGRAM_COMMAND_SETS_H

#include "options/options.h"

#define BIT(n) (1u << (n))

enum {
    SEE = BIT(COMMAND_SEE),
    PATH = BIT(COMMAND_PATH),
    REACH = BIT(COMMAND_REACH),
    MEET = BIT(COMMAND_MEET),
    HIDE = BIT(COMMAND_HIDE),
    FARTHEST = BIT(COMMAND_FARTHEST),
    TOUR = BIT(COMMAND_TOUR),
    VIEW = BIT(COMMAND_VIEW),
    INFO = BIT(COMMAND_INFO),
    CONVERT = BIT(COMMAND_CONVERT),
    DRAW = BIT(COMMAND_DRAW),
    FIELD = BIT(COMMAND_FIELD),

    PAIRED = SEE | PATH | REACH | HIDE,      /* a router answers these */
    WALKS = PAIRED | MEET,                   /* a walk for each target */
    QUERIES = WALKS | VIEW,                  /* a row for each target, which depends on no other */
    TABULAR = QUERIES | FARTHEST | TOUR,     /* these write rows */
    SIGHTED = SEE | HIDE | VIEW,             /* as queries, these take a sensor */
    SENSING = SIGHTED | TOUR | DRAW | FIELD, /* these may ask such a query */
    ALL = BIT(COMMAND_COUNT) - 1
};

#endif
