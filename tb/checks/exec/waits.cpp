// tb/tests/exec/programs/waits.c, for the waits of the C++ library.

#include <array>
#include <chrono>
#include <condition_variable>
#include <cstdio>
#include <future>
#include <mutex>
#include <string>
#include <thread>

namespace {

using std::chrono::milliseconds;
using std::chrono::steady_clock;
using std::chrono::system_clock;

constexpr std::array<const char *, 4> KINDS = {"sleep", "future", "condition", "mutex"};

bool wait(const std::string &kind, milliseconds time, std::timed_mutex &held) {
    if (kind == "sleep") {
        std::this_thread::sleep_until(steady_clock::now() + time);
        return false;
    }
    if (kind == "future") {
        std::promise<void> never;
        return never.get_future().wait_for(time) == std::future_status::ready;
    }
    if (kind == "mutex") {
        return held.try_lock_for(time);
    }
    std::mutex mutex;
    std::unique_lock<std::mutex> lock(mutex);
    return std::condition_variable().wait_until(lock, system_clock::now() + time,
                                                [] { return false; });
}

} // namespace

int main(int argc, char **argv) {
    if (argc != 4) {
        for (const char *kind : KINDS) {
            std::puts(kind);
        }
        return 0;
    }
    const milliseconds unit(std::stol(argv[1]));
    std::timed_mutex held;
    const std::lock_guard<std::timed_mutex> guard(held);
    const auto tell = [&](const char *kind, int units, int times) {
        for (int i = 0; i < times; i++) {
            const auto start = steady_clock::now();
            const bool result = wait(kind, units * unit, held);
            const auto took = static_cast<long>((steady_clock::now() - start + unit / 10) / unit);
            std::printf("%s gave %s after %ld units\n", kind, result ? "true" : "false", took);
        }
    };
    std::thread first(tell, argv[2], 2, 2);
    std::thread second(tell, argv[3], 3, 1);
    first.join();
    second.join();
    return 0;
}
