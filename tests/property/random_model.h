/* Small random models, as plain values and as JSON documents.
 *
 * A seed and a kind give the same model on every machine. Every model is valid: it compiles, its
 * initial state satisfies the invariants, and its variable stays in range. Beyond that anything may
 * happen: dead ends, timelocks, loops in zero time, and purposes that cannot be reached.
 *
 * The types say what a model means without any of core/model, so that reference_semantics.h can run
 * one independently. In each of them, zero stands for "none". */
#ifndef TACTUS_TESTS_RANDOM_MODEL_H
#define TACTUS_TESTS_RANDOM_MODEL_H

#include "core/base/vector.h"
#include "core/model/unaccepted.h"

enum {
    RANDOM_CLOCKS = 3, /* x1, x2 and x3; the purpose's own, if any, is the last in use */
    RANDOM_PROCESSES = 2,
    RANDOM_LOCATIONS = 6,
    RANDOM_VARIABLE_TOP = 2, /* n ranges from 0 to this */
};

typedef enum {
    RANDOM_UNNAMED, /* an internal step without a name, or the silent side of a handshake */
    RANDOM_INPUT_A,
    RANDOM_INPUT_B,
    RANDOM_INPUT_C,
    RANDOM_RESTART,
    RANDOM_OUTPUT_P,
    RANDOM_OUTPUT_Q,
    RANDOM_OUTPUT_R,
    RANDOM_HIDDEN, /* an internal step that a purpose can watch */
    RANDOM_ACTIONS,
} RandomAction;

static inline bool random_action_is_input(RandomAction action) {
    return action >= RANDOM_INPUT_A && action <= RANDOM_RESTART;
}

static inline bool random_action_is_output(RandomAction action) {
    return action >= RANDOM_OUTPUT_P && action <= RANDOM_OUTPUT_R;
}

static inline bool random_action_is_internal(RandomAction action) {
    return action == RANDOM_UNNAMED || action == RANDOM_HIDDEN;
}

/* "a", "b", "c", "restart", "p", "q", "r", "h"; NULL for RANDOM_UNNAMED. */
const char *random_action_name(RandomAction action);
/* RANDOM_UNNAMED if no action has that name. */
RandomAction random_action_named(const char *name);

typedef enum {
    RANDOM_LESS,
    RANDOM_AT_MOST,
    RANDOM_EQUAL,
    RANDOM_AT_LEAST,
    RANDOM_GREATER,
    RANDOM_UNEQUAL,
} RandomRelation;

typedef enum {
    RANDOM_CLOCK_TEST,    /* clock - minus RELATION value, plus n if `plus_variable` */
    RANDOM_VARIABLE_TEST, /* n RELATION value */
    RANDOM_LOCATION_TEST, /* `process` is in location `value` */
    RANDOM_AND,
    RANDOM_OR,
    RANDOM_NOT, /* of `left` */
} RandomOperator;

/* NULL is true. */
typedef struct RandomFormula {
    RandomOperator kind;
    RandomRelation relation;
    int clock, minus; /* from 1; clock 0 is always zero */
    int process, value;
    bool plus_variable;
    const struct RandomFormula *left, *right;
} RandomFormula;

typedef enum { RANDOM_KEEP, RANDOM_ASSIGN, RANDOM_INCREMENT } RandomChange;

typedef struct {
    bool sets[RANDOM_CLOCKS + 1]; /* by clock */
    int values[RANDOM_CLOCKS + 1];
    RandomChange change; /* of n; an increment wraps around */
    int assigned;
} RandomUpdate;

typedef struct {
    int from, to;
    RandomAction action;
    int channel; /* 1 or 2 for a handshake */
    bool sends;
    const RandomFormula *guard;
    RandomUpdate update;
    bool is_committed; /* in a system alone: it stands for an edge from a committed location */
} RandomEdge;

typedef enum { RANDOM_PLAIN, RANDOM_URGENT, RANDOM_COMMITTED } RandomUrgency;

typedef struct {
    RandomUrgency urgency;
    const RandomFormula *invariant;
} RandomLocation;

/* Its locations are L0, which is initial, L1 and so on. */
typedef struct {
    int location_count;
    RandomLocation locations[RANDOM_LOCATIONS];
    VECTOR(RandomEdge) edges;
} RandomProcess;

typedef enum { RANDOM_REACH, RANDOM_SEQUENCE, RANDOM_OBSERVER } RandomPurposeForm;

typedef struct {
    RandomPurposeForm form;
    const RandomFormula *reach;
    /* For the other two forms. Its last location accepts. That of a sequence is a chain. */
    RandomProcess observer;
    bool has_clock;
} RandomPurpose;

typedef struct {
    int clock_count; /* with the purpose's, without clock 0 */
    int process_count;
    RandomProcess processes[RANDOM_PROCESSES]; /* P0 and P1 */
    bool has_variable;
    bool has_restart;
    const RandomFormula *restart_guard;
    RandomPurpose purpose;
    UnacceptedInputs unaccepted_inputs;
    bool has_environment; /* P1, which neither writes n nor has its location read by P0 */
} RandomModel;

typedef enum {
    RANDOM_DETERMINISTIC,
    RANDOM_NONDETERMINISTIC, /* one action may lead two ways, but none is internal */
    RANDOM_WITH_INTERNALS,   /* both */
    RANDOM_WITH_ENVIRONMENT, /* and an environment too */
} RandomModelKind;

const RandomModel *random_model_new(Task *task, uint64_t seed, RandomModelKind kind);

/* The documents, with every time constant multiplied by `scale`. */
const char *random_model_specification(Task *task, const RandomModel *model, int scale);
const char *random_model_purpose(Task *task, const RandomModel *model, int scale);

#endif
