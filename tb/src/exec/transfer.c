#include "exec/transfer.h"

#include <linux/i2c.h>

/* The kernel's codes, from Documentation/i2c/fault-codes.rst and its bit-banging adapter. */
static int32_t errno_of(bdled_sim_status status) {
    switch (status) {
    case BDLED_SIM_OK:
        return 0;
    case BDLED_SIM_ADDRESS_NACK:
        return ENXIO;
    case BDLED_SIM_BUS_ERROR:
        return EBUSY;
    default:
        return EIO;
    }
}

/* The controller must know a read's length beforehand, so the count that a block read will get is
 * looked up in the register that the message before it names. */
static int32_t size_block_read(bdled_sim *sim, const regmap *map, bdled_sim_message *block) {
    const bdled_sim_message *command = block - 1;
    if (command->read || command->length != 1) {
        return EOPNOTSUPP;
    }
    const regmap_register *reg = regmap_register_at(map, command->data[0]);
    uint8_t count = reg && reg->readable ? bdled_sim_peek(sim, reg->address) : 0;
    block->length += count <= I2C_SMBUS_BLOCK_MAX ? count : 0;
    return 0;
}

static int32_t run_messages(bdled_sim *sim, const regmap *map, const exec_request *request,
                            bdled_sim_message *messages) {
    int32_t error = 0;
    for (size_t i = 0; !error && i < request->count; i++) {
        if (request->messages[i].counted) {
            error = i > 0 ? size_block_read(sim, map, &messages[i]) : EOPNOTSUPP;
        }
    }
    if (!error) {
        error = errno_of(bdled_sim_i2c_messages(sim, messages, request->count));
    }
    for (size_t i = 0; !error && i < request->count; i++) {
        size_t count = messages[i].length - request->messages[i].length;
        if (request->messages[i].counted && (count == 0 || count != messages[i].data[0])) {
            error = EPROTO;
        }
    }
    return error;
}

void serve_transfer(bdled_sim *sim, const regmap *map, exec_page *page, int connection,
                    const exec_request *request) {
    static uint8_t data[EXEC_MAX_MESSAGES][EXEC_MAX_LENGTH + I2C_SMBUS_BLOCK_MAX];
    bdled_sim_message messages[EXEC_MAX_MESSAGES];
    if (request->count > EXEC_MAX_MESSAGES) {
        return;
    }
    for (size_t i = 0; i < request->count; i++) {
        const exec_message *given = &request->messages[i];
        messages[i] = (bdled_sim_message){given->address, given->read, data[i], given->length};
        if (given->length > EXEC_MAX_LENGTH ||
            (!given->read && !exec_move(connection, false, data[i], given->length))) {
            return;
        }
    }
    int32_t error = run_messages(sim, map, request, messages);
    exec_advance(page, bdled_sim_now_ns(sim));
    exec_move(connection, true, &error, sizeof error);
    for (size_t i = 0; !error && i < request->count; i++) {
        if (messages[i].read) {
            exec_move(connection, true, data[i], messages[i].length);
        }
    }
}
