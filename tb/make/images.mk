# The pictures in docs/images, as the tool draws them.

.PHONY: images
images: $(DEMO) ## remake the demo's plot in docs/images
	$(Q)$(DEMO) bd6086 $(BUILD)/waves >/dev/null
	sed -n '/^<svg/,/^<\/svg>/p' $(BUILD)/waves/demo-bd6086.html >docs/images/demo.svg
