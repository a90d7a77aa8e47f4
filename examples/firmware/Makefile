# After `make firmware` in the root: `make` builds the example for a Cortex-M4, and `make run` runs it in QEMU.

HERE := $(dir $(lastword $(MAKEFILE_LIST)))
LIBRARY ?= $(HERE)../../target/thumbv7em-none-eabihf/firmware/libagnss.a
BUILD ?= $(dir $(LIBRARY))example

WARNINGS := -std=c99 -Wall -Wextra -Werror -I$(HERE)../../include
# --gc-sections is what leaves out the parts of the library that are not called.
FOR_BOARD := arm-none-eabi-gcc $(WARNINGS) -Os -mcpu=cortex-m4 -mthumb -mfloat-abi=hard -mfpu=fpv4-sp-d16 \
	-ffunction-sections -fdata-sections -nostartfiles --specs=nano.specs -Wl,--gc-sections,-z,noexecstack \
	-T $(HERE)cortex_m4.ld $(HERE)cortex_m4.c
QEMU := qemu-system-arm -M mps2-an386 -display none -monitor none -serial none -nic none -chardev stdio,id=console \
	-semihosting-config enable=on,chardev=console -kernel
PROGRAM := $(addprefix $(HERE),main.c orbits.c stand_in.c)

$(BUILD)/example.elf: $(wildcard $(HERE)*.[ch] $(HERE)*.ld) $(LIBRARY)
	@mkdir -p $(@D)
	@echo linking $@
	@$(FOR_BOARD) $(PROGRAM) $(LIBRARY) -o $@

.PHONY: run
run: $(BUILD)/example.elf
	$(QEMU) $<
