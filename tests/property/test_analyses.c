/* What the compiler infers about random UPPAAL networks, against their runs. */
#include <string.h>

#include "core/base/random.h"
#include "tests/support/testing.h"
#include "tests/unit/listing.h"
#include "tests/unit/sketch.h"

enum { STEPS_A_RUN = 40 };

#define ONE_OF(random, ...)                                                                        \
    ((const char *[]){__VA_ARGS__})[random_below(random, COUNT_OF(((const char *[]){__VA_ARGS__})))]

/* All values stay below 3, so no run has a fault. The environment writes only `sent` and `own`. */
static const char DECLARATIONS[] =
    "global int a, b, v[3], sent; clock x, y; chan in, out, hidden, c[3]; broadcast chan all;\n"
    "global urgent chan hurry; void turn(int &n) { n = (n + 1) % 3; }\n"
    "global int peek(int i) { if (a == 2) return b; return v[i]; }\n"
    "global void maybe() { if (b == 1) return; a = 0; x = 0; }\n"
    "inputs in all\noutputs out\nvalues in sent\nvalues out b\nenvironment E\n"
    "system system P, E, Q;\n";

static void add_edge(Text *text, Random *random, bool in_environment) {
    static const char *const locations[] = {"A", "B", "C"};
    for (int i = 0; i < 2; i++)
        text_add_format(text, "%s %s", i ? "" : "edge", locations[random_below(random, 3)]);
    const char *sync = ONE_OF(random, "", "", "in!", "in?", "out!", "out?", "hidden!", "hidden?",
                              "all!", "all?", "c[own]!", "c[a]?", "hurry!", "hurry?");
    text_add_format(text, " @sync %s @guard %s", sync,
                    ONE_OF(random, "1", "1", "1", "a != 1", "own < 2", "sent == a", "v[b] == 0",
                           "peek(own) < 2"));
    if (!strstr(sync, "hurry"))
        text_add(text, ONE_OF(random, "", "", " && x > own", " && y <= 4", " && x - y < b"));
    for (int i = 0; i < 2; i++) {
        text_add(text, i ? ", " : " @update ");
        text_add(text, in_environment ? ONE_OF(random, "sent = 2", "turn(sent)", "own = b",
                                               "sent = own", "y = 0")
                                      : ONE_OF(random, "a = 1", "a = b", "b = sent", "own = a",
                                               "turn(own)", "turn(v[a])", "b = peek(1)", "own = 2",
                                               "v[1] = own", "maybe()", "x = 0", "y = a"));
    }
    text_add(text, "\n");
}

static const char *random_network(Task *task, Random *random) {
    Text text = {.task = task};
    text_add(&text, DECLARATIONS);
    for (const char *name = "PQE"; *name; name++) {
        text_add_format(&text, "automaton %c\nlocal int own;\nat A\nat B %s\nat C\n", *name,
                        ONE_OF(random, "", "@committed", "@urgent", "@invariant x <= own + 5"));
        for (uint64_t edges = 3 + random_below(random, 4); edges > 0; edges--)
            add_edge(&text, random, *name == 'E');
    }
    return text.bytes;
}

typedef struct {
    Transition transition;
    const char *label; /* the action with its values; "" if it is internal */
} Move;

typedef struct {
    Task *task;
    const Model *model;
    Stepper *stepper;
    VECTOR(Move) moves;
} Player;

static Player player_new(Task *task, const Model *model) {
    return (Player){.task = task, .model = model, .stepper = stepper_new(task, model)};
}

static void add_move(void *context, const Transition *transition) {
    Player *player = context;
    Task *task = player->task;
    const Alphabet *alphabet = &player->model->alphabet;
    assert_null(transition->fault);
    Move move = {*transition, ""};
    move.transition.target = COPY_ARRAY(task, transition->target, player->model->slot_count);
    move.transition.guard.items =
        COPY_ARRAY(task, transition->guard.items, transition->guard.count);
    move.transition.update.items =
        COPY_ARRAY(task, transition->update.items, transition->update.count);
    if (alphabet_kind(alphabet, transition->action) != ACTION_INTERNAL) {
        const Action *action = &alphabet->actions.items[transition->action];
        move.label = task_format(task, "%s %d", action->name,
                                 action->value_count ? transition->values[0] : 0);
    }
    VECTOR_PUSH(task, player->moves, move);
}

static void find_moves(Player *player, const int32_t *state) {
    player->moves.count = 0;
    stepper_transitions(player->stepper, state, add_move, player);
}

static const char *shown(const Player *player, const Move *move) {
    Text text = {.task = player->task};
    text_add(&text, move->label);
    conjunction_print(&text, move->transition.guard, player->model->clock_names);
    update_print(&text, move->transition.update, player->model->clock_names);
    text_add(&text, listing_facts(player->task, player->model, move->transition.target));
    return text.bytes;
}

