/* Ctrl-C as a request to finish early, for a job that has something to show for its work so far.
 * At other times it ends the program at once; see output.h. */
#ifndef PROGRAM_INTERRUPT_H
#define PROGRAM_INTERRUPT_H

#include <stdbool.h>

/* From here on Ctrl-C is only noted, however often it comes: `timeout` sends it twice. */
void interrupt_hold(void);
bool interrupt_has_come(void);

/* Gives Ctrl-C its old meaning, at once if it has come. */
void interrupt_release(void);

#endif
