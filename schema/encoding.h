/* Decoding: from bytes as people save them to UTF-8 without a byte-order mark.
 *
 * UTF-16 and UTF-32 are recognized with or without a mark. Line ends are kept. All of it takes
 * linear time, and text that is UTF-8 already is not copied. */
#ifndef TACTUS_SCHEMA_ENCODING_H
#define TACTUS_SCHEMA_ENCODING_H

#include <iconv.h>

#include "core/base/diagnostics.h"

/* Not always followed by a terminator. */
typedef struct {
    const char *start;
    size_t size;
} Bytes;

Bytes bytes_of_string(const char *string);

/* Replaces `bytes` by their text. If they are in none of these encodings, returns false and adds
 * one error that names the cause, the line and the column. */
bool decode_text(Task *task, Bytes *bytes, Diagnostics *diagnostics);

/* The same, but a code page is read if the XML declaration names it. Without one, each stray byte
 * becomes REPLACEMENT_CHARACTER, which the reader refuses wherever it could matter. */
bool decode_xml(Task *task, Bytes *bytes, Diagnostics *diagnostics);

/* For decoding a piece at a time. The first takes byte-order marks off the start of a text, and
 * returns its encoding if that is UTF-16 or UTF-32, else NULL. The second gives a converter to
 * UTF-8 that lives as long as `task`, or NULL if the encoding is not known. */
const char *detect_encoding(Bytes *bytes);
iconv_t open_converter(Task *task, const char *encoding);

bool is_utf8(Bytes bytes);

#define REPLACEMENT_CHARACTER "\xEF\xBF\xBD"

/* Whether the first character other than white space is `<`, in any of these encodings. */
bool looks_like_xml(Bytes bytes);

/* Whether a text in UTF-8 starts, after any comments, as only YAML would: with `key: `, `- ` or
 * `---`. */
bool looks_like_yaml(Bytes bytes);

#define YAML_CURE                                                                                  \
    "this looks like YAML, which Tactus does not read: convert it to JSON, as with `yq -o json`"

/* The length of the well-formed multi-byte UTF-8 sequence at `at`, or 0. Reads at most `left`
 * bytes, and none past a terminator. */
size_t utf8_sequence_length(const unsigned char *at, size_t left);

/* The line and column that come after `text`, which starts at those of `start`. */
Place place_after(Place start, Bytes text);

#endif
