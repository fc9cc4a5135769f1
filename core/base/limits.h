/* Every fixed limit on models, traces and tests; server/limits.h has the others. docs/limits.md
 * lists them for users. Input past a limit is refused with a message that names it. */
#ifndef TACTUS_BASE_LIMITS_H
#define TACTUS_BASE_LIMITS_H

/* ---- Models ---- */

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

/* The size of a model once templates, arrays, `select` and quantifiers are expanded. */
#define LIMIT_ARRAY_ELEMENTS 1000000
#define LIMIT_STATE_SLOTS 100000
#define LIMIT_PROCESSES 10000
#define LIMIT_EXPANDED_EDGES 2000000
#define LIMIT_SELECT_VALUES 100000

/* Each path through a template's branchpoints becomes an edge. */
#define LIMIT_BRANCHPOINT_PATHS 100000
#define LIMIT_BRANCHPOINT_DEPTH 100

/* The conjunctions that one guard or predicate over clocks may split into. */
#define LIMIT_GUARD_CASES 4096

/* The transitions that may leave one state, each choice of a broadcast counted. */
#define LIMIT_STATE_TRANSITIONS 1000000

/* The statements that one evaluation of a guard or an update may run. */
#define LIMIT_EVALUATION_STEPS 10000000

/* Faults reported for one document. */
#define LIMIT_DIAGNOSTICS 1000

/* The operators and operands of a model once templates, `select` and quantifiers are expanded. */
#define LIMIT_EXPANDED_TERMS 10000000

/* Expressions and statements nest this deep at most through all the calls that they make. */
#define LIMIT_EVALUATION_DEPTH 3000

/* The known names that one document's misspelt ones are compared with. */
#define LIMIT_SPELLING_CANDIDATES 300000

/* The values that one action carries. */
#define LIMIT_CARRIED_VALUES 1000

/* The integers of all variables, constants and locals of a model together. */
#define LIMIT_MODEL_CELLS 10000000

/* An open environment chooses from whole declared ranges while that gives this many edges at most,
 * and otherwise from the values that the real one can write, if those are no more. */
#define LIMIT_OPEN_CHOICES 4096

/* ---- Warnings and suggestions: past these a model is read the same, with fewer of them ---- */

/* The search for conditions that are constant by accident: the nodes of one formula, and those
 * evaluated for one formula and for a whole document. */
#define LIMIT_REVIEW_NODES 128
#define LIMIT_REVIEW_WORK_FOR_ONE 20000
#define LIMIT_REVIEW_WORK 5000000

/* The search for names that lack their quotes: the longest, and the comparisons in a document. */
#define LIMIT_BARE_NAME_BYTES 200
#define LIMIT_BARE_NAME_COMPARISONS 2000000

/* Each warning of a channel without a partner repeats the whole interface in its suggestion. */
#define LIMIT_SUGGESTED_CHANNELS 1000

/* The templates that are tried as the environment, each in a pass over the network. */
#define LIMIT_PROPOSED_TEMPLATES 32

/* ---- Determinization ---- */

/* The clocks that determinization may give a tester, unless the job says otherwise, and the most
 * that it may ask for. */
#define LIMIT_TESTER_CLOCKS_DEFAULT 8
#define LIMIT_TESTER_CLOCKS 32

/* The work, in units of about a nanosecond, that the first tactic and each later one may spend on
 * any product. When a job raises its limit on clocks they grow by its square, as zones do. */
#define LIMIT_TESTER_FIRST_WORK 300000000
#define LIMIT_TESTER_LATER_WORK 100000000
#define LIMIT_TESTER_SHORT_WORK 5000000

/* What a tactic earns on top of that for each location and edge that it comes to, and the most that
 * it can earn so. A huge product is thus given up early, unless it is going unusually well. */
#define LIMIT_TESTER_WORK_PER_ITEM 300000
#define LIMIT_TESTER_EARNED_WORK 1500000000

/* Where nothing is observable, only `reachable` is wanted, and a tester costs a second search of
 * all states. So determinization gets little work, and none if the product has more locations than
 * this. */
#define LIMIT_TESTER_CLOSED_WORK 10000000
#define LIMIT_TESTER_CLOSED_LOCATIONS 10000

/* In such a product with more locations than this, only its shortest runs are ranked. */
#define LIMIT_CLOSED_RANKED_LOCATIONS 1000

