/* Bytes go from the file to `raw` a piece at a time, and from there, decoded, to the end of the
 * window. Bytes in memory are their own `raw`, and if they need no decoding also their own window.
 */
#include "schema/log/stream.h"

#include <errno.h>
#include <iconv.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

enum {
    PIECE = 1 << 16,
    GROWTH = 12, /* the most bytes of UTF-8 that a byte stands for, in any encoding of iconv */
};

typedef struct StreamSource {
    Task *task;
    LogInput input;
    const char *encoding;
    iconv_t converter; /* NULL if the bytes pass unchanged */
    char *piece;
    Bytes raw; /* read, and not yet decoded */
    bool raw_ended;
    Text window;
    off_t start;    /* of the text in the file; negative for a pipe */
    bool is_held;   /* it will be rewound */
    bool has_moved; /* the window no longer begins at the start */
} StreamSource;

static size_t read_file(FILE *file, char *bytes, size_t size) {
    size_t length = fread(bytes, 1, size, file);
    if (ferror(file))
        failure_raise(FAILURE_INPUT, "cannot read the log: %s", strerror(errno));
    return length;
}

static void read_piece(StreamSource *source) {
    size_t kept = source->raw.size;
    memmove(source->piece, source->raw.start, kept);
    size_t length = read_file(source->input.file, source->piece + kept, PIECE - kept);
    source->raw = (Bytes){source->piece, kept + length};
    source->raw_ended = kept + length < PIECE;
}

static void close_file(void *file) {
    fclose(file);
}

static _Noreturn void refuse_temporary_file(const char *directory) {
    failure_raise(FAILURE_SYSTEM,
                  "cannot keep a copy of the log in %s: %s; give it as a file, or set TMPDIR",
                  directory, strerror(errno));
}

/* Replaces a pipe, of which only the first piece was read, by a file that has no name. */
static void spool(StreamSource *source) {
    const char *directory = getenv("TMPDIR") ? getenv("TMPDIR") : P_tmpdir;
    char *path = task_format(source->task, "%s/tactus-XXXXXX", directory);
    char *bytes = COPY_ARRAY(source->task, source->piece, PIECE);
    int descriptor = mkstemp(path);
    FILE *copy = descriptor >= 0 && unlink(path) == 0 ? fdopen(descriptor, "w+b") : NULL;
    if (!copy)
        refuse_temporary_file(directory);
    task_defer(source->task, close_file, copy);
    for (size_t size = PIECE; size > 0; size = read_file(source->input.file, bytes, PIECE)) {
        task_check(source->task);
        if (fwrite(bytes, 1, size, copy) < size)
            refuse_temporary_file(directory);
    }
    if (fseeko(copy, PIECE, SEEK_SET) != 0)
        refuse_temporary_file(directory);
    source->input.file = copy;
    source->start = 0;
}

/* Adds a piece to the window. Returns false at bytes that are not in the encoding. */
static bool decode(StreamSource *source) {
    Text *window = &source->window;
    if (!source->converter) {
        text_add_bytes(window, source->raw.start, source->raw.size);
        source->raw.size = 0;
        return true;
    }
    size_t room = GROWTH * (source->raw.size < PIECE ? source->raw.size : PIECE) + 1;
    text_reserve(window, room);
    char *input = (char *)source->raw.start, *output = window->bytes + window->length;
    bool is_whole = iconv(source->converter, &input, &source->raw.size, &output, &room) != SIZE_MAX;
    source->raw.start = input;
    window->length = (size_t)(output - window->bytes);
    return is_whole || errno == E2BIG || (errno == EINVAL && !source->raw_ended);
}

static void fill_window(TextStream *stream) {
    StreamSource *source = stream->source;
    size_t before = source->window.length;
    if (!decode(source))
        stream->fault =
            task_format(source->task,
                        "the text starts as %s, but is damaged or cut short here; save it as UTF-8",
                        source->encoding);
    stream->at = source->window.bytes;
    stream->end = stream->at + source->window.length;
    stream->end_offset += source->window.length - before;
    stream->ended = stream->fault || (source->raw_ended && source->raw.size == 0);
}

void stream_extend(TextStream *stream) {
    StreamSource *source = stream->source;
    size_t kept = (size_t)(stream->end - stream->at);
    task_check(source->task);
    if (kept > LIMIT_LOG_ROW_BYTES) {
        stream->fault = task_format(source->task, "this row is longer than the limit of %d MiB",
                                    LIMIT_LOG_ROW_BYTES >> 20);
        stream->ended = true;
        return;
    }
    if (source->is_held && source->start < 0)
        spool(source);
    source->has_moved = true;
    memmove(source->window.bytes, stream->at, kept);
    source->window.length = kept;
    if (!source->raw_ended)
        read_piece(source);
    fill_window(stream);
}

/* Takes the byte-order mark off the first piece, which is in `raw`, and fills the window. */
static void begin(TextStream *stream) {
    StreamSource *source = stream->source;
    const char *detected = detect_encoding(&source->raw);
    source->encoding = detected ? detected : source->encoding;
    *stream = (TextStream){.source = source};
    text_clear(&source->window);
    if (source->encoding && !(source->converter = open_converter(source->task, source->encoding)))
        failure_raise(FAILURE_INPUT, "the encoding \"%.100s\" is not known here", source->encoding);
    if (source->converter || source->input.file) {
        fill_window(stream);
        return;
    }
    stream->at = source->raw.start;
    stream->end = stream->at + source->raw.size;
    stream->end_offset = source->raw.size;
    stream->ended = true;
}

static void read_from_start(StreamSource *source) {
    source->raw = source->input.file ? (Bytes){source->piece, 0} : source->input.bytes;
    source->raw_ended = true;
    if (source->input.file)
        read_piece(source);
}

static off_t position_in(FILE *file) {
    struct stat status;
    return fstat(fileno(file), &status) == 0 && S_ISREG(status.st_mode) ? ftello(file) : -1;
}

TextStream *stream_open(Task *task, LogInput input, const char *encoding) {
    StreamSource *source = NEW(task, StreamSource);
    *source = (StreamSource){task, input, encoding, .window = {.task = task}};
    if (input.file) {
        source->piece = task_alloc(task, PIECE, 1);
        source->start = position_in(input.file);
    } else if (input.bytes.size == 0) {
        source->input.bytes = bytes_of_string("");
    }
    TextStream *stream = NEW(task, TextStream);
    stream->source = source;
    read_from_start(source);
    begin(stream);
    return stream;
}

void stream_hold(TextStream *stream) {
    stream->source->is_held = true;
}

void stream_rewind(TextStream *stream) {
    StreamSource *source = stream->source;
    source->is_held = false;
    if (!source->has_moved) {
        stream->at = stream->end - stream->end_offset;
        return;
    }
    if (source->input.file && fseeko(source->input.file, source->start, SEEK_SET) != 0)
        failure_raise(FAILURE_INPUT, "cannot read the log again: %s", strerror(errno));
    read_from_start(source);
    begin(stream);
}
