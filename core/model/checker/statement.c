#include "core/model/checker/checker.h"

static void add_statement(Checker *checker, const Syntax *syntax, Term *block);

/* A likely slip is `==` for `=`. UPPAAL only warns of it, so its files may have one. */
static void report_idle(Checker *checker, const Syntax *syntax) {
    static const char message[] = "this has no effect: to assign a value, write \"=\"";
    if (checker->uppaal_semantics)
        checker_warn(checker, syntax, message);
    else
        checker_error(checker, syntax, message);
}

static void add_expression(Checker *checker, const Syntax *syntax, Term *block) {
    bool compares = syntax->kind == SYNTAX_CHAIN && syntax->count == 2 &&
                    operator_compares(syntax->last->joint);
    checker->context.reads_clocks = compares;
    Value value = checker_value(checker, syntax);
    checker->context.reads_clocks = false;
    Term *term = value.term;
    bool acts = syntax->kind == SYNTAX_CALL || syntax->kind == SYNTAX_ASSIGN ||
                (term->traits & (TRAIT_WRITES | TRAIT_CALLS | TRAIT_BROKEN)) ||
                (!compares && (term->traits & TRAIT_LOCAL));
    if (!acts) {
        report_idle(checker, syntax);
        return;
    }
    if (value.form != FORM_PLAIN || (term->traits & TRAIT_CLOCKED))
        term = checker_as_integer(checker, syntax, value);
    term->is_discarded = true;
    term_append(block, term);
}

/* A block of its own, with a scope of its own. */
static Term *check_nested(Checker *checker, const Syntax *syntax, bool is_loop_body) {
    Context outer = checker->context;
    Scope scope = {.parent = outer.scope};
    checker->context.scope = &scope;
    checker->context.in_loop |= is_loop_body;
    Term *block = NULL;
    if (syntax->kind == SYNTAX_BLOCK || syntax->kind == SYNTAX_LIST) {
        block = checker_statements(checker, syntax);
    } else {
        block = term_new(checker->task, TERM_BLOCK);
        add_statement(checker, syntax, block);
    }
    checker->context = outer;
    return block;
}

static Term *check_if(Checker *checker, const Syntax *syntax) {
    size_t errors = checker->diagnostics->error_count;
    Term *condition = checker_integer(checker, syntax->first);
    if (checker->diagnostics->error_count == errors)
        checker_review_condition(checker, syntax->first, condition);
    Term *then = check_nested(checker, syntax->first->next, false);
    Term *otherwise = syntax->count > 2 ? check_nested(checker, syntax->last, false)
                                        : term_new(checker->task, TERM_BLOCK);
    return term_conditional(checker->task, condition, then, otherwise);
}

static Term *check_while(Checker *checker, const Syntax *syntax) {
    Term *block = term_new(checker->task, TERM_BLOCK);
    add_statement(checker, syntax->first, block);
    Term *condition = checker_integer(checker, syntax->first->next);
    Term *step = checker_statements(checker, syntax->first->next->next);
    Term *body = check_nested(checker, syntax->last, true);
    Term *loop = term_append(term_pair(checker->task, TERM_LOOP, condition, body), step);
    loop->tests_last = (syntax->flags & SYNTAX_TESTS_LAST) != 0;
    return block->first ? term_append(block, loop) : loop;
}

static Term *check_each(Checker *checker, const Syntax *syntax) {
    const Type *range = checker_range(checker, syntax->first);
    if (!range)
        return checker_broken(checker).term;
    if (type_value_count(range) == 0)
        return term_new(checker->task, TERM_BLOCK);
    const Variable *counter = checker_local(checker, syntax->name, range);
    checker_define(checker, syntax,
                   (Symbol){.kind = SYMBOL_PLACE,
                            .type = range,
                            .place = checker_whole(checker, counter).term});
    Term *loop = term_pair(checker->task, TERM_EACH, checker_whole(checker, counter).term,
                           check_nested(checker, syntax->last, true));
    loop->least = range->least;
    loop->value = range->greatest;
    return loop;
}

static Term *check_loop(Checker *checker, const Syntax *syntax) {
    Scope *outer = checker->context.scope;
    Scope scope = {.parent = outer};
    checker->context.scope = &scope;
    Term *loop = (syntax->kind == SYNTAX_EACH ? check_each : check_while)(checker, syntax);
    checker->context.scope = outer;
    return loop;
}

static Term *check_return(Checker *checker, const Syntax *syntax) {
    const Function *function = checker->context.function;
    Term *term = term_new(checker->task, TERM_RETURN);
    if (!syntax->first != !function->result)
        return checker_error(checker, syntax,
                             function->result ? "%s must return a value"
                                              : "%s is void, so it cannot return a value",
                             function->name)
            .term;
    if (syntax->first)
        term_append(term,
                    checker_store(checker, syntax->first, checker_whole(checker, function->result),
                                  checker_value(checker, syntax->first)));
    return term;
}

static Term *check_jump(Checker *checker, const Syntax *syntax) {
    if (!checker->context.in_loop)
        return checker_error(checker, syntax, "this can only stand in a loop").term;
    return term_new(checker->task, syntax->kind == SYNTAX_BREAK ? TERM_BREAK : TERM_CONTINUE);
}

/* NULL if all that the statement does has been added to `block` already. */
static Term *check_statement(Checker *checker, const Syntax *syntax, Term *block) {
    switch (syntax->kind) {
    case SYNTAX_LIST:
        for (const Syntax *item = syntax->first; item; item = item->next)
            add_expression(checker, item, block);
        return NULL;
    case SYNTAX_DECLARATION:
        checker_declaration(checker, syntax, block);
        return NULL;
    case SYNTAX_BLOCK:
        return check_nested(checker, syntax, false);
    case SYNTAX_IF:
        return check_if(checker, syntax);
    case SYNTAX_LOOP:
    case SYNTAX_EACH:
        return check_loop(checker, syntax);
    case SYNTAX_RETURN:
        return check_return(checker, syntax);
    case SYNTAX_BREAK:
    case SYNTAX_CONTINUE:
        return check_jump(checker, syntax);
    case SYNTAX_FUNCTION:
        return checker_error(checker, syntax, "a function cannot be declared in another").term;
    default:
        return checker_broken(checker).term;
    }
}

static void add_statement(Checker *checker, const Syntax *syntax, Term *block) {
    if (!checker_enter(checker, syntax))
        return;
    Term *statement = check_statement(checker, syntax, block);
    checker->depth--;
    if (statement)
        term_append(block, checker_within_depth(checker, syntax, statement));
}

Term *checker_statements(Checker *checker, const Syntax *syntax) {
    Term *block = term_new(checker->task, TERM_BLOCK);
    if (syntax->kind != SYNTAX_BLOCK)
        add_statement(checker, syntax, block);
    else
        for (const Syntax *item = syntax->first; item; item = item->next)
            add_statement(checker, item, block);
    return block;
}
