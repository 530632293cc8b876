#include "exec/shim/shim.h"

#include <fcntl.h>
#include <poll.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/un.h>
#include <unistd.h>

static struct sockaddr_un server = {.sun_family = AF_UNIX};
static exec_page *page;
static bool attached;

/* Runs before main, so before the program can clear its environment or start a thread. */
__attribute__((constructor)) static void attach(void) {
    const char *folder = getenv(EXEC_FOLDER_VARIABLE);
    if (attached || !folder) {
        return;
    }
    attached = true;
    int saved_errno = errno;
    char path[sizeof server.sun_path];
    snprintf(server.sun_path, sizeof server.sun_path, "%s/" EXEC_SOCKET_NAME, folder);
    snprintf(path, sizeof path, "%s/" EXEC_PAGE_NAME, folder);
    int file = REAL(open)(path, O_RDWR | O_CLOEXEC);
    if (file >= 0) {
        void *mapped = mmap(NULL, sizeof *page, PROT_READ | PROT_WRITE, MAP_SHARED, file, 0);
        page = mapped == MAP_FAILED ? NULL : mapped;
        close(file);
    }
    errno = saved_errno;
}

exec_page *link_page(void) {
    if (!attached) {
        attach();
    }
    return page;
}

/* Returns the connection, or -1. */
static int send_request(exec_request *request) {
    int connection = socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0);
    if (connection < 0) {
        return -1;
    }
    if (TEMP_FAILURE_RETRY(connect(connection, (struct sockaddr *)&server, sizeof server)) != 0 ||
        !exec_move(connection, true, request, sizeof *request)) {
        close(connection);
        return -1;
    }
    return connection;
}

static int exchange_data(int connection, struct i2c_msg *messages, uint32_t count) {
    for (struct i2c_msg *message = messages; message < messages + count; message++) {
        if (!(message->flags & I2C_M_RD) &&
            !exec_move(connection, true, message->buf, message->len)) {
            return errno == EFAULT ? EFAULT : ENODEV;
        }
    }
    int32_t error = ENODEV;
    exec_move(connection, false, &error, sizeof error);
    for (struct i2c_msg *message = messages; !error && message < messages + count; message++) {
        if (!(message->flags & I2C_M_RD)) {
            continue;
        }
        if (!exec_move(connection, false, message->buf, message->len) ||
            ((message->flags & I2C_M_RECV_LEN) &&
             !exec_move(connection, false, message->buf + message->len, message->buf[0]))) {
            return errno == EFAULT ? EFAULT : ENODEV;
        }
    }
    return error;
}

int link_transfer(struct i2c_msg *messages, uint32_t count) {
    exec_request request = {.count = count};
    for (uint32_t i = 0; i < count; i++) {
        request.messages[i] = (exec_message){.length = messages[i].len,
                                             .address = messages[i].addr & 0x7F,
                                             .read = messages[i].flags & I2C_M_RD,
                                             .counted = messages[i].flags & I2C_M_RECV_LEN};
    }
    int connection = send_request(&request);
    if (connection < 0) {
        return ENODEV;
    }
    int error = exchange_data(connection, messages, count);
    close(connection);
    return error;
}

int link_sleep(uint64_t wake_ns, const sigset_t *mask) {
    exec_request request = {.wake_ns = wake_ns};
    struct pollfd connection = {.fd = send_request(&request), .events = POLLIN};
    if (connection.fd < 0) {
        return ENODEV;
    }
    int error = REAL(ppoll)(&connection, 1, NULL, mask) < 0 ? errno : 0;
    close(connection.fd);
    return error;
}
