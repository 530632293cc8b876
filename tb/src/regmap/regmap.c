#include "regmap/regmap.h"

#include <string.h>
#include <strings.h>

#include "regmap/scale.h"

enum { ACCESS_R = 1, ACCESS_W = 2, ACCESS_RW = 3 };

#define CHIP bd6084
#define PART "BD6084GUL"
#define REGISTER_LIST "../../../cdriver/src/chips/bd6084_registers.h"
#include "regmap/expand.h"

#define CHIP bd6085
#define PART "BD6085GUL"
#define REGISTER_LIST "../../../cdriver/src/chips/bd6085_registers.h"
#include "regmap/expand.h"

#define CHIP bd6086
#define PART "BD6086GU"
#define REGISTER_LIST "../../../cdriver/src/chips/bd6086_registers.h"
#include "regmap/expand.h"

#define CHIP bd6095
#define PART "BD6095GUL"
#define REGISTER_LIST "../../../cdriver/src/chips/bd6095_registers.h"
#include "regmap/expand.h"

#define CHIP bd6184
#define PART "BD6184GUL"
#define REGISTER_LIST "../../../cdriver/src/chips/bd6184_registers.h"
#include "regmap/expand.h"

const regmap *regmap_find(const char *chip) {
    static const regmap *const maps[] = {&bd6084, &bd6085, &bd6086, &bd6095, &bd6184, NULL};
    const regmap *const *map = maps;
    while (*map && strcasecmp((*map)->chip, chip) != 0) {
        map++;
    }
    return *map;
}

const regmap_register *regmap_register_at(const regmap *map, uint8_t address) {
    for (size_t i = 0; i < map->register_count; i++) {
        if (map->registers[i].address == address) {
            return &map->registers[i];
        }
    }
    return NULL;
}

const regmap_field *regmap_field_named(const regmap *map, const char *name) {
    for (size_t i = 0; i < map->field_count; i++) {
        if (strcmp(map->fields[i].name, name) == 0) {
            return &map->fields[i];
        }
    }
    return NULL;
}
