/* The FST trace: when to dump, and the bus as text. */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <unistd.h>

#include "board/board.h"
#include "board/trace_file.h"

enum { HALF_CLOCK_NS = 500 / CLK_MHZ, DUMPS_PER_CHECK = 10000 };

int waves_open(bdled_sim *sim, const char *path, bool with_clock) {
    const int error = trace_file_prepare(path);
    if (error != 0 || !sim->chip->model->open_trace(sim->model, path)) {
        return error ? error : EIO;
    }
    sim->waves = (waves){.on = true,
                         .with_clock = with_clock,
                         .stale = true,
                         .file = open(path, O_RDONLY | O_CLOEXEC),
                         .clock_falls_ns = NEVER,
                         .labels.signals = sim->signals};
    return 0;
}

static void stop(bdled_sim *sim, int error) {
    sim->chip->model->close_trace(sim->model);
    sim->waves.error = error ? error : trace_file_verify(sim->waves.file);
    sim->waves.on = sim->waves.with_clock = false;
    close(sim->waves.file);
}

int waves_close(bdled_sim *sim) {
    /* Makes the trace last until now, and a moment more so that the last values show. */
    for (int i = 0; i < 2 && sim->waves.on; i++, sim->now_ns++) {
        waves_dump(sim);
    }
    if (sim->waves.on) {
        stop(sim, 0);
    }
    return sim->waves.error;
}

void waves_clock_rises(bdled_sim *sim) {
    sim->waves.labels.clock = true;
    sim->waves.labels.oscillator_cycles = (uint16_t)(sim->status.phase >> MODEL_FRACTION_BITS);
    sim->waves.clock_falls_ns = sim->now_ns + HALF_CLOCK_NS;
}

void waves_clock_falls(bdled_sim *sim) {
    sim->waves.labels.clock = false;
    sim->waves.clock_falls_ns = NEVER;
    sim->waves.stale = true;
}

void waves_dump(bdled_sim *sim) {
    clock_catch_up(sim);
    sim->waves.labels.step = sim->step;
    sim->chip->model->trace(sim->model, sim->now_ns, &sim->waves.labels);
    sim->waves.stale = false;
    const int error = ++sim->waves.dumps % DUMPS_PER_CHECK ? 0 : trace_file_room(sim->waves.file);
    if (error != 0) {
        stop(sim, error);
    }
}

void waves_on_event(bdled_sim *sim, const bdled_sim_event *event) {
    if (!sim->waves.on) {
        return;
    }
    model_labels *labels = &sim->waves.labels;
    const regmap *map = sim->register_rules.map;
    const regmap_register *reg = regmap_register_at(map, event->reg);
    const char *name = reg ? reg->name : "undefined";
    char *text = labels->bus;
    const size_t size = sizeof labels->bus;

    if (event->kind == BDLED_SIM_EVENT_STOP) {
        return; /* The last access stays readable through the idle time that follows. */
    }
    labels->bus_fields[0] = '\0';
    if (event->kind == BDLED_SIM_EVENT_START) {
        snprintf(text, size, "START");
    } else if (event->kind == BDLED_SIM_EVENT_ADDRESS) {
        snprintf(text, size, "%02Xh %s%s", event->byte >> 1, event->byte & 1 ? "read" : "write",
                 event->acked ? "" : " NACK");
    } else if (event->kind == BDLED_SIM_EVENT_POINTER) {
        snprintf(text, size, "at %02Xh %s", event->reg, name);
    } else if (event->kind == BDLED_SIM_EVENT_OTHER) {
        snprintf(text, size, "%02Xh%s", event->byte, event->acked ? "" : " NACK");
    } else {
        snprintf(text, size, "%s %s %02Xh", name,
                 event->kind == BDLED_SIM_EVENT_WRITE ? "<-" : "->", event->byte);
        regmap_byte_text(map, event->reg, event->byte, labels->bus_fields,
                         sizeof labels->bus_fields);
    }
    sim->waves.stale = true;
}
