# bdled-sim finds its GTKWave views in ../share/bdled/waves, built or installed.

$(SIM): | $(BUILD)/share/bdled/waves
$(BUILD)/share/bdled/waves:
	@mkdir -p $(@D)
	$(Q)ln -sfn "$$(pwd)/waves" $@
