/* Each operation is compared with what it means, point by point, on a grid fine enough to tell
 * open bounds from closed ones. */
#include "tests/support/testing.h"

#include <string.h>

#include "core/base/random.h"
#include "core/zone/kernels.h"
#include "core/zone/zone.h"

/* Points count eighths of a unit. Samples are even, so that odd delays fall between them. */
enum { GRID = 8, LARGEST = 4, FARTHEST = 4 * LARGEST * GRID, DIM = 5, POINTS = 100 };

typedef struct {
    int32_t at[DIM];
} Point;

typedef struct {
    Task *task;
    Random random;
    uint32_t dim;
    Federation left, right, result;
} Trial;

static const Clock CLOCKS[DIM] = {0, 1, 2, 3, 4};

static bool zone_holds(const Bound *dbm, uint32_t dim, Point point) {
    for (uint32_t i = 0; i < dim; i++) {
        for (uint32_t j = 0; j < dim; j++) {
            Bound bound = dbm[i * dim + j];
            int64_t slack = (int64_t)BOUND_VALUE(bound) * GRID - (point.at[i] - point.at[j]);
            if (bound != BOUND_NONE && (slack < 0 || (slack == 0 && BOUND_IS_STRICT(bound))))
                return false;
        }
    }
    return true;
}

static bool holds(const Federation *federation, Point point) {
    for (uint32_t at = 0; at < federation->count; at++)
        if (zone_holds(federation_zone(federation, at), federation->dim, point))
            return true;
    return false;
}

static Point random_point(Trial *trial) {
    Point point = {{0}};
    for (uint32_t i = 1; i < trial->dim; i++) {
        point.at[i] = (int32_t)random_below(&trial->random, LARGEST + 2) * GRID;
        if (random_below(&trial->random, 2))
            point.at[i] += 2 * (int32_t)random_below(&trial->random, GRID / 2);
    }
    return point;
}

static Point delayed(Point point, int32_t delay) {
    for (uint32_t i = 1; i < DIM; i++)
        point.at[i] += delay;
    return point;
}

static Bound random_bound(Random *random) {
    return (Bound)random_below(random, 4 * LARGEST + 2) - 2 * LARGEST;
}

static void random_zone(Random *random, Bound *dbm, uint32_t dim, uint32_t constraints) {
    dbm_universe(dbm, dim);
    for (uint32_t at = 0; at < constraints; at++) {
        uint32_t i = (uint32_t)random_below(random, dim), j = (uint32_t)random_below(random, dim);
        Bound bound = random_bound(random);
        if (i != j && bound_add(bound, dbm[j * dim + i]) >= BOUND_ZERO)
            assert_true(dbm_constrain(dbm, dim, i, j, bound));
    }
}

static Federation random_federation(Trial *trial) {
    Federation federation = federation_new(trial->task, trial->dim);
    for (uint64_t count = 1 + random_below(&trial->random, 3); count > 0; count--) {
        Bound dbm[DIM * DIM];
        random_zone(&trial->random, dbm, trial->dim, (uint32_t)random_below(&trial->random, 7));
        federation_push(&federation, dbm);
    }
    return federation;
}

static void assert_canonical(const Federation *federation) {
    for (uint32_t at = 0; at < federation->count; at++) {
        Bound closed[DIM * DIM];
        dbm_copy(closed, federation_zone(federation, at), federation->dim);
        assert_true(portable_close(closed, federation->dim));
        assert_memory_equal(closed, federation_zone(federation, at),
                            sizeof(Bound) * federation->dim * federation->dim);
    }
}

