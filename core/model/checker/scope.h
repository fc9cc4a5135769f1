/* Scopes: what names mean. Finding a name takes constant time for each enclosing scope. */
#ifndef TACTUS_MODEL_CHECKER_SCOPE_H
#define TACTUS_MODEL_CHECKER_SCOPE_H

#include "core/model/syntax/syntax.h"
#include "core/model/terms/term.h"

typedef enum {
    SYMBOL_BROKEN, /* its declaration had an error */
    SYMBOL_EMPTY,  /* a variable or an array over an empty range, which nothing may use */
    SYMBOL_CONSTANT,
    SYMBOL_PLACE,
    SYMBOL_TYPE,
    SYMBOL_FUNCTION,
} SymbolKind;

typedef struct Symbol {
    const char *name;
    SymbolKind kind;
    const Type *type;
    bool is_read_only;
    int32_t value;
    const Term *place; /* to be copied for each use */
    struct Definition *definition;
    uint32_t position; /* in its scope */
    struct Symbol *earlier;
} Symbol;

/* Start with `{.parent = parent}`. */
typedef struct Scope {
    const struct Scope *parent;
    /* If set, only the first `visible` names of the parent show: a function that is compiled again
     * later must not see what was declared after it. */
    bool hides_later;
    uint32_t visible;
    Symbol *latest;
    uint32_t count;
    Interner names; /* these two are only filled once there are many */
    VECTOR(Symbol *) symbols;
} Scope;

/* Adds a copy of the symbol. The scope must not have its name yet. */
Symbol *scope_add(Task *task, Scope *scope, Symbol symbol);
const Symbol *scope_find_own(const Scope *scope, const char *name);
const Symbol *scope_find(const Scope *scope, const char *name);

#endif
