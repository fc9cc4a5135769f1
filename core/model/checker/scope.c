#include "core/model/checker/scope.h"

#include <string.h>

/* Most scopes are a block or a `select` with a name or two, and need no table. */
enum { MOST_WITHOUT_TABLE = 8 };

static void add_to_table(Task *task, Scope *scope, Symbol *symbol) {
    interner_add_string(task, &scope->names, symbol->name);
    VECTOR_PUSH(task, scope->symbols, symbol);
}

Symbol *scope_add(Task *task, Scope *scope, Symbol symbol) {
    symbol.position = scope->count++;
    symbol.earlier = scope->latest;
    scope->latest = COPY_ARRAY(task, &symbol, 1);
    if (scope->symbols.count)
        add_to_table(task, scope, scope->latest);
    else if (scope->count > MOST_WITHOUT_TABLE)
        for (Symbol *each = scope->latest; each; each = each->earlier)
            add_to_table(task, scope, each);
    return scope->latest;
}

const Symbol *scope_find_own(const Scope *scope, const char *name) {
    if (scope->symbols.count) {
        uint32_t index = interner_find_string(&scope->names, name);
        return index == NO_INDEX ? NULL : scope->symbols.items[index];
    }
    const Symbol *symbol = scope->latest;
    while (symbol && strcmp(symbol->name, name) != 0)
        symbol = symbol->earlier;
    return symbol;
}

const Symbol *scope_find(const Scope *scope, const char *name) {
    for (uint32_t visible = NO_INDEX; scope; scope = scope->parent) {
        const Symbol *symbol = scope_find_own(scope, name);
        if (symbol && symbol->position < visible)
            return symbol;
        visible = scope->hides_later ? scope->visible : NO_INDEX;
    }
    return NULL;
}
