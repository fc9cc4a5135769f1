#include "schema/encoding.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

#include "core/base/text.h"

/* An XML declaration stands within this many bytes of the start. */
enum { DECLARATION_REACH = 200 };

static const Place TOP = {.line = 1, .column = 1};

/* How a text spells the characters of ASCII. */
typedef struct {
    const char *name;
    const char *mark;
    size_t mark_size;
    size_t width, low_byte;
} Form;

/* The mark of UTF-32LE starts with that of UTF-16LE, so it comes first. */
static const Form FORMS[] = {
    {"UTF-32LE", "\xFF\xFE\0\0", 4, 4, 0}, {"UTF-32BE", "\0\0\xFE\xFF", 4, 4, 3},
    {"UTF-16LE", "\xFF\xFE", 2, 2, 0},     {"UTF-16BE", "\xFE\xFF", 2, 2, 1},
    {"UTF-8", "\xEF\xBB\xBF", 3, 1, 0},
};

Bytes bytes_of_string(const char *string) {
    return (Bytes){string, strlen(string)};
}

static Bytes bytes_from(Bytes bytes, size_t offset) {
    return (Bytes){bytes.start + offset, bytes.size - offset};
}

Place place_after(Place start, Bytes text) {
    for (size_t i = 0; i < text.size; i++) {
        char byte = text.start[i];
        if (byte == '\n' || (byte == '\r' && (i + 1 == text.size || text.start[i + 1] != '\n'))) {
            start.line++;
            start.column = 1;
        } else {
            start.column += (byte & 0xC0) != 0x80;
        }
    }
    return start;
}

size_t utf8_sequence_length(const unsigned char *at, size_t left) {
    size_t length = at[0] < 0xE0 ? 2 : at[0] < 0xF0 ? 3 : 4;
    if (at[0] < 0xC2 || at[0] > 0xF4 || length > left)
        return 0;
    uint32_t code = at[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((at[i] & 0xC0) != 0x80)
            return 0;
        code = code << 6 | (at[i] & 0x3FU);
    }
    bool overlong = (length == 3 && code < 0x800) || (length == 4 && code < 0x10000);
    return overlong || (code >= 0xD800 && code < 0xE000) || code > 0x10FFFF ? 0 : length;
}

/* The number of bytes at the start that are well-formed UTF-8. */
static size_t utf8_span(Bytes bytes) {
    const unsigned char *start = (const unsigned char *)bytes.start;
    size_t at = 0;
    while (at < bytes.size) {
        size_t length = start[at] < 0x80 ? 1 : utf8_sequence_length(start + at, bytes.size - at);
        if (length == 0)
            break;
        at += length;
    }
    return at;
}

bool is_utf8(Bytes bytes) {
    return utf8_span(bytes) == bytes.size;
}

static bool starts_with_mark(Bytes bytes, const Form *form) {
    return bytes.size >= form->mark_size && memcmp(bytes.start, form->mark, form->mark_size) == 0;
}

/* JSON and XML both start with a character of ASCII, so its zero bytes give the form away. */
static bool starts_in_form(Bytes bytes, const Form *form) {
    if (bytes.size < form->width)
        return false;
    for (size_t i = 0; i < form->width; i++)
        if ((bytes.start[i] != 0) != (i == form->low_byte))
            return false;
    return true;
}

/* Takes the marks off: joined or twice converted files have several. */
static const Form *detect_form(Bytes *bytes) {
    const Form *last = &FORMS[COUNT_OF(FORMS) - 1], *form = FORMS;
    while (form < last && !starts_with_mark(*bytes, form) && !starts_in_form(*bytes, form))
        form++;
    while (starts_with_mark(*bytes, form))
        *bytes = bytes_from(*bytes, form->mark_size);
    return form;
}

const char *detect_encoding(Bytes *bytes) {
    const Form *form = detect_form(bytes);
    return form->width > 1 ? form->name : NULL;
}

bool looks_like_xml(Bytes bytes) {
    const Form *form = detect_form(&bytes);
    for (size_t at = form->low_byte; at < bytes.size; at += form->width)
        if (!strchr(" \t\r\n", bytes.start[at]))
            return bytes.start[at] == '<';
    return false;
}

static bool is_in_key(char byte) {
    return isalnum((unsigned char)byte) || byte == '_' || byte == '-' || byte == '$' ||
           byte == '"' || byte & 0x80;
}

static bool has_word_at(Bytes bytes, size_t at, const char *word) {
    size_t end = at + strlen(word);
    return end <= bytes.size && memcmp(bytes.start + at, word, end - at) == 0 &&
           (end == bytes.size || isspace((unsigned char)bytes.start[end]));
}

