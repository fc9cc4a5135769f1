/* Every file of tests/cases gives the answers that it lists. */
#include <string.h>

#include "core/play/session.h"
#include "tests/support/models.h"
#include "tests/support/testing.h"

/* A case may leave an answer out, which is not the same as giving null. */
static bool lists(const Node *object, const char *key) {
    for (Node member = node_first(object); member.value; member = node_next(&member))
        if (strcmp(member.key, key) == 0)
            return true;
    return false;
}

static Ticks ticks_at(const Node *object, const char *key) {
    Node member = node_member(object, key);
    Ticks ticks = TICKS_NEVER;
    node_ticks(&member, &ticks);
    return ticks;
}

static uint32_t index_at(const Node *object, const char *key) {
    Node member = node_member(object, key);
    int64_t index = NO_INDEX;
    node_integer(&member, 0, NO_INDEX, &index);
    return (uint32_t)index;
}

static bool flag_at(const Node *object, const char *key) {
    Node member = node_member(object, key);
    bool flag;
    assert_true(node_bool(&member, &flag));
    return flag;
}

static bool is_string(Node node, const char *wanted) {
    const char *string;
    return node_string(&node, &string) && strcmp(string, wanted) == 0;
}

static bool rank_matches(Rank rank, const Node *object, const char *key) {
    Node right = node_member(object, key);
    return !lists(object, key) ||
           (rank.losses == index_at(&right, "losses") && rank.steps == index_at(&right, "steps"));
}

/* The right delay is a number, null, or an open range. */
static bool delay_matches(Ticks delay, const Node *move) {
    Node range = node_member(move, "delay");
    if (node_type(&range) != NODE_OBJECT)
        return delay == ticks_at(move, "delay");
    return delay > ticks_at(&range, "above") && delay < ticks_at(&range, "below");
}

/* A right send lists every input that will do. */
static bool move_matches(const Move *move, const Node *right) {
    if (!move || !delay_matches(move->delay, right))
        return false;
    if (move->kind == MOVE_WAIT)
        return is_string(node_member(right, "kind"), "wait");
    Node actions = node_member(right, "actions");
    for (uint32_t i = 0; i < node_count(&actions); i++)
        if (is_string(node_item(&actions, i), move->action))
            return true;
    return false;
}

static bool judgement_matches(Judgement judgement, const Node *row) {
    return is_string(node_member(row, "verdict"), verdict_name(judgement.verdict)) &&
           (!lists(row, "step") || judgement.step == index_at(row, "step"));
}

static void check_row(Task *task, const char *name, const Strategy *strategy, const Node *row) {
    Node steps = node_member(row, "trace"), move = node_member(row, "move");
    Trace trace = models_trace(task, node_text(task, &steps));
    Session *session = session_new(task, strategy, 0);
    for (uint32_t i = 0; i < trace.steps.count; i++)
        session_step(session, trace.steps.items[i]);
    Judgement judgement = session_judgement(task, session);
    TestStatus status = session_status(task, session);
    if (!judgement_matches(judgement, row) || !judgement_matches(status.judgement, row))
        fail_msg("%s: got %s at step %d for %s", name, verdict_name(judgement.verdict),
                 (int)judgement.step, node_text(task, row));
    if (!rank_matches(status.rank, row, "rank"))
        fail_msg("%s: got the rank (%u, %u) for %s", name, status.rank.losses, status.rank.steps,
                 node_text(task, row));
    if (move.value && !move_matches(status.move, &move))
        fail_msg("%s: got another move for %s", name, node_text(task, row));
}

static void check_case(Task *task, const char *name) {
    const Node *root = models_case(task, name).root;
    Node summary = node_member(root, "summary"), rows = node_member(root, "traces");
    const Strategy *strategy = models_case_strategy(task, name);
    Rank initial = ranks_initial(strategy->ranks, strategy->tester);
    if (rank_exists(initial) != flag_at(&summary, "reachable") ||
        strategy->exact != flag_at(&summary, "exact") ||
        !rank_matches(initial, &summary, "initial_rank"))
        fail_msg("%s: got the rank (%u, %u) and exact = %d for %s", name, initial.losses,
                 initial.steps, strategy->exact, node_text(task, &summary));
    assert_true(node_count(&rows) > 0);
    for (uint32_t i = 0; i < node_count(&rows); i++) {
        Node row = node_item(&rows, i);
        check_row(task, name, strategy, &row);
    }
    assert_int_equal(root->document->diagnostics->error_count, 0);
}

static void every_case_gives_its_answers(void **state) {
    Strings names = models_case_names(*state);
    assert_true(names.count > 0);
    for (uint32_t i = 0; i < names.count; i++)
        check_case(*state, names.items[i]);
}

int main(void) {
    const struct CMUnitTest tests[] = {TASK_TEST(every_case_gives_its_answers)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
