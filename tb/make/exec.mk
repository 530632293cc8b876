# The library that `bdled-sim exec` preloads, and the check with i2c-tools.

EXEC_SHIM := $(BUILD)/lib/bdled/libbdled-exec.so

all: $(EXEC_SHIM)
$(SIM): | $(EXEC_SHIM)

# It goes into other people's programs, so it never takes our sanitizers or coverage flags. libc
# declares pointers non-null that programs do pass as null.
$(EXEC_SHIM): $(call sources,tb/src/exec/shim) tb/src/exec/shim/shim.h tb/src/exec/protocol.h | need-compiler
	@mkdir -p $(@D)
	@echo "  link    $@"
	$(Q)$(CC) $(BENCH_FLAGS) $(WARNINGS) -O2 -g -shared -fPIC -fvisibility=hidden \
		-fno-delete-null-pointer-checks -o $@ $(filter %.c,$^) -ldl -pthread

# What tb/tests/exec runs under it. They are fortified, as a distribution's programs are.
EXEC_PROGRAMS := $(patsubst tb/tests/exec/programs/%.c,$(BUILD)/tests/%, \
	$(call sources,tb/tests/exec/programs))
test: $(EXEC_PROGRAMS) $(BUILD)/tests/static

$(call objects,tb/tests/exec/programs): LANGUAGE_FLAGS += -U_FORTIFY_SOURCE -D_FORTIFY_SOURCE=2
$(EXEC_PROGRAMS): SYSTEM_LIBS = -pthread
$(EXEC_PROGRAMS): $(BUILD)/tests/%: $(BUILD)/obj/tb/tests/exec/programs/%.o $(DRIVER_LIB)
	$(link)

$(BUILD)/tests/static: | need-compiler
	@mkdir -p $(@D)
	$(Q)echo 'void _start(void) { __builtin_trap(); }' | $(CC) -static -nostdlib -x c -o $@ -

.PHONY: check-exec
check-exec: $(SIM) ## run the i2c-tools against the RTL
	$(NEED) i2c-tools=/usr/sbin/i2cdetect
	$(Q)tb/checks/exec/i2c_tools.sh $(SIM)
