#include "board/controller.h"

#include <math.h>

#include "rules/instants.h"

enum { LONGEST_HOLD_NS = 300, RECOVERY_CLOCKS = 9 };

controller controller_at(controller_pins pins, double hz) {
    const uint64_t period_ns = (uint64_t)llround(1e9 / hz);
    const uint64_t low_ns = period_ns * 13 / 25;
    return (controller){.pins = pins,
                        .low_ns = low_ns,
                        .high_ns = period_ns - low_ns,
                        .hold_ns = earlier(low_ns / 4, LONGEST_HOLD_NS)};
}

static void hold(const controller *c, bdled_sim_signal wire, bool level, uint64_t ns) {
    c->pins.hold(c->pins.board, wire, level, ns);
}

static bool sda_is_high(const controller *c) {
    return *c->pins.sda;
}

/* One clock, which ends with SCL still high. Returns the level of SDA. */
static bool clock_bit(controller *c, bool bit, uint64_t high_ns) {
    if (c->failed) {
        return true;
    }
    hold(c, BDLED_SIM_SCL, false, c->hold_ns);
    c->failed = *c->pins.dropped;
    hold(c, BDLED_SIM_SDA, bit || c->failed, c->low_ns - c->hold_ns);
    hold(c, BDLED_SIM_SCL, true, high_ns);
    return sda_is_high(c);
}

/* A 1 that reads back as 0 means that something else has the bus. */
static void send_bit(controller *c, bool bit, uint64_t high_ns) {
    if (!clock_bit(c, bit, high_ns) && bit) {
        c->failed = true;
    }
}

static bool send_byte(controller *c, uint8_t byte) {
    for (int i = 7; i >= 0; i--) {
        send_bit(c, byte >> i & 1, c->high_ns);
    }
    return !clock_bit(c, true, c->high_ns);
}

static uint8_t receive_byte(controller *c, bool is_last) {
    uint8_t byte = 0;
    for (int i = 0; i < 8; i++) {
        byte = (uint8_t)(byte << 1 | clock_bit(c, true, c->high_ns));
    }
    send_bit(c, is_last, c->high_ns);
    return byte;
}

static void wait_for_free_bus(controller *c, uint64_t idle_ns) {
    if (idle_ns < c->low_ns) {
        hold(c, BDLED_SIM_SCL, true, c->low_ns - idle_ns);
    }
    for (int i = 0; i < RECOVERY_CLOCKS && !sda_is_high(c); i++) {
        clock_bit(c, true, c->low_ns);
    }
    c->failed = !sda_is_high(c);
}

static bdled_sim_status send_message(controller *c, const bdled_sim_message *message) {
    if (!c->failed) {
        hold(c, BDLED_SIM_SDA, false, c->high_ns);
    }
    if (!send_byte(c, (uint8_t)(message->address << 1 | message->read))) {
        return BDLED_SIM_ADDRESS_NACK;
    }
    for (size_t i = 0; i < message->length && !c->failed; i++) {
        if (message->read) {
            message->data[i] = receive_byte(c, i + 1 == message->length);
        } else if (!send_byte(c, message->data[i])) {
            return BDLED_SIM_DATA_NACK;
        }
    }
    return BDLED_SIM_OK;
}

bdled_sim_status controller_transfer(controller *c, uint64_t idle_ns,
                                     const bdled_sim_message *messages, size_t count) {
    bdled_sim_status status = BDLED_SIM_OK;
    wait_for_free_bus(c, idle_ns);
    for (size_t i = 0; i < count && status == BDLED_SIM_OK; i++) {
        if (i > 0) {
            send_bit(c, true, c->low_ns);
        }
        status = send_message(c, &messages[i]);
    }
    clock_bit(c, false, c->high_ns);
    hold(c, BDLED_SIM_SDA, true, c->low_ns);
    return c->failed || (status == BDLED_SIM_OK && !sda_is_high(c)) ? BDLED_SIM_BUS_ERROR : status;
}