/* ---- Traces ---- */

/* The time units of one step, and of a test that is played. Three such times, in ticks, add up in a
 * 64-bit bound. A trace that is only judged may have any length, in time and in steps. */
#define LIMIT_TRACE_TIME 1000000000
#define LIMIT_TRACE_STEPS 1000000

/* One row of a log, or one token of its JSON: all that a reader must hold at once. */
#define LIMIT_LOG_ROW_BYTES (1 << 20)

/* The lines of a table among which its header is looked for. */
#define LIMIT_LOG_TITLE_LINES 1000

/* The faults after which a table or JSON Lines are read no further. */
#define LIMIT_LOG_FAULTS 20

/* The time units between two rows that keep real time. Each LIMIT_TRACE_TIME of them is a step. */
#define LIMIT_LOG_GAP INT64_C(1000000000000)

/* The zones that the state estimate may visit for one step of a trace, and may hold after it. */
#define LIMIT_ESTIMATE_STEP_ZONES 2000000
#define LIMIT_ESTIMATE_ZONES 100000

/* The memory for following the system alone, whose unfolding may have no end. */
#define LIMIT_CONFIRMATION_BYTES (128 << 20)

/* The inputs that one output may have overtaken, under a tolerance. Past that no fail can stand. */
#define LIMIT_INPUTS_IN_FLIGHT 8

/* The steps whose true times are told apart to see which timings met the purpose, where the tester
 * is not exact, and the memory for that. Each step adds a row to the zones. */
#define LIMIT_ACCEPTANCE_STEPS 12
#define LIMIT_ACCEPTANCE_BYTES (16 << 20)

/* Explaining a fail: the states that it lists, the steps that are kept to replay where the tester
 * is determinized, and the memory for that. */
#define LIMIT_POSSIBLE_STATES 8
#define LIMIT_HISTORY_STEPS 10000
#define LIMIT_EXPLANATION_BYTES (64 << 20)

/* A snapshot shows every value if following them all visits no more than so many zones, plus so
 * many times those that judging visits. It has the memory of an explanation for that. */
#define LIMIT_SNAPSHOT_ZONES 20000
#define LIMIT_SNAPSHOT_COST_FACTOR 8

/* The memory for finding a trace's coverage in one replay. Past it, each edge gets its own. */
#define LIMIT_COVERAGE_BYTES (32 << 20)

/* The steps that are kept to find, after a fail, an input that only some states accepted. */
#define LIMIT_ASSUMPTION_STEPS 10000

/* Real time: any duration, and one time unit of a model. Nine such durations, in nanoseconds, add
 * up in 64 bits. */
#define LIMIT_DURATION_SECONDS 1000000000
#define LIMIT_TIME_UNIT_SECONDS 86400

/* A tolerance, in time units. With it, the longest trace still fits a wide bound. */
#define LIMIT_TOLERANCE 1000000

/* The locations and edges that a monitor, a simulator or an online test keeps of a model that it
 * unfolds. Past this it forgets all that it is not in. */
#define LIMIT_UNFOLDING_SIZE 50000

/* ---- The model check ---- */

/* The model check: the edges tried and zones compared in one search, the bounds that it keeps, the
 * edges between pairs of states, the traces worked out for one check, and the findings listed for
 * one code. Past them it says what may be missing. */
#define LIMIT_CHECK_WORK 20000000
#define LIMIT_CHECK_BOUNDS 30000000
#define LIMIT_CHECK_PAIR_EDGES 1000000
#define LIMIT_CHECK_WITNESSES 2000
#define LIMIT_CHECK_FINDINGS 100

/* ---- Suites for faults ---- */

/* The memory for exploring and determinizing the specification. Past it, tests come from walks. */
#define LIMIT_REFERENCE_BYTES ((size_t)1 << 30)

/* The edges tried and zones compared in comparing all mutants once, which they share equally; and
 * what one search goes on for after the fault shows, besides as much again as it took. */
#define LIMIT_FAULT_WORK 200000000
#define LIMIT_GUIDE_EXTRA_WORK 3000

/* The most parts that a guide divides a time unit into, to keep margins for a tolerance. */
#define LIMIT_GUIDE_SCALE 1000

