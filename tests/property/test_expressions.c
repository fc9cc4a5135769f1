/* Random expressions, each made together with its value, against what the compiler makes of them.
 */
#include <string.h>

#include "core/base/random.h"
#include "tests/support/testing.h"
#include "tests/unit/listing.h"
#include "tests/unit/sketch.h"

enum { ATOM = 12 };

typedef struct {
    const char *text;
    int64_t value;
    int precedence;
} Expression;

typedef struct {
    Task *task;
    Random random;
    int data[3];   /* a is a constant, and b and c are variables */
    int halves[3]; /* the clocks 0, x and y, in half units */
} Maker;

static int pick(Maker *maker, int count) {
    return (int)random_below(&maker->random, (uint64_t)count);
}

static const char *operand(Maker *maker, Expression expression, int precedence) {
    return expression.precedence >= precedence ? expression.text
                                               : task_format(maker->task, "(%s)", expression.text);
}

typedef struct {
    const char *text;
    int64_t value;
    int precedence;
    bool is_defined;
} Outcome;

static Outcome any_operation(Maker *maker, int64_t l, int64_t r) {
    bool shifts = r >= 0 && r < 8;
    const Outcome outcomes[] = {
        {"*", l * r, 11, true},
        {"/", r ? l / r : 0, 11, r != 0},
        {"%", r ? l % r : 0, 11, r != 0},
        {"+", l + r, 10, true},
        {"-", l - r, 10, true},
        {"<<", shifts ? l * (1 << r) : 0, 9, shifts},
        {">>", shifts ? l >> r : 0, 9, shifts},
        {"<?", l < r ? l : r, 8, true},
        {">?", l > r ? l : r, 8, true},
        {"<", l < r, 7, true},
        {"<=", l <= r, 7, true},
        {">=", l >= r, 7, true},
        {">", l > r, 7, true},
        {"==", l == r, 6, true},
        {"!=", l != r, 6, true},
        {"&", l & r, 5, true},
        {"^", l ^ r, 4, true},
        {"|", l | r, 3, true},
        {"&&", l && r, 2, true},
        {"or", l || r, 1, true},
        {"imply", !l || r, 1, true},
    };
    for (;;) {
        Outcome outcome = outcomes[pick(maker, COUNT_OF(outcomes))];
        if (outcome.is_defined && outcome.value > -30000 && outcome.value < 30000)
            return outcome;
    }
}

static Expression join(Maker *maker, Expression left, Outcome outcome, Expression right) {
    const char *first = operand(maker, left, outcome.precedence);
    const char *second = operand(maker, right, outcome.precedence + 1);
    return (Expression){task_format(maker->task, "%s %s %s", first, outcome.text, second),
                        outcome.value, outcome.precedence};
}

static Expression negate(Maker *maker, Expression inner) {
    return (Expression){task_format(maker->task, "!%s", operand(maker, inner, ATOM)), !inner.value,
                        ATOM};
}

static Expression choose(Maker *maker, Expression test, Expression then, Expression otherwise) {
    return (Expression){task_format(maker->task, "%s ? %s : %s", operand(maker, test, 1), then.text,
                                    otherwise.text),
                        test.value ? then.value : otherwise.value, 0};
}

static Expression make_integer(Maker *maker, int depth) {
    if (depth == 0) {
        int which = pick(maker, 4);
        int value = which < 3 ? maker->data[which] : pick(maker, 9) - 3;
        return (Expression){which < 3 ? task_format(maker->task, "%c", 'a' + which)
                                      : task_format(maker->task, "%d", value),
                            value, ATOM};
    }
    Expression left = make_integer(maker, depth - 1);
    Expression right = make_integer(maker, pick(maker, depth));
    switch (pick(maker, 12)) {
    case 0:
        return negate(maker, left);
    case 1:
        return choose(maker, left, right, make_integer(maker, depth - 1));
    default:
        return join(maker, left, any_operation(maker, left.value, right.value), right);
    }
}

