/* Answers that say what went wrong, as RFC 9457 has them. No function raises. */
#ifndef TACTUS_HTTP_PROBLEM_H
#define TACTUS_HTTP_PROBLEM_H

#include "server/http/exchange.h"

/* Replaces the reply with a problem, made from the failure and the exchange's `refusal`. */
void problem_answer(Exchange *exchange, const Failure *failure);

/* The same for a refusal outside any handler. */
void problem_refuse(Exchange *exchange, Status status, const char *format, ...) PRINTF_LIKE(3, 4);

/* The same for a FAILURE_SYSTEM with this cause. */
void problem_fail(Exchange *exchange, const char *cause);

#endif
