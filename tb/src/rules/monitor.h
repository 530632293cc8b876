/* Reads SCL and SDA as the chip does, and turns them into bus events. It checks what belongs to the
 * wires: i2c-timing and read-not-nacked. */
#ifndef MONITOR_H
#define MONITOR_H

#include "chips/chips.h"
#include "rules/instants.h"
#include "rules/timing.h"

typedef struct {
    bool scl, sda;                 /* on the wires */
    bool controller_sda, chip_sda; /* as each side drives it */
} bus_levels;

/* A wire behind the spike filter. */
typedef struct {
    bool level;
    uint64_t moved_ns;   /* when `level` last changed */
    uint64_t pending_ns; /* since when the wire has differed from `level`, or NEVER */
} monitor_wire;

typedef enum {
    MONITOR_IDLE,
    MONITOR_ADDRESS,
    MONITOR_POINTER,
    MONITOR_WRITE,
    MONITOR_READ,
    MONITOR_OTHER
} monitor_state;

typedef struct {
    /* The owner fills these in. on_clock comes after each edge of SCL in a transfer. */
    uint8_t last_register;
    timing timing;
    void (*on_event)(const bdled_sim_event *event, void *user);
    void (*on_clock)(void *user);
    void *user;

    monitor_state state;
    unsigned bits;   /* clocked so far in this byte; 0 again from its acknowledge clock */
    uint64_t due_ns; /* when monitor_advance next has work, or NEVER */
    bool excused;    /* an injected fault has spoiled this transfer */

    bus_levels now;
    monitor_wire scl, sda;
    uint64_t condition_ns; /* SDA moved under a high SCL, and may turn out a START or STOP */
    uint64_t start_ns;     /* of a START in this high phase of SCL, or NEVER */
    uint64_t stop_ns;
    uint64_t last_clock_ns;
    uint16_t wire_bits, controller_bits, chip_bits;
    uint8_t pointer;
    bool read_acknowledged; /* the controller has asked for another byte */
} monitor;

void monitor_start(monitor *bus);

/* Times must not fall from call to call. */
void monitor_levels(monitor *bus, uint64_t time_ns, bus_levels levels);
void monitor_advance(monitor *bus, uint64_t time_ns);

void monitor_hardware_reset(monitor *bus);

/* Nothing is held against the firmware until the next START. */
void monitor_excuse(monitor *bus);

#endif
