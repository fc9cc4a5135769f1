#include "core/model/checker/checker.h"

#include <string.h>

#include "core/base/limits.h"
#include "core/model/syntax/cures.h"

Checker *checker_new(Task *task, Task *scratch, Diagnostics *diagnostics) {
    Checker *checker = NEW(scratch, Checker);
    *checker = (Checker){.task = task,
                         .scratch = scratch,
                         .diagnostics = diagnostics,
                         .inventory = NEW(scratch, Inventory),
                         .machine = {.task = scratch},
                         .odd_names = {.task = scratch},
                         .review_work = LIMIT_REVIEW_WORK,
                         .context = {.scope = &checker->globals}};
    *checker->inventory = inventory_new(task);
    return checker;
}

static PRINTF_LIKE(5, 6) void report(Checker *checker, Severity severity, const Snippet *snippet,
                                     uint32_t offset, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    snippet_report(checker->diagnostics, severity, snippet, offset, format, arguments);
    va_end(arguments);
}

static void ask_for_quotes(Checker *checker, Severity severity, const Snippet *snippet,
                           BareName bare) {
    const char *owner = task_substring(checker->scratch, snippet->text + bare.owner_start,
                                       bare.start - bare.owner_start);
    report(checker, severity, snippet, bare.start,
           "%s name needs double quotes: write %s\"%s\", which in a JSON string is %s\\\"%s\\\"",
           severity == SEVERITY_ERROR ? "this" : "this is read as an expression, since a", owner,
           bare.name, owner, bare.name);
}

const Syntax *checker_parse(Checker *checker, const Snippet *snippet, Grammar grammar) {
    BareName bare = odd_names_find_bare(&checker->odd_names, snippet->text, 0, UINT32_MAX);
    if (bare.name) {
        Diagnostics trial = {.task = checker->scratch};
        const Syntax *tree =
            syntax_parse(checker->scratch, snippet, grammar, checker->edition, &trial);
        ask_for_quotes(checker, trial.error_count ? SEVERITY_ERROR : SEVERITY_WARNING, snippet,
                       bare);
        if (trial.error_count && grammar != GRAMMAR_DECLARATIONS)
            return tree;
    }
    return syntax_parse(checker->scratch, snippet, grammar, checker->edition, checker->diagnostics);
}

Value checker_broken(Checker *checker) {
    return (Value){.type = &type_broken, .term = term_new(checker->task, TERM_BROKEN)};
}

Value checker_error(Checker *checker, const Syntax *at, const char *format, ...) {
    BareName bare =
        odd_names_find_bare(&checker->odd_names, at->snippet->text, at->start, at->start);
    if (bare.name) {
        ask_for_quotes(checker, SEVERITY_ERROR, at->snippet, bare);
        return checker_broken(checker);
    }
    va_list arguments;
    va_start(arguments, format);
    snippet_report(checker->diagnostics, SEVERITY_ERROR, at->snippet, at->start, format, arguments);
    va_end(arguments);
    return checker_broken(checker);
}

void checker_warn(Checker *checker, const Syntax *at, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    snippet_report(checker->diagnostics, SEVERITY_WARNING, at->snippet, at->start, format,
                   arguments);
    va_end(arguments);
}

static bool offer(Checker *checker, Spelling *spelling, const char *name) {
    if (checker->names_offered >= LIMIT_SPELLING_CANDIDATES)
        return false;
    checker->names_offered++;
    spelling_offer(spelling, name);
    return true;
}

void checker_offer_names(Checker *checker, Spelling *spelling, const Interner *names) {
    uint32_t i = 0;
    while (i < interner_count(names) && offer(checker, spelling, interner_key(names, i)))
        i++;
}

void checker_offer_scope(Checker *checker, Spelling *spelling, const Scope *scope) {
    const Symbol *symbol = scope->latest;
    while (symbol && offer(checker, spelling, symbol->name))
        symbol = symbol->earlier;
}

uint32_t checker_find(Checker *checker, const Interner *names, const Snippet *name,
                      const char *noun) {
    if (!name->text)
        return NO_INDEX;
    uint32_t index = interner_find_string(names, name->text);
    if (index == NO_INDEX) {
        Spelling spelling = {.wanted = name->text};
        checker_offer_names(checker, &spelling, names);
        diagnostics_error(checker->diagnostics, name->place, "unknown %s \"%s\"%s", noun,
                          name->text, spelling_hint(checker->scratch, &spelling));
    }
    return index;
}

