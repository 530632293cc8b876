#include "demo/meters.h"

enum { JITTER_NS = 1000 };

static void end_pulse(meter *m, uint64_t now_ns) {
    uint64_t width_ns = now_ns - m->pulse_start_ns;
    if (width_ns > m->width_ns + JITTER_NS || width_ns + JITTER_NS < m->width_ns) {
        m->same_since_ns = m->pulse_start_ns;
    }
    m->width_ns = width_ns;
}

static void watch(const bdled_sim_event *event, void *user) {
    meter_bank *meters = user;
    if (event->kind != BDLED_SIM_EVENT_SIGNAL || event->signal > BDLED_SIM_AMB) {
        return;
    }
    meter *m = &meters->of[event->signal];
    if (m->value == 0 && event->value > 0) {
        m->period_ns = m->pulses++ ? event->time_ns - m->pulse_start_ns : 0;
        m->pulse_start_ns = event->time_ns;
    } else if (event->value == 0 && m->pulses > 0) {
        end_pulse(m, event->time_ns);
    }
    if (m->changes++ == 0) {
        m->first_change_ns = event->time_ns;
    }
    m->last_change_ns = event->time_ns;
    m->value = event->value;
    m->peak = event->value > m->peak ? event->value : m->peak;
}

bool meters_attach(meter_bank *meters, bdled_sim *sim) {
    meters_restart(meters, sim);
    return bdled_sim_watch(sim, watch, meters) == BDLED_SIM_OK;
}

void meters_restart(meter_bank *meters, const bdled_sim *sim) {
    for (bdled_sim_signal signal = 0; signal <= BDLED_SIM_AMB; signal++) {
        double value = bdled_sim_get(sim, signal);
        meters->of[signal] = (meter){.start = value, .value = value, .peak = value};
    }
}