static Expression make_constraint(Maker *maker) {
    static const char *const clocks[] = {"", "x", "y"};
    int first = 1 + pick(maker, 2);
    int second = pick(maker, 3) ? 0 : 3 - first;
    Expression sum = {
        task_format(maker->task, "%s%s%s", clocks[first], second ? " - " : "", clocks[second]),
        maker->halves[first] - maker->halves[second], 10};
    Expression bound = make_integer(maker, 0);
    bound.value *= 2;
    bool is_turned = pick(maker, 2);
    Expression left = is_turned ? bound : sum;
    Expression right = is_turned ? sum : bound;
    for (;;) {
        Outcome outcome = any_operation(maker, left.value, right.value);
        if (outcome.precedence == 6 || outcome.precedence == 7)
            return join(maker, left, outcome, right);
    }
}

static Expression make_guard(Maker *maker, int depth) {
    if (depth == 0)
        return pick(maker, 3) ? make_constraint(maker) : make_integer(maker, 1);
    Expression left = make_guard(maker, depth - 1);
    Expression right = make_guard(maker, pick(maker, depth));
    int shape = pick(maker, 8);
    if (shape < 2)
        return shape ? negate(maker, left) : choose(maker, left, right, make_guard(maker, 0));
    for (;;) {
        Outcome outcome = any_operation(maker, left.value, right.value);
        if (outcome.precedence <= 2)
            return join(maker, left, outcome, right);
    }
}

static Maker maker_new(Task *task, uint32_t seed) {
    Maker maker = {.task = task, .random = {seed}};
    for (int i = 0; i < 3; i++) {
        maker.data[i] = pick(&maker, 9) - 3;
        maker.halves[i] = i ? pick(&maker, 10) : 0;
    }
    return maker;
}

/* A first step gives b and c their values, so that they are not taken for constants. */
static const char *sketch_with(Maker *maker, const char *lines) {
    return task_format(maker->task,
                       "global const int a = %d; int b = 5, c = -3, r; clock x, y;\n"
                       "global broadcast chan all;\noutputs o\nvalues o r\nautomaton P\n"
                       "edge A B @update b = %d, c = %d\n%s",
                       maker->data[0], maker->data[1], maker->data[2], lines);
}

static void integers_have_their_values(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(500); seed++) {
        Task *task = task_child(*state);
        Maker maker = maker_new(task, seed);
        Expression expression = make_integer(&maker, 1 + (int)seed % 5);
        const char *edge = task_format(task, "edge B C @action o @update r = %s", expression.text);
        const Model *model = sketch_model(task, sketch_with(&maker, edge), NULL);
        /* The listing also checks that r lies in the range that was inferred for its slot. */
        const char *steps = listing_steps(task, model, listing_walk(task, model, "0"));
        if (!strstr(steps, task_format(task, "o(%d) ->", (int)expression.value)))
            fail_msg("seed %u: %s is %d, but: %s", seed, expression.text, (int)expression.value,
                     steps);
        task_delete(task);
    }
}

typedef struct {
    const int *halves;
    bool is_taken, is_left;
} Point;

static void visit_point(void *context, const Transition *transition) {
    Point *point = context;
    assert_null(transition->fault);
    for (uint32_t i = 0; i < transition->guard.count; i++) {
        Constraint constraint = transition->guard.items[i];
        int difference = point->halves[constraint.left] - point->halves[constraint.right];
        if (difference > 2 * BOUND_VALUE(constraint.bound) - BOUND_IS_STRICT(constraint.bound))
            return;
    }
    *(transition->part_count == 2 ? &point->is_taken : &point->is_left) = true;
}

/* A receiver of a broadcast shows both its guard and the negation. */
static void guards_hold_where_they_should(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(700); seed++) {
        Task *task = task_child(*state);
        Maker maker = maker_new(task, seed);
        Expression guard = make_guard(&maker, (int)seed % 5);
        const char *edges = task_format(
            task, "edge B C @sync all!\nautomaton Q\nedge A B @sync all? @guard %s", guard.text);
        const Model *model = sketch_model(task, sketch_with(&maker, edges), NULL);
        Point point = {.halves = maker.halves};
        stepper_transitions(stepper_new(task, model), listing_walk(task, model, "0"), visit_point,
                            &point);
        if (point.is_taken != (guard.value != 0) || point.is_left == point.is_taken)
            fail_msg("seed %u: %s", seed, guard.text);
        task_delete(task);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(integers_have_their_values),
        TASK_TEST(guards_hold_where_they_should),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
