# Holds each job of the library to its budgets on the Cortex-M4.

# The library's functions whose names begin with agnss_ and this.
functions = $(shell $(NM) $(LIBRARY) | sed -n 's/.* T agnss_\($(1).*\)/\1/p')

ENCODERS := encode_record encode_init_time encode_init_gps last_error
INJECTION := link_options_default inject_options_default \
	$(addprefix injector_,init add_record start poll written feed cancel report outcome)
BUNDLE := last_error bundle_name bundle_options_default $(INJECTION:injector_add_record=injector_add_bundle)
MESSAGES = link_options_default inject_options_default last_error ublox_encode_record $(call functions,message_injector_)
NMEA := last_error decoder_options_default $(addprefix parser_,init add_nmea push finish set_time) \
	$(addprefix message_,nmea_fix nmea_gsa nmea_gsv damage)
DECODER = $(call functions,decoder_)
SENDER = $(call functions,sender_)
SAVER = $(call functions,saver_)
EVERYTHING = $(shell $(NM) -g $(LIBRARY) | sed -n 's/.* [TRD] agnss_//p')

calls = $(foreach name,$(1),-Wl,--require-defined=agnss_$(name))
$(BUILD)/sprintf.elf: PARTS = -DSPRINTF
$(BUILD)/drop-in.elf: PARTS = -DDROP_IN
$(BUILD)/sender-%.elf: PARTS = -DSENDER $(call calls,$(SENDER) $(*:sender-%=family_%))
$(BUILD)/sender-all.elf: PARTS = -DSENDER $(call calls,$(SENDER) $(FAMILIES:%=family_%))
$(BUILD)/saver-%.elf: PARTS = -DSENDER -DSAVER $(call calls,$(SENDER) $(SAVER) $(*:saver-%=family_%) $(*:saver-%=saver_%))
$(BUILD)/encoders.elf: PARTS = $(call calls,$(ENCODERS))
$(BUILD)/injection.elf $(BUILD)/injection-no-texts.elf: PARTS = -DSTATE $(call calls,$(ENCODERS) $(INJECTION))
$(BUILD)/bundle.elf: PARTS = -DSTATE $(call calls,$(BUNDLE))
$(BUILD)/messages.elf: PARTS = $(call calls,$(MESSAGES))
$(BUILD)/nmea.elf $(BUILD)/nmea-no-texts.elf: PARTS = -DPARSER $(call calls,$(NMEA))
$(BUILD)/nmea-rtcm.elf: PARTS = -DPARSER $(call calls,$(NMEA) parser_add_rtcm message_record)
$(BUILD)/decoder.elf: PARTS = $(call calls,$(DECODER))
$(BUILD)/everything.elf: PARTS = -DDROP_IN $(call calls,$(EVERYTHING))
$(BUILD)/%.elf: probe.c $(LIBRARY)
	@mkdir -p $(@D)
	@$(FOR_BOARD) $< $(PARTS) $(LIBRARY) -o $@
$(BUILD)/%-no-texts.elf: probe.c $(NO_TEXTS_LIBRARY)
	@mkdir -p $(@D)
	@$(FOR_BOARD) $< $(PARTS) $(NO_TEXTS_LIBRARY) -o $@

no-allocator: $(BUILD)/everything.elf
	$(NM) $< > $(BUILD)/symbols.txt
	! grep -E 'malloc|_sbrk|__rust_alloc' $(BUILD)/symbols.txt

# What a sender's program may not hold: floating point, text, the saver, or any other family. A function of under
# 32 bytes is not judged by its name, since the compiler merges those that are alike. A bundle's name is no text.
NEVER := __aeabi_[df]|__(add|mul|div)[sd]f3|Describe|describe|last_error|LAST_ERROR|saver
# A u-blox 6 shares the frames of the later u-blox, but not its assistance. The pattern `ublox` covers both.
READ_BACK := read_back|hear_held
teseo.others := ublox|casic|mediatek|airoha|acknowledged
ublox.others := teseo|ublox6|casic|mediatek|airoha|$(READ_BACK)
ublox6.others := teseo|ublox::(mga|quirks|setting|list)|casic|mediatek|airoha
casic.others := teseo|ublox|mediatek|airoha|$(READ_BACK)
mediatek.others := teseo|ublox|casic|airoha|$(READ_BACK)
airoha.others := teseo|ublox|casic|mediatek|$(READ_BACK)
only-%: $(BUILD)/sender-%.elf
	@$(NM) -CS -t d $< | awk '$$2 + 0 >= 32 && !/bundle::name::Name/' > $<.symbols
	@grep -q 'receivers::$*' $<.symbols
	! grep -E '$(NEVER)|$($*.others)' $<.symbols
	! arm-none-eabi-objdump -d $< | grep -E '\sv(add|sub|mul|div|cvt|cmp)'

MEASURED = $(FOR_BOARD) -I$(HERE) -Wa,-I$(BUILD),-I$(ROOT)/tests/bundles -DTRANSCRIPT='"$(TRANSCRIPT)"' measure.c $(HERE)print.c
$(BUILD)/stack.txt: stack.c $(BUILD)/records.txt $(LIBRARY)
$(BUILD)/stack-no-texts.txt: stack.c $(BUILD)/records.txt $(NO_TEXTS_LIBRARY)
$(BUILD)/stack-no-texts.txt: RENAME = s/ /-no-texts /
$(BUILD)/replay.txt: replay.c $(TRANSCRIPT) $(LIBRARY)
COSTS := $(BUILD)/stack.txt $(BUILD)/stack-no-texts.txt $(BUILD)/replay.txt
$(COSTS): measure.c measure.h
	@mkdir -p $(@D)
	@$(MEASURED) $(filter-out measure.c,$(filter %.c %.a,$^)) -o $@.elf
	timeout 600 $(QEMU) $@.elf -icount shift=0 < /dev/null > $@ || { cat $@; exit 1; }
	@sed -i '$(RENAME)' $@

JOBS := empty sprintf drop-in $(FAMILIES:%=sender-%) sender-all saver-teseo saver-ublox encoders injection \
	injection-no-texts bundle messages nmea nmea-no-texts nmea-rtcm decoder everything
budgets: $(COSTS) $(JOBS:%=$(BUILD)/%.elf) $(FAMILIES:%=only-%)
	@cat $(COSTS) > $(BUILD)/costs.txt
	@arm-none-eabi-size $(filter %.elf,$^) | awk -f budgets.awk $(BUILD)/costs.txt -
