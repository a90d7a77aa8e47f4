# make            libagnss and the agnss tool       make install    see docs/reference/installing.md
# make demo       an injection from C               make firmware   libagnss-core.a for a microcontroller
# make test       the Rust and C tests              make bench      see docs/performance.md
# make lint       format and lints                  make fuzz       see docs/testing.md
# make deb        Debian packages                   make dist       a source archive that needs no network
# make firmware-sdk   an archive of ready firmware libraries
# make sizes      the table of sizes in docs/performance.md
# make proof      GNSS-SDR and RTKLIB fix from our bytes: see docs/proof.md

CARGO ?= cargo
CARGO_FLAGS ?= --locked
CARGO_TARGET_DIR ?= target
# A Rust target to build for, such as armv7-unknown-linux-gnueabihf; empty for this machine.
TARGET ?=
FIRMWARE_TARGET ?= thumbv7em-none-eabihf
# The firmware's C compiler. Its binutils hide the library's inner names.
FIRMWARE_CC ?= $(if $(filter riscv32%,$(FIRMWARE_TARGET)),riscv64-unknown-elf-gcc -march=rv32i -mabi=ilp32,arm-none-eabi-gcc)
# With `no`, the firmware library leaves out the error texts. The statuses stay.
ERROR_TEXTS ?= yes
# These three are taken from the command line only, since an environment may use such names for other things.
# With `yes`, the library and the tool are optimised for size, and the tool has no simulator unless SIMULATOR=yes.
SMALL = no
# With `no`, the tool leaves out downloads, or the simulator.
NETWORK = yes
SIMULATOR = $(if $(filter yes,$(SMALL)),no,yes)
$(foreach name,SMALL NETWORK SIMULATOR,$(if $(filter yes no,$($(name))),,$(error $(name) must be yes or no)))

include packaging/platform.mk

TARGET_DIR := $(abspath $(CARGO_TARGET_DIR))
PROFILE := $(if $(filter yes,$(SMALL)),small,release)
OUT := $(TARGET_DIR)/$(if $(TARGET),$(TARGET)/)$(PROFILE)
FOR_TARGET := $(CARGO_FLAGS) --target-dir $(TARGET_DIR) $(if $(TARGET),--target $(TARGET))
# The libraries are copied out, since cargo puts other builds of them under the same names.
LIB := $(OUT)/sdk
TOOL := $(OUT)/agnss$(EXE)
TOOL_FEATURES := $(if $(filter no,$(NETWORK)),--no-default-features) $(if $(filter no,$(SIMULATOR)),--features no-simulator)
TOOL_STAMP := $(OUT)/features-network-$(NETWORK)-simulator-$(SIMULATOR)
VERSION := $(shell sed -n 's/^version = "\(.*\)"/\1/p' Cargo.toml)
SONAME := libagnss.so.1
SOURCES := Cargo.toml Cargo.lock $(shell find gnss-* -name '*.rs' -o -name '*.c' -o -name Cargo.toml)
CORE := --profile firmware -p gnss-ffi --no-default-features --lib --crate-type staticlib
DEMO := $(TARGET_DIR)/demo
# The C tests take their simulators from the tool that the Rust tests build.
TEST_TOOL := $(TARGET_DIR)/debug/agnss
TEST := $(CARGO) test $(CARGO_FLAGS) --target-dir $(TARGET_DIR) --workspace
FIRMWARE := $(TARGET_DIR)/$(FIRMWARE_TARGET)/firmware

.PHONY: all demo test test-rust test-rust-examples test-tool test-programs test-rust-programs test-c test-linking lint firmware
.PHONY: abi-check abi-baseline api-check test-released-c proof bench bench-programs sizes fuzz clean
all: $(LIB)/libagnss.a $(LIB)/libagnss-core.a $(TOOL) $(LIB)/THIRD-PARTY-NOTICES

# These are real files, so that `sudo make install` after `make` does not need cargo.
$(LIB)/libagnss.a: $(SOURCES)
	@mkdir -p $(LIB)
	$(CARGO) rustc $(FOR_TARGET) --profile $(PROFILE) -p gnss-ffi --lib --crate-type staticlib,cdylib \
		-- --print native-static-libs=$(OUT)/native-static-libs
	$(COPY_SHARED)
	$(if $(UNWINDER),sed -i 's/-lunwind *//' $(OUT)/native-static-libs)
	$(LOCALISE) $(OUT)/libagnss.a $@ $(UNWINDER)

$(LIB)/libagnss-core.a: $(SOURCES)
	@mkdir -p $(LIB)
	$(CARGO) rustc $(FOR_TARGET) $(CORE)
	$(LOCALISE) $(dir $(OUT))firmware/libagnss.a $@ $(UNWINDER)