/* `apply` changes trial->result, a copy of the left operand; `means` says which points belong. */
static void check(Task *task, void (*apply)(Trial *), bool (*means)(const Trial *, Point)) {
    for (uint32_t seed = 0; seed < testing_seeds(200); seed++) {
        Trial trial = {.task = task, .random = {seed}, .dim = 2 + seed % (DIM - 1)};
        trial.left = random_federation(&trial);
        trial.right = random_federation(&trial);
        trial.result = federation_new(task, trial.dim);
        federation_copy(&trial.result, &trial.left);
        apply(&trial);
        assert_canonical(&trial.result);
        for (uint32_t at = 0; at < POINTS; at++) {
            Point point = random_point(&trial);
            if (holds(&trial.result, point) != means(&trial, point))
                fail_msg("seed %u, point %u", seed, at);
        }
    }
}

static void subtract(Trial *trial) {
    bool met = false;
    for (uint32_t at = 0; at < trial->right.count; at++)
        met |= federation_meets(trial->task, &trial->left, federation_zone(&trial->right, at));
    assert_int_equal(federation_subtract(&trial->result, &trial->right), met);
    assert_int_equal(federation_includes(trial->task, &trial->right, &trial->left),
                     trial->result.count == 0);
}

static bool in_difference(const Trial *trial, Point point) {
    return holds(&trial->left, point) && !holds(&trial->right, point);
}

static void intersect(Trial *trial) {
    federation_intersect(&trial->result, &trial->right);
}

static void satisfy_minimal_constraints(Trial *trial) {
    ClockSet clocks = {CLOCKS, trial->dim};
    federation_satisfy(&trial->result, clocks,
                       federation_condition(trial->task, &trial->right, clocks));
}

static bool in_both(const Trial *trial, Point point) {
    return holds(&trial->left, point) && holds(&trial->right, point);
}

static void split_unite_and_merge(Trial *trial) {
    federation_subtract(&trial->result, &trial->right);
    federation_unite(&trial->result, &trial->right);
    federation_merge(&trial->result);
    assert_true(federation_includes(trial->task, &trial->result, &trial->left));
}

static bool in_either(const Trial *trial, Point point) {
    return holds(&trial->left, point) || holds(&trial->right, point);
}

static void split_and_keep_sides(Trial *trial) {
    uint32_t dim = trial->dim;
    Constraint cuts[] = {{1, 0, random_bound(&trial->random)},
                         {(Clock)(dim - 1), dim > 2, random_bound(&trial->random)}};
    assert_true(federation_split(&trial->result, (Conjunction){cuts, 2}, 12));
    for (uint32_t at = 0; at < trial->result.count; at++) {
        const Bound *part = federation_zone(&trial->result, at);
        Bound sides[DIM * DIM];
        dbm_universe(sides, dim);
        dbm_keep_sides(sides, part, dim, (Conjunction){cuts, 2});
        assert_true(dbm_includes(sides, part, dim));
        for (const Constraint *cut = cuts; cut < cuts + 2; cut++)
            assert_true(sides[cut->left * dim + cut->right] <= cut->bound ||
                        sides[cut->right * dim + cut->left] <= BOUND_NEGATE(cut->bound));
    }
}

static bool in_left(const Trial *trial, Point point) {
    return holds(&trial->left, point);
}

static void go_down(Trial *trial) {
    federation_down(&trial->result);
}

static bool in_past(const Trial *trial, Point point) {
    for (int32_t delay = 0; delay <= FARTHEST + GRID; delay++)
        if (holds(&trial->left, delayed(point, delay)))
            return true;
    return false;
}

static void go_up(Trial *trial) {
    federation_up(&trial->result);
}

static bool in_future(const Trial *trial, Point point) {
    for (int32_t delay = 0; delay <= (LARGEST + 2) * GRID; delay++)
        if (holds(&trial->left, delayed(point, -delay)))
            return true;
    return false;
}

static const Assignment SET_FIRST_TO_TWO = {.clock = 1, .value = 2};

static void set_first_clock(Trial *trial) {
    ClockSet clocks = {CLOCKS, trial->dim};
    for (uint32_t at = 0; at < trial->left.count; at++)
        dbm_image(federation_zone(&trial->result, at), clocks, federation_zone(&trial->left, at),
                  clocks, (Update){&SET_FIRST_TO_TWO, 1}, 0);
}

