# The C and C++ tests. `make test` in the root runs them; by hand:
#   make -C tests/c check LIBDIR=dir/with/libagnss BUILD=scratch/dir AGNSS=path/to/agnss
# CC, CXX and CFLAGS are honoured, and RUN is put before each program: valgrind, or qemu-arm -L ...
# `run-NAME` in place of `check` runs one test.

ROOT := $(abspath ../..)
LIBDIR ?= $(ROOT)/target/release/sdk
BUILD ?= $(LIBDIR)/tests
AGNSS ?= $(ROOT)/target/release/agnss
RUN ?=
CFLAGS ?= -O1 -g

FLAGS = -Wall -Wextra -Wpedantic -Werror -I$(ROOT)/include $(CFLAGS)
# The shared library where there is one: it links faster.
LIBRARY := $(firstword $(wildcard $(LIBDIR)/libagnss.so.1) $(LIBDIR)/libagnss.a)
LINK = $(LIBRARY) -Wl,-rpath,$(abspath $(LIBDIR)) -pthread -ldl -lm $(LDFLAGS)
HEADERS := $(wildcard *.h $(ROOT)/include/*)

# Every C file here is a test. Those that need no receiver run with no arguments, in the root.
TESTS := $(basename $(wildcard *.c)) structs_shipped

.PHONY: check
.SECONDARY:
check: $(TESTS:%=run-%)
	@echo "C tests passed"

$(BUILD)/%: %.c $(HEADERS) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -std=c99 $(FLAGS) $< $(LINK) -o $@

$(BUILD)/structs_shipped: structs.c $(HEADERS) $(LIBRARY)
	@mkdir -p $(@D)
	$(CC) -std=c99 $(FLAGS) -DSHIPPED_STRUCTS $< $(LINK) -o $@

run-%: $(BUILD)/%
	cd $(ROOT) && $(RUN) $(abspath $<)
