# How targets get their tools.

# `$(NEED) PACKAGE[=PROOF]...` in a recipe, for what Debian has.
NEED = $(Q)CC='$(CC)' tb/make/need.sh
export AUTO_INSTALL

# For what PyPI has: depend on $(VENVS)/NAME/installed, and set PYPI for that target.
VENVS := $(BUILD)/venvs
VENV_PROOF = $(shell python3 -c 'import ensurepip' 2>/dev/null && echo python3 || echo ensurepip)

$(VENVS)/%/installed:
	$(NEED) python3 python3-venv=$(VENV_PROOF)
	@echo "  pip     $(PYPI) into $(@D)"
	$(Q)python3 -m venv $(@D) && $(@D)/bin/python -m pip install --quiet $(PYPI) && touch $@