static void free_first_clock(Trial *trial) {
    for (uint32_t at = 0; at < trial->left.count; at++)
        dbm_free(federation_zone(&trial->result, at), trial->dim, 1);
}

static void select_all_but_first_clock(Trial *trial) {
    const uint32_t rows[DIM] = {0, NO_INDEX, 2, 3, 4};
    for (uint32_t at = 0; at < trial->left.count; at++)
        dbm_select(federation_zone(&trial->result, at), trial->dim,
                   federation_zone(&trial->left, at), trial->dim, rows);
}

static bool for_some_first_clock(const Trial *trial, Point point) {
    for (point.at[1] = 0; point.at[1] <= 2 * FARTHEST; point.at[1]++)
        if (holds(&trial->left, point))
            return true;
    return false;
}

static bool in_image(const Trial *trial, Point point) {
    return point.at[1] == 2 * GRID && for_some_first_clock(trial, point);
}

/* The first clock is set to 2, and the last, if that is another, takes its old value. */
static void take_preimage(Trial *trial) {
    ClockSet clocks = {CLOCKS, trial->dim};
    Assignment update[] = {SET_FIRST_TO_TWO, {.clock = (Clock)(trial->dim - 1), .from = 1}};
    federation_preimage(&trial->result, clocks, &trial->right, clocks,
                        (Update){update, trial->dim > 2 ? 2 : 1});
}

static bool in_preimage(const Trial *trial, Point point) {
    Point after = point;
    after.at[trial->dim - 1] = point.at[1];
    after.at[1] = 2 * GRID;
    return holds(&trial->left, point) && holds(&trial->right, after);
}

static void test_set_operations(void **state) {
    check(*state, subtract, in_difference);
    check(*state, intersect, in_both);
    check(*state, satisfy_minimal_constraints, in_both);
    check(*state, split_unite_and_merge, in_either);
    check(*state, split_and_keep_sides, in_left);
}

static void test_time(void **state) {
    check(*state, go_down, in_past);
    check(*state, go_up, in_future);
}

static void test_updates(void **state) {
    check(*state, set_first_clock, in_image);
    check(*state, free_first_clock, for_some_first_clock);
    check(*state, select_all_but_first_clock, for_some_first_clock);
    check(*state, take_preimage, in_preimage);
}

static void test_two_zones_merge_exactly_when_their_hull_adds_nothing(void **state) {
    uint32_t merged = 0;
    for (uint32_t seed = 0; seed < testing_seeds(3000); seed++) {
        Random random = {seed};
        uint32_t dim = 2 + seed % (DIM - 1);
        Bound first[DIM * DIM], hull[DIM * DIM];
        random_zone(&random, first, dim, 3);
        random_zone(&random, hull, dim, 3);
        Federation pair = federation_new(*state, dim);
        federation_push(&pair, first);
        federation_push(&pair, hull);
        dbm_hull(hull, first, dim);
        bool convex = federation_covers(*state, &pair, hull);
        federation_merge(&pair);
        assert_int_equal(pair.count, convex ? 1 : 2);
        merged += convex;
    }
    assert_true(merged > 100);
}

static void test_extrapolation_forgets_only_what_is_above_the_constants(void **state) {
    (void)state;
    const int32_t constants[] = {0, 3, 3};
    Bound dbm[9], expected[9];
    dbm_zero(dbm, 3);
    dbm_reset(dbm, 3, 1, 7);
    dbm_reset(dbm, 3, 2, 2);
    dbm_extrapolate(dbm, 3, constants, constants);
    dbm_universe(expected, 3);
    dbm_reset(expected, 3, 2, 2);
    assert_true(dbm_constrain(expected, 3, 0, 1, BOUND_BELOW(-3)));
    assert_memory_equal(dbm, expected, sizeof dbm);
}

