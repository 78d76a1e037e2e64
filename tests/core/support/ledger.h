/* An allocator that fails once, and checks the sizes that it is told. To fail each in turn:
 *
 *     for (ledger books = LEDGER_START; ledger_next_failure(&books);) ...                       */
#ifndef TEST_LEDGER_H
#define TEST_LEDGER_H

#include <quickvis.h>

typedef struct ledger {
    long requests, fail_at;
    size_t blocks, bytes;
} ledger;

/* As it stands, this fails nothing. */
#define LEDGER_START ((ledger){.fail_at = -1})

/* Clears the books, and moves the failure one request on. Returns false once a whole run has ended
 * before its failure was due. */
bool ledger_next_failure(ledger *books);

qv_options ledger_options(ledger *books);

/* Whether a build failed. It may fail only if a request just did, and then leaves nothing. */
bool ran_out(const ledger *books, qv_status status, const void *made);

#endif
