#include "ledger.h"

#include "scene.h"

typedef union block_header {
    size_t size;
    max_align_t alignment;
} block_header;

static void *resize(void *context, void *block, size_t old_size, size_t new_size) {
    ledger *books = context;
    block_header *old = block ? (block_header *)block - 1 : NULL, *made = NULL;
    assert_int_equal(old ? old->size : 0, old_size);
    if (new_size) {
        if (books->requests++ == books->fail_at) return NULL;
        made = malloc(sizeof *made + new_size);
        if (!made) abort();
        made->size = new_size;
        memset(made + 1, 0xa5, new_size);
        if (old) memcpy(made + 1, block, old_size < new_size ? old_size : new_size);
    }
    books->blocks = books->blocks + (made != NULL) - (old != NULL);
    books->bytes = books->bytes + new_size - old_size;
    free(old);
    return made ? made + 1 : NULL;
}

bool ledger_next_failure(ledger *books) {
    if (books->requests <= books->fail_at) return false;
    *books = (ledger){.fail_at = books->fail_at + 1};
    return true;
}

qv_options ledger_options(ledger *books) {
    qv_options options = QV_OPTIONS_INIT;
    options.resize = resize;
    options.resize_context = books;
    return options;
}

bool ran_out(const ledger *books, qv_status status, const void *made) {
    if (status == QV_OK) {
        assert_non_null(made);
        return false;
    }
    assert_int_equal(status, QV_NO_MEMORY);
    assert_true(books->requests > books->fail_at && !made && !books->blocks && !books->bytes);
    return true;
}
