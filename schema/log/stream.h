/* A window that slides over a text, which is decoded to UTF-8 on the way.
 *
 * Bytes that are not UTF-8 pass unchanged unless their encoding is named. All code pages agree on
 * ASCII, and that is all that most logs use in the columns that count. */
#ifndef TACTUS_SCHEMA_LOG_STREAM_H
#define TACTUS_SCHEMA_LOG_STREAM_H

#include "schema/log/log.h"

typedef struct {
    /* What is not read yet. The reader advances `at`. */
    const char *at, *end;
    bool ended;        /* nothing follows `end` */
    const char *fault; /* or NULL; why the text ends early */
    uint64_t end_offset;
    struct StreamSource *source;
} TextStream;

/* `encoding` may be NULL. The window then holds the start of the text. */
TextStream *stream_open(Task *task, LogInput input, const char *encoding);

/* Moves the window on, and keeps what is not read yet. Call it only before the stream has ended.
 * If that would take more than LIMIT_LOG_ROW_BYTES, the stream ends with a fault. */
void stream_extend(TextStream *stream);

/* For reading twice: hold a stream that was just opened, and rewind it once. A pipe that is longer
 * than the first window goes through a temporary file. */
void stream_hold(TextStream *stream);
void stream_rewind(TextStream *stream);

/* The bytes of decoded text before `at`. */
static inline uint64_t stream_offset(const TextStream *stream) {
    return stream->end_offset - (uint64_t)(stream->end - stream->at);
}

#endif
