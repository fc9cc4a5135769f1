/* Stored strategies: what is decoded behaves as what was encoded, and damage never gets past. */
#include <string.h>

#include "core/base/random.h"
#include "schema/stored.h"
#include "schema/stored/format.h"
#include "tests/property/random_model.h"
#include "tests/support/databases.h"
#include "tests/support/exercise.h"
#include "tests/support/models.h"

/* With little memory, the search for a tester that does not exist ends soon. */
static Task *with_little_memory(Task *task) {
    return task_child_limited(task, 0, 6 << 20);
}

static Text encode(Task *task, const Strategy *strategy) {
    Text bytes = {.task = task};
    stored_encode(&bytes, strategy);
    return bytes;
}

static void assert_round_trip(Task *task, const char *specification, const char *purpose,
                              uint64_t seed) {
    const Strategy *strategy = models_strategy(with_little_memory(task), specification, purpose);
    Text bytes = encode(task, strategy);
    char *input = task_copy(task, bytes.bytes, bytes.length, 1);
    const Strategy *decoded = stored_decode(
        task, input, bytes.length, &(Provenance){.text = models_json(task, specification)});
    memset(input, 0xFF, bytes.length);
    assert_int_equal(decoded->system != NULL, strategy->system != NULL);
    assert_int_equal(decoded->tester == decoded->product, strategy->tester == strategy->product);
    Text again = encode(task, decoded);
    assert_int_equal(again.length, bytes.length);
    assert_memory_equal(again.bytes, bytes.bytes, bytes.length);
    assert_string_equal(exercise_strategy(task, decoded, seed),
                        exercise_strategy(task, strategy, seed));
}

static void every_case_comes_back_the_same(void **state) {
    Strings names = models_case_names(*state);
    for (uint32_t at = 0; at < names.count; at++) {
        Case found = models_case(*state, names.items[at]);
        assert_round_trip(*state, found.specification, found.purpose, at);
    }
}

/* The largest scale brings the constants near the limit that decoding enforces. */
static void random_models_come_back_the_same(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(45); seed++) {
        Task *task = task_child(*state);
        const RandomModel *model = random_model_new(task, seed, seed % 3);
        int scale = seed % 6 == 0 ? LIMIT_CLOCK_CONSTANT / 30 : 1;
        assert_round_trip(task, random_model_specification(task, model, scale),
                          random_model_purpose(task, model, scale), seed);
        task_delete(task);
    }
}

typedef struct {
    Task *task;
    char *bytes;
    size_t size;
    bool decoded;
} Input;

static void decode_and_exercise(void *context) {
    Input *input = context;
    const Strategy *strategy = decode_alone(input->task, input->bytes, input->size);
    input->decoded = true;
    exercise_strategy(input->task, strategy, input->size);
}

static Input input_of(Task *task, Text bytes, size_t size) {
    return (Input){task, task_copy(task, bytes.bytes, size, 1), size, false};
}

static void any_flipped_bit_or_cut_is_noticed(void **state) {
    Text bytes = encode(*state, models_case_strategy(*state, "forced-output"));
    for (size_t at = 0; at < bytes.length; at++) {
        for (int bit = 0; bit < 8; bit++) {
            Input flipped = input_of(*state, bytes, bytes.length);
            flipped.bytes[at] = (char)(flipped.bytes[at] ^ 1 << bit);
            assert_raises(decode_and_exercise, &flipped, FAILURE_INPUT, "damaged");
        }
        Input cut = input_of(*state, bytes, at);
        assert_raises(decode_and_exercise, &cut, FAILURE_INPUT, "damaged");
        mend_checksum(cut.bytes, cut.size);
        assert_raises(decode_and_exercise, &cut, FAILURE_INPUT, "damaged");
    }
}

static void a_newer_format_is_named(void **state) {
    Text bytes = encode(*state, models_case_strategy(*state, "tie"));
    Input input = input_of(*state, bytes, bytes.length);
    input.bytes[STORED_MAGIC_BYTES] = STORED_VERSION + 1;
    mend_checksum(input.bytes, input.size);
    assert_raises(decode_and_exercise, &input, FAILURE_INPUT, "newer version");
}

/* One location with the clocks x and y, a loop, and two ranked zones; for a test to spoil. */
typedef struct {
    Clock clocks[3];
    Constraint guard;
    Shape shape;
    Label label;
    Edge edge;
    Bound bounds[9];
    RankedZone zones[2];
} Parts;

