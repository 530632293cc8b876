/* The calls that take a descriptor of the bus.
 *
 * The descriptor is a sealed memory file that holds what i2c-dev keeps for an open file. So dup,
 * fork, exec and close need no help, and a write that bypasses this library fails. */
#include "exec/shim/shim.h"

#include <fcntl.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/mman.h>
#include <sys/stat.h>
#include <sys/syscall.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#define DEVICE_MARK "bdled i2c-dev"
#define DEVICE_SEALS (F_SEAL_SEAL | F_SEAL_GROW | F_SEAL_SHRINK)

typedef struct {
    char mark[sizeof DEVICE_MARK];
    uint16_t address;
    int access;
    bool ten_bit;
    bool pec;
} device;

/* A system call's result, from a count and an errno. */
static int result(int count, int error) {
    if (error) {
        errno = error;
        return -1;
    }
    return count;
}

int device_open(int flags) {
    if (flags & O_DIRECTORY) {
        return result(0, ENOTDIR);
    }
    if ((flags & O_CREAT) && (flags & O_EXCL)) {
        return result(0, EEXIST);
    }
    device state = {.mark = DEVICE_MARK, .access = flags & O_ACCMODE};
    int fd = memfd_create(DEVICE_MARK, MFD_ALLOW_SEALING | (flags & O_CLOEXEC ? MFD_CLOEXEC : 0));
    if (fd < 0) {
        return -1;
    }
    if (REAL(write)(fd, &state, sizeof state) != sizeof state ||
        fcntl(fd, F_ADD_SEALS, DEVICE_SEALS) != 0) {
        close(fd);
        return result(0, ENOMEM);
    }
    link_page()->opened = true;
    return fd;
}

/* False if `fd` is any other file. */
static bool load(int fd, device *state) {
    int saved_errno = errno;
    int seals = fcntl(fd, F_GET_SEALS);
    bool ours = seals >= 0 && (seals & DEVICE_SEALS) == DEVICE_SEALS &&
                pread(fd, state, sizeof *state, 0) == sizeof *state &&
                memcmp(state->mark, DEVICE_MARK, sizeof state->mark) == 0;
    errno = saved_errno;
    return ours;
}

/* ---- read and write ---- */

static ssize_t plain_transfer(const device *state, bool reading, void *data, size_t length) {
    if (state->access == (reading ? O_WRONLY : O_RDONLY)) {
        return result(0, EBADF);
    }
    struct i2c_msg message = {.addr = state->address,
                              .flags = reading ? I2C_M_RD : 0,
                              .len = length < EXEC_MAX_LENGTH ? (uint16_t)length : EXEC_MAX_LENGTH,
                              .buf = data};
    return result(message.len, state->ten_bit ? EAFNOSUPPORT : link_transfer(&message, 1));
}

static ssize_t our_read(int fd, void *data, size_t length) {
    device state;
    return load(fd, &state) ? plain_transfer(&state, true, data, length)
                            : REAL(read)(fd, data, length);
}
REPLACE(read, our_read);

static ssize_t fortified_read(int fd, void *data, size_t length, size_t room) {
    if (length > room) {
        abort();
    }
    return our_read(fd, data, length);
}
REPLACE(__read_chk, fortified_read);

static ssize_t our_write(int fd, const void *data, size_t length) {
    device state;
    return load(fd, &state) ? plain_transfer(&state, false, (void *)data, length)
                            : REAL(write)(fd, data, length);
}
REPLACE(write, our_write);

/* ---- ioctl ---- */

