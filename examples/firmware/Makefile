# `make` builds the tracker. `make run` runs it in QEMU, with its UART on a receiver that `agnss sim` simulates.
#
#   FAMILY       teseo, ublox, ublox6, casic, mediatek or airoha
#   BOARD        one of those in boards/boards.mk
#   BAUD         of both the tracker and the simulator
#   COVERAGE     with `no`, the modem gets no bundle
#   ERROR_TEXTS  with `no`, the firmware SDK's library without error texts
#   AGNSS        the agnss tool; SIM_FLAGS are further options for `agnss sim`
#
# Outside the firmware SDK, first run `make firmware FIRMWARE_TARGET=...` in the root, with the board's target.

FAMILY ?= teseo
BOARD ?= cortex_m4
BAUD ?= 115200
COVERAGE ?= yes
ERROR_TEXTS ?= yes

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
ROOT := $(HERE)../..
include $(HERE)boards/boards.mk
$(if $(filter $(BOARD),$(BOARDS)),,$(error BOARD must be one of: $(BOARDS)))
FAMILIES := teseo ublox ublox6 casic mediatek airoha
$(if $(filter $(FAMILY),$(FAMILIES)),,$(error FAMILY must be one of: $(FAMILIES)))

ifneq ($(wildcard $(ROOT)/lib/$($(BOARD).target)),)
VARIANT := $(if $(filter no,$(ERROR_TEXTS)),-no-texts)
LIBRARY ?= $(ROOT)/lib/$($(BOARD).target)/libagnss-core$(VARIANT).a
BUILD ?= $(HERE)build/$(BOARD)$(VARIANT)
else
LIBRARY ?= $(ROOT)/target/$($(BOARD).target)/firmware/libagnss-core.a
BUILD ?= $(dir $(LIBRARY))example/$(BOARD)
endif
AGNSS ?= $(or $(wildcard $(ROOT)/target/release/agnss),agnss)

WARNINGS := -std=c99 -Wall -Wextra -Werror -I$(ROOT)/include
# --gc-sections is what leaves out the parts of the library that are not called.
FOR_BOARD := $($(BOARD).cc) $(WARNINGS) -Os -ffunction-sections -fdata-sections -nostartfiles \
	-Wl,--gc-sections,-z,noexecstack -L$(HERE) -T $(HERE)$($(BOARD).memory) $(addprefix $(HERE),start.c $($(BOARD).start))
EMULATOR := $($(BOARD).qemu) -display none -monitor none -nic none -chardev stdio,id=console \
	-semihosting-config enable=on,chardev=console
# Runs a program that needs no UART: $(QEMU) program.elf
QEMU := $(EMULATOR) -serial none -kernel

SAVES := $(filter teseo ublox,$(FAMILY))
PROGRAM := -DBAUD=$(BAUD) -DFAMILY=agnss_family_$(FAMILY) $(if $(SAVES),-DSAVER=agnss_saver_$(FAMILY) $(HERE)snapshot.c) \
	$(addprefix $(HERE),tracker.c print.c boards/uart.c boards/files.c boards/$($(BOARD).drivers))
# QEMU runs in this folder. The tracker's flash stays there from one run to the next.
RUN_DIR ?= $(BUILD)/$(FAMILY)-$(BAUD)

$(RUN_DIR)/tracker.elf: $(wildcard $(HERE)*.[ch] $(HERE)*.ld $(HERE)boards/*) $(LIBRARY)
	@mkdir -p $(@D)
	@echo linking $@
	@$(FOR_BOARD) $(PROGRAM) $(LIBRARY) -o $@

# All the sample orbits are generated, for this time.
SAMPLE_TIME := 2026-12-20T12:00:00Z
ORBITS := $(if $(filter mediatek airoha,$(FAMILY)),$(RUN_DIR)/sample.epo,$(ROOT)/data/sample.rnx $(ROOT)/data/sample.alm)

$(RUN_DIR)/sample.epo: $(HERE)sample_epo.c
	@mkdir -p $(@D)
	$(CC) $(WARNINGS) $< -o $(@D)/sample_epo
	$(@D)/sample_epo > $@

# As a `pipe`, the simulator's terminal keeps its rate. As a serial port, some of QEMU's UARTs would set a wrong rate.
.PHONY: run
.DELETE_ON_ERROR:
run: $(RUN_DIR)/tracker.elf $(ORBITS)
	@rm -rf $(RUN_DIR)/server
ifneq ($(COVERAGE),no)
	$(AGNSS) publish --at $(SAMPLE_TIME) --receiver $(FAMILY) --ahead 0 -o $(RUN_DIR)/server $(ORBITS)
endif
	cd $(RUN_DIR) && $(if $(findstring /,$(AGNSS)),$(abspath $(AGNSS)),$(AGNSS)) sim --at $(SAMPLE_TIME) \
		--receiver $(FAMILY) --baud $(BAUD) $(SIM_FLAGS) -- $(EMULATOR) -serial pipe:{} -kernel tracker.elf
