/* The shadow holds what was asked for, by the fields' roles. Nothing here uses the bus.
 *
 * A field goes to the chip as 0 while it is muted, as in standby, and keeps its request in the
 * shadow. A paused field is muted for the first part of the next flush, while the settings change
 * under it. */
#ifndef BDLED_SHADOW_H
#define BDLED_SHADOW_H

#include "chip.h"

/* Sets of the roles that can be muted. */
#define ROLE_BIT(role) (UINT32_C(1) << (role))
#define RGB_ROLES(index) (ROLE_BIT(ROLE_RGB_REPEAT + (index)) | ROLE_BIT(ROLE_RGB_ONCE + (index)))
#define OUTPUT_ROLES (ROLE_BIT(ROLE_SENSOR_ON) - 1)

/* Sets of registers have a bit for each. */
bool bdled_contains(const bdled_registers *set, unsigned address);
void bdled_include(bdled_registers *set, unsigned address);
void bdled_subtract(bdled_registers *set, const bdled_registers *part);
void bdled_include_roles(const bdled *dev, bdled_registers *set, uint32_t roles, bool even_at_0);

/* Whether the chip may lack anything that is in the shadow. */
bool bdled_has_unsent(const bdled *dev);

/* Whether the handle has been set up, and its chip has a field in this role. */
bdled_status bdled_check(const bdled *dev, unsigned role);

unsigned bdled_field(const bdled *dev, unsigned role);
unsigned bdled_address(const bdled *dev, unsigned role);

/* A field that the chip lacks gets 0, and putting it does nothing. */
unsigned bdled_get(const bdled *dev, unsigned role);
void bdled_put(bdled *dev, unsigned role, unsigned code);
void bdled_put_register(bdled *dev, unsigned address, unsigned value);

typedef struct {
    unsigned role;
    uint32_t code;
} bdled_setting;

/* Puts all of them, or none if one does not fit its field. */
bdled_status bdled_put_all(bdled *dev, const bdled_setting *settings, size_t count);

void bdled_mute(bdled *dev, uint32_t roles, bool muted);

/* What the register is to hold on the chip now. */
uint8_t bdled_outgoing(const bdled *dev, unsigned address);

#endif
