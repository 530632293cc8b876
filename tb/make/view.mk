# Opening a trace or a report.

WAVE ?= $(BUILD)/waves/demo-$(CHIP).fst
VIEW ?= $(CHIP)

.PHONY: view
view: export WAVE := $(WAVE)
view: $(if $(filter file,$(origin WAVE)),demo) ## open the demo's trace, or WAVE=FILE, in GTKWave [CHIP= VIEW=]
	$(Q)test -f waves/$(VIEW).gtkw || { echo "bdled: there is no view \"$(VIEW)\". Give VIEW= one of:" \
		$(basename $(notdir $(wildcard waves/*.gtkw))) >&2; exit 1; }
	$(NEED) gtkwave
	gtkwave --rcvar 'do_initial_zoom_fit yes' "$$WAVE" waves/$(VIEW).gtkw

.PHONY: check-waves
check-waves: $(SIM) ## read a trace back with GTKWave's converter
	$(NEED) gtkwave=fst2vcd
	$(Q)tb/checks/waves/traces.sh $(SIM) $(BUILD)/traces

.PHONY: check-report
check-report: $(SIM) ## zoom, pan and click through a report in a browser
	$(NEED) chromium
	$(Q)tb/checks/report/check.sh $(SIM) $(BUILD)/report