/* The steps of one test while it is tried out, and its steps without progress unless told. */
#define LIMIT_FAULT_TEST_STEPS 1000
#define LIMIT_FAULT_ATTEMPTS 6

/* The steps of one walk, and of all in one habit (a quarter of that with an exact tester); the
 * walks that are judged for one mutant; and the replays for shortening one that it fails, also as
 * the total that the mutants share equally. */
#define LIMIT_WALK_STEPS 60
#define LIMIT_WALKS_STEPS 2000
#define LIMIT_WALKS_JUDGED 8
#define LIMIT_WALK_REPLAYS 40
#define LIMIT_WALK_REPLAYS_IN_ALL 12000

/* The traces whose verdicts one thread remembers. */
#define LIMIT_JUDGED_TRACE_BYTES ((size_t)16 << 20)

/* The recorded steps, times the mutants, that are replayed to find tests that others can replace.
 */
#define LIMIT_SHORTENING_STEPS 3000000

/* The zones visited in finding the faults that would explain a fail, and the compiled mutants that
 * are kept for the next one. */
#define LIMIT_DIAGNOSIS_WORK 4000000
#define LIMIT_DIAGNOSIS_BYTES ((size_t)256 << 20)

/* ---- The patterns of a line map ---- */

/* A character of a line may cost this many steps, each with a look at this many ranges. */
#define LIMIT_PATTERN_INSTRUCTIONS 2000
#define LIMIT_PATTERN_RANGES 100
/* The reader recurses into groups. */
#define LIMIT_PATTERN_DEPTH 100
/* The groups whose text is kept; a pattern may have more. */
#define LIMIT_PATTERN_GROUPS 9

/* ---- Running tests ---- */

/* After so many forecasts in a row with no output in sight, silence goes on in strides that double,
 * so that a tester may wait far longer than the model's constants. */
#define LIMIT_EMPTY_FORECASTS 2048

/* A simulator that plays as a program looks this many steps ahead for a timelock, and tries this
 * many steps in all for one choice. */
#define LIMIT_PROGRAM_LOOKAHEAD 4
#define LIMIT_PROGRAM_PROBES 256

/* After so many steps at one instant, a program lets time pass if it can. If it cannot, it hangs
 * once it has repeated that many, or has taken the second number in all. */
#define LIMIT_PROGRAM_BURST 1000
#define LIMIT_PROGRAM_INSTANT_STEPS 100000

/* The attempts that a test makes unless it is told otherwise; and those against an implementation
 * that has shown it can vary, which a one-in-a-hundred answer then almost surely ends. */
#define LIMIT_ATTEMPTS_DEFAULT 50
#define LIMIT_ATTEMPTS_VARIED 1000
/* The outputs at one instant that may interrupt a move before each counts as an attempt. */
#define LIMIT_INTERRUPTIONS_AT_ONCE 100

/* A wait without end becomes waits that double in length, and the tester gives up after this many:
 * at about a thousand times the model's largest constant. */
#define LIMIT_ENDLESS_WAITS 10

/* An online test weighs about this many moves for one step, and keeps this many counts of what it
 * has seen. */
#define LIMIT_ONLINE_WORK 1600
#define LIMIT_ONLINE_COUNTS 65536

/* The name of a suite's test. */
#define LIMIT_TEST_NAME_BYTES 60

/* The steps for which a test is played against the specification, to see how long it will take. */
#define LIMIT_REHEARSAL_STEPS 1000

/* The goals that one test aims at: a failure should still point at a small part of the model. */
#define LIMIT_CHAIN_GOALS 8

/* The locations of a chain's product, beyond which solving it is not worth a smaller suite. */
#define LIMIT_CHAIN_LOCATIONS 100000

/* While a determinization for each goal of a suite takes no more work than this in all, each test
 * gets a tester of its own. Past it, they share one. */
#define LIMIT_OWN_TESTERS_WORK 100000000

/* The strategies of an exported file of version 2, once unpacked. */
#define LIMIT_PACKED_BYTES (2U << 30)

/* The mutants of one specification. A larger model keeps the likeliest faults of each place. */
#define LIMIT_MUTANTS 2000

/* A determinization that fails takes long, and the games of one suite are much alike. No more are
 * tried after this many failures in a row. */
#define LIMIT_VAIN_DETERMINIZATIONS 3

#endif
