/* The extent of JSON's tokens, for the passes over a text that jansson does not make. */
#ifndef TACTUS_SCHEMA_JSON_TOKENS_H
#define TACTUS_SCHEMA_JSON_TOKENS_H

#include "schema/encoding.h"

/* The offset after the string whose opening quote is at `at`, or the text's size. */
static inline size_t token_string_end(Bytes text, size_t at) {
    for (at++; at < text.size; at++) {
        if (text.start[at] == '"')
            return at + 1;
        at += text.start[at] == '\\';
    }
    return text.size;
}

static inline bool token_is_digit(char byte) {
    return byte >= '0' && byte <= '9';
}

static inline bool token_is_in_number(char byte) {
    return token_is_digit(byte) || byte == '.' || byte == '-' || byte == '+' || byte == 'e' ||
           byte == 'E';
}

/* The offset after the characters from `at` on that a number can hold. */
static inline size_t token_number_end(Bytes text, size_t at) {
    while (at < text.size && token_is_in_number(text.start[at]))
        at++;
    return at;
}

bool token_is_number(Bytes token);

/* Advice such as "; JSON has no comments" for a text that goes wrong at this byte, or "". */
const char *token_hint(char byte);

#endif
