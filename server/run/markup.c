#include "server/run/markup.h"

#include <string.h>

#include "schema/encoding.h"

/* XML cannot hold most control characters, nor U+FFFE and U+FFFF, even as references. */
static size_t character_length(const char *at) {
    if ((unsigned char)*at < 0x80)
        return *at >= ' ' || *at == '\n' || *at == '\t';
    bool forbidden = strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0;
    return forbidden ? 0 : utf8_sequence_length((const unsigned char *)at, SIZE_MAX);
}

void markup_add_text(Text *text, const char *string) {
    for (const char *at = string; *at;) {
        size_t length = character_length(at);
        if (length == 0)
            text_add(text, REPLACEMENT_CHARACTER);
        else if (strchr("<>&\"", *at))
            text_add_format(text, "&#%d;", *at);
        else
            text_add_bytes(text, at, length);
        at += length ? length : 1;
    }
}
