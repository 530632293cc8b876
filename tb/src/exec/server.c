#include "exec/server.h"

#include <poll.h>
#include <sys/signalfd.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

#include "chips/chips.h"
#include "exec/activity.h"
#include "exec/launch.h"
#include "exec/transfer.h"

enum { MAX_SLEEPERS = 512, BUSY_CHECK_NS = 50000, IDLE_STEP_NS = 20000000 };
enum { SIGNALS, LISTENER, FIRST_SLEEPER };

#define LIMIT_NS (EXEC_NS_PER_S * 3600 * EXEC_MAX_HOURS)

typedef struct {
    bdled_sim *sim;
    const regmap *map;
    exec_page *page;
    pid_t program; /* 0 once it has ended */
    exec_outcome outcome;

    struct pollfd watched[FIRST_SLEEPER + MAX_SLEEPERS];
    size_t sleepers;
    uint64_t wake_ns[MAX_SLEEPERS];
    uint64_t wall_wake_ns[MAX_SLEEPERS];
} server_state;

static void run_chip_to(server_state *server, uint64_t ns) {
    uint64_t chip_ns = bdled_sim_now_ns(server->sim);
    if (ns > chip_ns) {
        bdled_sim_run(server->sim, ns - chip_ns);
    }
    exec_advance(server->page, ns);
}

static bool wait_for_news(server_state *server, const struct timespec *timeout) {
    return ppoll(server->watched, FIRST_SLEEPER + server->sleepers, timeout, NULL) != 0;
}

static bool has_news(server_state *server) {
    return wait_for_news(server, &(struct timespec){0});
}

/* ---- Sleeps ---- */

static void add_sleeper(server_state *server, int connection, const exec_request *request) {
    uint64_t now_ns = server->page->now_ns;
    size_t i = server->sleepers++;
    server->watched[FIRST_SLEEPER + i] = (struct pollfd){.fd = connection, .events = POLLIN};
    server->wake_ns[i] = request->wake_ns;
    server->wall_wake_ns[i] = exec_clock_ns(CLOCK_MONOTONIC) +
                              (request->wake_ns > now_ns ? request->wake_ns - now_ns : 0);
}

static void release_sleeper(server_state *server, size_t i) {
    size_t last = --server->sleepers;
    close(server->watched[FIRST_SLEEPER + i].fd);
    server->watched[FIRST_SLEEPER + i] = server->watched[FIRST_SLEEPER + last];
    server->wake_ns[i] = server->wake_ns[last];
    server->wall_wake_ns[i] = server->wall_wake_ns[last];
}

static size_t earliest_sleeper(const server_state *server) {
    size_t earliest = 0;
    for (size_t i = 1; i < server->sleepers; i++) {
        earliest = server->wake_ns[i] < server->wake_ns[earliest] ? i : earliest;
    }
    return earliest;
}

/* Time jumps only when no thread has work left, so that sleeps side by side overlap and end in the
 * right order. A thread that never rests delays a sleep by no more than its real length. */
static bool may_wake(const server_state *server, size_t i) {
    return server->wake_ns[i] <= server->page->now_ns ||
           server->wall_wake_ns[i] <= exec_clock_ns(CLOCK_MONOTONIC) || !descendants_are_busy();
}

/* Gives up as soon as there is news, so that a long sleep can be interrupted. */
static void wake(server_state *server, size_t i) {
    while (!has_news(server)) {
        uint64_t slice_end_ns = bdled_sim_now_ns(server->sim) + EXEC_NS_PER_S;
        if (server->wake_ns[i] > LIMIT_NS) {
            server->outcome.out_of_time = true;
            kill(server->program, SIGKILL);
        } else if (server->wake_ns[i] > slice_end_ns) {
            run_chip_to(server, slice_end_ns);
            continue;
        } else {
            run_chip_to(server, server->wake_ns[i]);
        }
        release_sleeper(server, i);
        return;
    }
}

/* A program may wait for a person, or for a timer that the library cannot see. Chip time then goes
 * at the wall's pace, or a loop that waits and looks at the clock would never end. */
