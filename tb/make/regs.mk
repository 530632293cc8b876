# The register pages, and the check of the other formats by their own parsers.

RDL_PYTHON := $(BUILD)/rdl/bin/python

.PHONY: docs check-rdl
docs: $(SIM) ## write docs/registers anew
	@mkdir -p docs/registers
	$(Q)for chip in $(CHIPS); do $(SIM) regs $$chip >docs/registers/$$chip.md || exit; done

$(BUILD)/rdl/installed:
	$(NEED) python3 python3-venv=$(VENV_PROOF)
	$(Q)python3 -m venv $(@D) && $(RDL_PYTHON) -m pip install --quiet 'systemrdl-compiler>=1.27,<2'
	$(Q)touch $@

VENV_PROOF = $(shell python3 -c 'import ensurepip' 2>/dev/null && echo python3 || echo ensurepip)

check-rdl: $(SIM) $(BUILD)/rdl/installed ## compile the SystemRDL, and hold it against the JSON
	$(Q)tb/tests/regs/compile_rdl.sh $(SIM) $(RDL_PYTHON) $(BUILD)/rdl $(CHIPS)
