// Checks that timed waits use simulated time. It makes them in the ways that the standard libraries
// of C++, Rust and C do.
#include <linux/futex.h>
#include <sys/syscall.h>
#include <threads.h>

#include <condition_variable>
#include <future>
#include <mutex>
#include <thread>

#include "tests/frontends/firmware/linux/programs/require.h"

using std::chrono::seconds;

static timespec in_seconds(clockid_t clock, time_t span) {
    timespec time;
    clock_gettime(clock, &time);
    time.tv_sec += span;
    return time;
}

static bool futex_times_out(int operation, timespec time) {
    uint32_t word = 0;
    return syscall(SYS_futex, &word, operation, 0, &time, nullptr, FUTEX_BITSET_MATCH_ANY) == -1 &&
           errno == ETIMEDOUT;
}

static void futexes() {
    REQUIRE_AFTER(500, futex_times_out(FUTEX_WAIT_PRIVATE, timespec{500, 0}));
    REQUIRE_AFTER(500,
                  futex_times_out(FUTEX_WAIT_BITSET_PRIVATE, in_seconds(CLOCK_MONOTONIC, 500)));
    REQUIRE_AFTER(500, futex_times_out(FUTEX_WAIT_BITSET | FUTEX_CLOCK_REALTIME,
                                       in_seconds(CLOCK_REALTIME, 500)));
}

static void cpp_library() {
    std::timed_mutex mutex;
    std::future<void> work = std::async(std::launch::async, [&mutex] {
        const std::lock_guard<std::timed_mutex> held(mutex);
        std::this_thread::sleep_for(seconds(1000));
    });
    REQUIRE_AFTER(300, work.wait_for(seconds(300)) == std::future_status::timeout);
    REQUIRE_AFTER(200, !mutex.try_lock_for(seconds(200)));
    REQUIRE_AFTER(100, !mutex.try_lock_until(std::chrono::system_clock::now() + seconds(100)));
    REQUIRE_AFTER(400, work.wait_for(seconds(5000)) == std::future_status::ready);
}

// The first wait times out at 100 s, but cannot return until the other thread unlocks the mutex at
// 300 s.
static void condition_whose_mutex_is_held_through_a_sleep() {
    std::mutex mutex;
    std::condition_variable condition;
    std::unique_lock<std::mutex> lock(mutex);
    std::thread other([&] {
        mutex.lock();
        std::this_thread::sleep_for(seconds(300));
        mutex.unlock();
        std::this_thread::sleep_for(seconds(50));
        condition.notify_one();
    });
    REQUIRE_AFTER(300, condition.wait_for(lock, seconds(100)) == std::cv_status::timeout);
    REQUIRE_AFTER(50, condition.wait_for(lock, seconds(100)) == std::cv_status::no_timeout);
    other.join();
}

static void *read_for_a_while(void *lock) {
    pthread_rwlock_rdlock(static_cast<pthread_rwlock_t *>(lock));
    sleep(1000);
    pthread_rwlock_unlock(static_cast<pthread_rwlock_t *>(lock));
    return nullptr;
}

static void c_library() {
    pthread_rwlock_t lock = PTHREAD_RWLOCK_INITIALIZER;
    pthread_t thread;
    pthread_create(&thread, nullptr, read_for_a_while, &lock);
    const timespec span = {100, 0};
    REQUIRE_AFTER(100, thrd_sleep(&span, nullptr) == 0);
    timespec end = in_seconds(CLOCK_REALTIME, 200);
    REQUIRE_AFTER(200, pthread_timedjoin_np(thread, nullptr, &end) == ETIMEDOUT);
    end = in_seconds(CLOCK_REALTIME, 5000);
    REQUIRE_AFTER(700, pthread_rwlock_timedwrlock(&lock, &end) == 0);
    pthread_join(thread, nullptr);

    mtx_t mutex;
    cnd_t condition;
    REQUIRE(mtx_init(&mutex, mtx_plain) == thrd_success && cnd_init(&condition) == thrd_success);
    mtx_lock(&mutex);
    end = in_seconds(CLOCK_REALTIME, 300);
    REQUIRE_AFTER(300, cnd_timedwait(&condition, &mutex, &end) == thrd_timedout);
}

int main() {
    futexes();
    cpp_library();
    condition_whose_mutex_is_held_through_a_sleep();
    c_library();
}
