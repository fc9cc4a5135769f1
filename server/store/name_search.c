#include "server/store/name_search.h"

#include <locale.h>
#include <string.h>
#include <wctype.h>

#include "core/base/vector.h"
#include "schema/encoding.h"

#define SHARP_S 0xDF

typedef VECTOR(uint32_t) Characters;

struct NameSearch {
    Task *task;
    locale_t locale;
    Characters wanted, name;
};

/* Returns its length. A byte that is not UTF-8 gives a number that no character has. */
static size_t read_character(const unsigned char *at, size_t left, wint_t *character) {
    size_t length = *at < 0x80 ? 1 : utf8_sequence_length(at, left);
    if (length <= 1) {
        *character = length == 1 ? *at : 0x110000U + *at;
        return 1;
    }
    *character = *at & (0x7FU >> length);
    for (size_t i = 1; i < length; i++)
        *character = *character << 6 | (at[i] & 0x3FU);
    return length;
}

/* Going through the upper case joins the letters that have two lower ones, such as sigma. */
static void fold_case(NameSearch *search, const char *text, size_t size, Characters *folded) {
    folded->count = 0;
    for (size_t at = 0; at < size;) {
        wint_t character = 0;
        at += read_character((const unsigned char *)text + at, size - at, &character);
        character = towlower_l(towupper_l(character, search->locale), search->locale);
        if (character == SHARP_S)
            VECTOR_PUSH(search->task, *folded, 's');
        VECTOR_PUSH(search->task, *folded, character == SHARP_S ? 's' : character);
    }
}

static void free_locale(void *resource) {
    const NameSearch *search = resource;
    if (search->locale)
        freelocale(search->locale);
}

NameSearch *name_search_new(Task *task, const char *text) {
    if (!text)
        return NULL;
    NameSearch *search = NEW(task, NameSearch);
    search->task = task;
    task_defer(task, free_locale, search);
    /* Named, so that the server's environment does not matter. Without it, only ASCII folds. */
    search->locale = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
    if (!search->locale)
        search->locale = newlocale(LC_CTYPE_MASK, "C", (locale_t)0);
    if (!search->locale)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    fold_case(search, text, strlen(text), &search->wanted);
    return search;
}

bool name_search_matches(NameSearch *search, const char *name, size_t size) {
    const Characters *wanted = &search->wanted, *folded = &search->name;
    task_check(search->task);
    fold_case(search, name, size, &search->name);
    for (uint32_t at = 0; at + wanted->count <= folded->count; at++) {
        task_check(search->task);
        if (wanted->count == 0 ||
            memcmp(folded->items + at, wanted->items, wanted->count * sizeof *wanted->items) == 0)
            return true;
    }
    return false;
}
