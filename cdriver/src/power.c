/* The regulators and the pump's voltage. */
#include "core.h"

/* The code whose entry, in 100 mV, is exactly `mv`. Negative if there is none. */
static int voltage_code(uint32_t mv, const uint8_t *voltages, int count) {
    int code = count - 1;
    while (code >= 0 && voltages[code] * 100U != mv) {
        code--;
    }
    return code;
}

static bdled_status check_regulator(const bdled *dev, uint32_t features, uint32_t index) {
    TRY(bdled_check(dev, features));
    if (index >= MAX_REGULATORS) {
        return BDLED_BAD_ARGUMENT;
    }
    return index < dev->chip->info.regulators ? BDLED_OK : BDLED_UNSUPPORTED;
}

bdled_status bdled_regulator_set(bdled *dev, uint32_t regulator, uint32_t mv) {
    static const uint8_t voltages[] = {12, 13, 15, 16, 18, 22, 24, 25,
                                       26, 27, 28, 29, 30, 31, 32, 33};
    TRY(check_regulator(dev, 0, regulator - 1));
    unsigned index = (unsigned)regulator - 1;
    if (mv) {
        int code = voltage_code(mv, voltages, sizeof voltages);
        if (code < 0 || (dev->chip->absent_voltages[index] >> code & 1)) {
            return BDLED_BAD_ARGUMENT;
        }
        bdled_put(dev, ROLE_REGULATOR_VOLTAGE + index, (unsigned)code);
    }
    bdled_put(dev, ROLE_REGULATOR_ON + index, mv != 0);
    if (dev->chip->info.features & BDLED_HAS_LOW_POWER) {
        bdled_put(dev, ROLE_REGULATOR_NORMAL + index, mv != 0);
    }
    return bdled_flush(dev);
}

bdled_status bdled_regulator_low_power(bdled *dev, uint32_t regulator, bool enable) {
    TRY(check_regulator(dev, BDLED_HAS_LOW_POWER, regulator - 1));
    bdled_put(dev, ROLE_REGULATOR_NORMAL + (unsigned)regulator - 1, !enable);
    return bdled_flush(dev);
}

bdled_status bdled_pump_set(bdled *dev, uint32_t mv, bool always_on) {
    static const uint8_t voltages[] = {39, 42, 45, 48};
    TRY(bdled_check(dev, BDLED_HAS_FIXED_PUMP));
    if (mv || always_on) {
        int code = voltage_code(mv, voltages, sizeof voltages);
        if (code < 0) {
            return BDLED_BAD_ARGUMENT;
        }
        bdled_put(dev, ROLE_PUMP_VOLTAGE, (unsigned)code);
    }
    bdled_put(dev, ROLE_PUMP_FIXED, mv != 0);
    bdled_put(dev, ROLE_PUMP_ALWAYS, always_on);
    return bdled_flush(dev);
}
