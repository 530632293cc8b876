#include "cli/stop.h"

#include <stdbool.h>
#include <stdio.h>

volatile sig_atomic_t stop_signal;

void note_stop(int number) {
    stop_signal = number;
}

sigset_t catch_stop_signals(void (*handler)(int)) {
    static const int numbers[] = {SIGINT, SIGTERM, SIGHUP, SIGPIPE};
    sigset_t caught;
    sigemptyset(&caught);
    for (size_t i = 0; i < sizeof numbers / sizeof numbers[0]; i++) {
        struct sigaction action;
        sigaction(numbers[i], NULL, &action);
        bool under_nohup = numbers[i] == SIGHUP && action.sa_handler == SIG_IGN;
        if (!under_nohup) {
            action = (struct sigaction){.sa_handler = handler, .sa_flags = SA_RESTART};
            sigaction(numbers[i], &action, NULL);
            sigaddset(&caught, numbers[i]);
        }
    }
    return caught;
}

void end_by_stop_signal(void) {
    const int number = stop_signal;
    if (number != 0) {
        fflush(stdout);
        signal(number, SIG_DFL);
        raise(number);
    }
}
