/* The shadow of the registers, and the only code that uses the bus. */
#include "core.h"

enum { LONGEST_SPAN = 20, RESET_ADDRESS = 0x00, SOFT_RESET = 0x01 };

bdled_status bdled_check(const bdled *dev, uint32_t features) {
    if (!dev || !dev->chip) {
        return BDLED_BAD_ARGUMENT;
    }
    return features & ~dev->chip->info.features ? BDLED_UNSUPPORTED : BDLED_OK;
}

static void make_stale(bdled *dev, unsigned address) {
    dev->stale[address / 8] |= (uint8_t)(1U << address % 8);
    dev->sync |= SYNC_WRITE;
}

static bool is_stale(const bdled *dev, unsigned address) {
    return dev->stale[address / 8] >> address % 8 & 1;
}

static void fill_stale(bdled *dev, uint8_t bits) {
    for (size_t i = 0; i < sizeof dev->stale; i++) {
        dev->stale[i] = bits;
    }
}

void bdled_update(bdled *dev, unsigned address, unsigned mask, unsigned bits) {
    unsigned change = (dev->shadow[address] ^ bits) & mask;
    if (change) {
        dev->shadow[address] ^= (uint8_t)change;
        make_stale(dev, address);
    }
}

void bdled_put(bdled *dev, unsigned role, unsigned code) {
    unsigned field = dev->chip->fields[role];
    unsigned lowest_bit = field & (0U - field);
    bdled_update(dev, FIELD_ADDRESS(field), FIELD_MASK(field), code * lowest_bit);
}

unsigned bdled_get(const bdled *dev, unsigned role) {
    unsigned field = dev->chip->fields[role];
    unsigned code = dev->shadow[FIELD_ADDRESS(field)] & field;
    for (; code && !(field & 1); field >>= 1) {
        code >>= 1;
    }
    return code;
}

void bdled_distrust(bdled *dev) {
    fill_stale(dev, 0xFF);
    dev->sync |= SYNC_WRITE;
    dev->rgb_hold = dev->chip->rgb_bits;
    dev->lowest = 0;
    bdled_time_fade(dev);
    if (bdled_get(dev, ROLE_SENSOR_ON)) {
        bdled_start_timer(dev, BDLED_TIMER_AMBIENT, AMBIENT_CYCLES);
    }
}

/* A failure says neither which bytes were stored nor whether a reset was its cause. */
static bdled_status transfer(bdled *dev, const uint8_t *tx, size_t tx_length, uint8_t *rx,
                             size_t rx_length) {
    int error = dev->transfer(dev->user, BDLED_I2C_ADDRESS, tx, tx_length, rx, rx_length);
    if (error) {
        dev->bus_error = error;
        bdled_distrust(dev);
        return BDLED_BUS_ERROR;
    }
    return BDLED_OK;
}

/* One burst from the span's first stale register to its last. */
static bdled_status write_span(bdled *dev, const bdled_span *span) {
    uint8_t tx[1 + LONGEST_SPAN];
    size_t filled = 0;
    size_t length = 0;
    for (unsigned address = span->first; address <= span->last; address++) {
        if (length == 0) {
            tx[0] = (uint8_t)address;
            filled = 1;
        }
        tx[filled++] = dev->shadow[address];
        if (is_stale(dev, address)) {
            length = filled;
        }
    }
    return length ? transfer(dev, tx, length, NULL, 0) : BDLED_OK;
}

bdled_status bdled_flush(bdled *dev) {
    const bdled_chip *chip = dev->chip;
    if (dev->sync & SYNC_RESET) {
        const uint8_t tx[] = {RESET_ADDRESS, SOFT_RESET};
        TRY(transfer(dev, tx, sizeof tx, NULL, 0));
        dev->sync = SYNC_WRITE;
    }
    /* An RGB LED stands still while its settings change. */
    if (dev->rgb_hold) {
        unsigned address = FIELD_ADDRESS(chip->fields[ROLE_RGB_CONTROL]);
        const uint8_t tx[] = {(uint8_t)address, (uint8_t)(dev->shadow[address] & ~dev->rgb_hold)};
        TRY(transfer(dev, tx, sizeof tx, NULL, 0));
        dev->rgb_hold = 0;
    }
    /* The wiring is the register before the enables. Sent with them, it keeps a reset that nobody
     * noticed from lighting the wrong pins, and the restore from regrouping lit LEDs. */
    unsigned wiring = FIELD_ADDRESS(chip->fields[ROLE_WIRING]);
    if (is_stale(dev, wiring + 1)) {
        make_stale(dev, wiring);
    }
    for (unsigned i = 0; i < chip->span_count; i++) {
        TRY(write_span(dev, &chip->spans[i]));
    }
    fill_stale(dev, 0);
    dev->sync = 0;
    dev->released_load = 0;
    return BDLED_OK;
}

bdled_status bdled_read(bdled *dev, unsigned address, uint8_t *bytes, size_t count) {
    const uint8_t pointer = (uint8_t)address;
    TRY(bdled_flush(dev));
    return transfer(dev, &pointer, 1, bytes, count);
}

/* Every field that can be read starts at bit 0. */
bdled_status bdled_read_field(bdled *dev, unsigned role, uint8_t *code) {
    unsigned field = dev->chip->fields[role];
    uint8_t byte;
    TRY(bdled_read(dev, FIELD_ADDRESS(field), &byte, 1));
    *code = (uint8_t)(byte & field);
    return BDLED_OK;
}
