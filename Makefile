# A front for CMake. `make` builds build/quickvis.
# See also demo, test, lint, bench, figures, core, amalgamation, install and package.
BUILD ?= build
PREFIX ?= /usr/local
JOBS ?= $(shell getconf _NPROCESSORS_ONLN 2>/dev/null || echo 2)
CMAKE_FLAGS ?=
# With WERROR=ON a warning is an error, in the Python extension and the WebAssembly too.
WERROR ?= OFF

CONFIGURE = cmake -S . --log-level=WARNING -DQUICKVIS_WERROR=$(WERROR) $(CMAKE_FLAGS)
COMPILE = MAKEFLAGS=--no-print-directory cmake --build

.PHONY: all demo test bench bench-edits figures core amalgamation install package clean
.PHONY: test-python lint lint-c lint-python
.NOTPARALLEL:

all:
	@scripts/need-packages build
	@$(CONFIGURE) -B $(BUILD)
	@$(COMPILE) $(BUILD) -j $(JOBS) --target quickvis_program

demo: all
	$(BUILD)/quickvis see examples/gallery.wkt --from 3,3 --to 37,21 --svg $(BUILD)/demo.svg
	@echo "The picture is in $(BUILD)/demo.svg"

test:
	@scripts/need-packages build test
	@$(CONFIGURE) -B $(BUILD) -DQUICKVIS_TESTS=ON
	@$(COMPILE) $(BUILD) -j $(JOBS)
	@ctest --test-dir $(BUILD) -j $(JOBS) --output-on-failure --timeout 300
	@$(MAKE) --no-print-directory test-python
	@$(MAKE) --no-print-directory test-web

test-python:
	@BUILD=$(BUILD) WERROR=$(WERROR) scripts/python test

lint: lint-c lint-python lint-web

lint-c:
	@scripts/need-packages build test lint
	@$(CONFIGURE) -B $(BUILD) -DQUICKVIS_TESTS=ON
	@scripts/lint $(BUILD)

lint-python:
	@BUILD=$(BUILD) WERROR=$(WERROR) scripts/python lint

# For example: make bench MAPS="a.wkt b.mesh" BENCH_FLAGS="--largest 100000"
bench:
	@scripts/need-packages build
	@$(CONFIGURE) -B $(BUILD)/benchmark -DQUICKVIS_BENCH=ON -DQUICKVIS_INSTALL=OFF
	@$(COMPILE) $(BUILD)/benchmark -j $(JOBS) --target quickvis_bench
	$(BUILD)/benchmark/bench/quickvis_bench --output $(BUILD) $(BENCH_FLAGS) $(MAPS)

# What an edit costs beside a plain build: make bench-edits MAPS="a.wkt b.mesh"
bench-edits:
	@scripts/need-packages build
	@$(CONFIGURE) -B $(BUILD)/benchmark -DQUICKVIS_BENCH=ON -DQUICKVIS_INSTALL=OFF
	@$(COMPILE) $(BUILD)/benchmark -j $(JOBS) --target quickvis_edits
	$(BUILD)/benchmark/bench/quickvis_edits $(or $(MAPS),examples/gallery.wkt)

# Redraws the pictures of the README, the guide and docs/how-it-works.md.
figures:
	@scripts/need-packages build test
	@$(CONFIGURE) -B $(BUILD) -DQUICKVIS_TESTS=ON
	@$(COMPILE) $(BUILD) -j $(JOBS) --target quickvis_program quickvis_figures
	$(BUILD)/docs/figures/tool/quickvis_figures docs/figures/tool docs/figures
	$(BUILD)/quickvis see examples/gallery.wkt --from 3,3 --to 37,21 --svg docs/demo.svg
	$(BUILD)/quickvis tour examples/plant.yaml --from 1,1 --targets examples/gauges.csv \
	    --radius 0.3 --range 2.5 --facing wall --within 45 --margin 0.1 --snap 0.6 --return \
	    --svg docs/plant.svg
	$(BUILD)/quickvis hide examples/keep.map --from 21.5,9.5 --to 16.5,9 \
	    --sight examples/keep_sight.map --range 12 --margin 0.5 --svg docs/cover.svg
	$(BUILD)/quickvis see examples/keep.map --sources examples/raiders.csv --each --to 21.5,9.5 \
	    --sight examples/keep_sight.map --range 12 --svg docs/crowd.svg
	$(BUILD)/quickvis farthest examples/gallery.wkt --sources examples/exits.csv --svg docs/exits.svg
	$(BUILD)/quickvis see examples/keep.map --from 2.5,16.5 --to 21.5,9.5 \
	    --sight examples/keep_sight.map --range 12 --svg docs/keep.svg
	$(BUILD)/quickvis field examples/keep.map --from 2.5,16.5 \
	    --sight examples/keep_sight.map --size 800 -o docs/keep.png

# The core library alone: a C compiler and CMake are all that it needs.
core:
	@$(CONFIGURE) -B $(BUILD)/core-only -DQUICKVIS_FORMATS=OFF
	@$(COMPILE) $(BUILD)/core-only -j $(JOBS)

# The core as two files, to drop into any project.
amalgamation:
	@scripts/amalgamate $(BUILD)/amalgamation
	@echo "quickvis.c and quickvis.h are in $(BUILD)/amalgamation"

install: all
	@$(COMPILE) $(BUILD) -j $(JOBS)
	cmake --install $(BUILD) --prefix $(PREFIX)

package: all
	@$(COMPILE) $(BUILD) -j $(JOBS) --target package

# ---- JavaScript: the npm package and the playground (docs/javascript.md) ----

WEB = $(MAKE) --no-print-directory -C web -j $(JOBS) WERROR=$(WERROR)
PORT ?= 8000

.PHONY: web playground package-web test-web lint-web bench-web figures-web

web:
	@scripts/need-packages node wasm
	@$(WEB) all

playground: web
	@node web/scripts/serve.js $(PORT)

package-web: web
	@mkdir -p $(BUILD)
	cd web && npm pack --loglevel=warn --pack-destination "$(abspath $(BUILD))"

test-web: all web
	@scripts/need-packages browser
	@QUICKVIS_PROGRAM="$(abspath $(BUILD))/quickvis" $(WEB) test

lint-web:
	@scripts/need-packages node
	@$(WEB) lint

bench-web: all web
	@scripts/need-packages browser
	@$(CC) -O2 -Iinclude web/bench/native_drag.c $(BUILD)/core/libquickvis.a -lm -o $(BUILD)/native_drag
	@node web/bench/drag.js $(BUILD)/native_drag

figures-web: web
	@scripts/need-packages browser
	@node web/scripts/screenshots.js

clean:
	rm -rf $(BUILD) web/build web/dist
