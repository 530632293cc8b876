#include "board/squares.h"

#include "rules/instants.h"

void squares_init(squares *all) {
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        squares_stop(all, pin);
    }
    all->next_ns = NEVER;
}

void squares_start(squares *all, bdled_sim_signal pin, uint64_t now_ns, double period_ns,
                   uint64_t high_ns) {
    all->waves[pin] = (square_wave){.start_ns = now_ns,
                                    .next_ns = now_ns + high_ns,
                                    .period_ns = period_ns,
                                    .high_ns = high_ns,
                                    .level = true};
    all->next_ns = earlier(all->next_ns, all->waves[pin].next_ns);
}

void squares_stop(squares *all, bdled_sim_signal pin) {
    all->waves[pin].next_ns = NEVER;
}

bool squares_drive(const squares *all, bdled_sim_signal pin) {
    return all->waves[pin].next_ns != NEVER;
}

static void toggle(square_wave *wave) {
    wave->level = !wave->level;
    if (wave->level) {
        wave->next_ns += wave->high_ns;
    } else {
        /* Counted from the start, so that rounding does not add up. */
        wave->periods++;
        wave->next_ns = wave->start_ns + (uint64_t)((double)wave->periods * wave->period_ns + 0.5);
    }
}

void squares_advance(squares *all, uint64_t now_ns,
                     void (*drive)(void *user, bdled_sim_signal pin, bool level), void *user) {
    all->next_ns = NEVER;
    for (unsigned pin = 0; pin < PIN_COUNT; pin++) {
        square_wave *wave = &all->waves[pin];
        while (wave->next_ns <= now_ns) {
            toggle(wave);
            drive(user, pin, wave->level);
        }
        all->next_ns = earlier(all->next_ns, wave->next_ns);
    }
}
