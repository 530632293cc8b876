/* The shadow of the registers, by the fields' roles. */
#include "core.h"

unsigned bdled_field(const bdled *dev, unsigned role) {
    return role < dev->chip->role_count ? dev->chip->fields[role] : 0;
}

bdled_status bdled_check(const bdled *dev, unsigned role) {
    if (!dev || !dev->chip) {
        return BDLED_BAD_ARGUMENT;
    }
    return bdled_field(dev, role) ? BDLED_OK : BDLED_UNSUPPORTED;
}

void bdled_update(bdled *dev, unsigned address, unsigned mask, unsigned bits) {
    unsigned change = (dev->shadow[address] ^ bits) & mask;
    dev->shadow[address] ^= (uint8_t)change;
    dev->stale[address / 32] |= (uint32_t)(change != 0) << address % 32;
}

void bdled_put(bdled *dev, unsigned role, unsigned code) {
    unsigned field = bdled_field(dev, role);
    unsigned lowest_bit = field & (0U - field);
    bdled_update(dev, FIELD_ADDRESS(field), FIELD_MASK(field), code * lowest_bit);
}

unsigned bdled_bits(const bdled *dev, unsigned role) {
    unsigned field = bdled_field(dev, role);
    return dev->shadow[FIELD_ADDRESS(field)] & field;
}

bdled_status bdled_set(bdled *dev, unsigned role, unsigned code) {
    TRY(bdled_check(dev, role));
    bdled_put(dev, role, code);
    return bdled_flush(dev);
}

static unsigned highest_code(unsigned field) {
    unsigned code = FIELD_MASK(field);
    while (code && code % 2 == 0) {
        code /= 2;
    }
    return code;
}

bdled_status bdled_stage(bdled *dev, unsigned role, const uint32_t *codes, unsigned count) {
    TRY(bdled_check(dev, role));
    for (unsigned i = count; i--;) {
        unsigned field = bdled_field(dev, role + i);
        if (codes[i] > highest_code(field)) {
            return field ? BDLED_BAD_ARGUMENT : BDLED_UNSUPPORTED;
        }
    }
    while (count--) {
        bdled_put(dev, role++, (unsigned)*codes++);
    }
    return BDLED_OK;
}

bdled_status bdled_apply(bdled *dev, unsigned role, const uint32_t *codes, unsigned count) {
    TRY(bdled_stage(dev, role, codes, count));
    return bdled_flush(dev);
}
