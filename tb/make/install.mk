# Installing and packaging. BUILD is laid out as an installation is, and nothing in it names its own
# path, so a user's build can use either and an installation can be moved.

PREFIX ?= /usr/local

PUBLIC_HEADERS := cdriver/include/bdled.h tb/include/bdled_sim.h $(wildcard cdriver/ports/*.h)
BUILT_HEADERS := $(addprefix $(BUILD)/include/,$(notdir $(PUBLIC_HEADERS)))
PKG_CONFIG_FILES := $(BUILD)/lib/pkgconfig/bdled.pc $(BUILD)/lib/pkgconfig/bdled-sim.pc

all: $(BUILT_HEADERS) $(PKG_CONFIG_FILES) $(BUILD)/share/man/man1/bdled-sim.1

$(foreach header,$(PUBLIC_HEADERS),$(eval $(BUILD)/include/$(notdir $(header)): $(header)))
$(BUILT_HEADERS):
	@mkdir -p $(@D)
	$(Q)cp $< $@

$(BUILD)/lib/pkgconfig/%.pc: tb/make/package/%.pc.in cdriver/include/bdled.h $(SETTINGS_FILE) | need-verilator
	@mkdir -p $(@D)
	$(Q)sed 's/@VERSION@/$(VERSION)/; s/@SYSTEM_LIBS@/$(strip $(SYSTEM_LIBS) $(SANITIZE_FLAGS))/' $< >$@

$(BUILD)/share/man/man1/%: tb/make/package/%.in cdriver/include/bdled.h
	@mkdir -p $(@D)
	$(Q)sed 's/@VERSION@/$(VERSION)/' $< >$@

# bdled-sim names its GTKWave views when a case fails.
$(SIM): | $(BUILD)/share/bdled/waves
$(BUILD)/share/bdled/waves:
	@mkdir -p $(@D)
	$(Q)ln -sfn "$$(pwd)/waves" $@

.PHONY: install uninstall package check-install
install uninstall: export INSTALL_ROOT = $(DESTDIR)$(PREFIX)

install: all ## install the tool, libraries, RTL, vectors and manual [PREFIX= DESTDIR=]
	$(Q)tb/make/package/install.sh $(BUILD) "$$INSTALL_ROOT"

uninstall: ## remove what make install put there [PREFIX= DESTDIR=]
	$(Q)tb/make/package/uninstall.sh "$$INSTALL_ROOT"

package: all ## build a .deb
	$(NEED) dpkg-dev=dpkg-shlibdeps
	$(Q)tb/make/package/deb.sh $(BUILD) $(VERSION)

check-install: package need-criterion ## use an installation and the .deb's contents as a user would
	$(NEED) pkgconf=pkg-config groff-base=groff
	$(Q)CC='$(CC)' tb/checks/install/check.sh $(BUILD) $(VERSION)
