# Runs the core's tests on the amalgamation, with one compiler. scripts/check-ports calls it from the
# project's root, with SOURCE (the amalgamation's folder), OUT, CC, and perhaps EXE and RUN.
FLAGS = -std=c11 -ffp-contract=off
TEST_FLAGS = $(FLAGS) -D_POSIX_C_SOURCE=200809L -I$(SOURCE) -Icore -Itests/core -Itests/ports
HEADERS = $(SOURCE)/quickvis.c $(wildcard tests/core/support/*.h) tests/ports/cmocka.h

SUPPORT = $(patsubst tests/core/support/%.c,$(OUT)/%.o,$(wildcard tests/core/support/*.c))
PASSES = $(patsubst tests/core/%.c,$(OUT)/%.passed,$(wildcard tests/core/test_*.c))

.SECONDARY:
.DELETE_ON_ERROR:

all: $(OUT)/quickvis.o $(PASSES)

$(OUT)/quickvis.o: $(SOURCE)/quickvis.c
	$(CC) $(FLAGS) $(OPTIMISE) -Wall -Wextra -Wpedantic -Wconversion -Werror -c $< -o $@

# The brute-force solver is here, so these are worth optimising. The tests themselves are not.
$(OUT)/%.o: tests/core/support/%.c $(HEADERS)
	$(CC) $(TEST_FLAGS) -O1 -c $< -o $@

$(OUT)/test_%.o: tests/core/test_%.c $(HEADERS)
	$(CC) $(TEST_FLAGS) -c $< -o $@

$(OUT)/%.passed: $(OUT)/%.o $(SUPPORT) $(OUT)/quickvis.o
	$(CC) $^ -o $(OUT)/$*$(EXE) -lm -pthread
	$(RUN) $(OUT)/$*$(EXE) >$(OUT)/$*.log 2>&1 || { tail -n 20 $(OUT)/$*.log && exit 1; }
	touch $@