static void assert_decoding(Task *task, const Parts *parts, const char *fault) {
    Automaton *automaton = NEW(task, Automaton);
    const char *names[] = {"0", "x", "y", "z"};
    automaton->clock_names = (Strings){names, COUNT_OF(names), COUNT_OF(names)};
    alphabet_add(task, &automaton->alphabet, (Action){.name = "go", .kind = ACTION_INPUT});
    Shape shape = parts->shape;
    shape.clocks = (ClockSet){parts->clocks, 3};
    Label label = parts->label;
    label.guard = (Conjunction){&parts->guard, 1};
    automaton_add_location(task, automaton, automaton_add_shape(task, automaton, &shape), NULL);
    automaton_add_label(task, automaton, &label);
    automaton_add_edge(task, automaton, 0, parts->edge);
    Ranks ranks = {(uint32_t[]){0, 2}, parts->zones, parts->bounds, 9};
    Text bytes = encode(task, &(Strategy){automaton, automaton, &ranks, .exact = true});
    Input input = input_of(task, bytes, bytes.length);
    if (fault)
        assert_raises(decode_and_exercise, &input, FAILURE_INPUT, fault);
    else
        decode_alone(task, input.bytes, input.size);
}

#define ASSERT_SPOILT(change, fault)                                                               \
    do {                                                                                           \
        Parts parts = sound;                                                                       \
        parts.change;                                                                              \
        assert_decoding(*state, &parts, fault);                                                    \
    } while (0)

static void each_broken_promise_is_named(void **state) {
    Parts sound = {.clocks = {0, 1, 2},
                   .guard = {1, 0, BOUND_UP_TO(LIMIT_CLOCK_CONSTANT)},
                   .shape = {.invariant = {&(Conjunction){0}, 1}},
                   .zones = {{{0, 1}, 0}, {{0, 2}, 0}}};
    dbm_zero(sound.bounds, 3);
    assert_decoding(*state, &sound, NULL);
    ASSERT_SPOILT(clocks[2] = 1, "clocks out of order");
    ASSERT_SPOILT(clocks[2] = 4, "an unknown clock");
    ASSERT_SPOILT(guard.left = 3, "an inactive clock");
    ASSERT_SPOILT(guard.right = 1, "itself");
    ASSERT_SPOILT(guard.bound++, "out of range");
    ASSERT_SPOILT(guard.right = 2, "add up");
    ASSERT_SPOILT(shape.invariant.count = 0, "initial state");
    ASSERT_SPOILT(label.action = 1, "an unknown action");
    ASSERT_SPOILT(label.update = ((Update){(Assignment[]){{1, 3, 0}}, 1}), "copies an inactive");
    ASSERT_SPOILT(label.update = ((Update){(Assignment[]){{1, 0, 0}, {1, 0, 1}}, 2}), "twice");
    ASSERT_SPOILT(edge.target = 1, "an unknown location");
    ASSERT_SPOILT(edge.label = 1, "an unknown label");
    ASSERT_SPOILT(bounds[3] = BOUND_UP_TO(5), "not canonical");
    ASSERT_SPOILT(bounds[1] = BOUND_UP_TO(-1), "empty");
    ASSERT_SPOILT(zones[1].zone = 1, "does not fit");
    ASSERT_SPOILT(zones[1].rank.steps = 0, "ranks out of order");
}

static void whatever_decodes_can_be_played_and_shown(void **state) {
    const char *const names[] = {"network", "two-resets", "not-determinizable"};
    uint32_t decoded = 0, rounds = testing_seeds(300);
    for (uint32_t name = 0; name < COUNT_OF(names); name++) {
        Text bytes = encode(*state, models_case_strategy(with_little_memory(*state), names[name]));
        Random random = {name};
        for (uint32_t round = 0; round < rounds; round++) {
            Input input = input_of(task_child_limited(*state, 0, 16 << 20), bytes, bytes.length);
            char *byte = &input.bytes[random_below(&random, input.size)];
            *byte = (char)(round % 2 ? *byte ^ 1 << round % 7 : (int)random_below(&random, 6));
            mend_checksum(input.bytes, input.size);
            Failure failure;
            if (!failure_catch(decode_and_exercise, &input, &failure) && !input.decoded)
                assert_int_equal(failure.kind, FAILURE_INPUT);
            decoded += input.decoded;
            task_delete(input.task);
        }
    }
    assert_in_range(decoded, rounds / 2, 3 * rounds - rounds / 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(every_case_comes_back_the_same),
        TASK_TEST(random_models_come_back_the_same),
        TASK_TEST(any_flipped_bit_or_cut_is_noticed),
        TASK_TEST(a_newer_format_is_named),
        TASK_TEST(each_broken_promise_is_named),
        TASK_TEST(whatever_decodes_can_be_played_and_shown),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
