# `make install`, its parts for images that want only the library or the tool, and the packages.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
SYSCONFDIR ?= $(if $(filter /usr,$(PREFIX)),,$(PREFIX))/etc
UNITDIR ?= $(PREFIX)/lib/systemd/system
UDEVDIR ?= $(PREFIX)/lib/udev/rules.d

# The C compiler adds libc and its own runtime, and picks the static ones under -static.
STATIC_LIBS = $(filter-out -lc -lgcc_s,$(shell cat $(OUT)/native-static-libs))
FILL = sed -e 's|@PREFIX@|$(PREFIX)|' -e 's|@VERSION@|$(VERSION)|' -e 's|@SONAME@|$(SONAME)|' \
	-e 's|@LIBDIR@|$(patsubst $(PREFIX)/%,$${prefix}/%,$(LIBDIR))|' \
	-e 's|@INCLUDEDIR@|$(patsubst $(PREFIX)/%,$${prefix}/%,$(INCLUDEDIR))|' \
	-e 's|@INCLUDE_FROM_LIB@|$(shell realpath -ms --relative-to="$(LIBDIR)" "$(INCLUDEDIR)")|' \
	-e 's|@BIN_FROM_LIB@|$(shell realpath -ms --relative-to="$(LIBDIR)" "$(BINDIR)")|' \
	-e 's|@STATIC_LIBS@|$(STATIC_LIBS)|'

.PHONY: install install-lib install-tool install-units install-notices completions install-completions deb dist
install: install-lib install-tool $(if $(WINDOWS),,install-units)

install-lib: $(LIB)/libagnss.a $(LIB)/libagnss-core.a install-notices
	install -d "$(DESTDIR)$(INCLUDEDIR)" "$(DESTDIR)$(LIBDIR)/pkgconfig" "$(DESTDIR)$(LIBDIR)/cmake/agnss"
	install -m 644 include/*.h include/*.hpp "$(DESTDIR)$(INCLUDEDIR)"
	install -m 644 $(LIB)/libagnss.a $(LIB)/libagnss-core.a "$(DESTDIR)$(LIBDIR)"
ifeq ($(WINDOWS),)
	if [ -e $(LIB)/$(SONAME) ]; then \
		install -m 755 $(LIB)/$(SONAME) "$(DESTDIR)$(LIBDIR)/libagnss.so.$(VERSION)" && \
		ln -sf libagnss.so.$(VERSION) "$(DESTDIR)$(LIBDIR)/$(SONAME)" && \
		ln -sf $(SONAME) "$(DESTDIR)$(LIBDIR)/libagnss.so"; fi
else
	install -D -m 755 -t "$(DESTDIR)$(BINDIR)" $(LIB)/agnss.dll
	install -m 644 $(LIB)/libagnss.dll.a "$(DESTDIR)$(LIBDIR)"
endif
	umask 022 && for name in agnss agnss-core; do \
		$(FILL) packaging/$$name.pc.in > "$(DESTDIR)$(LIBDIR)/pkgconfig/$$name.pc" || exit; done
	umask 022 && for name in agnss-config agnss-config-version; do \
		$(FILL) packaging/cmake/$$name.cmake.in > "$(DESTDIR)$(LIBDIR)/cmake/agnss/$$name.cmake" || exit; done

install-tool: $(TOOL) install-notices
	install -D -m 755 $(TOOL) "$(DESTDIR)$(BINDIR)/agnss$(EXE)"
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/man/man1" gnss-cli/share/*.1

# They need a build for this machine, whatever TARGET is. So `make` and `make install` leave them out.
COMPLETIONS := $(TARGET_DIR)/completions
completions: $(COMPLETIONS)/agnss.bash
$(COMPLETIONS)/agnss.bash: $(SOURCES)
	$(CARGO) run $(CARGO_FLAGS) --target-dir $(TARGET_DIR) --profile demo -p gnss-cli --no-default-features \
		--example completions -- $(COMPLETIONS)

install-completions: completions
	install -D -m 644 $(COMPLETIONS)/agnss.bash "$(DESTDIR)$(DATADIR)/bash-completion/completions/agnss"
	install -D -m 644 $(COMPLETIONS)/_agnss "$(DESTDIR)$(DATADIR)/zsh/site-functions/_agnss"
	install -D -m 644 $(COMPLETIONS)/agnss.fish "$(DESTDIR)$(DATADIR)/fish/vendor_completions.d/agnss.fish"

# It enables nothing, and leaves a settings file that is already there.
install-units:
	install -D -m 644 -t "$(DESTDIR)$(UNITDIR)" packaging/systemd/agnss@.timer
	umask 022 && for name in agnss@.service agnss-boot@.service agnss-shutdown@.service agnss-sleep@.service; do \
		sed -e 's|@BINDIR@|$(BINDIR)|' -e 's|@SYSCONFDIR@|$(SYSCONFDIR)|' \
			-e '/@SANDBOX@/{r packaging/systemd/sandbox.in' -e 'd;}' packaging/systemd/$$name.in \
			> "$(DESTDIR)$(UNITDIR)/$$name" || exit; done
	install -D -m 644 -t "$(DESTDIR)$(UDEVDIR)" packaging/systemd/90-agnss.rules
	test -e "$(DESTDIR)$(SYSCONFDIR)/agnss.conf" || \
		install -D -m 600 packaging/systemd/agnss.conf "$(DESTDIR)$(SYSCONFDIR)/agnss.conf"

install-notices: $(LIB)/THIRD-PARTY-NOTICES
	install -D -m 644 -t "$(DESTDIR)$(DATADIR)/doc/agnss" $< LICENSE-MIT LICENSE-APACHE

deb: all completions
	CC='$(TARGET_CC)' MAKE='$(MAKE)' sh packaging/debian/build.sh $(VERSION) $(TARGET_DIR)/debian

dist:
	CARGO='$(CARGO)' sh packaging/dist.sh $(TARGET_DIR)/dist/agnss-$(VERSION).tar.gz