bool looks_like_yaml(Bytes bytes) {
    detect_form(&bytes);
    size_t at = 0;
    for (bool in_comment = false; at < bytes.size; at++) {
        in_comment = bytes.start[at] == '#' || (in_comment && bytes.start[at] != '\n');
        if (!in_comment && !isspace((unsigned char)bytes.start[at]))
            break;
    }
    if (has_word_at(bytes, at, "---") || has_word_at(bytes, at, "%YAML") ||
        has_word_at(bytes, at, "-"))
        return true;
    size_t end = at;
    while (end < bytes.size && is_in_key(bytes.start[end]))
        end++;
    return end > at && has_word_at(bytes, end, ":");
}

static void close_converter(void *converter) {
    iconv_close(converter);
}

iconv_t open_converter(Task *task, const char *encoding) {
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1)
        return NULL;
    task_defer(task, close_converter, converter);
    return converter;
}

static bool convert(Task *task, Bytes *bytes, const char *encoding, Diagnostics *diagnostics) {
    iconv_t converter = open_converter(task, encoding);
    if (!converter) {
        diagnostics_error(diagnostics, TOP,
                          "the encoding \"%s\" is not known here; save the file as UTF-8",
                          encoding);
        return false;
    }
    Text text = {.task = task};
    char *input = (char *)bytes->start;
    size_t left = bytes->size;
    for (bool more = true; more;) {
        text_reserve(&text, left + 16);
        char *output = text.bytes + text.length;
        size_t room = text.capacity - text.length - 1;
        more = iconv(converter, &input, &left, &output, &room) == (size_t)-1 && errno == E2BIG;
        text.length = (size_t)(output - text.bytes);
    }
    *bytes = (Bytes){text.bytes, text.length};
    if (left > 0)
        diagnostics_error(diagnostics, place_after(TOP, *bytes),
                          "the text starts as %s, but is damaged or cut short here; save it as "
                          "UTF-8",
                          encoding);
    return left == 0;
}

bool decode_text(Task *task, Bytes *bytes, Diagnostics *diagnostics) {
    const Form *form = detect_form(bytes);
    if (form->width > 1)
        return convert(task, bytes, form->name, diagnostics);
    size_t span = utf8_span(*bytes);
    if (span < bytes->size)
        diagnostics_error(diagnostics, place_after(TOP, (Bytes){bytes->start, span}),
                          "the byte 0x%02X is not UTF-8: the text seems to be in a legacy "
                          "encoding, such as the code page Windows-1252; save it as UTF-8",
                          (unsigned char)bytes->start[span]);
    return span == bytes->size;
}

/* The code page that the XML declaration names, or NULL. */
static const char *declared_code_page(Task *task, Bytes bytes) {
    static const char NAME_CHARACTERS[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789._-";
    char *head = task_substring(task, bytes.start,
                                bytes.size < DECLARATION_REACH ? bytes.size : DECLARATION_REACH);
    head += strspn(head, " \t\r\n");
    head[strcspn(head, ">")] = '\0';
    char *name = strncmp(head, "<?xml", 5) == 0 ? strstr(head, "encoding") : NULL;
    if (!name)
        return NULL;
    name += strlen("encoding");
    name += strspn(name, " \t\r\n=\"'");
    name[strspn(name, NAME_CHARACTERS)] = '\0';
    return *name && strncasecmp(name, "utf", 3) != 0 && !strcasestr(name, "ascii") ? name : NULL;
}

static Bytes replace_strays(Task *task, Bytes bytes) {
    Text text = {.task = task};
    for (size_t span; (span = utf8_span(bytes)) < bytes.size; bytes = bytes_from(bytes, span + 1)) {
        text_add_bytes(&text, bytes.start, span);
        text_add(&text, REPLACEMENT_CHARACTER);
    }
    text_add_bytes(&text, bytes.start, bytes.size);
    return (Bytes){text.bytes, text.length};
}

bool decode_xml(Task *task, Bytes *bytes, Diagnostics *diagnostics) {
    const Form *form = detect_form(bytes);
    if (form->width > 1)
        return convert(task, bytes, form->name, diagnostics);
    /* Editors change a file's encoding and leave its declaration, while text in a code page is
     * hardly ever well-formed UTF-8. So the bytes decide first. */
    if (is_utf8(*bytes))
        return true;
    const char *code_page = declared_code_page(task, *bytes);
    if (code_page)
        return convert(task, bytes, code_page, diagnostics);
    *bytes = replace_strays(task, *bytes);
    return true;
}
