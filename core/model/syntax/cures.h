/* What to write in place of what people bring from mathematics, word processors and other
 * languages. A cure is the end of a message, from its "; " on, or "" if there is none. */
#ifndef TACTUS_MODEL_SYNTAX_CURES_H
#define TACTUS_MODEL_SYNTAX_CURES_H

#include "core/model/syntax/lexer.h"
#include "core/model/syntax/syntax.h"

#define COMMA_IN_NUMBER                                                                            \
    "a number cannot hold a comma: numbers are integers, without separators, so for a fraction "   \
    "choose a smaller unit"

/* For a token that the parser cannot take. The one before it ends at `previous_end`. */
const char *cure_for_token(Task *task, const char *text, Token token, uint32_t previous_end);

/* For an unknown name, which may hold a sign that the lexer took for a letter. */
const char *cure_for_name(Task *task, const char *name);

/* For a chain, by its first operand, that compares twice in a row: `; write "1 <= n && n <= 3"`. */
const char *cure_for_chain(Task *task, const Syntax *first);

/* Whether the operand, which is not a chain's first, and the next one both compare in this way. */
bool comparisons_are_chained(const Syntax *operand);

#endif