/* Checks a message of I2C_RDWR as the kernel does, and sets the length of a block read. */
static int prepare_message(struct i2c_msg *message) {
    if (message->len > EXEC_MAX_LENGTH) {
        return EINVAL;
    }
    if (message->len > 0 && !message->buf) {
        return EFAULT;
    }
    if (message->flags & I2C_M_RECV_LEN) {
        if (!(message->flags & I2C_M_RD) || message->len == 0 || message->buf[0] == 0 ||
            message->len < message->buf[0] + I2C_SMBUS_BLOCK_MAX) {
            return EINVAL;
        }
        message->len = message->buf[0];
    }
    if (message->flags & I2C_M_TEN) {
        return EAFNOSUPPORT;
    }
    return message->flags & ~(I2C_M_RD | I2C_M_RECV_LEN | I2C_M_DMA_SAFE) ? EOPNOTSUPP : 0;
}

static int combined_transfer(const struct i2c_rdwr_ioctl_data *call) {
    if (!call->msgs || call->nmsgs == 0 || call->nmsgs > EXEC_MAX_MESSAGES) {
        return result(0, EINVAL);
    }
    struct i2c_msg messages[EXEC_MAX_MESSAGES];
    for (uint32_t i = 0; i < call->nmsgs; i++) {
        messages[i] = call->msgs[i];
        int error = prepare_message(&messages[i]);
        if (error) {
            return result(0, error);
        }
    }
    return result((int)call->nmsgs, link_transfer(messages, call->nmsgs));
}

static int change_setting(int fd, device *state, unsigned request, uintptr_t value) {
    switch (request) {
    case I2C_SLAVE:
    case I2C_SLAVE_FORCE:
        if (value > (state->ten_bit ? 0x3FFU : 0x7FU)) {
            return EINVAL;
        }
        state->address = (uint16_t)value;
        break;
    case I2C_TENBIT:
        state->ten_bit = value != 0;
        break;
    case I2C_PEC:
        state->pec = value != 0;
        break;
    case I2C_RETRIES:
    case I2C_TIMEOUT:
        return value > INT32_MAX ? EINVAL : 0;
    default:
        return ENOTTY;
    }
    return pwrite(fd, state, sizeof *state, 0) < 0 ? errno : 0;
}

static int bus_ioctl(int fd, device *state, unsigned request, void *argument) {
    if (request != I2C_FUNCS && request != I2C_RDWR && request != I2C_SMBUS) {
        return result(0, change_setting(fd, state, request, (uintptr_t)argument));
    }
    if (!argument) {
        return result(0, EFAULT);
    }
    if (request == I2C_FUNCS) {
        *(unsigned long *)argument =
            I2C_FUNC_I2C | I2C_FUNC_SMBUS_EMUL | I2C_FUNC_SMBUS_READ_BLOCK_DATA;
        return 0;
    }
    if (request == I2C_RDWR) {
        return combined_transfer(argument);
    }
    return result(0, state->ten_bit ? EAFNOSUPPORT
                                    : smbus_transfer(state->address, state->pec, argument));
}

/* An I2C call on a real file. Only the simulated bus's real twin, inherited perhaps, is refused. */
static int other_bus_ioctl(int fd, unsigned request, void *argument) {
    const exec_page *page = link_page();
    struct stat64 file;
    if (!page || (fstat64(fd, &file) == 0 && S_ISCHR(file.st_mode) &&
                  file.st_rdev == makedev(I2C_DEV_MAJOR, page->bus))) {
        return result(0, ENODEV);
    }
    return (int)syscall(SYS_ioctl, fd, request, argument, EXEC_GUARD_PASS);
}

static int our_ioctl(int fd, unsigned long long_request, ...) {
    va_list arguments;
    va_start(arguments, long_request);
    void *argument = va_arg(arguments, void *);
    va_end(arguments);

    unsigned request = (unsigned)long_request;
    bool is_i2c = request >= I2C_RETRIES && request <= I2C_SMBUS;
    bool is_for_any_file = request == FIOCLEX || request == FIONCLEX || request == FIONBIO;
    device state;
    if (!is_for_any_file && load(fd, &state)) {
        return bus_ioctl(fd, &state, request, argument);
    }
    return is_i2c ? other_bus_ioctl(fd, request, argument)
                  : REAL(ioctl)(fd, long_request, argument);
}
REPLACE(ioctl, our_ioctl);
