#include "load.h"

#include "bus.h"
#include "timers.h"
#include "units.h"

unsigned bdled_side_load(const bdled *dev) {
    unsigned once = dev->timers_us[TIMER_RGB_ONCE] ? dev->load.rgb_once : 0;
    return dev->load.sub + dev->load.rgb_repeating + once;
}

bool bdled_fits(const bdled *dev, unsigned backlight_steps, unsigned side_load) {
    return backlight_steps * dev->backlight_count + side_load <= dev->chip->pump_steps;
}

bdled_status bdled_make_room(bdled *dev, unsigned backlight_steps, unsigned side_load) {
    if (!bdled_fits(dev, backlight_steps, side_load)) {
        return BDLED_OVERLOAD;
    }
    unsigned on_the_way = (unsigned)bdled_max(backlight_steps, dev->fade.highest);
    if (!bdled_fits(dev, on_the_way, side_load)) {
        return bdled_await(dev, TIMER_BIT(TIMER_FALL));
    }
    return bdled_fits(dev, on_the_way, side_load + dev->load.released) ? BDLED_OK
                                                                       : bdled_flush(dev);
}
