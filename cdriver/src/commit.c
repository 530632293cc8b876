#include "commit.h"

#include "bus.h"
#include "timers.h"

bdled_status bdled_commit(bdled *dev) {
    TRY(bdled_flush(dev));
    return dev->chip->recover_inputs ? dev->chip->recover_inputs(dev) : BDLED_OK;
}

bdled_status bdled_apply(bdled *dev, const bdled_setting *settings, size_t count) {
    TRY(bdled_check(dev, settings[0].role));
    TRY(bdled_put_all(dev, settings, count));
    return bdled_commit(dev);
}

bdled_status bdled_fetch(bdled *dev, unsigned role, uint8_t *code) {
    TRY(bdled_commit(dev));
    TRY(bdled_read(dev, bdled_address(dev, role), code));
    *code &= (uint8_t)FIELD_MASK(bdled_field(dev, role));
    return BDLED_OK;
}

bdled_status bdled_wait(bdled *dev, bdled_timer timer) {
    TRY(bdled_check(dev, ROLE_WIRING));
    unsigned timers = bdled_timers_of(timer);
    if (timers == 0) {
        return BDLED_BAD_ARGUMENT;
    }
    TRY(bdled_await(dev, timers));
    return bdled_commit(dev);
}
