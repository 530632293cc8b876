/* The regulators and the pump's voltage. */
#include "core.h"

/* In 100 mV: the regulators' by code, then the pump's. */
static const uint8_t voltages[] = {12, 13, 15, 16, 18, 22, 24, 25, 26, 27,
                                   28, 29, 30, 31, 32, 33, 39, 42, 45, 48};
enum { REGULATOR_VOLTAGES = 16 };

/* The length of the table if the voltage is not in it. */
static SHARED unsigned find_voltage(uint32_t mv) {
    unsigned index = 0;
    while (index < COUNT(voltages) && voltages[index] * 100U != mv) {
        index++;
    }
    return index;
}

bdled_status bdled_regulator_set(bdled *dev, uint32_t regulator, uint32_t mv) {
    if (regulator - 1 >= MAX_REGULATORS) {
        return BDLED_BAD_ARGUMENT;
    }
    unsigned index = (unsigned)regulator - 1;
    TRY(bdled_check(dev, ROLE_REGULATOR_ON + index));
    bool on = mv != 0;
    if (on) {
        unsigned code = find_voltage(mv);
        if (!((uint32_t)dev->chip->voltages[index % 2] >> code & 1)) {
            return BDLED_BAD_ARGUMENT;
        }
        bdled_put(dev, ROLE_REGULATOR_VOLTAGE + index, code);
    }
    bdled_put(dev, ROLE_REGULATOR_NORMAL + index, on);
    return bdled_set(dev, ROLE_REGULATOR_ON + index, on);
}

bdled_status bdled_regulator_low_power(bdled *dev, uint32_t regulator, bool enable) {
    if (regulator - 1 >= MAX_REGULATORS) {
        return BDLED_BAD_ARGUMENT;
    }
    return bdled_set(dev, ROLE_REGULATOR_NORMAL + (unsigned)regulator - 1, !enable);
}

bdled_status bdled_pump_set(bdled *dev, uint32_t mv, bool always_on) {
    const uint32_t codes[] = {
        mv || always_on ? find_voltage(mv) - REGULATOR_VOLTAGES : 0,
        mv != 0,
        always_on,
    };
    return bdled_apply(dev, ROLE_PUMP_VOLTAGE, codes, COUNT(codes));
}
