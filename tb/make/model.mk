# The Verilated chips.
