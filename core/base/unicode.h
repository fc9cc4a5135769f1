/* Names that look the same and are not: "é" may be one character, or "e" and an accent. Tactus
 * compares names by their bytes, and uses this to say how two differ. Any bytes are safe. */
#ifndef TACTUS_BASE_UNICODE_H
#define TACTUS_BASE_UNICODE_H

#include "core/base/text.h"

bool is_ascii(const char *text);

/* Takes the first character of a text that is not empty. A byte that is no UTF-8 gives itself. */
uint32_t unicode_next(const char **text);

enum { NORMAL_FORM_LENGTH = 256 };

/* The canonical decomposition (NFD) of a name, or of its beginning if it is longer. */
typedef struct {
    uint32_t count;
    uint32_t characters[NORMAL_FORM_LENGTH];
} NormalForm;

void unicode_normalize(const char *text, size_t length, NormalForm *form);
/* False for those that were cut short. */
bool normal_forms_equal(const NormalForm *left, const NormalForm *right);

/* Adds "U+00E9 where this has U+0065 U+0301" for the stretch in which `other` differs from `own`,
 * and returns the larger of the two numbers of characters. */
uint32_t unicode_add_difference(Text *text, const char *other, const char *own);

#endif
