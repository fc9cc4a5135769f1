/* The checker: from syntax trees to terms.
 *
 * It runs once for each process and for each value of a `select` or a quantifier, with those values
 * as constants, so what it makes is already instantiated and folded. After an error it goes on with
 * broken types and terms, which cause no further errors and are never evaluated. */
#ifndef TACTUS_MODEL_CHECKER_CHECKER_H
#define TACTUS_MODEL_CHECKER_CHECKER_H

#include "core/model/checker/names.h"
#include "core/model/checker/scope.h"
#include "core/model/terms/inventory.h"

/* A process as expressions see it: `Train(0).Cross`, `Gate.list`. */
typedef struct {
    const char *name;
    const Interner *locations;
    Scope scope;
} Namespace;

/* Where the checker is. */
typedef struct {
    Scope *scope;
    const char *process; /* the prefix of new variables' names, or NULL */
    Function *function;
    bool in_loop;
    bool reads_clocks; /* clock constraints are allowed */
    bool is_dead;      /* a constant keeps this from being evaluated */
} Context;

/* An error only if something turns out to depend on the term that names it. */
typedef struct {
    const Syntax *at;
    const char *message;
} DeferredError;

typedef struct {
    Task *task;    /* for terms, types and variables */
    Task *scratch; /* for what is not needed once the model is compiled */
    Diagnostics *diagnostics;
    Inventory *inventory;
    Machine machine;
    Edition edition; /* of the document being checked */
    bool uppaal_semantics;
    Duration time_unit;

    Scope globals;
    Interner process_names;
    VECTOR(Namespace *) processes;

    bool misses_names; /* a refused declaration may have held any name */

    VECTOR(DeferredError) deferred;
    Terms started_clocks; /* a TERM_UNKNOWN over each clock that does not start at 0 */
    Terms hooks;          /* and one over each `before_update` and `after_update` */
    bool *is_inexact;     /* by clock: its rate or a setting was dropped; or NULL */
    Interner dropped;     /* the names of doubles and the like */
    const Syntax *first_dropped;

    Context context;
    uint32_t depth;

    size_t nodes_checked, names_offered;
    OddNames odd_names;
    Interner reviewed;  /* conditions, by the address of their text */
    size_t review_work; /* what is left for that */
} Checker;

typedef enum { FORM_PLAIN, FORM_CLOCK_SUM, FORM_RATE } Form;

/* What an expression gives. It can be assigned to if its term is a place and it is not read-only.
 */
typedef struct {
    const Type *type;
    Term *term;
    bool is_read_only;
    /* A clock sum is added - subtracted + term, where one of the two clocks may be NULL. */
    Form form;
    Term *added, *subtracted;
} Value;

/* checker.c: errors and names. */

Checker *checker_new(Task *task, Task *scratch, Diagnostics *diagnostics);
const Syntax *checker_parse(Checker *checker, const Snippet *snippet, Grammar grammar);
/* Returns a broken value. */
Value checker_error(Checker *checker, const Syntax *at, const char *format, ...) PRINTF_LIKE(3, 4);
void checker_warn(Checker *checker, const Syntax *at, const char *format, ...) PRINTF_LIKE(3, 4);
Value checker_broken(Checker *checker);
/* These stop offering once the whole document has used up its share of comparisons. */
void checker_offer_names(Checker *checker, Spelling *spelling, const Interner *names);
void checker_offer_scope(Checker *checker, Spelling *spelling, const Scope *scope);
/* The number of `name` among `names`, or else NO_INDEX and an error: there is no such `noun`. */
uint32_t checker_find(Checker *checker, const Interner *names, const Snippet *name,
                      const char *noun);
/* Adds `name` to `names`, or gives false and an error if it is missing, empty or there already. */
bool checker_add_name(Checker *checker, Interner *names, const Snippet *name, const char *noun);
/* Warns if the new name looks the same as another. */
void checker_note_name(Checker *checker, const char *name, Place place);
/* The meaning of at->name, or else NULL and an error. */
const Symbol *checker_lookup(Checker *checker, const Syntax *at);
/* Gives at->name a meaning in the present scope. */
Symbol *checker_define(Checker *checker, const Syntax *at, Symbol symbol);
/* Counts a node and a level of nesting. If this gives true, the caller puts `depth` back. */
bool checker_enter(Checker *checker, const Syntax *at);
/* Whether `rounds` of an expansion, each as costly as the first, would pass `limit` by far. Ranges
 * may shrink from round to round, so a near miss is left to the exact count. */
bool expansion_is_hopeless(size_t first_round, uint64_t rounds, size_t limit);
/* After the first round, which began at `nodes_before`: an error if the expansion is hopeless. */
void checker_foresee(Checker *checker, const Syntax *at, size_t nodes_before, uint64_t rounds);
/* `term`, unless evaluating it would nest too deep. */
Term *checker_within_depth(Checker *checker, const Syntax *at, Term *term);

/* expression.c and operators.c */

