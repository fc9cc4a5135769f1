#include "server/run/link.h"

#include <errno.h>
#include <limits.h>
#include <poll.h>
#include <string.h>
#include <unistd.h>

/* How soon a wait notices that its budget is cancelled. */
#define LONGEST_NAP_NANOSECONDS 50000000
/* A terminal gives no more in one read, however much is waiting. */
#define TERMINAL_READ_BYTES 4095

Link *link_new(Task *task, const char *peer, int input, int output, size_t capacity) {
    Link *link = NEW(task, Link);
    *link = (Link){.task = task,
                   .peer = peer,
                   .input = input,
                   .output = output,
                   .is_terminal = isatty(input),
                   .nap = LONGEST_NAP_NANOSECONDS,
                   .empty_at = clock_nanoseconds(),
                   .buffer = task_resize(task, NULL, capacity, 1),
                   .capacity = capacity};
    link->pending.start = link->buffer;
    return link;
}

void link_keep_time(Link *link, Timing timing) {
    int64_t nap = timing_margin(timing) / 16;
    if (timing.unit > 0 && nap < link->nap)
        link->nap = nap;
}

typedef enum { NAP_READY, NAP_OVER, NAP_INTERRUPTED } NapEnd;

/* Sleeps until the descriptor is ready, or until `*until`, which is first brought within one nap.
 */
static NapEnd nap(const Link *link, int descriptor, short events, int64_t *until) {
    budget_check(task_budget(link->task));
    int64_t now = clock_nanoseconds();
    int64_t length = *until <= now ? 0 : *until - now < link->nap ? *until - now : link->nap;
    *until = now + length;
    struct pollfd watched = {.fd = descriptor, .events = events};
    int ready = ppoll(&watched, 1, &(struct timespec){.tv_nsec = length}, NULL);
    if (ready < 0 && errno != EINTR)
        failure_raise(FAILURE_SYSTEM, "cannot wait for %s: %s", link->peer, strerror(errno));
    return ready > 0 ? NAP_READY : ready == 0 ? NAP_OVER : NAP_INTERRUPTED;
}

static bool is_hang_up(const Link *link, int error) {
    return error == EPIPE || error == ECONNRESET || (error == EIO && link->is_terminal);
}

static void read_more(Link *link) {
    link->pending.start = memmove(link->buffer, link->pending.start, link->pending.size);
    size_t room = link->capacity - link->pending.size;
    if (link->is_terminal && room > TERMINAL_READ_BYTES)
        room = TERMINAL_READ_BYTES;
    int64_t before = clock_nanoseconds();
    ssize_t count = read(link->input, link->buffer + link->pending.size, room);
    if (count < 0 && (errno == EINTR || errno == EAGAIN))
        return;
    if (count < 0 && !is_hang_up(link, errno))
        failure_raise(FAILURE_SYSTEM, "cannot read from %s: %s", link->peer, strerror(errno));
    link->has_ended = count <= 0;
    link->pending.size += link->has_ended ? 0 : (size_t)count;
    link->came_from = link->empty_at;
    link->came = clock_nanoseconds();
    if (count < (ssize_t)room)
        link->empty_at = before;
}

bool link_await(Link *link, int64_t deadline) {
    int64_t until = deadline;
    bool is_overdue = clock_nanoseconds() >= deadline;
    NapEnd end = nap(link, link->has_ended ? -1 : link->input, POLLIN, &until);
    if (end == NAP_READY)
        read_more(link);
    else if (end == NAP_OVER)
        link->empty_at = until;
    return end == NAP_OVER ? until >= deadline : end == NAP_READY && is_overdue;
}

void link_take(Link *link, size_t count) {
    link->pending.start += count;
    link->pending.size -= count;
}

bool link_send(Link *link, Bytes bytes, int64_t deadline) {
    for (size_t sent = 0; sent < bytes.size;) {
        int64_t until = deadline;
        if (nap(link, link->output, POLLOUT, &until) != NAP_READY) {
            if (until >= deadline)
                failure_raise(FAILURE_SYSTEM, "%s has stopped reading", link->peer);
            continue;
        }
        /* A descriptor that is ready takes PIPE_BUF bytes without blocking. */
        size_t left = bytes.size - sent;
        ssize_t count = write(link->output, bytes.start + sent, left < PIPE_BUF ? left : PIPE_BUF);
        if (count >= 0)
            sent += (size_t)count;
        else if (is_hang_up(link, errno))
            return false;
        else if (errno != EINTR && errno != EAGAIN)
            failure_raise(FAILURE_SYSTEM, "cannot write to %s: %s", link->peer, strerror(errno));
    }
    return true;
}
