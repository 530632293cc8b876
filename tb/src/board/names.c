/* The library's calls that name chips, signals and statuses. */
#include "chips/chips.h"

const bdled_sim_signal_info *bdled_sim_describe(bdled_sim_signal signal) {
    return signal_info(signal);
}

const char *bdled_sim_chip_name(size_t index) {
    return chip_at(index) ? chip_at(index)->map->chip : NULL;
}

bool bdled_sim_chip_has(const char *chip, bdled_sim_signal signal) {
    const chip_data *data = chip_find(chip);
    return data != NULL && chip_has(data, signal);
}

const char *bdled_sim_status_text(bdled_sim_status status) {
    static const char *const texts[] = {
        [BDLED_SIM_OK] = "success",
        [BDLED_SIM_NO_SUCH_CHIP] = "there is no such chip",
        [BDLED_SIM_NO_SUCH_INPUT] = "the chip has no such input",
        [BDLED_SIM_OUT_OF_RANGE] = "the value is out of range",
        [BDLED_SIM_NO_MEMORY] = "out of memory",
        [BDLED_SIM_CANNOT_WRITE] = "the waves file cannot be written",
        [BDLED_SIM_ADDRESS_NACK] = "the address was not acknowledged",
        [BDLED_SIM_DATA_NACK] = "a data byte was not acknowledged",
        [BDLED_SIM_BUS_ERROR] = "a wire stayed low, or the transfer was dropped",
    };
    return (size_t)status < sizeof texts / sizeof texts[0] ? texts[status] : "unknown status";
}