Value checker_value(Checker *checker, const Syntax *syntax);
/* The text from the first of these expressions to the last. */
Excerpt checker_excerpt(const Syntax *first, const Syntax *last);
Value checker_symbol(Checker *checker, const Syntax *at, const Symbol *symbol);
Value checker_chain(Checker *checker, const Syntax *chain);
Value checker_unary(Checker *checker, const Syntax *syntax);
Value checker_conditional(Checker *checker, const Syntax *syntax);
Value checker_quantifier(Checker *checker, const Syntax *syntax);
/* False, with an error, for a constant that is too large for a clock. */
bool checker_within_clock_limit(Checker *checker, const Syntax *at, const Term *value);
/* The term that reads a number, a clock's number or a channel's, as a constant if it is one. */
Term *checker_read(Checker *checker, Value value);
/* A truth may hold clock constraints, and an integer may not. */
Term *checker_as_truth(Checker *checker, const Syntax *at, Value value);
Term *checker_as_integer(Checker *checker, const Syntax *at, Value value);
Term *checker_integer(Checker *checker, const Syntax *syntax);
/* Runs `term` on the initial values. False after an error. */
bool checker_run(Checker *checker, const Syntax *at, const Term *term, int32_t *result);
bool checker_constant(Checker *checker, const Syntax *syntax, int32_t *result);
/* False, with an error, unless the value is a place that is always the same. */
bool checker_require_plain_place(Checker *checker, const Syntax *at, Value value);

/* accidents.c */

/* Warns of what is constant by accident in a condition that was checked without errors, and
 * gave `term`. */
void checker_review_condition(Checker *checker, const Syntax *condition, const Term *term);

/* assignment.c */

Value checker_assignment(Checker *checker, const Syntax *syntax);
/* The statement that puts `source` into the place `target`, whether that is read-only or not. */
Term *checker_store(Checker *checker, const Syntax *at, Value target, Value source);
/* A fresh local variable of the present function. */
Variable *checker_local(Checker *checker, const char *name, const Type *type);
Value checker_whole(Checker *checker, const Variable *variable);

/* doubles.c */

/* A double that is made from these terms, of which only the side effects stay. Each may be NULL. */
Value checker_double(Checker *checker, Term *first, Term *second);
/* The same for an integer. If anything depends on it, the message is an error at `at`; in a guard
 * or an invariant that is known at once. */
Term *checker_unknown(Checker *checker, const Syntax *at, Term *operands, const char *message);
Term *checker_double_as_integer(Checker *checker, const Syntax *at, Value value);
/* The same for a use of a clock's value. Without UPPAAL's semantics it is always an error. */
Term *checker_misused_clock(Checker *checker, const Syntax *at, Term *operands,
                            const char *message);
/* A TERM_RATE or a TERM_UNKNOWN over the operand, which may be NULL. */
Term *checker_defer(Checker *checker, TermKind kind, Term *operand, DeferredError error);
/* Reports the first deferred error within a term that has TRAIT_UNKNOWN. */
void checker_report_deferred(Checker *checker, const Term *term);
/* Whether the term may change a variable or a clock, local ones included. */
bool term_has_effects(const Term *term);

void checker_note_dropped(Checker *checker, const Syntax *at, const char *name);
void checker_warn_of_dropped(Checker *checker);

/* The value of an undeclared name such as M_PI. False if it is not one of those. */
bool checker_builtin_double(Checker *checker, const Syntax *name, Value *value);
bool is_function_on_doubles(const char *name);
Value checker_double_call(Checker *checker, const Syntax *call);

/* types.c */

/* `is_constant` tells whether the type, or the typedef that it names, is `const`. */
const Type *checker_type(Checker *checker, const Syntax *syntax, bool *is_constant);
/* `base` with the declarator's dimensions. */
const Type *checker_declarator_type(Checker *checker, const Type *base, const Syntax *declarator);
/* `type`, or a broken one and an error if it is a range without values, so no variable has it. */
const Type *checker_inhabited(Checker *checker, const Syntax *at, const Type *type);
/* A type to range over, perhaps an empty one; or NULL after an error. */
const Type *checker_range(Checker *checker, const Syntax *syntax);

typedef struct {
    const Syntax *declarator;
    const Type *type;
    bool is_constant, is_reference;
} Parameter;

typedef VECTOR(Parameter) Parameters;

/* Each parameter of `declaration`, added to the list. */
void checker_add_parameters(Checker *checker, const Syntax *declaration, Parameters *parameters);

/* declaration.c */

/* Declares in the present scope. Within a function, `block` receives the initialisations. */
void checker_declaration(Checker *checker, const Syntax *declaration, Term *block);
/* Declares a template's parameter in the present scope, and settles `is_reference`. */
void checker_bind(Checker *checker, Parameter *parameter, const Syntax *at, Value argument);
/* False, with an error, if the parameter cannot stand for the argument. */
bool checker_require_referable(Checker *checker, const Parameter *parameter, const Syntax *at,
                               Value argument);

/* function.c and statement.c */

void checker_function(Checker *checker, const Syntax *syntax);
Value checker_call(Checker *checker, const Syntax *call);
/* `symbol` is NULL after an error. */
Value checker_call_symbol(Checker *checker, const Syntax *call, const Symbol *symbol);
/* A TERM_BLOCK of a list's expressions or a block's statements, in the present scope. */
Term *checker_statements(Checker *checker, const Syntax *syntax);

#endif
