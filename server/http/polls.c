#include "server/http/polls.h"

#include <pthread.h>
#include <string.h>

#include "server/http/presence.h"

/* How often a poll looks whether its client is still there. */
#define LOOK_NANOSECONDS INT64_C(1000000000)

typedef struct Poll {
    Exchange *exchange;
    int64_t deadline, next_look;
    struct Poll *next;
} Poll;

struct Polls {
    pthread_mutex_t lock;
    Poll *first;
    _Atomic uint64_t epoch;
    bool closed;
};

Polls *polls_new(Task *task) {
    Polls *polls = NEW(task, Polls);
    *polls = (Polls){.lock = PTHREAD_MUTEX_INITIALIZER};
    return polls;
}

uint64_t polls_epoch(Polls *polls) {
    return atomic_load(&polls->epoch);
}

bool polls_wait(Polls *polls, Exchange *exchange, uint64_t epoch, int64_t deadline) {
    int64_t now = clock_nanoseconds();
    if (now >= deadline || client_has_stopped_sending(exchange))
        return false;
    Poll *poll = NEW(exchange->task, Poll);
    pthread_mutex_lock(&polls->lock);
    bool waits = !polls->closed;
    bool is_stale = epoch != atomic_load(&polls->epoch);
    if (waits)
        exchange_park(exchange);
    if (waits && !is_stale) {
        *poll = (Poll){exchange, deadline, now + LOOK_NANOSECONDS, polls->first};
        polls->first = poll;
    }
    pthread_mutex_unlock(&polls->lock);
    if (waits && is_stale)
        exchange_wake(exchange);
    return waits;
}

uint32_t polls_count(Polls *polls) {
    uint32_t count = 0;
    pthread_mutex_lock(&polls->lock);
    for (const Poll *poll = polls->first; poll; poll = poll->next)
        count++;
    pthread_mutex_unlock(&polls->lock);
    return count;
}

static bool is_over(Poll *poll, int64_t now) {
    if (now >= poll->deadline)
        return true;
    if (now < poll->next_look)
        return false;
    poll->next_look = now + LOOK_NANOSECONDS;
    return client_has_stopped_sending(poll->exchange);
}

/* Wakes those that wait for `job`; or, if that is NULL, those whose wait is over. */
static void wake_due(Polls *polls, const char *job) {
    int64_t now = clock_nanoseconds();
    Exchange *due = NULL;
    pthread_mutex_lock(&polls->lock);
    for (Poll **link = &polls->first; *link;) {
        Poll *poll = *link;
        if (job ? strcmp(job, poll->exchange->id) == 0 : polls->closed || is_over(poll, now)) {
            *link = poll->next;
            poll->exchange->next_waiting = due;
            due = poll->exchange;
        } else {
            link = &poll->next;
        }
    }
    pthread_mutex_unlock(&polls->lock);
    exchange_wake_all(due);
}

void polls_announce_end(Polls *polls, const char *job) {
    atomic_fetch_add(&polls->epoch, 1);
    wake_due(polls, job);
}

void polls_expire(Polls *polls) {
    wake_due(polls, NULL);
}

void polls_close(Polls *polls) {
    pthread_mutex_lock(&polls->lock);
    polls->closed = true;
    pthread_mutex_unlock(&polls->lock);
    wake_due(polls, NULL);
}
