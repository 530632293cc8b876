#include "bdled_bitbang.h"

#define SCL BDLED_BITBANG_SCL
#define SDA BDLED_BITBANG_SDA

/* Every minimum of the I2C specification, with the longest rise and fall allowed, fits in one of
 * the clock's two phases: bus free in the low one, and START and STOP in the high one. The one
 * exception is the set-up of a repeated START in Standard mode, which gets a rise time more. */
enum {
    FAST_LOW_NS = 1600,
    FAST_HIGH_NS = 900,
    STANDARD_PHASE_NS = 5000,
    STANDARD_RISE_NS = 1000,
    DATA_HOLD_NS = 300, /* SCL's fall time */
    STRETCH_POLL_NS = 1000,
    STRETCH_POLLS = 25000, /* 25 ms, the limit in SMBus */
    RECOVERY_CLOCKS = 9    /* a byte and its acknowledge */
};

/* One transfer. After a bus error nothing more is clocked. */
typedef struct {
    const bdled_bitbang *port;
    uint32_t low_ns;
    uint32_t high_ns;
    int error;
} session;

static void set_then_wait(const session *bus, bdled_bitbang_line line, bool high, uint32_t ns) {
    bus->port->set(bus->port->user, line, high);
    bus->port->delay_ns(bus->port->user, ns);
}

static bool is_high(const session *bus, bdled_bitbang_line line) {
    return bus->port->get(bus->port->user, line);
}

/* The high phase counts from when SCL is seen high. */
static void release_clock(session *bus) {
    bus->port->set(bus->port->user, SCL, true);
    for (uint32_t polls = 0; !is_high(bus, SCL); polls++) {
        if (polls == STRETCH_POLLS) {
            bus->error = BDLED_BITBANG_BUS_ERROR;
            return;
        }
        bus->port->delay_ns(bus->port->user, STRETCH_POLL_NS);
    }
    bus->port->delay_ns(bus->port->user, bus->high_ns);
}

/* One clock, which ends with SCL high. Returns the level of SDA. */
static bool clock_bit(session *bus, bool bit) {
    if (bus->error == BDLED_BITBANG_BUS_ERROR) {
        return true;
    }
    set_then_wait(bus, SCL, false, DATA_HOLD_NS);
    set_then_wait(bus, SDA, bit, bus->low_ns - DATA_HOLD_NS);
    release_clock(bus);
    return is_high(bus, SDA);
}

/* A 1 that reads back as 0 would store a wrong byte, and a stuck SDA would pass for acknowledges.
 */
static void send_bit(session *bus, bool bit) {
    if (clock_bit(bus, bit) != bit) {
        bus->error = BDLED_BITBANG_BUS_ERROR;
    }
}

static void send_byte(session *bus, uint8_t byte, int error_on_nack) {
    for (unsigned mask = 0x80; mask != 0; mask >>= 1) {
        send_bit(bus, (byte & mask) != 0);
    }
    if (clock_bit(bus, true) && !bus->error) {
        bus->error = error_on_nack;
    }
}

static uint8_t receive_byte(session *bus, bool last) {
    unsigned byte = 0;
    for (int i = 0; i < 8; i++) {
        byte = byte << 1 | clock_bit(bus, true);
    }
    send_bit(bus, last);
    return (uint8_t)byte;
}

static void start(session *bus, uint8_t address, bool reading) {
    if (!bus->error) {
        set_then_wait(bus, SDA, false, bus->high_ns);
        send_byte(bus, (uint8_t)(address << 1 | reading), BDLED_BITBANG_ADDRESS_NACK);
    }
}

static void repeated_start(session *bus, uint8_t address) {
    send_bit(bus, true);
    if (!bus->port->fast_mode) {
        bus->port->delay_ns(bus->port->user, STANDARD_RISE_NS);
    }
    start(bus, address, true);
}

static void stop(session *bus) {
    clock_bit(bus, false);
    set_then_wait(bus, SDA, true, bus->low_ns);
    if (!is_high(bus, SDA)) {
        bus->error = BDLED_BITBANG_BUS_ERROR;
    }
}

/* A target that was cut off in mid-byte holds SDA low until it is clocked on. Clocking stops as
 * soon as SDA is high, since more could complete a byte that nobody sent; the START that follows
 * resets the target. Lines that look free may only just have risen, so they get their time too. */
static void recover(session *bus) {
    set_then_wait(bus, SDA, true, bus->low_ns);
    release_clock(bus);
    for (int clocks = 0; clocks < RECOVERY_CLOCKS && !is_high(bus, SDA); clocks++) {
        clock_bit(bus, true);
    }
    bus->port->delay_ns(bus->port->user, bus->low_ns);
    if (!is_high(bus, SDA)) {
        bus->error = BDLED_BITBANG_BUS_ERROR;
    }
}

int bdled_bitbang_transfer(void *port, uint8_t address, const uint8_t *tx, size_t tx_length,
                           uint8_t *rx, size_t rx_length) {
    const bdled_bitbang *pins = port;
    if (!pins || !pins->set || !pins->get || !pins->delay_ns || (tx_length > 0 && !tx) ||
        (rx_length > 0 && !rx)) {
        return BDLED_BITBANG_BAD_ARGUMENT;
    }
    session bus = {pins, pins->fast_mode ? FAST_LOW_NS : STANDARD_PHASE_NS,
                   pins->fast_mode ? FAST_HIGH_NS : STANDARD_PHASE_NS, 0};
    bool writes = tx_length > 0 || rx_length == 0;

    recover(&bus);
    start(&bus, address, !writes);
    for (size_t i = 0; i < tx_length && !bus.error; i++) {
        send_byte(&bus, tx[i], BDLED_BITBANG_DATA_NACK);
    }
    if (writes && rx_length > 0 && !bus.error) {
        repeated_start(&bus, address);
    }
    for (size_t i = 0; i < rx_length && !bus.error; i++) {
        rx[i] = receive_byte(&bus, i + 1 == rx_length);
    }
    stop(&bus);
    return bus.error;
}

void bdled_bitbang_delay_us(void *port, uint32_t us) {
    const bdled_bitbang *pins = port;
    const uint32_t longest_us = 1000000; /* in ns it must fit 32 bits */
    if (!pins || !pins->delay_ns) {
        return;
    }
    while (us > 0) {
        uint32_t part = us < longest_us ? us : longest_us;
        pins->delay_ns(pins->user, part * 1000);
        us -= part;
    }
}
