/* Whether the options that were given make sense together. */
#ifndef PROGRAM_CHECKS_H
#define PROGRAM_CHECKS_H

#include "options/options.h"

/* False means bad usage. */
bool options_check(const options *given);

#endif
