/* Declared names that invite mistakes: those that must be written in quotes, and those that look
 * the same as another. */
#ifndef TACTUS_MODEL_CHECKER_NAMES_H
#define TACTUS_MODEL_CHECKER_NAMES_H

#include "core/base/interner.h"
#include "core/model/syntax/syntax.h"

typedef enum {
    NAME_STANDS_ALONE, /* an automaton or a clock */
    NAME_FOLLOWS_DOT,  /* a location */
} NameUse;

/* Start with `{.task = task}`. The names must live as long as that. */
typedef struct {
    Task *task;
    Interner quoted[NAME_FOLLOWS_DOT + 1];
    size_t comparisons;
    Interner normal_forms;
    Strings spellings; /* the first of each of those */
} OddNames;

/* Remembers the name if it needs quotes. */
void odd_names_note(OddNames *names, const char *name, NameUse use);

/* A name that needs quotes, and stands in a text without them. */
typedef struct {
    const char *name; /* NULL if there is none */
    uint32_t start;
    uint32_t owner_start; /* of the `Door.` before a location; or else `start` */
} BareName;

/* The first that has a byte from `from` to `to` of the text, both included. Finds nothing once a
 * document has had its share of comparisons. */
BareName odd_names_find_bare(OddNames *names, const char *text, uint32_t from, uint32_t to);

/* A warning if a name that came before is this one in another Unicode normalization, or NULL. */
const char *odd_names_find_double(OddNames *names, const char *name);

#endif
