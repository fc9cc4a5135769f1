/* The words for a mutation, in the user's own text. Every result is one line. */
#ifndef TACTUS_MUTATE_FAULTS_WORDING_H
#define TACTUS_MUTATE_FAULTS_WORDING_H

#include "core/model/syntax/lexer.h"
#include "core/model/terms/term.h"

/* The token of the excerpt at or after `offset`, which counts from its start; or TOKEN_END. */
Token excerpt_token(Excerpt excerpt, uint32_t offset);
bool excerpt_holds(Excerpt outer, Excerpt inner);
/* The operator that follows `operand` in `label`, or nothing if that is not `operation`. */
Excerpt excerpt_operator(Excerpt label, Excerpt operand, Operator operation);
/* With each run of white space and comments as one space. */
const char *excerpt_text(Task *task, Excerpt excerpt);

/* `"x <= 5" becomes "x <= 6"`, where `old` lies in `label`. */
const char *words_for_change(Task *task, Excerpt label, Excerpt old, const char *replacement);
/* "6" for "5", "N + 1" for "N", and "(N >> 1) + 1" for "N >> 1". */
const char *words_for_sum(Task *task, Excerpt operand, int32_t amount);
const char *words_for_negation(Task *task, Excerpt operand);
const char *words_for_lost_reset(Task *task, const Term *reset);
const char *words_for_operator(Operator operation);

#endif
