/* The i2c-dev port on a made-up adapter, for what the one in `bdled-sim exec` never does. The
 * linker sends ioctl() here. */
#include <criterion/criterion.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/i2c-dev.h>
#include <linux/i2c.h>
#include <signal.h>
#include <stdarg.h>
#include <string.h>
#include <sys/time.h>
#include <time.h>

#include "bdled_linux.h"

static struct {
    unsigned long functions;
    int error;
    unsigned messages_lost;
    uintptr_t owned; /* the address that a kernel driver has */
    unsigned calls, count;
    struct i2c_msg messages[2];
} adapter = {.functions = I2C_FUNC_I2C};

int real_ioctl(int fd, unsigned long request, ...) __asm__("__real_ioctl");
int adapter_ioctl(int fd, unsigned long request, ...) __asm__("__wrap_ioctl");

int adapter_ioctl(int fd, unsigned long request, ...) {
    va_list arguments;
    va_start(arguments, request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);
    if (request == I2C_SLAVE) {
        errno = EBUSY;
        return (uintptr_t)argument == adapter.owned ? -1 : 0;
    }
    if (request != I2C_FUNCS && request != I2C_RDWR) {
        return real_ioctl(fd, request, argument);
    }
    if (adapter.error) {
        errno = adapter.error;
        return -1;
    }
    if (request == I2C_FUNCS) {
        *(unsigned long *)argument = adapter.functions;
        return 0;
    }
    const struct i2c_rdwr_ioctl_data *call = argument;
    cr_assert(call->nmsgs <= 2);
    adapter.calls++;
    adapter.count = call->nmsgs;
    memcpy(adapter.messages, call->msgs, call->nmsgs * sizeof *call->msgs);
    return (int)(call->nmsgs - adapter.messages_lost);
}

static bdled_linux port;
static uint8_t tx[2], rx[3];

static void assert_message(unsigned index, unsigned flags, const uint8_t *bytes, unsigned length) {
    const struct i2c_msg *message = &adapter.messages[index];
    cr_assert(message->addr == 0x76 && message->flags == flags);
    cr_assert(message->buf == bytes && message->len == length);
}

TestSuite(linux_port, .timeout = 60);

Test(linux_port, a_failed_open_says_why_and_leaves_nothing_open) {
    cr_assert_eq(bdled_linux_open(&port, "/dev/null"), 0);
    const int fd = port.fd;
    cr_assert_eq(fcntl(fd, F_GETFD), FD_CLOEXEC);
    bdled_linux_close(&port);
    bdled_linux_close(&port);

    cr_assert_eq(bdled_linux_open(&port, "/dev/null/i2c-1"), ENOTDIR);
    adapter.functions = I2C_FUNC_SMBUS_BYTE_DATA;
    cr_assert_eq(bdled_linux_open(&port, "/dev/null"), EOPNOTSUPP);
    adapter.error = ENOTTY;
    cr_assert_eq(bdled_linux_open(&port, "/dev/null"), ENOTTY);
    cr_assert_eq(fcntl(fd, F_GETFD), -1);
}

Test(linux_port, each_transfer_is_one_call_so_that_a_read_has_a_repeated_start) {
    cr_assert_eq(bdled_linux_open(&port, "/dev/null"), 0);
    cr_assert_eq(bdled_linux_transfer(&port, 0x76, tx, 1, rx, 3), 0);
    cr_assert_eq(adapter.count, 2);
    assert_message(0, 0, tx, 1);
    assert_message(1, I2C_M_RD, rx, 3);

    cr_assert_eq(bdled_linux_transfer(&port, 0x76, tx, 2, NULL, 0), 0);
    cr_assert_eq(adapter.count, 1);
    assert_message(0, 0, tx, 2);

    cr_assert_eq(bdled_linux_transfer(&port, 0x76, NULL, 0, rx, 1), 0);
    cr_assert_eq(adapter.count, 1);
    assert_message(0, I2C_M_RD, rx, 1);

    cr_assert_eq(bdled_linux_transfer(&port, 0x76, NULL, 0, NULL, 0), 0);
    cr_assert_eq(adapter.count, 1);
    assert_message(0, 0, NULL, 0);
    cr_assert_eq(adapter.calls, 4);
}

Test(linux_port, a_failed_or_partial_transfer_is_an_error) {
    cr_assert_eq(bdled_linux_open(&port, "/dev/null"), 0);
    cr_assert_eq(bdled_linux_transfer(&port, 0x76, tx, 65536, rx, 1), EINVAL);
    cr_assert_eq(bdled_linux_transfer(&port, 0x76, tx, 1, rx, 65536), EINVAL);
    cr_assert_eq(adapter.calls, 0);
    adapter.messages_lost = 1;
    cr_assert_eq(bdled_linux_transfer(&port, 0x76, tx, 1, rx, 1), EIO);
    adapter.error = ENXIO;
    cr_assert_eq(bdled_linux_transfer(&port, 0x76, tx, 1, rx, 1), ENXIO);
}

Test(linux_port, an_address_that_a_kernel_driver_owns_is_left_alone) {
    adapter.owned = 0x76;
    cr_assert_eq(bdled_linux_open(&port, "/dev/null"), EBUSY);
    cr_assert_eq(port.fd, -1);
    adapter.owned = 0x77;
    cr_assert_eq(bdled_linux_open(&port, "/dev/null"), 0);
    adapter.owned = 0x76;
    cr_assert_eq(bdled_linux_transfer(&port, 0x76, tx, 2, NULL, 0), EBUSY);
    cr_assert_eq(adapter.calls, 0);
}

static void ignore(int number) {
    (void)number;
}

static int64_t monotonic_us(void) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

Test(linux_port, signals_do_not_shorten_a_delay) {
    const struct itimerval every_5_ms = {{0, 5000}, {0, 5000}};
    sigaction(SIGALRM, &(struct sigaction){.sa_handler = ignore}, NULL);
    setitimer(ITIMER_REAL, &every_5_ms, NULL);
    const int64_t start_us = monotonic_us();
    bdled_linux_delay_us(&port, 50000);
    const int64_t took_us = monotonic_us() - start_us;
    setitimer(ITIMER_REAL, &(struct itimerval){{0, 0}, {0, 0}}, NULL);
    cr_assert_geq(took_us, 50000);
}
