/* What passes between bdled-sim and the library that it preloads into a program.
 *
 * Both are in a private folder: a page of shared memory with the clock, and a socket. Every request
 * has a connection of its own, so threads and processes that share a descriptor cannot get each
 * other's replies. */
#ifndef EXEC_PROTOCOL_H
#define EXEC_PROTOCOL_H

#include <errno.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/socket.h>

#define EXEC_FOLDER_VARIABLE "BDLED_EXEC_FOLDER"
#define EXEC_SOCKET_NAME "socket"
#define EXEC_PAGE_NAME "page"

/* ioctl's unused fourth argument, by which the library gets another bus's calls past the guard. */
#define EXEC_GUARD_PASS 0x62646C65U

#define EXEC_NS_PER_S UINT64_C(1000000000)

/* The limits of the kernel's i2c-dev. */
enum { EXEC_MAX_MESSAGES = 42, EXEC_MAX_LENGTH = 8192 };

typedef struct {
    _Atomic uint64_t now_ns; /* the program's time, which the chip catches up with */
    uint64_t realtime_origin_ns;
    uint64_t monotonic_origin_ns;
    uint32_t bus;
    atomic_bool opened;
} exec_page;

typedef struct {
    uint16_t length;
    uint8_t address;
    bool read;
    bool counted; /* SMBus block read: the first byte says how many more than `length` follow */
} exec_message;

/* A transfer is followed by the bytes to write. Its reply is an int32_t errno and, if that is 0,
 * the bytes read. A sleep, which has no messages, is over when its connection closes. */
typedef struct {
    uint64_t wake_ns;
    uint32_t count;
    exec_message messages[EXEC_MAX_MESSAGES];
} exec_request;

static inline void exec_advance(exec_page *page, uint64_t to_ns) {
    uint64_t now_ns = page->now_ns;
    while (now_ns < to_ns && !atomic_compare_exchange_weak(&page->now_ns, &now_ns, to_ns)) {
    }
}

/* Sends or receives all the bytes. False if the other side has gone. */
static inline bool exec_move(int connection, bool sending, void *data, size_t length) {
    for (char *next = data; length > 0;) {
        ssize_t moved = sending ? send(connection, next, length, MSG_NOSIGNAL)
                                : recv(connection, next, length, 0);
        if (moved > 0) {
            next += moved;
            length -= (size_t)moved;
        } else if (moved == 0 || errno != EINTR) {
            return false;
        }
    }
    return true;
}

#endif
