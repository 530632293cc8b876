/* The library's I2C calls: our controller on a board's wires. */
#include "board/controller.h"
#include "board/run.h"
#include "board/wiring.h"

/* As a real controller does, it counts a high time from when the wire has risen. */
static void hold(void *board, bdled_sim_signal wire, bool level, uint64_t ns) {
    bdled_sim *sim = board;
    wires_drive(&sim->wires, wire, level, MOVED_ON_THE_WIRE);
    bdled_sim_run(sim, ns + (level && sim->wires.scl.pin ? sim->wires.rise_ns : 0));
}

static bool are_wires_released(const bdled_sim *sim) {
    return sim->wires.scl.pin && sim->wires.sda.pin &&
           !squares_drive(&sim->squares, BDLED_SIM_SCL) &&
           !squares_drive(&sim->squares, BDLED_SIM_SDA);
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
    if (!are_wires_released(sim)) {
        return BDLED_SIM_BUS_ERROR;
    }
    const controller_pins pins = {hold, sim, &sim->wires.sda.level, &sim->faults.dropped};
    controller c = controller_at(pins, sim->signals.values[BDLED_SIM_I2C]);
    sim->faults.dropped = false;
    sim->interrupt.held++;
    const bdled_sim_status status =
        controller_transfer(&c, sim->clock.now_ns - sim->wires.moved_ns, messages, count);
    sim->interrupt.held--;
    serve_interrupt(sim);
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
