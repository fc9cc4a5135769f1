#include "core/base/unicode.h"

#include <string.h>

#include "core/base/vector.h"

enum { MOST_CHARACTERS_SHOWN = 12 };

/* Syllables of Hangul decompose by arithmetic. */
enum {
    HANGUL_FIRST = 0xAC00,
    HANGUL_COUNT = 11172,
    HANGUL_LEADS = 0x1100,
    HANGUL_VOWELS = 0x1161,
    HANGUL_TAILS = 0x11A7,
    HANGUL_VOWEL_COUNT = 21,
    HANGUL_TAIL_COUNT = 28,
};

/* A character and the one or two that it stands for; or the start of a run and its class. */
typedef struct {
    uint32_t character, first, second;
} Entry;

#include "core/base/unicode_tables.inc"

bool is_ascii(const char *text) {
    while (*text && (unsigned char)*text < 0x80)
        text++;
    return !*text;
}

static bool continues(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

uint32_t unicode_next(const char **text) {
    uint32_t lead = (unsigned char)*(*text)++;
    uint32_t more = lead >= 0xF0 ? 3 : lead >= 0xE0 ? 2 : lead >= 0xC0;
    uint32_t character = more ? lead & (0x3FU >> more) : lead;
    for (uint32_t i = 0; i < more; i++) {
        if (!continues((*text)[i]))
            return lead;
        character = character << 6 | ((*text)[i] & 0x3F);
    }
    *text += more;
    return character;
}

/* The last entry at or before the character, or else the first. */
static const Entry *look_up(const Entry *table, size_t count, uint32_t character) {
    for (; count > 1; count -= count / 2)
        if (table[count / 2].character <= character)
            table += count / 2;
    return table;
}

static uint32_t combining_class(uint32_t character) {
    return look_up(COMBINING_CLASSES, COUNT_OF(COMBINING_CLASSES), character)->first;
}

/* The marks on one letter are sorted by their classes. */
static void add_in_order(NormalForm *form, uint32_t character) {
    if (form->count == NORMAL_FORM_LENGTH)
        return;
    uint32_t at = form->count++, order = combining_class(character);
    for (; at > 0 && order && combining_class(form->characters[at - 1]) > order; at--)
        form->characters[at] = form->characters[at - 1];
    form->characters[at] = character;
}

static void decompose(NormalForm *form, uint32_t character) {
    const Entry *entry = look_up(DECOMPOSITIONS, COUNT_OF(DECOMPOSITIONS), character);
    uint32_t syllable = character - HANGUL_FIRST;
    if (syllable < HANGUL_COUNT) {
        add_in_order(form, HANGUL_LEADS + syllable / HANGUL_TAIL_COUNT / HANGUL_VOWEL_COUNT);
        add_in_order(form, HANGUL_VOWELS + syllable / HANGUL_TAIL_COUNT % HANGUL_VOWEL_COUNT);
        if (syllable % HANGUL_TAIL_COUNT)
            add_in_order(form, HANGUL_TAILS + syllable % HANGUL_TAIL_COUNT);
    } else if (entry->character == character) {
        decompose(form, entry->first);
        if (entry->second)
            decompose(form, entry->second);
    } else {
        add_in_order(form, character);
    }
}

void unicode_normalize(const char *text, size_t length, NormalForm *form) {
    form->count = 0;
    for (const char *end = text + length; text < end && form->count < NORMAL_FORM_LENGTH;)
        decompose(form, unicode_next(&text));
}

bool normal_forms_equal(const NormalForm *left, const NormalForm *right) {
    return left->count == right->count && left->count < NORMAL_FORM_LENGTH &&
           memcmp(left->characters, right->characters, left->count * sizeof(uint32_t)) == 0;
}

static uint32_t add_code_points(Text *text, const char *start, const char *end) {
    uint32_t count = 0;
    for (; start < end && count < MOST_CHARACTERS_SHOWN; count++)
        text_add_format(text, "%sU+%04X", count ? " " : "", unicode_next(&start));
    text_add(text, start < end ? " ..." : count ? "" : "nothing");
    return count;
}

uint32_t unicode_add_difference(Text *text, const char *other, const char *own) {
    size_t start = 0, other_end = strlen(other), own_end = strlen(own);
    while (own[start] && own[start] == other[start])
        start++;
    while (start > 0 && continues(own[start]))
        start--;
    while (own_end > start && other_end > start && own[own_end - 1] == other[other_end - 1])
        own_end--, other_end--;
    while (continues(own[own_end]) && continues(other[other_end]))
        own_end++, other_end++;
    uint32_t other_count = add_code_points(text, other + start, other + other_end);
    text_add(text, " where this has ");
    uint32_t own_count = add_code_points(text, own + start, own + own_end);
    return other_count > own_count ? other_count : own_count;
}
