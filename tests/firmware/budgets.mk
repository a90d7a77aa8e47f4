# Holds each job of the library to its budgets on the Cortex-M4.

ENCODERS := encode_record encode_init_time encode_init_gps last_error
INJECTION := link_options_default inject_options_default \
	$(addprefix injector_,init add_record start poll written feed cancel report outcome)
BUNDLE := last_error bundle_name bundle_options_default $(INJECTION:injector_add_record=injector_add_bundle)
MESSAGES = link_options_default inject_options_default last_error ublox_encode_record \
	$(shell $(NM) $(LIBRARY) | sed -n 's/.* T agnss_\(message_injector_.*\)/\1/p')
NMEA := last_error decoder_options_default $(addprefix parser_,init add_nmea push finish set_time) \
	$(addprefix message_,nmea_fix nmea_gsa nmea_gsv damage)
DECODER = $(shell $(NM) $(LIBRARY) | sed -n 's/.* T agnss_\(decoder_.*\)/\1/p')
EVERYTHING = $(shell $(NM) $(LIBRARY) | sed -n 's/.* T agnss_//p')

calls = $(foreach name,$(1),-Wl,--require-defined=agnss_$(name))
$(BUILD)/sprintf.elf: PARTS = -DSPRINTF
$(BUILD)/drop-in.elf: PARTS = -DDROP_IN
$(BUILD)/encoders.elf: PARTS = $(call calls,$(ENCODERS))
$(BUILD)/injection.elf: PARTS = -DSTATE $(call calls,$(ENCODERS) $(INJECTION))
$(BUILD)/bundle.elf: PARTS = -DSTATE $(call calls,$(BUNDLE))
$(BUILD)/messages.elf: PARTS = $(call calls,$(MESSAGES))
$(BUILD)/nmea.elf: PARTS = -DPARSER $(call calls,$(NMEA))
$(BUILD)/nmea-rtcm.elf: PARTS = -DPARSER $(call calls,$(NMEA) parser_add_rtcm message_record)
$(BUILD)/decoder.elf: PARTS = $(call calls,$(DECODER))
$(BUILD)/everything.elf: PARTS = -DDROP_IN $(call calls,$(EVERYTHING))
$(BUILD)/%.elf: probe.c $(LIBRARY)
	@mkdir -p $(@D)
	@$(FOR_BOARD) $< $(PARTS) $(LIBRARY) -o $@

no-allocator: $(BUILD)/everything.elf
	$(NM) $< > $(BUILD)/symbols.txt
	! grep -E 'malloc|_sbrk|__rust_alloc' $(BUILD)/symbols.txt

$(BUILD)/sample.txt: $(AGNSS)
	$(AGNSS) encode --at 2026-12-20T12:00:00Z ../../data/sample.rnx ../../data/sample.alm > $@

$(BUILD)/stack.txt: stack.c $(BUILD)/sample.txt $(LIBRARY)
	@$(FOR_BOARD) -I$(HERE) -Wa,-I$(BUILD) $< $(HERE)orbits.c $(LIBRARY) -o $(BUILD)/stack.elf
	timeout 120 $(QEMU) $(BUILD)/stack.elf < /dev/null > $@ || { cat $@; exit 1; }

PROBES := $(foreach name,empty sprintf drop-in encoders injection bundle messages nmea nmea-rtcm decoder everything,$(BUILD)/$(name).elf)
budgets: $(BUILD)/stack.txt $(PROBES)
	@arm-none-eabi-size $(PROBES) | awk -f budgets.awk $< -
