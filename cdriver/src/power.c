/* The regulators and the pump's voltage. */
#include "bus.h"
#include "commit.h"
#include "timers.h"
#include "units.h"
#include "verify.h"

/* In 100 mV, by code. */
static const uint8_t regulator_voltages[] = {12, 13, 15, 16, 18, 22, 24, 25,
                                             26, 27, 28, 29, 30, 31, 32, 33};
static const uint8_t pump_voltages[] = {39, 42, 45, 48};

static unsigned voltage_code(uint32_t mv, const uint8_t *voltages, size_t count) {
    for (unsigned code = 0; code < count; code++) {
        if (voltages[code] * 100U == mv) {
            return code;
        }
    }
    return NO_CODE;
}

static bdled_status check_regulator(const bdled *dev, uint32_t regulator, unsigned first_role) {
    if (regulator < 1 || regulator > MAX_REGULATORS) {
        return BDLED_BAD_ARGUMENT;
    }
    return bdled_check(dev, first_role + (unsigned)regulator - 1);
}

static void time_any_change(bdled *dev) {
    if (bdled_has_unsent(dev)) {
        bdled_restart(dev, TIMER_BIT(TIMER_REGULATOR));
    }
}

bdled_status bdled_regulator_set(bdled *dev, uint32_t regulator, uint32_t mv) {
    TRY(check_regulator(dev, regulator, ROLE_REGULATOR_ON));
    unsigned index = (unsigned)regulator - 1;
    bool on = mv != 0;
    unsigned code = voltage_code(mv, regulator_voltages, COUNT(regulator_voltages));
    if (on && (code == NO_CODE || !(dev->chip->voltages[index] >> code & 1))) {
        return BDLED_BAD_ARGUMENT;
    }
    bdled_status status = bdled_ask_witness(dev);
    bdled_put(dev, ROLE_REGULATOR_ON + index, on);
    bdled_put(dev, ROLE_REGULATOR_NORMAL + index, on);
    if (on) {
        bdled_put(dev, ROLE_REGULATOR_VOLTAGE + index, code);
        time_any_change(dev);
    } else if (index == WITNESS_REGULATOR) {
        /* Off first, or its voltage would dip. */
        status = status == BDLED_OK ? bdled_flush(dev) : status;
        bdled_park_witness(dev);
    }
    return status == BDLED_OK ? bdled_commit(dev) : status;
}

bdled_status bdled_regulator_low_power(bdled *dev, uint32_t regulator, bool enable) {
    TRY(check_regulator(dev, regulator, ROLE_REGULATOR_NORMAL));
    bdled_put(dev, ROLE_REGULATOR_NORMAL + (unsigned)regulator - 1, !enable);
    time_any_change(dev);
    return bdled_commit(dev);
}

bdled_status bdled_pump_set(bdled *dev, uint32_t mv, bool always_on) {
    bool fixed = mv != 0 || always_on;
    const bdled_setting settings[] = {
        {ROLE_PUMP_VOLTAGE, fixed ? voltage_code(mv, pump_voltages, COUNT(pump_voltages)) : 0},
        {ROLE_PUMP_FIXED, fixed},
        {ROLE_PUMP_ALWAYS, always_on},
    };
    return bdled_apply(dev, settings, COUNT(settings));
}
