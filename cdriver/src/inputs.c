/* After a reset the chip takes every input as low, and flags the high ones three samples later.
 * Neither is a key event: the first is a change without its flag, and the second is an "echo", a
 * flag on a pin that was high and is high. */
#include "inputs.h"

#include "bus.h"
#include "shadow.h"
#include "timers.h"

enum { FLAGS_SHIFT = 4, MOST_CLEARS = 2 };

/* Notes the flagged changes. `unflagged` gets the pins that differ without a flag. */
static bdled_status sample(bdled *dev, unsigned *unflagged) {
    uint8_t status = 0;
    TRY(bdled_read(dev, bdled_address(dev, ROLE_GPIO_STATUS), &status));
    unsigned inputs = GPIOS & ~bdled_get(dev, ROLE_GPIO_OUTPUT);
    unsigned levels = status & GPIOS;
    unsigned flags = (unsigned)status >> FLAGS_SHIFT;
    unsigned differing = levels ^ dev->inputs.levels;
    unsigned new_flags = flags & ~(unsigned)dev->inputs.seen_flags;

    /* A reset would have flagged every input that is high. */
    if (inputs & levels & ~flags & ~differing) {
        dev->inputs.may_echo = false;
    }
    if (dev->inputs.may_echo) {
        new_flags &= ~levels | differing;
    }
    *unflagged = inputs & differing & ~flags;
    dev->inputs.changes |= (uint8_t)(inputs & (new_flags | (differing & flags)));
    dev->inputs.levels = (uint8_t)(levels ^ *unflagged);
    dev->inputs.seen_flags = (uint8_t)flags;
    return BDLED_OK;
}

/* For when the levels are known to be right, whatever has become of their flags. */
static bdled_status sample_steady(bdled *dev) {
    unsigned unflagged = 0;
    TRY(sample(dev, &unflagged));
    dev->inputs.changes |= (uint8_t)unflagged;
    dev->inputs.levels ^= (uint8_t)unflagged;
    return BDLED_OK;
}

bdled_status bdled_inputs_clear(bdled *dev) {
    unsigned address = bdled_address(dev, ROLE_GPIO_CLEAR);
    unsigned clear = FIELD_MASK(bdled_field(dev, ROLE_GPIO_CLEAR));
    for (unsigned i = 0; i < MOST_CLEARS && dev->inputs.seen_flags; i++) {
        /* GPCLR may not go back to 0 by itself, so the flush follows it with a 0. */
        bdled_include(&dev->unsent, address);
        TRY(bdled_write(dev, address, bdled_outgoing(dev, address) | clear));
        dev->inputs.seen_flags = 0;
        TRY(bdled_flush(dev));
        /* A change since the last sample has lost its flag. */
        TRY(sample_steady(dev));
    }
    return BDLED_OK;
}

bdled_status bdled_inputs_settle(bdled *dev) {
    TRY(bdled_await(dev, TIMER_BIT(TIMER_GPIO)));
    dev->inputs.state = INPUTS_STEADY;
    bdled_mute(dev, ROLE_BIT(ROLE_GPIO_UNMASK), false);
    TRY(bdled_flush(dev));
    /* INTB tells of what comes from here on, and this finds what came before. */
    TRY(sample_steady(dev));
    dev->inputs.may_echo = false;
    return bdled_inputs_clear(dev);
}

static bool must_unmask(const bdled *dev) {
    return bdled_get(dev, ROLE_GPIO_UNMASK) && dev->inputs.state != INPUTS_STEADY &&
           (dev->inputs.state == INPUTS_RECOVERING || dev->timers_us[TIMER_GPIO] == 0);
}

bdled_status bdled_inputs_update(bdled *dev) {
    unsigned unflagged = 0;
    TRY(sample(dev, &unflagged));
    if (unflagged && dev->inputs.state == INPUTS_STEADY) {
        /* A reset that nobody told of. The mask may just have been sent, too early. */
        bdled_distrust(dev, ALL_TIMERS);
        bdled_include(&dev->unsent, bdled_address(dev, ROLE_GPIO_UNMASK));
    }
    bool has_settled = dev->inputs.state != INPUTS_STEADY && dev->timers_us[TIMER_GPIO] == 0;
    return unflagged || has_settled || must_unmask(dev) ? bdled_inputs_settle(dev) : BDLED_OK;
}

bdled_status bdled_inputs_recover(bdled *dev) {
    return must_unmask(dev) ? bdled_inputs_update(dev) : BDLED_OK;
}
