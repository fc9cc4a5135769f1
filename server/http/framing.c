/* If a proxy and the server disagree on where a request ends, the rest of one client's request
 * becomes the start of another's. So whatever leaves that in doubt is refused. */
#include "server/http/framing.h"

#include <microhttpd.h>
#include <string.h>

#include "server/limits.h"

#define LETTERS_AND_DIGITS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789"

/* libmicrohttpd's entry for a header, a cookie or a parameter; and an answer's headers. */
enum { ENTRY_BYTES = 64, ANSWER_HEADER_BYTES = 2048 };

static enum MHD_Result add_memory(void *context, enum MHD_ValueKind kind, const char *name,
                                  const char *value) {
    size_t *bytes = context;
    *bytes += ENTRY_BYTES;
    if (kind == MHD_FOOTER_KIND)
        *bytes += strlen(name) + strlen(": ") + strlen(value) + strlen("\r\n");
    return MHD_YES;
}

static size_t head_bytes(const Exchange *exchange) {
    return MHD_get_connection_info(exchange->connection, MHD_CONNECTION_INFO_REQUEST_HEADER_SIZE)
        ->header_size;
}

/* What the request takes of its connection's memory, in which the answer's headers are built too.
 * Cookies are copied, and the origin may be repeated in the answer. */
static size_t memory_taken(const Exchange *exchange) {
    static const char *const doubled[] = {"Cookie", "Origin"};
    size_t bytes = head_bytes(exchange);
    MHD_get_connection_values(exchange->connection,
                              MHD_HEADER_KIND | MHD_COOKIE_KIND | MHD_GET_ARGUMENT_KIND |
                                  MHD_FOOTER_KIND,
                              add_memory, &bytes);
    for (size_t i = 0; i < COUNT_OF(doubled); i++) {
        const char *value = exchange_header(exchange, doubled[i]);
        bytes += value ? strlen(value) : 0;
    }
    return bytes;
}

bool framing_fills_memory(const Exchange *exchange) {
    return memory_taken(exchange) + ANSWER_HEADER_BYTES > LIMIT_CONNECTION_BYTES;
}

void framing_check_size(Exchange *exchange) {
    if (head_bytes(exchange) > LIMIT_HEADER_BYTES || framing_fills_memory(exchange))
        exchange_refuse(exchange, STATUS_HEADERS_TOO_LARGE,
                        "the request's line and headers are larger than the limit of %d KiB",
                        LIMIT_HEADER_BYTES >> 10);
}

static bool consists_of(const char *text, const char *characters) {
    return text[strspn(text, characters)] == '\0';
}

static _Noreturn void refuse_malformed(Exchange *exchange, const char *fault) {
    exchange_refuse(exchange, STATUS_BAD_REQUEST, "the request is not valid HTTP: %s", fault);
}

/* The values of the headers of one name. */
typedef struct {
    uint32_t count;
    const char *first, *last;
    bool differs;
} Repeated;

typedef struct {
    Repeated host, length, coding;
    const char *fault;
} Headers;

static void note_value(Repeated *repeated, const char *value) {
    if (repeated->count++ == 0)
        repeated->first = value;
    repeated->last = value;
    repeated->differs |= strcmp(value, repeated->first) != 0;
}

static enum MHD_Result note_header(void *context, enum MHD_ValueKind kind, const char *name,
                                   const char *value) {
    (void)kind;
    Headers *headers = context;
    /* libmicrohttpd 0.9.75 joins a folded line to a later copy of the name, and so loses both. */
    if ((uintptr_t)name > (uintptr_t)value)
        headers->fault = "a header is folded over several lines";
    else if (!*name || !consists_of(name, LETTERS_AND_DIGITS "!#$%&'*+-.^_`|~"))
        headers->fault = "a header's name is empty, or holds a space or a separator";
    else if (strchr(value, '\r'))
        headers->fault = "a header holds a carriage return";
    else if (strcasecmp(name, "Host") == 0)
        note_value(&headers->host, value);
    else if (strcasecmp(name, "Content-Length") == 0)
        note_value(&headers->length, value);
    else if (strcasecmp(name, "Transfer-Encoding") == 0)
        note_value(&headers->coding, value);
    return MHD_YES;
}

static void check_codings(Exchange *exchange, Repeated coding, bool is_version_1_0) {
    if (is_version_1_0)
        refuse_malformed(exchange, "HTTP/1.0 has no Transfer-Encoding");
    if (coding.count == 1 && strcasecmp(coding.first, "chunked") == 0)
        return;
    const char *comma = strrchr(coding.last, ',');
    const char *final = comma ? comma + 1 + strspn(comma + 1, " \t") : coding.last;
    if (strcasecmp(final, "chunked") != 0)
        refuse_malformed(exchange, "its Transfer-Encoding does not end in \"chunked\"");
    exchange_refuse(exchange, STATUS_NOT_IMPLEMENTED,
                    "the server reads no Transfer-Encoding but \"chunked\"; send the body "
                    "uncompressed");
}

static void set_host(Exchange *exchange, const char *start, size_t length) {
    while (length > 0 && (start[length - 1] == ' ' || start[length - 1] == '\t'))
        length--;
    if (length > LONGEST_HOST || strspn(start, LETTERS_AND_DIGITS "-._~%!$&'()*+,;=:[]") < length)
        refuse_malformed(exchange, "its host is not a name or an address, with or without a port");
    memcpy(exchange->host, start, length);
    exchange->host[length] = '\0';
}

/* The host of a target such as http://host/path takes the place of the header. */
static void take_absolute_target(Exchange *exchange) {
    static const char *const schemes[] = {"http://", "https://"};
    for (size_t i = 0; i < COUNT_OF(schemes); i++) {
        if (strncasecmp(exchange->path, schemes[i], strlen(schemes[i])) != 0)
            continue;
        const char *host = exchange->path + strlen(schemes[i]);
        size_t length = strcspn(host, "/");
        set_host(exchange, host, length);
        if (!exchange->host[0])
            refuse_malformed(exchange, "its target names no host");
        exchange->path = host[length] ? host + length : "/";
    }
}

void framing_check(Exchange *exchange) {
    framing_check_size(exchange);
    Headers headers = {0};
    MHD_get_connection_values(exchange->connection, MHD_HEADER_KIND, note_header, &headers);
    bool is_version_1_0 = strcmp(exchange->version, MHD_HTTP_VERSION_1_0) == 0;
    if (headers.fault)
        refuse_malformed(exchange, headers.fault);
    if (headers.length.differs)
        refuse_malformed(exchange, "its Content-Length headers disagree");
    if (headers.coding.count > 0)
        check_codings(exchange, headers.coding, is_version_1_0);
    if (headers.host.count > 1 || (headers.host.count == 0 && !is_version_1_0))
        refuse_malformed(exchange, "it must have exactly one Host header");
    if (headers.host.first)
        set_host(exchange, headers.host.first, strlen(headers.host.first));
    take_absolute_target(exchange);
    /* The chunks decide, but a proxy may have gone by the length. */
    exchange->is_last |= headers.coding.count > 0 && headers.length.count > 0;
}
