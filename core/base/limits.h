/* Every fixed limit, in one place. docs/limits.md lists them for users, together with those that
 * `tactus serve` takes as options. Input past a limit is refused with a message that names it. */
#ifndef TACTUS_BASE_LIMITS_H
#define TACTUS_BASE_LIMITS_H

/* Nesting. Readers recurse, so these bound the stack. */
#define LIMIT_JSON_DEPTH 200
#define LIMIT_XML_DEPTH 200
#define LIMIT_EXPRESSION_DEPTH 1000
#define LIMIT_CALL_DEPTH 100

/* The stack of every thread that reads or solves a model: room for the depths above. */
#define LIMIT_THREAD_STACK_BYTES (16 << 20)

/* Clocks of a specification and its purpose together. A zone's size is the square of the number
 * that are active at once. */
#define LIMIT_CLOCKS 250

/* A constant that a clock is compared with or set to, and also the sum over all clocks of each
 * one's largest constant. No entry of a zone exceeds that sum, so three of them add up in 32
 * bits. */
#define LIMIT_CLOCK_CONSTANT 250000000

/* The length of a trace in time units. Three such times, in ticks, add up in a 64-bit bound. */
#define LIMIT_TRACE_TIME 1000000000
#define LIMIT_TRACE_STEPS 1000000

/* The size of a model once templates, arrays, `select` and quantifiers are expanded. */
#define LIMIT_ARRAY_ELEMENTS 1000000
#define LIMIT_STATE_SLOTS 100000
#define LIMIT_PROCESSES 10000
#define LIMIT_EXPANDED_EDGES 2000000
#define LIMIT_SELECT_VALUES 100000

/* The conjunctions that one guard or predicate over clocks may split into. */
#define LIMIT_GUARD_CASES 4096

/* The transitions that may leave one state, each choice of a broadcast counted. */
#define LIMIT_STATE_TRANSITIONS 1000000

/* The statements that one evaluation of a guard or an update may run. */
#define LIMIT_EVALUATION_STEPS 10000000

/* Faults reported for one document. */
#define LIMIT_DIAGNOSTICS 1000

/* The clocks that determinization may give a tester, unless the job says otherwise, and the most
 * that it may ask for. */
#define LIMIT_TESTER_CLOCKS_DEFAULT 8
#define LIMIT_TESTER_CLOCKS 32

/* The zones that the state estimate may visit for one step of a trace, and may hold after it. */
#define LIMIT_ESTIMATE_STEP_ZONES 2000000
#define LIMIT_ESTIMATE_ZONES 100000

/* The model check: the edges tried and zones compared in one search, the bounds that it keeps, the edges between pairs of
 * states, the traces worked out for one check, and the findings listed for one code. Past them it
 * says what may be missing. */
#define LIMIT_CHECK_WORK 20000000
#define LIMIT_CHECK_BOUNDS 30000000
#define LIMIT_CHECK_PAIR_EDGES 1000000
#define LIMIT_CHECK_WITNESSES 2000
#define LIMIT_CHECK_FINDINGS 100

#endif
