#include "verify.h"

#include "bus.h"
#include "commit.h"
#include "timers.h"

void bdled_park_witness(bdled *dev) {
    bdled_put(dev, ROLE_REGULATOR_VOLTAGE + WITNESS_REGULATOR, 0);
}

/* By the field, since the datasheets do not say what unused bits read as. */
static bdled_status compare(bdled *dev, unsigned field) {
    uint8_t value = 0;
    TRY(bdled_read(dev, FIELD_ADDRESS(field), &value));
    value ^= bdled_outgoing(dev, FIELD_ADDRESS(field));
    return value & FIELD_MASK(field) ? BDLED_MISMATCH : BDLED_OK;
}

bdled_status bdled_ask_witness(bdled *dev) {
    /* After a failure all is about to be sent again anyway. */
    if (!(dev->chip->info.features & BDLED_HAS_VERIFY) || bdled_has_unsent(dev)) {
        return BDLED_OK;
    }
    bool on = bdled_get(dev, ROLE_REGULATOR_ON + WITNESS_REGULATOR);
    unsigned role = (on ? ROLE_REGULATOR_ON : ROLE_REGULATOR_VOLTAGE) + WITNESS_REGULATOR;
    bdled_status status = compare(dev, bdled_field(dev, role));
    if (status != BDLED_MISMATCH) {
        return status;
    }
    dev->was_reset = true;
    bdled_distrust(dev, ALL_TIMERS);
    return BDLED_OK;
}

/* All of a register's fields, as one. */
static unsigned fields_at(const bdled *dev, unsigned address) {
    unsigned fields = 0;
    for (unsigned role = 0; role < dev->chip->role_count; role++) {
        if (bdled_address(dev, role) == address) {
            fields |= bdled_field(dev, role);
        }
    }
    return fields;
}

bdled_status bdled_verify(bdled *dev) {
    TRY(bdled_check(dev, ROLE_WIRING));
    if (!bdled_has(dev->chip, BDLED_HAS_VERIFY)) {
        return BDLED_UNSUPPORTED;
    }
    TRY(bdled_commit(dev));
    const bdled_span *readable = &dev->chip->readable;
    for (unsigned address = readable->first; address <= readable->last; address++) {
        TRY(compare(dev, fields_at(dev, address)));
    }
    return dev->was_reset ? BDLED_MISMATCH : BDLED_OK;
}
