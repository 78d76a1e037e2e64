#include "base/interrupt.h"

#include <signal.h>
#include <stddef.h>

static volatile sig_atomic_t has_come;
static struct sigaction old_action;

static void on_interrupt(int number) {
    (void)number;
    has_come = 1;
}

void interrupt_hold(void) {
    sigaction(SIGINT, NULL, &old_action);
    if (old_action.sa_handler == SIG_IGN) return; /* as for a script's job in the background */

    struct sigaction action = {.sa_flags = SA_RESTART};
    action.sa_handler = on_interrupt;
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
}

bool interrupt_has_come(void) {
    return has_come;
}

void interrupt_release(void) {
    sigaction(SIGINT, &old_action, NULL);
    if (has_come) raise(SIGINT);
}
