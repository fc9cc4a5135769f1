/* A mutant explains a trace if its state estimate follows it. It is read with `ignored`, since a
 * program ignores what it cannot take. The suite holds only the mutants' descriptions, so they are
 * derived again, and matched by those. */
#include "core/mutate/diagnosis.h"

#include "core/estimate/forecast.h"
#include "core/mutate/fault_model.h"

typedef struct {
    Fault fault;
    const char *description;
    uint32_t name; /* the same for equal descriptions, which two mutants may have */
    uint32_t goal; /* or NO_INDEX */
    bool is_invalid;
    Task *task;            /* NULL unless it is compiled */
    const Estimate *start; /* in that task */
} Suspect;

struct Diagnoser {
    Task *task;
    Mutants mutants;
    Ticks tolerance;
    uint32_t goal_count;
    Interner names;
    VECTOR(Suspect) suspects;
    size_t kept_bytes; /* in the suspects' tasks */
};

/* The search among the suspects for one trace. */
typedef struct {
    Diagnoser *diagnoser;
    const Trace *trace;
    size_t work;
    Suspect *suspect; /* in hand */
    bool explains;
} Inquiry;

static bool has_output_from(const Alphabet *alphabet, const Trace *trace, uint32_t first) {
    for (uint32_t at = first; at < trace->steps.count; at++)
        if (alphabet_kind_of(alphabet, trace->steps.items[at].action) == ACTION_OUTPUT)
            return true;
    return false;
}

/* In a timelock a program falls silent for good. */
static bool can_give(Estimate *estimate, const Trace *trace) {
    for (uint32_t at = 0; at < trace->steps.count; at++) {
        Step step = trace->steps.items[at];
        if (!estimate_step(estimate, step))
            return !has_output_from(&estimate_automaton(estimate)->alphabet, trace, at) &&
                   estimate_safe_wait(estimate, step.delay) < step.delay;
    }
    return true;
}

static void try_suspect(void *context) {
    Inquiry *inquiry = context;
    Diagnoser *diagnoser = inquiry->diagnoser;
    Suspect *suspect = inquiry->suspect;
    if (!suspect->task) {
        suspect->task = task_child(diagnoser->task);
        CompiledMutant mutant = mutant_compile(suspect->task, &diagnoser->mutants,
                                               suspect->fault.mutant, suspect->fault.size);
        suspect->is_invalid = mutant.why_invalid != NULL;
        if (suspect->is_invalid)
            return;
        suspect->start = estimate_of_model(suspect->task, implementation_of(mutant.models),
                                           diagnoser->tolerance);
    }
    Task *scratch = task_child(suspect->task);
    size_t before = estimate_work(suspect->start);
    inquiry->explains = can_give(estimate_copy(scratch, suspect->start), inquiry->trace);
    inquiry->work += estimate_work(suspect->start) - before;
    task_delete(scratch);
}

/* A failure may leave the mutant half unfolded, so it is compiled again next time. */
static bool explains(Inquiry *inquiry, Suspect *suspect) {
    size_t *kept = &inquiry->diagnoser->kept_bytes;
    *kept -= suspect->task ? task_size(suspect->task) : 0;
    inquiry->suspect = suspect;
    inquiry->explains = false;
    bool is_whole = failure_catch_inherent(try_suspect, inquiry, &(Failure){0});
    size_t size = task_size(suspect->task);
    if (is_whole && !suspect->is_invalid && *kept + size <= LIMIT_DIAGNOSIS_BYTES) {
        *kept += size;
    } else {
        task_delete(suspect->task);
        suspect->task = NULL;
    }
    return inquiry->explains;
}

Strings diagnose(Diagnoser *diagnoser, const SuiteTest *test, const Trace *trace) {
    Task *scratch = task_child(diagnoser->task);
    bool *is_aimed_at = NEW_ARRAY(scratch, bool, diagnoser->goal_count);
    bool *is_named = NEW_ARRAY(scratch, bool, interner_count(&diagnoser->names));
    for (uint32_t at = 0; at < test->goals.count; at++)
        is_aimed_at[test->goals.items[at]] = true;
    Inquiry inquiry = {.diagnoser = diagnoser, .trace = trace};
    Strings faults = {0};
    for (int round = 0; round < 2; round++) {
        for (uint32_t at = 0; at < diagnoser->suspects.count && inquiry.work < LIMIT_DIAGNOSIS_WORK;
             at++) {
            Suspect *suspect = &diagnoser->suspects.items[at];
            bool is_own = suspect->goal != NO_INDEX && is_aimed_at[suspect->goal];
            if (is_own != (round == 0) || suspect->is_invalid || is_named[suspect->name] ||
                !explains(&inquiry, suspect))
                continue;
            is_named[suspect->name] = true;
            VECTOR_PUSH(diagnoser->task, faults, suspect->description);
        }
    }
    task_delete(scratch);
    return faults;
}

/* `goals` has the first goal with each name. Of a mutant's larger sizes, only the suite's count. */
static void add_suspects(Diagnoser *diagnoser, const Suite *suite, Indices goals,
                         const Mutant *mutant) {
    Task *task = diagnoser->task;
    for (size_t at = 0; at < (mutant->is_sized ? FAULT_SIZE_COUNT : 1); at++) {
        Suspect suspect = {
            .fault = {mutant, FAULT_SIZE_FACTORS[at] * fault_size(suite->faults->tolerance)}};
        suspect.description = mutant_describe(task, mutant, suspect.fault.size);
        suspect.name = interner_add_string(task, &diagnoser->names, suspect.description);
        suspect.goal = suspect.name < goals.count ? goals.items[suspect.name] : NO_INDEX;
        if (suspect.goal == NO_INDEX ? at == 0
                                     : suite->faults->fates[suspect.goal].fate != FATE_CONFORMING)
            VECTOR_PUSH(task, diagnoser->suspects, suspect);
    }
}

Diagnoser *diagnoser_new(Task *task, const SpecificationSource *source, const Suite *suite,
                         Ticks tolerance) {
    Diagnoser *diagnoser = NEW(task, Diagnoser);
    *diagnoser = (Diagnoser){
        .task = task,
        .mutants = mutants_of(task, specification_reading_as(task, source, UNACCEPTED_IGNORED),
                              source->unaccepted_inputs == UNACCEPTED_IGNORED),
        .tolerance = tolerance,
        .goal_count = suite->goals.count};
    Indices goals = {0};
    for (uint32_t goal = 0; goal < suite->goals.count; goal++)
        if (interner_add_string(task, &diagnoser->names, suite->goals.items[goal]) == goals.count)
            VECTOR_PUSH(task, goals, goal);
    for (uint32_t at = 0; at < diagnoser->mutants.list.count; at++)
        add_suspects(diagnoser, suite, goals, &diagnoser->mutants.list.items[at]);
    return diagnoser;
}