/* A purpose that reads every variable keeps the compiler from dropping or forgetting any. */
static void dropping_and_forgetting_change_no_run(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(100); seed++) {
        Task *task = task_child(*state);
        Random random = {seed};
        const char *sketch = random_network(task, &random);
        Player lean = player_new(task, sketch_model(task, sketch, NULL));
        Player full = player_new(
            task, sketch_model(task, sketch,
                               "{'reach': 'a + b + v[0] + v[1] + v[2] + sent + P.own + Q.own + "
                               "E.own < 0'}"));
        const int32_t *lean_state = lean.model->initial;
        const int32_t *full_state = full.model->initial;
        for (int step = 0; step < STEPS_A_RUN; step++) {
            find_moves(&lean, lean_state);
            find_moves(&full, full_state);
            assert_int_equal(lean.moves.count, full.moves.count);
            if (lean.moves.count == 0)
                break;
            uint64_t chosen = random_below(&random, lean.moves.count);
            assert_string_equal(shown(&lean, &lean.moves.items[chosen]),
                                shown(&full, &full.moves.items[chosen]));
            lean_state = lean.moves.items[chosen].transition.target;
            full_state = full.moves.items[chosen].transition.target;
            listing_state(task, full.model, full_state);
        }
        task_delete(task);
    }
}

typedef struct {
    int32_t lower[3], upper[3];
} Bounds;

static void expect_covered(const Bounds *bounds, Conjunction conjunction) {
    for (uint32_t i = 0; i < conjunction.count; i++) {
        Constraint constraint = conjunction.items[i];
        int32_t value = BOUND_VALUE(constraint.bound);
        assert_true(!constraint.left || bounds->upper[constraint.left] >= value);
        assert_true(!constraint.right || bounds->lower[constraint.right] >= -value);
    }
}

static void expect_no_growth(Player *player, const Bounds *before, const Transition *transition) {
    Bounds later;
    stepper_clock_bounds(player->stepper, transition->target, later.lower, later.upper);
    for (uint32_t i = 0; i < transition->update.count; i++) {
        Clock clock = transition->update.items[i].clock;
        later.lower[clock] = later.upper[clock] = NO_CONSTANT;
    }
    for (Clock clock = 1; clock < 3; clock++)
        assert_true(later.lower[clock] <= before->lower[clock] &&
                    later.upper[clock] <= before->upper[clock]);
}

static void clock_bounds_cover_all_that_follows(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(100); seed++) {
        Task *task = task_child(*state);
        Random random = {seed};
        Player player = player_new(task, sketch_model(task, random_network(task, &random), NULL));
        const int32_t *at = player.model->initial;
        for (int step = 0; step < STEPS_A_RUN; step++) {
            Bounds bounds;
            stepper_clock_bounds(player.stepper, at, bounds.lower, bounds.upper);
            expect_covered(&bounds, stepper_describe(player.stepper, at).invariant);
            find_moves(&player, at);
            for (uint32_t i = 0; i < player.moves.count; i++) {
                expect_covered(&bounds, player.moves.items[i].transition.guard);
                expect_no_growth(&player, &bounds, &player.moves.items[i].transition);
            }
            if (player.moves.count)
                at =
                    player.moves.items[random_below(&random, player.moves.count)].transition.target;
        }
        task_delete(task);
    }
}

/* Adds the targets of the moves with this label. `to` may be `from`, which then gets its closure.
 */
static void follow(Player *player, const Interner *from, const char *label, Interner *to) {
    size_t size = player->model->slot_count * sizeof(int32_t);
    for (uint32_t i = 0; i < interner_count(from); i++) {
        find_moves(player, task_copy(player->task, interner_key(from, i), size, 1));
        for (uint32_t j = 0; j < player->moves.count; j++)
            if (strcmp(player->moves.items[j].label, label) == 0)
                interner_add(player->task, to, player->moves.items[j].transition.target, size);
    }
}

static bool lets_time_pass(Player *player, const Interner *states) {
    for (uint32_t i = 0; i < interner_count(states); i++)
        if (!stepper_describe(player->stepper, interner_key(states, i)).urgent)
            return true;
    return false;
}

static void the_system_alone_follows_every_run_of_the_whole(void **state) {
    uint32_t followed = 0;
    for (uint32_t seed = 0; seed < testing_seeds(60); seed++) {
        Task *task = task_child(*state);
        Random random = {seed};
        const char *sketch = random_network(task, &random);
        Player whole = player_new(task, sketch_model(task, sketch, NULL));
        Player alone = player_new(task, sketch_system_alone(task, sketch));
        const int32_t *at = whole.model->initial;
        Interner states = {0};
        interner_add(task, &states, alone.model->initial, alone.model->slot_count * sizeof *at);
        follow(&alone, &states, "", &states);
        for (int step = 0; step < STEPS_A_RUN / 4; step++) {
            assert_true(stepper_describe(whole.stepper, at).urgent ||
                        lets_time_pass(&alone, &states));
            find_moves(&whole, at);
            if (whole.moves.count == 0)
                break;
            Move move = whole.moves.items[random_below(&random, whole.moves.count)];
            at = move.transition.target;
            if (!*move.label)
                continue;
            Interner next = {0};
            follow(&alone, &states, move.label, &next);
            if (interner_count(&next) == 0)
                fail_msg("seed %u, step %d, %s:\n%s", seed, step, move.label, sketch);
            states = next;
            follow(&alone, &states, "", &states);
            followed++;
        }
        task_delete(task);
    }
    assert_true(followed > 100);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(dropping_and_forgetting_change_no_run),
        TASK_TEST(clock_bounds_cover_all_that_follows),
        TASK_TEST(the_system_alone_follows_every_run_of_the_whole),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