void checker_note_name(Checker *checker, const char *name, Place place) {
    const char *warning = odd_names_find_double(&checker->odd_names, name);
    if (warning)
        diagnostics_warn(checker->diagnostics, place, "%s", warning);
}

bool checker_add_name(Checker *checker, Interner *names, const Snippet *name, const char *noun) {
    if (!name->text)
        return false;
    uint32_t count = interner_count(names);
    if (!*name->text)
        diagnostics_error(checker->diagnostics, name->place, "this %s needs a name", noun);
    else if (interner_add_string(checker->scratch, names, name->text) < count)
        diagnostics_error(checker->diagnostics, name->place,
                          "duplicate %s: \"%s\" is declared twice", noun, name->text);
    checker_note_name(checker, name->text, name->place);
    return interner_count(names) > count;
}

static void report_unknown(Checker *checker, const Syntax *at) {
    if (interner_find_string(&checker->process_names, at->name) != NO_INDEX) {
        checker_error(checker, at, "\"%s\" is an automaton: add \".\" and one of its locations",
                      at->name);
    } else if (strcmp(at->name, "deadlock") == 0) {
        checker_error(checker, at, "\"deadlock\" is not supported: name the states to reach");
    } else {
        Spelling spelling = {.wanted = at->name};
        for (const Scope *scope = checker->context.scope; scope; scope = scope->parent)
            checker_offer_scope(checker, &spelling, scope);
        const char *cure = cure_for_name(checker->scratch, at->name);
        checker_error(checker, at, "unknown name \"%s\"%s", at->name,
                      *cure ? cure : spelling_hint(checker->scratch, &spelling));
    }
}

const Symbol *checker_lookup(Checker *checker, const Syntax *at) {
    const Symbol *symbol = scope_find(checker->context.scope, at->name);
    if (!symbol && !checker->misses_names)
        report_unknown(checker, at);
    return symbol && symbol->kind != SYMBOL_BROKEN ? symbol : NULL;
}

Symbol *checker_define(Checker *checker, const Syntax *at, Symbol symbol) {
    symbol.name = at->name;
    const char *warning = odd_names_find_double(&checker->odd_names, at->name);
    if (warning)
        checker_warn(checker, at, "%s", warning);
    if (!scope_find_own(checker->context.scope, at->name))
        return scope_add(checker->scratch, checker->context.scope, symbol);
    checker_error(checker, at, "duplicate name: \"%s\" is declared twice", at->name);
    return COPY_ARRAY(checker->scratch, &symbol, 1);
}

static Term *too_deep(Checker *checker, const Syntax *at) {
    return checker_error(checker, at,
                         "with the functions that it calls, this nests more than %d deep "
                         "(LIMIT_EVALUATION_DEPTH)",
                         LIMIT_EVALUATION_DEPTH)
        .term;
}

bool expansion_is_hopeless(size_t first_round, uint64_t rounds, size_t limit) {
    const double margin = 3;
    return (double)first_round * (double)rounds > margin * (double)limit;
}

void checker_foresee(Checker *checker, const Syntax *at, size_t nodes_before, uint64_t rounds) {
    if (expansion_is_hopeless(checker->nodes_checked - nodes_before, rounds, LIMIT_EXPANDED_TERMS))
        checker_error(checker, at, "this expands to more than %d terms (LIMIT_EXPANDED_TERMS)",
                      LIMIT_EXPANDED_TERMS);
}

bool checker_enter(Checker *checker, const Syntax *at) {
    task_check(checker->scratch);
    if (++checker->nodes_checked > LIMIT_EXPANDED_TERMS)
        failure_raise(FAILURE_LIMIT,
                      "with templates, select and quantifiers expanded, the model has more than %d "
                      "terms (LIMIT_EXPANDED_TERMS)",
                      LIMIT_EXPANDED_TERMS);
    if (checker->depth >= LIMIT_EVALUATION_DEPTH) {
        too_deep(checker, at);
        return false;
    }
    checker->depth++;
    return true;
}

Term *checker_within_depth(Checker *checker, const Syntax *at, Term *term) {
    return term->depth > LIMIT_EVALUATION_DEPTH ? too_deep(checker, at) : term;
}
