# What was written for the last release must work with today's build.

RELEASE_COMMIT := 5067dfd

.PHONY: check-release
check-release: all need-criterion ## try release 1.0.0's vectors, C and instantiations on this build
	$(NEED) git pkgconf=pkg-config
	$(Q)CC='$(CC)' VERILATOR='$(VERILATOR)' tb/checks/release/check.sh $(BUILD) $(RELEASE_COMMIT)
