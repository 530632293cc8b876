# What a user's own build needs, and the example of one. BUILD is laid out as an installation is,
# and the pkg-config files name no path, so they can be copied with include/ and lib/ as they are.

PUBLIC_HEADERS := cdriver/include/bdled.h tb/include/bdled_sim.h $(wildcard cdriver/ports/*.h)
BUILT_HEADERS := $(addprefix $(BUILD)/include/,$(notdir $(PUBLIC_HEADERS)))
PKG_CONFIG_FILES := $(BUILD)/lib/pkgconfig/bdled.pc $(BUILD)/lib/pkgconfig/bdled-sim.pc

all: $(BUILT_HEADERS) $(PKG_CONFIG_FILES)
$(DRIVER_LIB): $(call objects,cdriver/ports)

$(foreach header,$(PUBLIC_HEADERS),$(eval $(BUILD)/include/$(notdir $(header)): $(header)))
$(BUILT_HEADERS):
	@mkdir -p $(@D)
	$(Q)cp $< $@

$(BUILD)/lib/pkgconfig/%.pc: tb/make/%.pc.in cdriver/include/bdled.h
	@mkdir -p $(@D)
	$(Q)sed 's/@VERSION@/$(VERSION)/; s/@SYSTEM_LIBS@/$(strip $(SYSTEM_LIBS) $(SANITIZE_FLAGS))/' $< >$@

# tb/tests/examples runs these two.
EXAMPLE_TESTS := $(BUILD)/tests/example-fixed $(BUILD)/tests/example-planted
test: $(EXAMPLE_TESTS)

$(BUILD)/obj/tb/examples/test_backlight.o: WARNINGS := -Wall -Wextra
$(BUILD)/obj/tb/examples/test_backlight.o: | need-criterion
lint/tb/examples/test_backlight.c: WARNINGS := -Wall -Wextra

$(BUILD)/tests/example-planted.o: $(wildcard tb/examples/*.h) tb/examples/backlight.c | need-compiler
	@mkdir -p $(@D)
	$(Q)$(CC) $(CFLAGS) -DPLANTED_BUG -c -o $@ $(filter %.c,$^)

$(BUILD)/tests/example-fixed: $(BUILD)/obj/tb/examples/backlight.o
$(BUILD)/tests/example-planted: $(BUILD)/tests/example-planted.o
$(EXAMPLE_TESTS): LDLIBS += -lcriterion
$(EXAMPLE_TESTS): $(BUILD)/obj/tb/examples/test_backlight.o $(SIM_LIB)
	$(link)

.PHONY: check-example
check-example: all need-criterion ## build the example as a user would, and look for leaks
	$(NEED) pkgconf=pkg-config
	$(Q)CC='$(CC)' tb/tests/examples/as_a_user.sh $(BUILD)
