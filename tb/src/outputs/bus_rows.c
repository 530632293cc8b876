#include "outputs/bus_rows.h"

#include <inttypes.h>
#include <stdio.h>

void bus_rows_flush(bus_rows *rows) {
    if (rows->is_open) {
        rows->is_open = false;
        rows->emit(&rows->open, rows->user);
    }
}

static void emit_access(bus_rows *rows, const bdled_sim_event *event) {
    bool is_write = event->kind == BDLED_SIM_EVENT_WRITE;
    bus_row row = {.time_ns = event->time_ns,
                   .length = 1,
                   .kind = is_write ? ROW_WRITE : ROW_READ,
                   .reg = event->reg,
                   .refused = is_write && !event->acked,
                   .data = {is_write ? event->byte : (uint8_t)(event->chip_bits >> 1)}};
    rows->is_open = false;
    rows->emit(&row, rows->user);
}

static void open_transfer(bus_rows *rows, const bdled_sim_event *event) {
    bool reads_at_pointer = rows->is_open && rows->open.kind == ROW_POINTER &&
                            event->byte == (CHIP_ADDRESS << 1 | 1) && event->acked;
    if (!reads_at_pointer) {
        bus_rows_flush(rows);
    }
    rows->open = (bus_row){.time_ns = event->time_ns,
                           .kind = ROW_TRANSFER,
                           .address = event->byte,
                           .refused = !event->acked};
    rows->is_open = true;
}

void bus_rows_feed(bus_rows *rows, const bdled_sim_event *event) {
    bus_row *open = &rows->open;
    switch (event->kind) {
    case BDLED_SIM_EVENT_ADDRESS:
        open_transfer(rows, event);
        break;
    case BDLED_SIM_EVENT_POINTER:
        open->kind = ROW_POINTER;
        open->reg = event->byte;
        open->refused = !event->acked;
        break;
    case BDLED_SIM_EVENT_WRITE:
    case BDLED_SIM_EVENT_READ:
        emit_access(rows, event);
        break;
    case BDLED_SIM_EVENT_OTHER:
        if (open->length < ROW_BYTES) {
            open->data[open->length] = event->byte;
        }
        open->length++;
        open->refused |= !event->acked && !(open->address & 1);
        break;
    case BDLED_SIM_EVENT_STOP:
        bus_rows_flush(rows);
        break;
    default:
        break;
    }
}

static void describe_data(const bus_row *row, char *text, size_t size) {
    size_t used = 0;
    for (size_t i = 0; i < row->length && i < ROW_BYTES; i++) {
        used += (size_t)snprintf(text + used, size - used, "%s%02Xh", i ? " " : "", row->data[i]);
    }
    if (row->length > ROW_BYTES) {
        snprintf(text + used, size - used, " +%" PRIu64, row->length - ROW_BYTES);
    }
}

row_text bus_row_text(const bus_row *row, const regmap *map) {
    static const char *const actions[] = {
        [ROW_WRITE] = "write", [ROW_READ] = "read", [ROW_POINTER] = "point"};
    row_text text = {0};
    if (row->kind == ROW_TRANSFER) {
        text.action = actions[row->address & 1 ? ROW_READ : ROW_WRITE];
        snprintf(text.target, sizeof text.target, "device %02Xh", row->address >> 1);
    } else {
        const regmap_register *reg = regmap_register_at(map, row->reg);
        text.action = actions[row->kind];
        snprintf(text.target, sizeof text.target, "%02Xh %s", row->reg,
                 reg ? reg->name : "(undefined)");
    }
    describe_data(row, text.data, sizeof text.data);
    if (row->refused) {
        snprintf(text.meaning, sizeof text.meaning, "not acknowledged");
    } else if (row->kind == ROW_WRITE || row->kind == ROW_READ) {
        regmap_byte_text(map, row->reg, row->data[0], text.meaning, sizeof text.meaning);
    }
    return text;
}
