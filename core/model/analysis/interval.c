#include "core/model/analysis/interval.h"

#include "core/model/terms/term.h"

static int64_t smaller(int64_t left, int64_t right) {
    return left < right ? left : right;
}

static int64_t larger(int64_t left, int64_t right) {
    return left > right ? left : right;
}

static int32_t clamp(int64_t value, Interval limits) {
    return (int32_t)larger(limits.least, smaller(value, limits.greatest));
}

static Interval between(int64_t least, int64_t greatest) {
    return (Interval){clamp(least, INTERVAL_ALL), clamp(greatest, INTERVAL_ALL)};
}

Interval interval_hull(Interval left, Interval right) {
    return between(smaller(left.least, right.least), larger(left.greatest, right.greatest));
}

Interval interval_clamp(Interval interval, Interval limits) {
    return (Interval){clamp(interval.least, limits), clamp(interval.greatest, limits)};
}

int32_t interval_magnitude(Interval interval) {
    return clamp(larger(-(int64_t)interval.least, interval.greatest), INTERVAL_ALL);
}

/* For an operator that is monotonic in each operand while the other stays fixed. */
static Interval at_corners(Operator operation, Interval left, Interval right) {
    int64_t least = INT64_MAX;
    int64_t greatest = INT64_MIN;
    for (int corner = 0; corner < 4; corner++) {
        int64_t value = operator_apply_wide(operation, corner & 1 ? left.greatest : left.least,
                                            corner & 2 ? right.greatest : right.least);
        least = smaller(least, value);
        greatest = larger(greatest, value);
    }
    return between(least, greatest);
}

static Interval divide(Interval left, Interval right) {
    if (right.least > 0 || right.greatest < 0)
        return at_corners(OPERATOR_DIVIDE, left, right);
    return interval_hull(left, between(-(int64_t)left.greatest, -(int64_t)left.least));
}

static Interval take_remainder(Interval left, Interval right) {
    int64_t most = larger(larger(-(int64_t)right.least, right.greatest) - 1, 0);
    return between(larger(smaller(left.least, 0), -most), smaller(larger(left.greatest, 0), most));
}

static Interval combine_bits(Operator operation, Interval left, Interval right) {
    if (operation == OPERATOR_BIT_AND && (left.least >= 0 || right.least >= 0))
        return between(0, smaller(left.least >= 0 ? left.greatest : INT32_MAX,
                                  right.least >= 0 ? right.greatest : INT32_MAX));
    if (left.least < 0 || right.least < 0)
        return INTERVAL_ALL;
    int64_t mask = 0;
    while (mask < larger(left.greatest, right.greatest))
        mask = 2 * mask + 1;
    return between(0, mask);
}

Interval interval_apply(Operator operation, Interval left, Interval right) {
    int32_t value = 0;
    if (interval_is_point(left) && interval_is_point(right) &&
        !operator_apply(operation, left.least, right.least, &value))
        return (Interval){value, value};
    switch (operation) {
    case OPERATOR_ADD:
    case OPERATOR_SUBTRACT:
    case OPERATOR_MULTIPLY:
    case OPERATOR_MINIMUM:
    case OPERATOR_MAXIMUM:
        return at_corners(operation, left, right);
    case OPERATOR_SHIFT_LEFT:
    case OPERATOR_SHIFT_RIGHT:
        return at_corners(operation, left, interval_clamp(right, (Interval){0, INT32_MAX}));
    case OPERATOR_DIVIDE:
        return divide(left, right);
    case OPERATOR_REMAINDER:
        return take_remainder(left, right);
    case OPERATOR_BIT_AND:
    case OPERATOR_BIT_OR:
    case OPERATOR_BIT_XOR:
        return combine_bits(operation, left, right);
    case OPERATOR_POWER:
        return INTERVAL_ALL;
    default:
        return INTERVAL_TRUTH;
    }
}
