/* Syntax trees of the modelling language, and the parsers that make them.
 *
 * A parser reports what it cannot read, puts SYNTAX_BROKEN in its place, and goes on at the next
 * statement or declaration. Trees are at most about LIMIT_EXPRESSION_DEPTH deep, however long a
 * chain such as a + b + c is. They refer to their snippet, which must outlive them. */
#ifndef TACTUS_MODEL_SYNTAX_SYNTAX_H
#define TACTUS_MODEL_SYNTAX_SYNTAX_H

#include <stdarg.h>

#include "core/model/source.h"
#include "core/model/syntax/operator.h"

/* The comments give the children in order. */
typedef enum {
    SYNTAX_BROKEN,
    SYNTAX_LIST, /* any number */

    SYNTAX_NUMBER,
    SYNTAX_DURATION, /* its name is its text */
    SYNTAX_REAL,     /* a number with a point or an exponent; its value is not kept */
    SYNTAX_NAME,
    SYNTAX_INDEX,       /* array, index */
    SYNTAX_MEMBER,      /* record or process, perhaps a call of the member */
    SYNTAX_CALL,        /* arguments */
    SYNTAX_RATE,        /* clock */
    SYNTAX_UNARY,       /* operand */
    SYNTAX_CHAIN,       /* operands, applied from the left, each after the first with its `joint` */
    SYNTAX_ASSIGN,      /* target, source; also ++ and -- */
    SYNTAX_CONDITIONAL, /* condition, then, else */
    SYNTAX_QUANTIFIER,  /* type, body; the operation is AND, OR or ADD */

    SYNTAX_INT, /* nothing, or least and greatest */
    SYNTAX_BOOL,
    SYNTAX_CLOCK,
    SYNTAX_CHANNEL,
    SYNTAX_VOID,
    SYNTAX_DOUBLE, /* or a hybrid clock */
    SYNTAX_SCALAR, /* size */
    SYNTAX_STRUCT, /* declarations */
    SYNTAX_TYPE_NAME,

    SYNTAX_DECLARATION,   /* type, declarators */
    SYNTAX_DECLARATOR,    /* list of dimensions, perhaps an initialiser */
    SYNTAX_FUNCTION,      /* type, list of declarations, block */
    SYNTAX_INSTANTIATION, /* list of declarations, call */
    SYNTAX_SYSTEM,        /* names */
    SYNTAX_PORTS,         /* declarators that name channels; an `IO` block */
    SYNTAX_BINDING,       /* type; one name of a `select` */

    SYNTAX_BLOCK,  /* statements */
    SYNTAX_IF,     /* condition, then, perhaps else */
    SYNTAX_LOOP,   /* list to start with, condition, list to step with, body */
    SYNTAX_EACH,   /* type, body */
    SYNTAX_RETURN, /* perhaps a value */
    SYNTAX_BREAK,
    SYNTAX_CONTINUE,
} SyntaxKind;

enum {
    SYNTAX_IS_CONSTANT = 1 << 0,   /* a type */
    SYNTAX_IS_URGENT = 1 << 1,     /* a type */
    SYNTAX_IS_BROADCAST = 1 << 2,  /* a type */
    SYNTAX_IS_TYPEDEF = 1 << 3,    /* a declaration */
    SYNTAX_IS_REFERENCE = 1 << 4,  /* a declarator */
    SYNTAX_IS_POSTFIX = 1 << 5,    /* an assignment */
    SYNTAX_TESTS_LAST = 1 << 6,    /* a loop */
    SYNTAX_IS_SENDING = 1 << 7,    /* the channel of a `sync`, or a port */
    SYNTAX_IS_INCOMPLETE = 1 << 8, /* a function or an instantiation with a syntax error */
};

typedef struct Syntax {
    SyntaxKind kind;
    Operator operation, joint;
    unsigned flags;
    int32_t value;
    uint32_t count;                /* of children */
    uint32_t start;                /* where errors point, in bytes of the snippet */
    uint32_t text_start, text_end; /* of an expression, or an item of GRAMMAR_DECLARATIONS */
    const Snippet *snippet;
    const char *name;
    struct Syntax *first, *last, *next;
} Syntax;

/* True if the snippet was left out, or holds only white space and comments. */
bool snippet_is_blank(const Snippet *snippet);

typedef enum { SEVERITY_ERROR, SEVERITY_WARNING } Severity;

/* Reports at the place where the byte at `offset` stands in the user's document. */
void snippet_report(Diagnostics *diagnostics, Severity severity, const Snippet *snippet,
                    uint32_t offset, const char *format, va_list arguments) PRINTF_LIKE(5, 0);

typedef enum {
    GRAMMAR_EXPRESSION,
    GRAMMAR_PREDICATE, /* an expression, in which commas may stand for `&&` */
    GRAMMAR_QUERY,     /* a predicate, perhaps after `E<>` */
    GRAMMAR_SYNC,
    /* The rest give lists. */
    GRAMMAR_UPDATE,
    GRAMMAR_SELECT,
    GRAMMAR_PARAMETERS,
    GRAMMAR_DECLARATIONS,
} Grammar;

/* A blank snippet gives an empty list, whatever the grammar. */
const Syntax *syntax_parse(Task *task, const Snippet *snippet, Grammar grammar, Edition edition,
                           Diagnostics *diagnostics);

#endif
