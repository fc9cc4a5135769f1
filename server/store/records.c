#include "server/store/records.h"

#include <errno.h>
#include <string.h>
#include <sys/random.h>
#include <time.h>

Id id_new(void) {
    static const char digits[32] = "0123456789abcdefghjkmnpqrstvwxyz";
    unsigned char bytes[ID_LENGTH];
    if (getentropy(bytes, sizeof bytes) != 0)
        failure_raise(FAILURE_SYSTEM, "the system gave no random bytes: %s", strerror(errno));
    Id id = {0};
    for (size_t at = 0; at < ID_LENGTH; at++)
        id.text[at] = digits[bytes[at] % sizeof digits];
    return id;
}

Id id_from(const char *text) {
    Id id = {0};
    if (text && strnlen(text, ID_LENGTH + 1) == ID_LENGTH)
        memcpy(id.text, text, ID_LENGTH);
    return id;
}

int64_t clock_epoch_milliseconds(void) {
    struct timespec now;
    clock_gettime(CLOCK_REALTIME, &now);
    return (int64_t)now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

const char *collection_name(Collection collection) {
    static const char *const names[COLLECTION_COUNT] = {"specifications", "purposes", "jobs",
                                                        "strategies",     "suites",   "runs"};
    return names[collection];
}

const char *job_kind_name(JobKind kind) {
    static const char *const names[JOB_KIND_COUNT] = {
        "synthesize", "check", "cover_edges", "cover_locations", "cover_faults", "conformance"};
    return names[kind];
}

const char *job_status_name(JobStatus status) {
    static const char *const names[JOB_STATUS_COUNT] = {"queued", "running", "succeeded", "failed",
                                                        "cancelled"};
    return names[status];
}
