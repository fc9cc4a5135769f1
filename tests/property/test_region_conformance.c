/* conformance_decide against the reference, on pairs of models that differ a little. A refutation
 * is checked exactly, by its trace. A proof is checked by a search of the traces in half units,
 * which is cut short only on the largest pairs. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/conform/conform.h"
#include "tests/property/divergence.h"
#include "tests/property/random_variants.h"
#include "tests/property/region_conformance.h"
#include "tests/support/models.h"

/* The limit on memory cuts hopeless determinizations short, in the same way on every machine. */
enum { VISITS = 600, TESTER_CLOCKS = 3, MEMORY = 1 << 20 };

typedef struct {
    uint32_t proved, refuted, undecided;
    uint32_t exhausted, silent; /* of the proved: on the whole grid; with a timelock in the model */
    uint32_t found;             /* of the refuted: by the search too */
} Tally;

static const SpecificationSource *source_of(Task *task, const RandomModel *model) {
    return read_or_raise(task, random_model_specification(task, model, 1));
}

static Conformance decide(Task *task, ModelPair pair) {
    const SpecificationSource *specification =
        specification_defaulting_to(task, source_of(task, pair.specification), UNACCEPTED_AVOID);
    return conformance_decide(task_child_limited(task, 0, MEMORY),
                              specification_as_program(task, source_of(task, pair.model)),
                              specification_compile(task, specification), TESTER_CLOCKS);
}

/* With an environment, the system alone may refuse an input of the whole, and is then not blamed.
 */
static bool may_be_undecided(ModelPair pair, const char *cause) {
    return strstr(cause, "no exact tester") || strstr(cause, "memory limit") ||
           (pair.specification->has_environment && strstr(cause, "cannot be blamed"));
}

/* A specification without deadlines lets the model go on after its timelocks. The trial's report
 * shows the original, so the other of the two is returned in `variant`. */
static ModelPair choose_pair(Trial *trial, const RandomModel **variant) {
    const RandomModel *original = trial->model;
    uint64_t choice = random_below(&trial->random, 4);
    *variant = choice == 0 ? random_without_deadlines(trial->task, original) : original;
    /* An environment hides most changes. */
    for (int count = original->has_environment ? 4 : 1; count > 0; count--)
        *variant = random_changed(trial->task, *variant, &trial->random);
    return choice <= 1 ? (ModelPair){original, *variant} : (ModelPair){*variant, original};
}

static void decides_as_the_reference_does(Trial *trial) {
    Tally *tally = trial->tally;
    const RandomModel *variant;
    ModelPair pair = choose_pair(trial, &variant);
    Conformance found = decide(trial->task, pair);
    if (found.kind == CONFORMANCE_UNDECIDED && may_be_undecided(pair, found.cause)) {
        tally->undecided++;
        return;
    }
    GridSearch search = region_conformance_search(trial->task, pair, TICKS_PER_UNIT / 2, VISITS);
    const char *objection = found.cause;
    if (found.kind == CONFORMANCE_REFUTED) {
        trial->trace = *found.trace;
        objection = region_conformance_objection(trial->task, pair, found.trace);
        tally->refuted++;
        tally->found += search.is_refuted;
    } else if (found.kind == CONFORMANCE_PROVED) {
        trial->trace = search.trace;
        objection = search.is_refuted ? "it refutes the proof" : NULL;
        tally->proved++;
        tally->exhausted += search.is_exhaustive;
        tally->silent += search.met_silence;
    }
    REQUIRE(!objection, "see the trace: %s. The %s is %s", objection,
            variant == pair.model ? "model" : "specification",
            random_model_specification(trial->task, variant, 1));
}

static void compare_pairs(Task *task, RandomModelKind kind, uint32_t seeds) {
    static const UnacceptedInputs readings[] = {UNACCEPTED_UNSTATED, UNACCEPTED_ASSUME,
                                                UNACCEPTED_IGNORED};
    Tally tally = {0};
    for (size_t at = 0; at < COUNT_OF(readings); at++)
        trial_run_under(task, kind, readings[at], testing_seeds(at == 0 ? 2 * seeds : seeds),
                        decides_as_the_reference_does, &tally);
    print_message("%u proved (%u on the whole grid, %u with timelocks), %u refuted (%u by the "
                  "search too), %u undecided\n",
                  tally.proved, tally.exhausted, tally.silent, tally.refuted, tally.found,
                  tally.undecided);
    uint32_t decided = tally.proved + tally.refuted;
    assert_true(2 * decided >= 5 * seeds && tally.silent > 0);
    assert_true(5 * tally.proved >= decided && 5 * tally.refuted >= decided);
    assert_true(10 * tally.found >= 9 * tally.refuted && 2 * tally.exhausted >= tally.proved);
}

static void deterministic_pairs(void **state) {
    compare_pairs(*state, RANDOM_DETERMINISTIC, 40);
}

static void pairs_with_hidden_steps(void **state) {
    compare_pairs(*state, RANDOM_WITH_INTERNALS, 100);
}

static void pairs_with_environments(void **state) {
    compare_pairs(*state, RANDOM_WITH_ENVIRONMENT, 40);
}

static void conforms_to_itself(Trial *trial) {
    Task *task = trial->task;
    const char *text = random_model_specification(task, trial->model, 1);
    if (!lets_time_diverge(trial, models_model(task, text, NULL)))
        return;
    ModelPair pair = {trial->model, trial->model};
    Conformance found = decide(task, pair);
    trial->trace = found.trace ? *found.trace : (Trace){0};
    REQUIRE(found.kind == CONFORMANCE_PROVED ||
                (found.kind == CONFORMANCE_UNDECIDED && may_be_undecided(pair, found.cause)),
            "it is not proved to conform to itself");
    ((Tally *)trial->tally)->proved += found.kind == CONFORMANCE_PROVED;
}

static void a_model_without_timelocks_conforms_to_itself(void **state) {
    Tally tally = {0};
    trial_run(*state, RANDOM_WITH_INTERNALS, testing_seeds(300), conforms_to_itself, &tally);
    trial_run_under(*state, RANDOM_WITH_INTERNALS, UNACCEPTED_IGNORED, testing_seeds(150),
                    conforms_to_itself, &tally);
    assert_true(tally.proved >= 30);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(deterministic_pairs),
        TASK_TEST(pairs_with_hidden_steps),
        TASK_TEST(pairs_with_environments),
        TASK_TEST(a_model_without_timelocks_conforms_to_itself),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
