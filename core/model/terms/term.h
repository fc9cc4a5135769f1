/* Terms: expressions and statements once names are resolved, types checked and constants folded.
 *
 * Functions cannot recurse, so their parameters and locals have fixed cells like any variable. A
 * function is compiled anew for each thing that its reference parameters stand for, so every place
 * names the variable that it lies in, and no analysis has to follow pointers.
 *
 * A term belongs to at most one parent. Constructors take their operands over. */
#ifndef TACTUS_MODEL_TERMS_TERM_H
#define TACTUS_MODEL_TERMS_TERM_H

#include "core/model/syntax/operator.h"
#include "core/model/terms/type.h"

typedef struct Term Term;
typedef struct Function Function;

typedef enum { STORAGE_CONSTANT, STORAGE_STATE, STORAGE_LOCAL } Storage;

typedef struct {
    const char *name; /* "Gate.list" */
    const Type *type;
    Storage storage;
    const Function *owner; /* of a local */
    uint32_t first_cell;
    uint32_t first_slot; /* NO_INDEX unless it is kept in the state */
} Variable;

typedef struct {
    const Variable *variable;
    const Type *type;
} Cell;

/* NO_INDEX unless the cell is kept in the state. */
static inline uint32_t cell_slot(const Cell *cells, uint32_t cell) {
    const Variable *variable = cells[cell].variable;
    return variable->first_slot == NO_INDEX ? NO_INDEX
                                            : variable->first_slot + cell - variable->first_cell;
}

struct Function {
    const char *name;
    uint32_t number; /* from 0 within a network */
    uint32_t call_depth;
    Term *body;
    Variable *result;      /* NULL if it returns nothing */
    bool refers_to_locals; /* of a caller, and so may change them */
};

/* The comments give the operands in order. */
typedef enum {
    TERM_BROKEN,
    TERM_CONSTANT,
    /* `size` cells of `variable` from offset `value`, moved by each TERM_INDEX among the operands.
     * Any other operand is run first, to fill a temporary. As a value, it reads its one cell. */
    TERM_PLACE,
    TERM_INDEX,      /* index; one of `size` from `least` on, each `value` cells long */
    TERM_LOCATION,   /* whether process `size` is in location `value` */
    TERM_ARITHMETIC, /* operands, applied from the left, each after the first with its `joint` */
    TERM_ABSOLUTE,
    TERM_NOT,
    TERM_AND,
    TERM_OR,
    TERM_CONDITIONAL, /* condition, then, else */
    TERM_SAME,        /* two places */
    /* Two clocks, the second perhaps clock 0, and the bound that `operation` compares their
     * difference with. Here and in TERM_SET_CLOCK, a value past `size` is a fault. */
    TERM_CONSTRAINT,
    TERM_SET_CLOCK, /* clock, value */
    TERM_ASSIGN,    /* place, value; with an `operation` if compound */
    TERM_COPY,      /* two places */
    TERM_CLEAR,     /* place */
    TERM_CALL,      /* the assignments that pass the arguments */
    TERM_BLOCK,
    TERM_LOOP,   /* condition, body, step */
    TERM_EACH,   /* place that runs from `least` to `value`, body */
    TERM_RETURN, /* perhaps the assignment of the result */
    TERM_BREAK,
    TERM_CONTINUE,
    TERM_ASSERT, /* the condition, which is a fault if it does not hold */
    /* The values that the step's action carries, whatever their variables hold after it. Only
     * mutants have this statement. */
    TERM_CARRY,
    /* These two are gone from all that can run once network_drop_unknowns has passed. Each is
     * otherwise the checker's deferred error number `size`. */
    TERM_UNKNOWN, /* the side effects of an integer that is not worked out, as fint(d) is not */
    TERM_RATE,    /* a clock whose rate is said to be other than 1 */
} TermKind;

/* What a term or anything in it does. */
enum {
    TRAIT_BROKEN = 1 << 0,
    TRAIT_VARIES = 1 << 1, /* reads the state */
    TRAIT_WRITES = 1 << 2, /* changes the state or a clock */
    TRAIT_LOCAL = 1 << 3,  /* touches a variable of the function that it stands in */
    TRAIT_CLOCKED = 1 << 4,
    TRAIT_CALLS = 1 << 5,
    TRAIT_JUMPS = 1 << 6,
    TRAIT_UNKNOWN = 1 << 7,
};

/* A stretch of the user's text, which lives as long as the model. */
typedef struct {
    const char *start, *end;
} Excerpt;

struct Term {
    TermKind kind;
    Operator operation, joint;
    uint8_t traits;
    bool is_postfix : 1;   /* an assignment that gives the old value */
    bool is_argument : 1;  /* an assignment to a parameter */
    bool tests_last : 1;   /* a loop */
    bool is_discarded : 1; /* a call whose result nothing reads */
    bool is_dropped : 1;   /* a statement that nothing depends on */
    uint32_t depth;        /* through calls too */
    int32_t value, least;
    uint32_t size;
    Term *first, *last, *next;
    union {
        const Variable *variable;
        const Function *function;
    };
    /* What it was made from, or nothing if it is implied. The terms for the values of a `select`
     * or a quantifier have one origin. */
    Excerpt origin;
};

typedef VECTOR(Term *) Terms;

Term *term_new(Task *task, TermKind kind);
/* Returns `parent`. */
Term *term_append(Term *parent, Term *operand);
Term *term_pair(Task *task, TermKind kind, Term *first, Term *second);

Term *term_constant(Task *task, int32_t value);
Term *term_place(Task *task, const Variable *variable, uint32_t offset, uint32_t size);
/* TERM_ASSIGN, TERM_COPY or, without a source, TERM_CLEAR. */
Term *term_write(Task *task, TermKind kind, Term *place, Term *source);
Term *term_set_clock(Task *task, Term *clock, Term *value);

/* These fold constants, unless that is a fault, and keep chains flat. */
Term *term_arithmetic(Task *task, Operator operation, Term *left, Term *right);
Term *term_logic(Task *task, TermKind kind, Term *left, Term *right);
Term *term_not(Task *task, Term *operand);
Term *term_conditional(Task *task, Term *condition, Term *then, Term *otherwise);

static inline bool term_is_constant(const Term *term, int32_t value) {
    return term->kind == TERM_CONSTANT && term->value == value;
}

/* True for a place that is always the same. */
static inline bool term_is_plain_place(const Term *term) {
    return term->kind == TERM_PLACE && !term->first;
}

static inline uint32_t term_first_cell(const Term *place) {
    return place->variable->first_cell + (uint32_t)place->value;
}

/* Applies an operator on integers. Returns NULL, or else what makes that a fault. */
const char *operator_apply(Operator operation, int32_t left, int32_t right, int32_t *result);
/* The same without the checks. The operands fit in 32 bits, and are no cause for a fault. */
int64_t operator_apply_wide(Operator operation, int64_t left, int64_t right);

#endif
