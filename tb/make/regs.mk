# The check of `bdled-sim regs` by its formats' own parsers.

$(VENVS)/rdl/installed: PYPI = 'systemrdl-compiler>=1.27,<2'

.PHONY: check-rdl
check-rdl: $(SIM) $(VENVS)/rdl/installed ## compile the SystemRDL, and hold it against the JSON
	$(Q)tb/checks/rdl/compile_rdl.sh $(SIM) $(VENVS)/rdl/bin/python $(VENVS)/rdl $(CHIPS)
