# The boards that the tracker runs on, all in QEMU. There is at least one for each library of the firmware SDK.

# NAME, RUST TARGET, COMPILER, START-UP CODE, LINKER SCRIPT, DRIVERS, EMULATOR
define board
BOARDS += $(1)
$(1).target := $(2)
$(1).cc := $(3)
$(1).start := $(4)
$(1).memory := $(5)
$(1).drivers := $(6)
$(1).qemu := $(7)
endef
arm = $(eval $(call board,$(1),$(2),arm-none-eabi-gcc -mthumb $(3) --specs=nano.specs,cortex_m.c,$(4),$(5),qemu-system-arm -M $(6)))
riscv = $(eval $(call board,$(1),$(2),riscv64-unknown-elf-gcc $(3) --specs=picolibc.specs,riscv.c,rv32.ld,virt.c,qemu-system-riscv32 -M virt -bios none))

BOARDS :=
$(call arm,cortex_m0,thumbv6m-none-eabi,-mcpu=cortex-m0,cortex_m0.ld,microbit.c,microbit)
$(call arm,cortex_m3,thumbv7m-none-eabi,-mcpu=cortex-m3,cortex_m4.ld,mps2.c,mps2-an385)
$(call arm,cortex_m4,thumbv7em-none-eabihf,-mcpu=cortex-m4 -mfloat-abi=hard -mfpu=fpv4-sp-d16,cortex_m4.ld,mps2.c,mps2-an386)
$(call arm,cortex_m4_soft,thumbv7em-none-eabi,-mcpu=cortex-m4 -mfloat-abi=softfp -mfpu=fpv4-sp-d16,cortex_m4.ld,mps2.c,mps2-an386)
$(call arm,cortex_m7,thumbv7em-none-eabihf,-mcpu=cortex-m7 -mfloat-abi=hard -mfpu=fpv5-d16,cortex_m4.ld,mps2.c,mps2-an500)
$(call arm,cortex_m33,thumbv8m.main-none-eabihf,-mcpu=cortex-m33 -mfloat-abi=hard,cortex_m33.ld,mps2.c,mps2-an505)
$(call arm,cortex_m33_soft,thumbv8m.main-none-eabi,-mcpu=cortex-m33 -mfloat-abi=soft,cortex_m33.ld,mps2.c,mps2-an505)
$(call riscv,rv32,riscv32imc-unknown-none-elf,-march=rv32imc -mabi=ilp32)
$(call riscv,rv32a,riscv32imac-unknown-none-elf,-march=rv32imac -mabi=ilp32)
$(call riscv,rv32f,riscv32imafc-unknown-none-elf,-march=rv32imafc -mabi=ilp32f)
