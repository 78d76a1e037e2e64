# Builds the npm package in dist/ and the playground in build/site/.
# The project's own Makefile calls this one, after installing what it needs.
CLANG ?= clang-22
WASI_SYSROOT ?= /usr

# Debian's wasi-libc has only this old name for wasm32-wasip1.
TARGET = --target=wasm32-wasi -Wno-deprecated --sysroot=$(WASI_SYSROOT)

# Contraction is off as in cmake/Compiler.cmake. With -O3, the package would pass its 250 KB.
# Every browser since 2021 has the three extensions.
WASM_CFLAGS = -std=c11 -Os -flto -ffp-contract=off -fno-math-errno $(WARNINGS) \
    -mcpu=mvp -mnontrapping-fptoint -msign-ext -mbulk-memory -I../include -I../core
WARNINGS = -Wall -Wextra -Wconversion -Wno-enum-float-conversion $(if $(filter ON,$(WERROR)),-Werror)

# The stack comes first in memory, so that an overflow traps. src/core.ts relies on the limit.
WASM_LDFLAGS = -flto -mexec-model=reactor -Wl,--strip-all,--compress-relocations \
    -Wl,--stack-first,-z,stack-size=1048576,--max-memory=2147483648

EXPORTED = malloc free qv_version qv_map_destroy qv_source_destroy qv_router_destroy \
    qv_target_destroy

# Each C library rounds these in its own way, so they would spoil the match with the native bits.
# Wrapping them makes any call a link error. See core/common/geometry/angle.h.
INEXACT = sin cos tan sincos asin acos atan atan2 sinh cosh tanh asinh acosh atanh hypot cbrt \
    exp exp2 expm1 log log2 log10 log1p pow

CORE = $(shell find ../core -name '*.c' | LC_ALL=C sort)
OBJECTS = $(CORE:../%.c=build/%.o) $(patsubst %.c,build/%.o,$(wildcard binding/*.c))
TYPESCRIPT = $(wildcard src/*.ts playground/*.ts)
PAGE = playground/index.html playground/style.css playground/icon.svg
TOOLS = node_modules/.package-lock.json

.PHONY: all package site test lint
.DELETE_ON_ERROR:

all: package site

package: build/quickvis.wasm build/compiled
	@rm -rf dist && mkdir dist
	@cp build/compiled/src/* build/quickvis.wasm dist
	@cp ../LICENSE .

site: build/quickvis.wasm build/compiled
	@mkdir -p build/site/src build/site/playground
	@cp build/compiled/src/*.js build/quickvis.wasm build/site/src
	@cp build/compiled/playground/*.js build/site/playground
	@cp $(PAGE) build/site

test: all
	node --test --test-reporter=spec tests/*.test.js

lint: $(TOOLS)
	node_modules/.bin/tsc --noEmit
	node_modules/.bin/eslint --max-warnings 0 .
	node_modules/.bin/prettier --log-level warn --check .

$(TOOLS): package-lock.json
	npm ci --ignore-scripts --no-audit --no-fund --loglevel=error >&2
	@touch $@

build/compiled: $(TYPESCRIPT) tsconfig.json $(TOOLS)
	@rm -rf $@
	@node_modules/.bin/tsc --noEmitOnError

build/quickvis.wasm: $(OBJECTS)
	@$(CLANG) $(TARGET) $(WASM_LDFLAGS) $(EXPORTED:%=-Xlinker --export=%) \
	    $(INEXACT:%=-Xlinker --wrap=%) $^ -o $@

# A drag builds a source for every step, and spends most of that in these, so they are worth their size.
HOT = see/default_engine/prospect common/wavefront/spread common/wavefront/portal common/base/heap
$(HOT:%=build/core/%.o): WASM_CFLAGS += -O3

build/core/%.o: ../core/%.c Makefile
	@mkdir -p $(@D)
	@$(CLANG) $(TARGET) $(WASM_CFLAGS) -MMD -MP -c $< -o $@

build/binding/%.o: binding/%.c Makefile
	@mkdir -p $(@D)
	@$(CLANG) $(TARGET) $(WASM_CFLAGS) -MMD -MP -c $< -o $@

-include $(OBJECTS:.o=.d)