static void test_wide_zones_agree_with_narrow_ones(void **state) {
    for (uint32_t seed = 0; seed < testing_seeds(300); seed++) {
        Trial trial = {.task = *state, .random = {seed}, .dim = 2 + seed % (DIM - 1)};
        Federation narrow[2] = {random_federation(&trial), random_federation(&trial)};
        WideFederation wide[2];
        WideBound widened[DIM * DIM];
        for (uint32_t side = 0; side < 2; side++) {
            wide[side] = wide_federation_new(*state, trial.dim);
            for (uint32_t at = 0; at < narrow[side].count; at++) {
                dbm_widen(widened, federation_zone(&narrow[side], at), trial.dim);
                wide_federation_push(&wide[side], widened);
            }
        }
        federation_subtract(&narrow[0], &narrow[1]);
        federation_merge(&narrow[0]);
        wide_federation_subtract(&wide[0], &wide[1]);
        wide_federation_merge(&wide[0]);
        assert_int_equal(wide[0].count, narrow[0].count);
        for (uint32_t at = 0; at < narrow[0].count; at++) {
            dbm_widen(widened, federation_zone(&narrow[0], at), trial.dim);
            assert_memory_equal(widened, wide_federation_zone(&wide[0], at),
                                sizeof *widened * trial.dim * trial.dim);
        }
    }
}

#ifdef HAVE_VECTOR_KERNELS
static void compare_kernels(Task *task, Random *random, uint32_t dim) {
    size_t size = sizeof(Bound) * dim * dim;
    Bound *old = task_alloc(task, 1, size), *portable = task_alloc(task, 1, size);
    Bound *vector = task_alloc(task, 1, size);
    random_zone(random, old, dim, dim);
    uint32_t i = (uint32_t)random_below(random, dim);
    uint32_t j = (i + 1 + (uint32_t)random_below(random, dim - 1)) % dim;
    Bound bound = random_bound(random);
    memcpy(portable, old, size);
    portable[i * dim + j] = bound < old[i * dim + j] ? bound : old[i * dim + j];
    memcpy(vector, portable, size);
    assert_int_equal(vector_includes(vector, old, dim), portable_includes(vector, old, dim));
    bool remains = portable_close(portable, dim);
    assert_int_equal(vector_close(vector, dim), remains);
    if (!remains || bound >= old[i * dim + j])
        return;
    assert_memory_equal(vector, portable, size);
    assert_true(vector_includes(old, vector, dim));
    memcpy(vector, old, size);
    vector_tighten(vector, dim, i, j, bound);
    portable_tighten(old, dim, i, j, bound);
    assert_memory_equal(vector, portable, size);
    assert_memory_equal(old, portable, size);
}
#endif

static void test_vector_kernels_match_the_portable_ones(void **state) {
#ifdef HAVE_VECTOR_KERNELS
    if (vector_kernels_serve(4)) {
        for (uint32_t seed = 0; seed < testing_seeds(1500); seed++)
            compare_kernels(*state, &(Random){seed}, 4 + seed % 23);
        return;
    }
#endif
    (void)state;
    skip();
}

static void test_printing(void **state) {
    const char *const names[] = {"0", "x", "y"};
    const Constraint constraints[] = {{0, 1, BOUND_UP_TO(-2)},
                                      {1, 0, BOUND_UP_TO(2)},
                                      {1, 2, BOUND_BELOW(-1)},
                                      {2, 0, BOUND_UP_TO(5)}};
    const Conjunction cases[] = {{constraints, 3}, {constraints + 3, 1}};
    Text text = {.task = *state};
    condition_print(&text, (Condition){cases, 2}, names);
    assert_string_equal(text.bytes, "(x == 2 && y - x > 1) || y <= 5");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(test_set_operations),
        TASK_TEST(test_time),
        TASK_TEST(test_updates),
        TASK_TEST(test_two_zones_merge_exactly_when_their_hull_adds_nothing),
        TASK_TEST(test_extrapolation_forgets_only_what_is_above_the_constants),
        TASK_TEST(test_wide_zones_agree_with_narrow_ones),
        TASK_TEST(test_vector_kernels_match_the_portable_ones),
        TASK_TEST(test_printing),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
