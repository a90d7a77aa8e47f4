# `make firmware-sdk`: an archive of ready libraries, for firmware that is built without Rust.

# Each needs a board in examples/firmware/boards/boards.mk, on which tests/sdk/firmware-sdk.sh runs it.
FIRMWARE_SDK_TARGETS ?= thumbv6m-none-eabi thumbv7m-none-eabi thumbv7em-none-eabi thumbv7em-none-eabihf \
	thumbv8m.main-none-eabi thumbv8m.main-none-eabihf \
	riscv32imc-unknown-none-elf riscv32imac-unknown-none-elf riscv32imafc-unknown-none-elf

.PHONY: firmware-sdk firmware-sdk-targets
firmware-sdk:
	@CARGO='$(CARGO)' MAKE='$(MAKE)' sh packaging/firmware-sdk.sh $(VERSION) $(TARGET_DIR) $(FIRMWARE_SDK_TARGETS)

# For `rustup target add`.
firmware-sdk-targets:
	@echo $(FIRMWARE_SDK_TARGETS)
