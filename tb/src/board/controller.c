/* A bit-level I2C controller. Its times scale with the clock rate, and meet Standard mode at 100
 * kHz and Fast mode at 400 kHz. */
#include <math.h>

#include "board/board.h"

enum { LONGEST_HOLD_NS = 300, RECOVERY_CLOCKS = 9 };

typedef struct {
    bdled_sim *sim;
    uint64_t low_ns;  /* also the bus-free time and the set-up of a repeated START */
    uint64_t high_ns; /* also the hold of a START and the set-up of a STOP */
    uint64_t hold_ns;
    bool failed; /* we have let go of the wires, and nothing more goes out */
} controller;

static controller controller_for(bdled_sim *sim) {
    const uint64_t period_ns = (uint64_t)llround(1e9 / sim->signals[BDLED_SIM_I2C]);
    const uint64_t low_ns = period_ns * 13 / 25;
    return (controller){sim, low_ns, period_ns - low_ns, earlier(low_ns / 4, LONGEST_HOLD_NS),
                        false};
}

static void hold(const controller *c, bdled_sim_signal wire, bool level, uint64_t ns) {
    wiring_drive_pin(c->sim, wire, level);
    bdled_sim_run(c->sim, ns);
}

static bool sda_is_high(const controller *c) {
    return c->sim->monitor.now.sda;
}

/* One clock, which ends with SCL still high. Returns the level of SDA. */
static bool clock_bit(controller *c, bool bit, uint64_t high_ns) {
    if (c->failed) {
        return true;
    }
    hold(c, BDLED_SIM_SCL, false, c->hold_ns);
    c->failed = c->sim->faults.dropped;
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

static void wait_for_free_bus(controller *c) {
    const uint64_t free_ns = c->sim->wires_moved_ns + c->low_ns;
    if (free_ns > c->sim->now_ns) {
        bdled_sim_run(c->sim, free_ns - c->sim->now_ns);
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

static bdled_sim_status transfer(controller *c, const bdled_sim_message *messages, size_t count) {
    bdled_sim_status status = BDLED_SIM_OK;
    wait_for_free_bus(c);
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

bdled_sim_status bdled_sim_i2c_messages(bdled_sim *sim, const bdled_sim_message *messages,
                                        size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (messages[i].address > 0x7F || (messages[i].length > 0 && messages[i].data == NULL)) {
            return BDLED_SIM_OUT_OF_RANGE;
        }
    }
    if (count == 0) {
        return BDLED_SIM_OK;
    }
    if (!sim->pins[BDLED_SIM_SCL] || !sim->pins[BDLED_SIM_SDA] ||
        sim->squares[BDLED_SIM_SCL].next_ns != NEVER ||
        sim->squares[BDLED_SIM_SDA].next_ns != NEVER) {
        return BDLED_SIM_BUS_ERROR;
    }
    controller c = controller_for(sim);
    sim->faults.dropped = false;
    sim->interrupts_held++;
    const bdled_sim_status status = transfer(&c, messages, count);
    sim->interrupts_held--;
    clock_serve_interrupt(sim);
    return status;
}

/* NOLINTNEXTLINE(readability-non-const-parameter): rx is written through the message */
int bdled_sim_i2c(void *sim, uint8_t address, const uint8_t *tx, size_t tx_length, uint8_t *rx,
                  size_t rx_length) {
    const bdled_sim_message messages[2] = {{address, false, (uint8_t *)tx, tx_length},
                                           {address, true, rx, rx_length}};
    const bool reads = rx_length > 0;
    const bool writes = tx_length > 0 || !reads;
    return (int)bdled_sim_i2c_messages(sim, &messages[!writes], (size_t)writes + reads);
}