$(TOOL): $(SOURCES) $(TOOL_STAMP)
	$(CARGO) build $(FOR_TARGET) --profile $(PROFILE) -p gnss-cli $(TOOL_FEATURES)
	@touch $@

# The tool has one path whatever its features. Only the stamp of the last build exists, so other features rebuild the tool.
$(TOOL_STAMP):
	@mkdir -p $(OUT)
	@rm -f $(OUT)/features-*
	@touch $@

$(LIB)/THIRD-PARTY-NOTICES: Cargo.lock packaging/notices.sh
	@mkdir -p $(LIB)
	CARGO='$(CARGO)' sh packaging/notices.sh $(TARGET) > $@.part
	mv $@.part $@

# One unoptimised build gives the library and the tool. The tool only simulates here, so it has no network code.
$(DEMO)/agnss: $(SOURCES)
	$(CARGO) build $(CARGO_FLAGS) --target-dir $(TARGET_DIR) --profile demo -p gnss-ffi -p gnss-cli \
		--no-default-features --features gnss-ffi/std
	@touch $@

$(DEMO)/inject: examples/inject.c $(DEMO)/agnss
	$(CC) -std=c99 -Wall -Wextra -Werror -Iinclude $< $(DEMO)/libagnss.a -pthread -ldl -lm -o $@

DEMO_TIME := 2026-12-20T12:00:00Z
demo: $(DEMO)/inject
	$(DEMO)/agnss sim --at $(DEMO_TIME) -- $< {} data/sample.rnx $(DEMO_TIME) 48.1 11.6 520

test: test-rust test-rust-examples test-c test-linking

# The runner ends a test program that hangs, as one on virtual time would in an endless loop.
# Most of the tool's tests wait more than they work, so several share a core.
test-rust: export RUST_TEST_THREADS ?= $(shell echo $$((4 * $$(nproc))))
test-rust:
	$(TEST) --config "target.'cfg(unix)'.runner = 'timeout --foreground --verbose --kill-after=5 900'"

test-tool:
	$(TEST) --no-run --test tool

# With --workspace the features are those of the tests, so cargo finds the examples that `cargo test` has built.
RUST_EXAMPLES := inject polled embedded_io
test-rust-examples: test-tool
	$(CARGO) build $(CARGO_FLAGS) --target-dir $(TARGET_DIR) --workspace $(addprefix --example ,$(RUST_EXAMPLES))
	sh gnss-assist/tests/examples.sh $(TEST_TOOL) $(addprefix $(TARGET_DIR)/debug/examples/,$(RUST_EXAMPLES))

# Builds what `make test` needs, and runs nothing.
test-programs: $(LIB)/libagnss.a $(LIB)/libagnss-core.a test-rust-programs
test-rust-programs:
	$(TEST) --no-run

test-c: $(LIB)/libagnss.a test-tool
	$(MAKE) -j8 -C tests/c check LIBDIR=$(LIB) BUILD=$(LIB)/tests AGNSS=$(TEST_TOOL)

test-linking: $(LIB)/libagnss.a $(LIB)/libagnss-core.a
	sh tests/linking/check.sh $(LIB) $(LIB)/linking

# Clippy links nothing, so it is given an empty libFuzzer, which saves compiling the real one.
lint:
	$(CARGO) fmt --all --check
	$(CARGO) clippy $(CARGO_FLAGS) --workspace --all-targets -- -D warnings
	$(CARGO) clippy $(CARGO_FLAGS) -p gnss-cli --no-default-features -- -D warnings
	$(CARGO) clippy $(CARGO_FLAGS) -p gnss-cli --features no-simulator -- -D warnings
	$(CARGO) clippy $(CARGO_FLAGS) -p gnss-cli --no-default-features --features no-simulator -- -D warnings
	$(CARGO) clippy $(CARGO_FLAGS) -p gnss-assist --no-default-features --features embedded-io,embedded-io-async -- -D warnings
	$(CARGO) clippy $(CARGO_FLAGS) -p gnss-ffi --no-default-features --profile firmware -- -D warnings
	$(CARGO) clippy $(CARGO_FLAGS) -p gnss-ffi --no-default-features --features no-error-texts --profile firmware -- -D warnings
	RUSTDOCFLAGS='-D warnings' $(CARGO) doc $(CARGO_FLAGS) --workspace --exclude gnss-cli --no-deps
	cd dev/fuzz && $(CARGO) fmt --check && \
		CUSTOM_LIBFUZZER_PATH=/dev/null $(CARGO) clippy $(CARGO_FLAGS) --target-dir $(TARGET_DIR) --all-targets -- -D warnings

