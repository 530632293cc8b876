/* All that the firmware needs from its microcontroller. The test supplies these instead. */
#ifndef HAL_H
#define HAL_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

bool hal_i2c_write(uint8_t address, const uint8_t *bytes, size_t count);
void hal_set_reset_pin(bool high);
void hal_delay_us(uint32_t us);

#endif
