#include "schema/base64.h"

#include <string.h>

static const char digits[] = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

void base64_encode(Text *out, const void *bytes, size_t size) {
    const unsigned char *in = bytes;
    text_reserve(out, (size + 2) / 3 * 4);
    for (size_t at = 0; at < size; at += 3) {
        size_t taken = size - at < 3 ? size - at : 3;
        uint32_t group = 0;
        for (size_t byte = 0; byte < taken; byte++)
            group |= (uint32_t)in[at + byte] << (16 - 8 * byte);
        char quartet[4] = {'=', '=', '=', '='};
        for (size_t digit = 0; digit <= taken; digit++)
            quartet[digit] = digits[(group >> (18 - 6 * digit)) & 63];
        text_add_bytes(out, quartet, sizeof quartet);
    }
}

bool base64_decode(Text *out, const char *text) {
    size_t count = strspn(text, digits), padding = strspn(text + count, "=");
    if (text[count + padding] != '\0' || padding > 2 || (count + padding) % 4 != 0)
        return false;
    unsigned char values[128] = {0};
    for (unsigned char value = 0; value < 64; value++)
        values[(unsigned char)digits[value]] = value;
    text_reserve(out, count / 4 * 3 + 2);
    uint32_t group = 0, bits = 0;
    for (size_t at = 0; at < count; at++) {
        group = group << 6 | values[(unsigned char)text[at]];
        bits += 6;
        if (bits >= 8) {
            bits -= 8;
            text_add_char(out, (char)(group >> bits));
        }
    }
    return true;
}