# Released programs link libagnss.a from here, some with no C library. So that one keeps its own memory functions.
firmware:
	$(CARGO) rustc $(CARGO_FLAGS) --target-dir $(TARGET_DIR) --target $(FIRMWARE_TARGET) $(CORE) \
		$(if $(filter no,$(ERROR_TEXTS)),--features no-error-texts)
	@if command -v $(firstword $(FIRMWARE_CC)) > /dev/null; then \
		CC='$(FIRMWARE_CC)' sh packaging/localise.sh $(FIRMWARE)/libagnss.a $(FIRMWARE)/libagnss-core.a && \
		CC='$(FIRMWARE_CC)' sh packaging/localise.sh --own-memory $(FIRMWARE)/libagnss.a $(FIRMWARE)/libagnss.a; \
	else \
		echo "warning: no $(firstword $(FIRMWARE_CC)), so the library exports Rust's runtime too; set FIRMWARE_CC" >&2; \
		cp $(FIRMWARE)/libagnss.a $(FIRMWARE)/libagnss-core.a; \
	fi
	@echo $(FIRMWARE)/libagnss-core.a

# The guards take the released sources from git, so they need a full clone.
abi-check: $(LIB)/libagnss.a
	sh dev/abi/check.sh include $(LIB)/$(SONAME) $(TARGET_DIR)
	sh dev/abi/self-test.sh include $(LIB)/$(SONAME) $(TARGET_DIR)

abi-baseline: $(LIB)/libagnss.a
	sh dev/abi/check.sh include $(LIB)/$(SONAME) $(TARGET_DIR) --record-additions

api-check:
	$(CARGO) build $(CARGO_FLAGS) --target-dir $(TARGET_DIR) -p gnss-guards
	sh dev/guards/self-test.sh $(TARGET_DIR)/debug/compare-api
	CARGO='$(CARGO)' sh dev/guards/api.sh $(TARGET_DIR) $(TARGET_DIR)/debug/compare-api

test-released-c: $(LIB)/libagnss.a $(LIB)/libagnss-core.a test-tool
	MAKE='$(MAKE)' sh dev/guards/released-installed.sh $(TARGET_DIR)
	sh dev/guards/released-c.sh $(TARGET_DIR) $(LIB) $(TEST_TOOL)

PROOF_PROGRAMS := $(addprefix $(LIB)/proof/,send teseo_members)
# The sender is taken from the firmware's library, as built for this machine.
$(LIB)/proof/%: dev/proof/c/%.c $(wildcard tests/c/*.h tests/c/sim/*.h) $(LIB)/libagnss-core.a
	@mkdir -p $(@D)
	$(CC) -std=c99 -O2 -Wall -Wextra -Werror -Iinclude -Itests/c $< $(LIB)/libagnss-core.a -Wl,--gc-sections -o $@

PROOF_ENVIRONMENT := AGNSS=$(TOOL) AGNSS_PROOF_PROGRAMS=$(LIB)/proof PYTHONPATH=$(CURDIR)/dev PYTHONDONTWRITEBYTECODE=1
# One check has cargo fetch Nordic's header, and compiles against it.
PROOF_ENVIRONMENT += CARGO='$(CARGO)' CC='$(CC)'
proof: $(PROOF_PROGRAMS) $(TOOL)
	$(PROOF_ENVIRONMENT) python3 -m unittest discover --verbose --start-directory tests/proof $(addprefix -k ,$(ONLY))

BENCH_PROGRAMS := $(addprefix $(LIB)/bench/,convert process rtklib)
$(LIB)/bench/convert: BENCH_LIBS = $(LIB)/libagnss.a $$(cat $(OUT)/native-static-libs)
$(LIB)/bench/rtklib: BENCH_LIBS = -lRTKLib -lm
$(LIB)/bench/%: dev/bench/c/%.c $(LIB)/libagnss.a
	@mkdir -p $(@D)
	$(CC) -std=c99 -O2 -Wall -Wextra -Werror -Iinclude $< $(BENCH_LIBS) -o $@

bench-programs: $(BENCH_PROGRAMS)

# ONLY names some of the benchmarks.
bench: bench-programs $(PROOF_PROGRAMS) $(TOOL)
	$(PROOF_ENVIRONMENT) $(CARGO) run $(CARGO_FLAGS) --release -p gnss-bench -- $(LIB)/bench $(TOOL) $(ONLY)

sizes:
	bash tests/sdk/sizes.sh $(TARGET_DIR)

fuzz:
	sh dev/fuzz/run.sh

clean:
	$(CARGO) clean --target-dir $(TARGET_DIR)

include packaging/install.mk
include packaging/firmware-sdk.mk
