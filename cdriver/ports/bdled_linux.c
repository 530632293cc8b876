#ifndef _POSIX_C_SOURCE
#define _POSIX_C_SOURCE 200809L /* NOLINT(bugprone-reserved-identifier): POSIX asks for it */
#endif

#include "bdled_linux.h"

#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <stdbool.h>
#include <sys/ioctl.h>
#include <time.h>
#include <unistd.h>

enum { CHIP_ADDRESS = 0x76 };

/* I2C_RDWR talks to any address. Only I2C_SLAVE tells whether a kernel driver owns it. */
static bool is_taken(const bdled_linux *port, uint8_t address) {
    return ioctl(port->fd, I2C_SLAVE, (unsigned long)address) < 0 && errno == EBUSY;
}

int bdled_linux_open(bdled_linux *port, const char *path) {
    unsigned long functions = 0;
    port->fd = open(path, O_RDWR | O_CLOEXEC);
    int error = port->fd < 0 || ioctl(port->fd, I2C_FUNCS, &functions) < 0 ? errno : 0;
    if (!error && !(functions & I2C_FUNC_I2C)) {
        error = EOPNOTSUPP;
    }
    if (!error && is_taken(port, CHIP_ADDRESS)) {
        error = EBUSY;
    }
    if (error) {
        bdled_linux_close(port);
    }
    return error;
}

void bdled_linux_close(bdled_linux *port) {
    if (port->fd >= 0) {
        close(port->fd);
    }
    port->fd = -1;
}

int bdled_linux_transfer(void *port, uint8_t address, const uint8_t *tx, size_t tx_length,
                         uint8_t *rx, size_t rx_length) {
    const bdled_linux *bus = port;
    if (!bus || tx_length > UINT16_MAX || rx_length > UINT16_MAX) {
        return EINVAL;
    }
    if (is_taken(bus, address)) {
        return EBUSY;
    }
    struct i2c_msg messages[2];
    struct i2c_rdwr_ioctl_data call = {messages, 0};
    if (tx_length > 0 || rx_length == 0) {
        messages[call.nmsgs++] = (struct i2c_msg){address, 0, (uint16_t)tx_length, (uint8_t *)tx};
    }
    if (rx_length > 0) {
        messages[call.nmsgs] = (struct i2c_msg){address, I2C_M_RD, (uint16_t)rx_length, NULL};
        messages[call.nmsgs++].buf = rx;
    }
    int done = ioctl(bus->fd, I2C_RDWR, &call);
    if (done < 0) {
        return errno;
    }
    return (unsigned)done == call.nmsgs ? 0 : EIO;
}

void bdled_linux_delay_us(void *port, uint32_t us) {
    struct timespec left = {(time_t)(us / 1000000), (long)(us % 1000000) * 1000};
    (void)port;
    while (nanosleep(&left, &left) != 0 && errno == EINTR) {
    }
}
