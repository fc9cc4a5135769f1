#include "server/http/log.h"

#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "core/base/thread.h"

enum {
    BUFFER_BYTES = 1 << 20,
    LONGEST_VALUE = 1100,
    /* Lines gather for this long, so that a busy server makes few system calls for them. */
    GATHER_MICROSECONDS = 10000,
    STOP_PATIENCE_SECONDS = 1,
};

struct RequestLog {
    int descriptor;
    pthread_t writer;
    pthread_mutex_t lock;
    pthread_cond_t changed;
    char *filling, *draining;
    size_t length;
    uint64_t dropped;
    bool stopping;
};

/* The writer may be cancelled only here, where it holds no lock. */
static void write_all(int descriptor, const char *bytes, size_t length) {
    pthread_setcancelstate(PTHREAD_CANCEL_ENABLE, NULL);
    while (length > 0) {
        ssize_t written = write(descriptor, bytes, length);
        if (written < 0 && errno == EINTR)
            continue;
        if (written <= 0)
            break;
        bytes += written;
        length -= (size_t)written;
    }
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
}

static void *run_writer(void *context) {
    RequestLog *log = context;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, NULL);
    for (bool last = false; !last; usleep(last ? 0 : GATHER_MICROSECONDS)) {
        pthread_mutex_lock(&log->lock);
        while (log->length == 0 && !log->stopping)
            pthread_cond_wait(&log->changed, &log->lock);
        char *full = log->filling;
        size_t length = log->length;
        log->filling = log->draining;
        log->draining = full;
        log->length = 0;
        last = log->stopping;
        pthread_mutex_unlock(&log->lock);
        write_all(log->descriptor, full, length);
    }
    return NULL;
}

static void stop_writer(void *context) {
    RequestLog *log = context;
    pthread_mutex_lock(&log->lock);
    log->stopping = true;
    pthread_cond_signal(&log->changed);
    pthread_mutex_unlock(&log->lock);
    struct timespec deadline;
    clock_gettime(CLOCK_REALTIME, &deadline);
    deadline.tv_sec += STOP_PATIENCE_SECONDS;
    if (pthread_timedjoin_np(log->writer, NULL, &deadline) != 0) {
        pthread_cancel(log->writer);
        pthread_join(log->writer, NULL);
    }
}

RequestLog *log_new(Task *task, int descriptor) {
    RequestLog *log = NEW(task, RequestLog);
    *log = (RequestLog){.descriptor = descriptor,
                        .lock = PTHREAD_MUTEX_INITIALIZER,
                        .changed = PTHREAD_COND_INITIALIZER,
                        .filling = NEW_ARRAY(task, char, BUFFER_BYTES),
                        .draining = NEW_ARRAY(task, char, BUFFER_BYTES)};
    log->writer = thread_start("log", run_writer, log);
    task_defer(task, stop_writer, log);
    return log;
}

uint64_t log_dropped(RequestLog *log) {
    pthread_mutex_lock(&log->lock);
    uint64_t dropped = log->dropped;
    pthread_mutex_unlock(&log->lock);
    return dropped;
}

static void append(RequestLog *log, const LogLine *start, const char *rest) {
    size_t rest_length = strlen(rest);
    pthread_mutex_lock(&log->lock);
    if (log->length == 0)
        pthread_cond_signal(&log->changed);
    if (log->length + start->length + rest_length < BUFFER_BYTES) {
        memcpy(mempcpy(log->filling + log->length, start->bytes, start->length), rest, rest_length);
        log->length += start->length + rest_length;
        log->filling[log->length++] = '\n';
    } else {
        log->dropped++;
    }
    pthread_mutex_unlock(&log->lock);
}

static void add(LogLine *line, const char *text) {
    size_t length = strlen(text);
    memcpy(line->bytes + line->length, text, length);
    line->length += length;
}

/* At least `width` digits. printf would cost as much as the rest of a lookup. */
static void add_digits(LogLine *line, uint64_t value, size_t width) {
    char digits[24] = {0};
    size_t start = sizeof digits - 1;
    for (; value > 0 || sizeof digits - 1 - start < width; value /= 10)
        digits[--start] = (char)('0' + value % 10);
    add(line, digits + start);
}

/* Returns false if the line has no room for another value. */
static bool add_key(LogLine *line, const char *key) {
    if (line->length + strlen(key) + LONGEST_VALUE + 16 > sizeof line->bytes)
        return false;
    add(line, ",\"");
    add(line, key);
    add(line, "\":");
    return true;
}

static void begin_with_time(LogLine *line) {
    static _Thread_local time_t second;
    static _Thread_local char second_text[32];
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    if (now.tv_sec != second) {
        struct tm parts;
        strftime(second_text, sizeof second_text, "%FT%T.", gmtime_r(&now.tv_sec, &parts));
        second = now.tv_sec;
    }
    line->length = 0;
    add(line, "{\"time\":\"");
    add(line, second_text);
    add_digits(line, (uint64_t)now.tv_nsec / 1000000, 3);
    add(line, "Z\"");
}

void log_begin(LogLine *line, const char *event) {
    begin_with_time(line);
    log_string(line, "event", event);
}

/* Any byte that JSON or a terminal might take for more than text is written as in a URL. */
void log_string(LogLine *line, const char *key, const char *value) {
    if (!add_key(line, key))
        return;
    add(line, "\"");
    size_t end = line->length + LONGEST_VALUE;
    for (const unsigned char *at = (const unsigned char *)value; *at && line->length < end; at++) {
        if (*at >= ' ' && *at < 0x7F && *at != '"' && *at != '\\')
            line->bytes[line->length++] = (char)*at;
        else
            line->length += (size_t)sprintf(line->bytes + line->length, "%%%02X", *at);
    }
    add(line, "\"");
}

void log_integer(LogLine *line, const char *key, uint64_t value) {
    if (add_key(line, key))
        add_digits(line, value, 1);
}

void log_duration(LogLine *line, const char *key, int64_t nanoseconds) {
    if (!add_key(line, key))
        return;
    add_digits(line, (uint64_t)nanoseconds / 1000000, 1);
    add(line, ".");
    add_digits(line, (uint64_t)nanoseconds / 1000 % 1000, 3);
}

void log_end(RequestLog *log, LogLine *line) {
    append(log, line, "}");
}

void log_object(RequestLog *log, const char *json) {
    LogLine line;
    begin_with_time(&line);
    add(&line, ",");
    append(log, &line, json + 1);
}

void log_event(RequestLog *log, const char *event, const char *key, const char *value) {
    LogLine line;
    log_begin(&line, event);
    log_string(&line, key, value);
    log_end(log, &line);
}
