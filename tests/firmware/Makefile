# Checks the firmware library in QEMU. On the Cortex-M4 it also holds the library to its budgets.
#   make -C tests/firmware check BOARD=cortex_m4 LIBRARY=firmware/libagnss-core.a HOST_LIBRARY=host/libagnss-core.a AGNSS=agnss
# The Cortex-M4 also needs NO_TEXTS_LIBRARY, and the TRANSCRIPT for replay.c. .ci/cross.sh makes them all.

include ../../examples/firmware/Makefile

.PHONY: check tracker same-as-host own-names no-c-library same-without-texts no-allocator budgets
.DELETE_ON_ERROR:
check: tracker same-as-host own-names no-c-library $(if $(filter cortex_m4,$(BOARD)),same-without-texts no-allocator budgets)

tracker:
	@bash tracker.sh $(BOARD) $(abspath $(LIBRARY)) $(abspath $(BUILD)/tracker) $(abspath $(AGNSS)) \
		$(if $(filter cortex_m4,$(BOARD)),$(FAMILIES),teseo ublox)

$(BUILD)/records.txt: $(AGNSS)
	@mkdir -p $(@D)
	$(AGNSS) encode --at $(SAMPLE_TIME) $(ROOT)/data/sample.rnx $(ROOT)/data/sample.alm > $@

# The drop-in and the Teseo's encoder each give back every one of the tool's sentences.
ENCODE := -I$(HERE) -Wa,-I$(BUILD) encode.c $(HERE)print.c
same-as-host: $(BUILD)/records.txt
	$(CC) $(WARNINGS) -DON_HOST $(ENCODE) $(HOST_LIBRARY) -Wl,--gc-sections -o $(BUILD)/host
	$(BUILD)/host > $(BUILD)/host.txt
	@$(FOR_BOARD) $(ENCODE) $(LIBRARY) -o $(BUILD)/encode.elf
	timeout 60 $(QEMU) $(BUILD)/encode.elf < /dev/null > $(BUILD)/board.txt
	cmp $(BUILD)/host.txt $(BUILD)/board.txt
	sed 's/\*..//' $< > $(BUILD)/without-checksums.txt
	sed -n 's/^drop-in //p' $(BUILD)/board.txt | cmp - $(BUILD)/without-checksums.txt
	sed -n 's/^teseo //p' $(BUILD)/board.txt | cmp - $<
	grep -q '^fix 37387458 121972360$$' $(BUILD)/board.txt

same-without-texts: same-as-host
	@$(FOR_BOARD) $(ENCODE) $(NO_TEXTS_LIBRARY) -o $(BUILD)/no-texts.elf
	timeout 60 $(QEMU) $(BUILD)/no-texts.elf < /dev/null > $(BUILD)/no-texts.txt
	cmp $(BUILD)/board.txt $(BUILD)/no-texts.txt

# The library exports only its own names, and needs only the C library's memory functions.
NM := $(shell $($(BOARD).cc) -print-prog-name=nm)
OWN := T (agnss|convert)_| [RD] agnss_(family|saver)_
own-names:
	@mkdir -p $(BUILD)
	$(NM) -g $(LIBRARY) > $(BUILD)/names.txt
	grep -q ' U .*memcpy' $(BUILD)/names.txt
	! grep -Ev '^$$|:$$| $(OWN)| U ((__aeabi_)?mem(cpy|move|set|clr|cmp)[48]?|bcmp|strlen)$$' $(BUILD)/names.txt

# The libagnss.a beside it exports the same names and needs none. It gives the same bytes.
STANDALONE := $(dir $(LIBRARY))libagnss.a
no-c-library: own-names same-as-host
	$(NM) -g $(STANDALONE) | awk 'NF > 1 { print $$(NF - 1), $$NF }' > $(BUILD)/standalone-names.txt
	awk 'NF == 3 { print $$2, $$3 }' $(BUILD)/names.txt | diff - $(BUILD)/standalone-names.txt
	@$(FOR_BOARD) $(ENCODE) $(STANDALONE) -o $(BUILD)/standalone.elf
	timeout 60 $(QEMU) $(BUILD)/standalone.elf < /dev/null > $(BUILD)/standalone.txt
	cmp $(BUILD)/board.txt $(BUILD)/standalone.txt

include budgets.mk
