/* What the harnesses share. A broken promise aborts, which libFuzzer takes for a finding. */
#ifndef FUZZ_H
#define FUZZ_H

#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

#define insist(holds)                                                                              \
    ((holds) ? (void)0                                                                             \
             : ((void)fprintf(stderr, "%s:%d: %s\n", __FILE__, __LINE__, #holds), abort()))

/* Between these calls fopen never touches the disk, whatever path an input names. The file called
 * "first" holds the data up to a line of "====", and every other file holds the rest. */
void files_serve(const uint8_t *data, size_t size);
void files_stop(void);

#endif
