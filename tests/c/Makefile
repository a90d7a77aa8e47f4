# The C and C++ tests. `make test` in the root runs them; by hand:
#   make -C tests/c check LIBDIR=dir/with/libagnss BUILD=scratch/dir AGNSS=path/to/agnss
# CC, CXX, CFLAGS and LDFLAGS are honoured, and RUN is put before each program: valgrind, or
# qemu-arm -L ... One of CHECKS in place of `check` runs that alone. Most of them wait, so -j helps.

ROOT := $(abspath ../..)
LIBDIR ?= $(ROOT)/target/release/sdk
BUILD ?= $(LIBDIR)/tests
AGNSS ?= $(ROOT)/target/release/agnss
RUN ?=
CFLAGS ?= -O1 -g
# No program may wait for ever.
DEADLINE := timeout --foreground --verbose --kill-after=5 300
override RUN := $(DEADLINE) $(RUN)

OUT := $(abspath $(BUILD))
TOOL := $(if $(findstring /,$(AGNSS)),$(abspath $(AGNSS)),$(AGNSS))
FLAGS = -Wall -Wextra -Wpedantic -Werror -I$(ROOT)/include $(CFLAGS)
COMPILE_C = $(CC) -std=c99 $(FLAGS)
COMPILE_CPP = $(CXX) -std=c++11 -fno-exceptions $(FLAGS)
# The shared library where there is one: it links faster.
LIBRARY := $(abspath $(firstword $(wildcard $(LIBDIR)/libagnss.so.1) $(LIBDIR)/libagnss.a))
LINK = $(LIBRARY) -Wl,-rpath,$(abspath $(LIBDIR)) -pthread -ldl -lm $(LDFLAGS)
NEEDS := $(wildcard *.h sim/*.h $(ROOT)/include/*) $(LIBRARY)
# A C++ compiler for another machine than that of CC is as good as none.
HAS_CXX := $(filter $(shell $(CC) -dumpmachine),$(shell $(CXX) -dumpmachine 2>/dev/null))

.PHONY: check
.SECONDARY:
.DEFAULT_GOAL := check

$(OUT)/%: %.c $(NEEDS)
	@mkdir -p $(@D)
	$(COMPILE_C) $< $(LINK) -o $@

$(OUT)/%: $(ROOT)/%.c $(NEEDS)
	@mkdir -p $(@D)
	$(COMPILE_C) $< $(LINK) -o $@

$(OUT)/structs_shipped: structs.c $(NEEDS)
	@mkdir -p $(@D)
	$(COMPILE_C) -DSHIPPED_STRUCTS $< $(LINK) -o $@

$(OUT)/wrapper: wrapper.cpp $(NEEDS)
	@mkdir -p $(@D)
	$(COMPILE_CPP) $< $(LINK) -o $@

$(OUT)/examples/inject_cpp: $(ROOT)/examples/inject.cpp $(NEEDS)
	@mkdir -p $(@D)
	$(COMPILE_CPP) $< $(LINK) -o $@

# Every C file here is a test that needs no receiver. It runs in the root, with no arguments.
CHECKS := $(addprefix run-,$(basename $(wildcard *.c)) structs_shipped)
run-%: $(OUT)/%
	cd $(ROOT) && $(RUN) $<

# The scenarios of sim/, each with the simulator that it needs.
NOON := 2026-12-20T12:00:00Z
SIM := $(DEADLINE) $(TOOL) sim --at $(NOON)
SESSION := detects_injects_and_saves reports_each_record cancels over_callbacks says_what_is_wrong writes_either_signs
CONTROL := restarts_and_times_a_fix runs_stagps talks_to_an_l76 saves_the_rest_of_an_l76 saves_a_novatels_almanacs
PROOF := checks_the_sky tests_the_first_fix
REPORTS := counts_predictions_in_a_timed_fix outlives_a_close_from_its_dump
CHECKS += $(SESSION) $(CONTROL) $(PROOF) $(REPORTS) two_threads

reports_each_record: SETUP := --tracking --fault corrupt=G02 --fault refuse=G03 --fault newer=G04
says_what_is_wrong: SETUP := --fault mute
restarts_and_times_a_fix: SETUP := --speedup 10
runs_stagps: SETUP := --speedup 1000
talks_to_an_l76: SETUP := --receiver l76 --orbits data/sample.rnx --orbits data/sample.alm
saves_the_rest_of_an_l76: SETUP := --receiver l76 --fault straddle=G05 --fault unanswered=R07
saves_a_novatels_almanacs: SETUP := --receiver novatel
checks_the_sky: SETUP := --fault indoors --fault glonass-complement
tests_the_first_fix counts_predictions_in_a_timed_fix: SETUP := --speedup 10
$(SESSION): $(OUT)/sim/session
$(CONTROL): $(OUT)/sim/control
$(PROOF): $(OUT)/sim/proof
$(REPORTS): $(OUT)/sim/reports
$(SESSION) $(CONTROL) $(PROOF) $(REPORTS):
	cd $(ROOT) && $(SIM) --baud 115200 $(SETUP) -- $(RUN) $< $@ {} $(OUT)/$@.saved

CHECKS += assists_saves_and_restores_a_ublox
assists_saves_and_restores_a_ublox: $(OUT)/sim/ublox
	$(SIM) --baud 115200 --receiver ublox --fault refuse=G03 -- $(RUN) $< $@ {} $(OUT)/$@.saved

CHECKS += verifies_saves_and_restores_a_ublox6
verifies_saves_and_restores_a_ublox6: $(OUT)/sim/ublox
	$(SIM) --baud 115200 --receiver ublox6 --fault refuse=G03 --fault indoors -- $(RUN) $< $@ {} $(OUT)/$@.saved

CHECKS += assists_and_restarts_a_casic
assists_and_restarts_a_casic: $(OUT)/sim/casic
	$(SIM) --baud 115200 --receiver casic --fault refuse=G03 -- $(RUN) $< $@ {} $(OUT)/$@.saved

EPO := loads_epo_into_l76 loads_epo_into_airoha
CHECKS += $(EPO)
$(EPO): $(OUT)/sim/epo
	$(SIM) --baud 115200 --receiver $(@:loads_epo_into_%=%) --fault refuse=G03 -- $(RUN) $< $@ {} unused

# These start a server in front of the simulator, and skip where its programs are missing.
LINKS := leaves_the_port_as_found through_gpsd through_socat
CHECKS += $(LINKS)
through_gpsd: PROGRAMS := gpsd gpspipe
through_socat: PROGRAMS := socat
$(LINKS): $(OUT)/sim/links
	for program in $(PROGRAMS); do command -v $$program > /dev/null || \
		{ echo "skipped $@: $$program is not installed"; test -z "$${AGNSS_REQUIRE_ALL+set}"; exit; }; done; \
	$(SIM) --baud 115200 -- $(RUN) $< $@ {} $(OUT)/$@.reports

# The quotes hide the inner simulator's braces from the outer one.
two_threads: $(OUT)/sim/session
	$(SIM) --baud 115200 -- sh -c '$(SIM) --baud 115200 -- $(RUN) $< $@ {} "{""}"'

# A polled session's scenarios, named SCENARIO-KIND after the receiver that each runs against.
FAMILIES := teseo l89 ublox ublox6 casic l76 airoha
POLLED := $(addprefix polled_identifies_fixes_and_restarts-,teseo ublox ublox6 casic l76) \
	$(addprefix polled_finds_the_baud-,teseo ublox ublox6) $(addprefix polled_saves-,teseo ublox ublox6) \
	$(addprefix polled_moves_single_bytes-,teseo ublox ublox6 casic) \
	polled_saves_almanacs-novatel polled_cannot_save-casic polled_cancel_restarts_the_engine-teseo
NEVER_BLOCKS := $(addprefix polled_never_blocks-,$(FAMILIES) novatel)
CHECKS += $(POLLED) $(NEVER_BLOCKS)
KIND = $(lastword $(subst -, ,$@))
SIM_BAUD := 115200

$(filter polled_identifies% polled_cancel%,$(POLLED)): SETUP := --tracking
$(filter polled_saves-%,$(POLLED)): SETUP := --fault indoors
$(filter polled_finds%,$(POLLED)): SIM_BAUD := 38400
$(POLLED): $(OUT)/sim/polled
$(NEVER_BLOCKS): $(OUT)/sim/never_blocks
$(POLLED) $(NEVER_BLOCKS):
	cd $(ROOT) && $(SIM) --baud $(SIM_BAUD) --receiver $(KIND) $(SETUP) -- $(RUN) $< $(@:%-$(KIND)=%) {} $(KIND)

# An example must end by saying that all it sent was verified.
ALL_VERIFIED = > $(OUT)/$@.txt && grep -x '\($(1)\) records sent, \1 verified' $(OUT)/$@.txt
CHECKS += example-decode example-drop-in example-inject example-poll example-corpus

example-decode: $(OUT)/examples/decode
	echo '$$GPGGA,161229,3723.2475,N,12158.3416,W,1,07,1.0,9.0,M,,,,' | $(RUN) $< | grep -x 'fix at 37.387458, -121.972360'

example-drop-in: $(OUT)/examples/drop_in
	$(RUN) $< > $(OUT)/$@.txt && grep '^$$PSTMEPHEM,5,64,92098c0a[0-9a-f]\{120\}.$$' $(OUT)/$@.txt

example-inject: $(OUT)/examples/inject
example-inject-cpp: $(OUT)/examples/inject_cpp
example-inject example-inject-cpp:
	$(SIM) -- $(RUN) $< {} $(ROOT)/data/sample.rnx $(NOON) 48.1 11.6 520 $(call ALL_VERIFIED,[1-9][0-9]*)
	grep -q '^$$PSTMINITGPS,4806.000,N,01136.000,E,0520,20,12,2026,12,0' $(OUT)/$@.txt

# The session leaves out a system that the receiver has switched off, so the rest is complete.
CHECKS += example-system-off
example-system-off: $(OUT)/examples/inject
	$(SIM) --fault system-off=galileo -- $(RUN) $< {} $(ROOT)/data/sample.rnx $(NOON) 48.1 11.6 520 $(call ALL_VERIFIED,[1-9][0-9]*)

# A u-blox is sent binary messages, which must not reach the terminal, and it can only accept them.
CHECKS += example-ublox
example-ublox: $(OUT)/examples/inject
example-ublox-cpp: $(OUT)/examples/inject_cpp
example-ublox example-ublox-cpp:
	$(SIM) --baud 115200 --receiver ublox -- $(RUN) $< {} $(ROOT)/data/sample.rnx $(NOON) 48.1 11.6 520 > $(OUT)/$@.txt
	test "$$(LC_ALL=C tr -d '[:print:]\n' < $(OUT)/$@.txt | wc -c)" -eq 0
	grep -x '\([1-9][0-9]*\) records sent, 0 verified, \1 accepted' $(OUT)/$@.txt

example-poll: $(OUT)/examples/poll
	$(SIM) -- $(RUN) $< {} $(ROOT)/data/sample.rnx $(NOON) $(call ALL_VERIFIED,[1-9][0-9]*)

BRDC := $(AGNSS_CORPUS)/rinex3/BRDC00IGS_R_20230010000_01D_MN.rnx.gz
BRDC_TIME := 2023-01-01T12:10:00Z
example-corpus: $(OUT)/examples/inject
ifeq ($(AGNSS_CORPUS),)
	@echo "skipped $@: AGNSS_CORPUS is not set"
else
	$(DEADLINE) $(TOOL) sim --at $(BRDC_TIME) -- $(RUN) $< {} $(BRDC) $(BRDC_TIME) 48.1 11.6 520 $(call ALL_VERIFIED,4[0-9])
endif

# The tool, examples/poll.c and a plan agree. Each family has its source, and its count of messages for Munich.
EPO_FILE := $(OUT)/made-up.epo
SOURCE = $(if $(filter l76 airoha,$(KIND)),$(EPO_FILE),$(ROOT)/data/sample.rnx)
MESSAGES = $(word 2,$(subst =, ,$(filter $(KIND)=%,teseo=29 l89=29 ublox=29 ublox6=9 casic=8 l76=20 airoha=20 novatel=0 nrf91=1)))
BRDC_MESSAGES = $(if $(filter ublox,$(KIND)),53,46)
PROGRAMS_TO_COMPARE := $(addprefix $(OUT)/,examples/poll tool/tap tool/write_plan)
COMPARE := TOOL='$(DEADLINE) $(TOOL)' POLL='$(RUN) $(OUT)/examples/poll' TAP='$(RUN) $(OUT)/tool/tap' \
	WRITE_PLAN='$(RUN) $(OUT)/tool/write_plan' sh
SAME_MESSAGES := $(addprefix poll-sends-what-the-tool-sends-,$(FAMILIES) novatel)
SAME_PLAN := $(addprefix plan-is-what-the-tool-encodes-,$(FAMILIES) nrf91)
SAME_CORPUS := $(addprefix poll-plan-and-tool-agree-on-the-corpus-,teseo ublox)
CHECKS += $(SAME_MESSAGES) $(SAME_PLAN) $(SAME_CORPUS)

$(EPO_FILE): $(OUT)/tool/write_epo
	$(RUN) $< > $@.part && mv $@.part $@

# The simulated NovAtel prints no fixes.
$(SAME_MESSAGES): $(PROGRAMS_TO_COMPARE) $(EPO_FILE)
	$(COMPARE) same_messages.sh $(OUT)/$@ $(KIND) $(SOURCE) $(NOON) $(MESSAGES) $(if $(filter-out novatel,$(KIND)),--tracking)

$(SAME_PLAN): $(PROGRAMS_TO_COMPARE) $(EPO_FILE)
	$(COMPARE) same_plan.sh $(OUT)/$@ $(KIND) $(SOURCE) $(NOON) $(MESSAGES)

# A session sorts by the elevations of the moment at which it has found the receiver, and in this file satellites
# change places 5 to 8 s after BRDC_TIME. So here only the plan's order is compared.
$(SAME_CORPUS): $(PROGRAMS_TO_COMPARE)
ifeq ($(AGNSS_CORPUS),)
	@echo "skipped $@: AGNSS_CORPUS is not set"
else
	$(COMPARE) same_messages.sh $(OUT)/$@ $(KIND) $(BRDC) $(BRDC_TIME) $(BRDC_MESSAGES) --any-order
	$(COMPARE) same_plan.sh $(OUT)/$@ $(KIND) $(BRDC) $(BRDC_TIME) $(BRDC_MESSAGES)
endif

# Linked statically, a program has the code of prediction only if it asks for prediction.
CHECKS += prediction-is-optional
NM = $(shell $(CC) -print-prog-name=nm)
$(OUT)/static/predict: predict.c $(NEEDS)
$(OUT)/static/inject: $(ROOT)/examples/inject.c $(NEEDS)
$(OUT)/static/predict $(OUT)/static/inject:
	@mkdir -p $(@D)
	$(COMPILE_C) $(filter %.c,$^) $(LIBDIR)/libagnss.a -Wl,--gc-sections,--strip-debug -pthread -ldl -lm $(LDFLAGS) -o $@
prediction-is-optional: $(OUT)/static/predict $(OUT)/static/inject
	$(NM) $(OUT)/static/predict | grep -q gnss_predict
	! $(NM) $(OUT)/static/inject | grep gnss_predict

CHECKS += snippets headers-stand-alone big-endian cpp
snippets:
	COMPILE_C='$(COMPILE_C)' COMPILE_CPP='$(if $(HAS_CXX),$(COMPILE_CPP))' \
		sh snippets.sh $(OUT)/snippets $(ROOT)/README.md $$(find $(ROOT)/docs -name '*.md')

# Each is included twice, which also tries its guard.
headers-stand-alone:
	for header in $(notdir $(wildcard $(ROOT)/include/*.h)); do \
		text="#include <$$header>\n#include <$$header>\n"; \
		printf "$$text" | $(COMPILE_C) -fsyntax-only -x c - || exit; \
		$(if $(HAS_CXX),printf "$$text" | $(COMPILE_CPP) -fsyntax-only -x c++ - || exit;) \
	done
	$(if $(HAS_CXX),echo '#include <agnss.hpp>' | $(COMPILE_CPP) -fsyntax-only -x c++ -)

big-endian:
	$(COMPILE_C) -fsyntax-only -U__BYTE_ORDER__ -D__BYTE_ORDER__=__ORDER_BIG_ENDIAN__ \
		$(ROOT)/include/agnss_compat.h 2>&1 | grep -q 'need a little-endian host'

cpp: $(if $(HAS_CXX),run-wrapper example-inject-cpp example-ublox-cpp)
	@$(if $(HAS_CXX),:,echo "skipped the C++ tests: $(CXX) is not a C++ compiler for this target")

.PHONY: $(filter-out run-%,$(CHECKS)) example-inject-cpp example-ublox-cpp
check: $(CHECKS)
	@echo "C tests passed"
