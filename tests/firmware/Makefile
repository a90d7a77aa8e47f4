# Runs the firmware example in QEMU and on the host. On the Cortex-M4 it also holds the library to its budgets.
#   make -C tests/firmware check BOARD=cortex_m4 LIBRARY=firmware/libagnss-core.a HOST_LIBRARY=host/libagnss-core.a AGNSS=agnss

include ../../examples/firmware/Makefile

.PHONY: check same-as-host own-names no-c-library no-allocator budgets
.DELETE_ON_ERROR:
check: same-as-host own-names no-c-library $(if $(filter cortex_m4,$(BOARD)),no-allocator budgets)

same-as-host: $(BUILD)/example.elf
	$(CC) $(WARNINGS) $(PROGRAM) $(HERE)host.c $(HOST_LIBRARY) -o $(BUILD)/host
	$(BUILD)/host > $(BUILD)/host.txt
	timeout 60 $(QEMU) $< < /dev/null > $(BUILD)/board.txt
	cmp $(BUILD)/host.txt $(BUILD)/board.txt
	test $$(grep -c -e '^$$PSTMEPHEM,' -e '^$$PSTMALMANAC,' $(BUILD)/board.txt) = 21
	grep -q '^fix at 37387458, -121972360 ' $(BUILD)/board.txt

# The library exports only its own names, and needs only the C library's memory functions.
NM := $(shell $($(BOARD).cc) -print-prog-name=nm)
own-names:
	@mkdir -p $(BUILD)
	$(NM) -g $(LIBRARY) > $(BUILD)/names.txt
	grep -q ' U .*memcpy' $(BUILD)/names.txt
	! grep -Ev '^$$|:$$| T (agnss|convert)_| U ((__aeabi_)?mem(cpy|move|set|clr|cmp)[48]?|bcmp|strlen)$$' $(BUILD)/names.txt

# The libagnss.a beside it exports the same names and needs none. The example prints the same with it.
STANDALONE := $(dir $(LIBRARY))libagnss.a
no-c-library: own-names same-as-host
	$(NM) -g $(STANDALONE) | awk 'NF > 1 { print $$(NF - 1), $$NF }' > $(BUILD)/standalone-names.txt
	awk '$$2 == "T" { print $$2, $$3 }' $(BUILD)/names.txt | diff - $(BUILD)/standalone-names.txt
	@$(FOR_BOARD) $(PROGRAM) $(STANDALONE) -o $(BUILD)/standalone.elf
	timeout 60 $(QEMU) $(BUILD)/standalone.elf < /dev/null > $(BUILD)/standalone.txt
	cmp $(BUILD)/board.txt $(BUILD)/standalone.txt

include budgets.mk
