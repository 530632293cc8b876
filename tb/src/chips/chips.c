#include "chips/chips.h"

#include <strings.h>

#define DECLARE(chip) extern const chip_data chip##_data;
EACH_CHIP(DECLARE)

const chip_data *chip_at(size_t index) {
#define ROW(chip) &chip##_data,
    static const chip_data *const chips[] = {EACH_CHIP(ROW)};
    return index < sizeof chips / sizeof(const chip_data *) ? chips[index] : NULL;
}

size_t chip_index(const char *name) {
    size_t index = 0;
    while (chip_at(index) && (!name || strcasecmp(chip_at(index)->map->chip, name) != 0)) {
        index++;
    }
    return index;
}