static void pass_time_in_real_waits(server_state *server) {
    bool was_idle = false;
    uint64_t then_ns = 0;
    while (!wait_for_news(server, &(struct timespec){.tv_nsec = IDLE_STEP_NS})) {
        bool is_idle = !descendants_are_busy();
        if (was_idle && is_idle && then_ns == server->page->now_ns) {
            run_chip_to(server, then_ns + IDLE_STEP_NS);
        }
        was_idle = is_idle;
        then_ns = server->page->now_ns;
    }
}

/* ---- News ---- */

static void take_request(server_state *server) {
    exec_request request;
    int connection = accept4(server->watched[LISTENER].fd, NULL, NULL, SOCK_CLOEXEC);
    if (connection < 0) {
        return;
    }
    if (exec_move(connection, false, &request, sizeof request)) {
        if (request.count > 0) {
            run_chip_to(server, server->page->now_ns);
            serve_transfer(server->sim, server->map, server->page, connection, &request);
        } else if (server->sleepers < MAX_SLEEPERS) {
            add_sleeper(server, connection, &request);
            return;
        }
    }
    close(connection);
}

static void take_signal(server_state *server) {
    struct signalfd_siginfo signal;
    if (read(server->watched[SIGNALS].fd, &signal, sizeof signal) != sizeof signal) {
        return;
    }
    /* One from the terminal has reached the program already. */
    if (signal.ssi_signo != SIGCHLD && signal.ssi_code != SI_KERNEL) {
        kill(server->program, (int)signal.ssi_signo);
    }
    int status;
    for (pid_t ended; (ended = waitpid(-1, &status, WNOHANG)) > 0;) {
        if (ended == server->program) {
            server->outcome.status = status;
            server->program = 0;
        }
    }
}

static void take_news(server_state *server) {
    for (size_t i = server->sleepers; i-- > 0;) {
        if (server->watched[FIRST_SLEEPER + i].revents) {
            release_sleeper(server, i);
        }
    }
    if (server->watched[LISTENER].revents) {
        take_request(server);
    }
    if (server->watched[SIGNALS].revents) {
        take_signal(server);
    }
}

static void serve(server_state *server) {
    while (server->program) {
        size_t next = earliest_sleeper(server);
        if (server->sleepers == 0) {
            pass_time_in_real_waits(server);
        } else if (may_wake(server, next)) {
            wake(server, next);
        } else {
            wait_for_news(server, &(struct timespec){.tv_nsec = BUSY_CHECK_NS});
        }
        take_news(server);
    }
    run_chip_to(server, server->page->now_ns);
    while (server->sleepers > 0) {
        release_sleeper(server, 0);
    }
}

exec_outcome serve_program(char **argv, const exec_channel *channel, bdled_sim *sim,
                           const char *chip) {
    static const int taken[] = {SIGCHLD, SIGHUP, SIGINT, SIGQUIT, SIGTERM};
    sigset_t blocked;
    sigset_t original;
    sigemptyset(&blocked);
    for (size_t i = 0; i < sizeof taken / sizeof taken[0]; i++) {
        sigaddset(&blocked, taken[i]);
    }
    /* They stay blocked afterwards, so that a second Ctrl-C cannot cut the waves short. */
    sigprocmask(SIG_BLOCK, &blocked, &original);
    signal(SIGCHLD, SIG_DFL);
    int signals = signalfd(-1, &blocked, SFD_CLOEXEC);
    if (signals < 0) {
        return (exec_outcome){.error = errno};
    }

    server_state server = {.sim = sim, .map = chip_find(chip)->map, .page = channel->page};
    server.watched[SIGNALS] = (struct pollfd){.fd = signals, .events = POLLIN};
    server.watched[LISTENER] = (struct pollfd){.fd = channel->listener, .events = POLLIN};
    server.program = launch(argv, channel, &original);
    if (server.program < 0) {
        server.outcome.error = errno;
    } else {
        serve(&server);
    }
    close(signals);
    return server.outcome;
}
