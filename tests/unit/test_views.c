/* The views, checked point by point against the strategy that they show. */
#include <stdlib.h>

#include "core/base/random.h"
#include "schema/views/views.h"
#include "tests/support/messages.h"
#include "tests/support/models.h"

enum { POINTS = 60, MOST_CLOCKS = 16 };

/* Clock values in quarters of a time unit, by clock. */
typedef struct {
    int32_t values[MOST_CLOCKS];
} Point;

typedef void ViewWriter(JsonWriter *writer, const Strategy *strategy, const ViewQuery *query);

static void write_tester_view(JsonWriter *writer, const Strategy *strategy,
                              const ViewQuery *query) {
    write_automaton_view(writer, strategy, VIEW_TESTER, query);
}

static const Node *view(Task *task, ViewWriter *write, const Strategy *strategy, ViewQuery query) {
    JsonWriter writer = {.text = {.task = task}};
    write(&writer, strategy, &query);
    return COPY_ARRAY(task, (Node[]){models_parse(task, writer.text.bytes)}, 1);
}

/* NULL for null. */
static const char *string_at(const Node *object, const char *key) {
    Node member = node_member(object, key);
    const char *string = NULL;
    node_string(&member, &string);
    return string;
}

static const char *json_at(const Node *object, const char *key) {
    Node member = node_member(object, key);
    return node_text(object->document->task, &member);
}

static bool is_within(int32_t difference, int32_t limit, bool strict) {
    return strict ? difference < 4 * limit : difference <= 4 * limit;
}

static bool bound_holds(int32_t difference, Bound bound) {
    return bound == BOUND_NONE || is_within(difference, BOUND_VALUE(bound), BOUND_IS_STRICT(bound));
}

static bool condition_holds(Condition condition, const Point *point) {
    for (uint32_t i = 0; i < condition.count; i++) {
        bool holds = true;
        for (uint32_t j = 0; j < condition.items[i].count; j++) {
            Constraint c = condition.items[i].items[j];
            holds &= bound_holds(point->values[c.left] - point->values[c.right], c.bound);
        }
        if (holds)
            return true;
    }
    return false;
}

static int32_t value_of(const Automaton *tester, const Point *point, const char *name) {
    uint32_t clock = 0;
    while (name && strcmp(tester->clock_names.items[clock], name) != 0)
        clock++;
    return point->values[clock];
}

/* The number of the zones in the JSON at `key` that hold the point. */
static uint32_t count_holding(const Node *object, const char *key, const Automaton *tester,
                              const Point *point) {
    Node set = node_member(object, key), zones = node_member(&set, "zones");
    uint32_t count = 0;
    for (uint32_t i = 0; i < node_count(&zones); i++) {
        Node zone = node_item(&zones, i);
        bool holds = true;
        for (uint32_t j = 0; holds && j < node_count(&zone); j++) {
            Node constraint = node_item(&zone, j);
            holds = is_within(value_of(tester, point, string_at(&constraint, "left")) -
                                  value_of(tester, point, string_at(&constraint, "right")),
                              (int32_t)strtol(json_at(&constraint, "bound"), NULL, 10),
                              strcmp(json_at(&constraint, "strict"), "true") == 0);
        }
        count += holds;
    }
    return count;
}

static Rank rank_at(const Strategy *strategy, uint32_t location, const Point *point) {
    ClockSet clocks = automaton_shape(strategy->tester, location)->clocks;
    const Ranks *ranks = strategy->ranks;
    for (uint32_t at = ranks->first[location]; at < ranks->first[location + 1]; at++) {
        bool holds = true;
        for (uint32_t k = 0; k < clocks.count * clocks.count; k++)
            holds &= bound_holds(point->values[clocks.items[k / clocks.count]] -
                                     point->values[clocks.items[k % clocks.count]],
                                 ranks->bounds[ranks->zones[at].zone + k]);
        if (holds)
            return ranks->zones[at].rank;
    }
    return RANK_NONE;
}

static bool is_enabled(const Automaton *tester, Edge edge, const Point *point) {
    const Label *label = automaton_label(tester, edge);
    Point next = *point;
    for (uint32_t i = 0; i < label->update.count; i++) {
        Assignment assignment = label->update.items[i];
        next.values[assignment.clock] = point->values[assignment.from] + 4 * assignment.value;
    }
    return condition_holds((Condition){&label->guard, 1}, point) &&
           condition_holds(automaton_shape(tester, edge.target)->invariant, &next);
}

static void check_rank(const Node *page, const Strategy *strategy, uint32_t location,
                       const Point *point) {
    Rank rank = rank_at(strategy, location, point);
    Node items = node_member(page, "items");
    uint32_t holding = 0;
    for (uint32_t i = 0; i < node_count(&items); i++) {
        Node item = node_item(&items, i);
        uint32_t count = count_holding(&item, "zone", strategy->tester, point);
        if (count > 0)
            assert_string_equal(json_at(&item, "rank"),
                                task_format(page->document->task, "{\"losses\":%u,\"steps\":%u}",
                                            rank.losses, rank.steps));
        holding += count;
    }
    assert_int_equal(holding, rank_exists(rank));
}

/* `action` is NULL for a delay. */
static bool leads_to_fail(const Node *page, const Automaton *tester, const char *action,
                          const Point *point) {
    Node edges = node_member(page, "edges");
    for (uint32_t i = 0; i < node_count(&edges); i++) {
        Node edge = node_item(&edges, i);
        const char *shown = string_at(&edge, "action");
        if (strcmp(string_at(&edge, "to"), "fail") == 0 &&
            (shown && action ? strcmp(shown, action) == 0 : shown == action) &&
            count_holding(&edge, "guard", tester, point) > 0)
            return true;
    }
    return false;
}

static void check_completion(const Node *page, const Automaton *tester, uint32_t location,
                             const Point *point) {
    const Shape *shape = automaton_shape(tester, location);
    bool is_inside = condition_holds(shape->invariant, point);
    assert_int_equal(leads_to_fail(page, tester, NULL, point), shape->urgent || !is_inside);
    Edges edges = automaton_edges(tester, location);
    for (uint32_t id = 0; is_inside && id < tester->alphabet.actions.count; id++) {
        const Action *action = &tester->alphabet.actions.items[id];
        bool is_forbidden = action->kind == ACTION_OUTPUT;
        for (uint32_t i = 0; i < edges.count; i++)
            if (automaton_label(tester, edges.items[i])->action == id)
                is_forbidden &= !is_enabled(tester, edges.items[i], point);
        assert_int_equal(leads_to_fail(page, tester, action->name, point), is_forbidden);
    }
}

static void check_location(Task *task, const Strategy *strategy, uint32_t location,
                           Random *random) {
    ViewQuery query = {.location = task_format(task, "%u", location)};
    const Node *ranks = view(task, write_ranks_view, strategy, query);
    const Node *rules = view(task, write_rules_view, strategy, query);
    const Node *tester = view(task, write_tester_view, strategy, query);
    assert_in_range(strategy->tester->clock_names.count, 1, MOST_CLOCKS);
    for (uint32_t i = 0; i < POINTS; i++) {
        Point point = {0};
        for (uint32_t clock = 1; clock < MOST_CLOCKS; clock++)
            point.values[clock] = (int32_t)random_below(random, i % 2 ? 14 : 44);
        check_rank(ranks, strategy, location, &point);
        check_rank(rules, strategy, location, &point);
        if (strategy->exact)
            check_completion(tester, strategy->tester, location, &point);
    }
    if (!strategy->exact)
        assert_null(strstr(node_text(task, tester), "\"fail\""));
}

static void views_agree_with_the_strategy_at_every_point(void **state) {
    Strings names = models_case_names(*state);
    Random random = {1};
    for (uint32_t i = 0; i < names.count; i++) {
        Task *task = task_child(*state);
        const Strategy *strategy = models_case_strategy(task, names.items[i]);
        for (uint32_t location = 0; location < strategy->tester->locations.count; location++)
            check_location(task, strategy, location, &random);
        task_delete(task);
    }
}

/* The items at `key` on all pages, a line each. With `member`, only that string of each. */
static const char *gather(Task *task, ViewWriter *write, const Strategy *strategy, ViewQuery query,
                          const char *key, const char *member) {
    Text lines = {.task = task};
    do {
        const Node *page = view(task, write, strategy, query);
        Node items = node_member(page, key);
        if (query.limit && strcmp(key, "items") == 0)
            assert_in_range(node_count(&items), 1, query.limit);
        for (uint32_t i = 0; i < node_count(&items); i++) {
            Node item = node_item(&items, i);
            text_add_format(&lines, "%s\n",
                            member ? string_at(&item, member) : node_text(task, &item));
        }
        query.cursor = string_at(page, "next");
    } while (query.cursor);
    return text_string(&lines);
}

static void pages_add_up_to_the_whole(void **state) {
    const Strategy *strategy = models_case_strategy(*state, "conveyor-observable");
    ViewWriter *const writers[] = {write_ranks_view, write_rules_view, write_tester_view};
    for (size_t i = 0; i < COUNT_OF(writers); i++) {
        const char *key = writers[i] == write_tester_view ? "edges" : "items";
        const char *whole = gather(*state, writers[i], strategy, (ViewQuery){0}, key, NULL);
        assert_true(count_lines(whole) > 6);
        for (ViewQuery query = {.limit = 1}; query.limit <= 3; query.limit++)
            assert_string_equal(gather(*state, writers[i], strategy, query, key, NULL), whole);
    }
}

/* Only `b` needs the implementation's good will: no deadline forces it, and `c` may come instead.
 */
static const Strategy *chain(Task *task) {
    return models_strategy(
        task,
        "{'inputs': ['a'], 'outputs': ['b', 'c'], 'restart': {'action': 'r'}, 'clocks': ['x'],"
        " 'automata': [{'name': 'P', 'initial': 'A', 'locations': [{'name': 'A'}, {'name': 'B'},"
        "  {'name': 'C', 'invariant': 'x <= 2'}, {'name': 'D'}],"
        " 'edges': [{'from': 'A', 'to': 'B', 'action': 'a'}, {'from': 'B', 'to': 'B', 'action': "
        "'c'},"
        "  {'from': 'B', 'to': 'C', 'action': 'b', 'update': 'x = 0'},"
        "  {'from': 'C', 'to': 'D', 'action': 'c', 'guard': 'x >= 1'}]}]}",
        "{'reach': 'P.D'}");
}

static void neighbourhoods_grow_ring_by_ring(void **state) {
    const Strategy *strategy = chain(*state);
    const struct {
        ViewQuery query;
        const char *names;
    } rows[] = {
        {{.around = "2", .radius = 0}, "P.C\nFail\n"},
        {{.around = "0", .radius = 1}, "P.A\nP.B\nFail\n"},
        {{.around = "3", .radius = 1}, "P.D\nP.A\nP.C\nFail\n"},
        {{.around = "3", .radius = UINT32_MAX, .limit = 2}, "P.D\nP.A\nFail\nP.C\nP.B\n"},
    };
    for (size_t i = 0; i < COUNT_OF(rows); i++)
        assert_string_equal(
            gather(*state, write_tester_view, strategy, rows[i].query, "locations", "name"),
            rows[i].names);
}

static void only_cooperative_edges_lose_control(void **state) {
    Node edges =
        node_member(view(*state, write_tester_view, chain(*state), (ViewQuery){0}), "edges");
    Text marked = {.task = *state};
    for (uint32_t i = 0; i < node_count(&edges); i++) {
        Node edge = node_item(&edges, i);
        if (strcmp(json_at(&edge, "loses_control"), "true") == 0)
            text_add_format(&marked, "%s %s;", string_at(&edge, "from"),
                            string_at(&edge, "action"));
    }
    assert_string_equal(text_string(&marked), "1 b;");
}

static void names_stay_text_in_dot(void **state) {
    const Strategy *strategy = chain(*state);
    Automaton renamed = *strategy->tester;
    const char *names[] = {"0", "\"];\\N\x1B&lt;"};
    renamed.clock_names.items = names;
    Strategy shown = *strategy;
    shown.tester = &renamed;
    Text dot = {.task = *state};
    print_automaton_dot(&dot, &shown, VIEW_TESTER, &(ViewQuery){0});
    assert_contains(dot.bytes, "2 [label=\"P.C\\n\\\"];\\\\N &amp;lt; <= 2\\nrank (0, 1)\"];\n");
    assert_contains(dot.bytes, "0 -> fail [label=\"b!\\nc!\"");
}

typedef struct {
    Task *task;
    const Strategy *strategy;
    ViewQuery query;
} Request;

static void ask(void *context) {
    const Request *request = context;
    view(request->task, write_ranks_view, request->strategy, request->query);
}

static void wrong_queries_are_refused(void **state) {
    const ViewQuery queries[] = {{.location = "4"}, {.around = "fail"},
                                 {.cursor = "4.0"}, {.cursor = "1.x"},
                                 {.cursor = "-1"},  {.location = "0", .around = "0"}};
    Request request = {.task = *state, .strategy = chain(*state)};
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        Failure failure;
        request.query = queries[i];
        failure_catch(ask, &request, &failure);
        assert_int_equal(failure.kind, FAILURE_INPUT);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        TASK_TEST(views_agree_with_the_strategy_at_every_point),
        TASK_TEST(pages_add_up_to_the_whole),
        TASK_TEST(neighbourhoods_grow_ring_by_ring),
        TASK_TEST(only_cooperative_edges_lose_control),
        TASK_TEST(names_stay_text_in_dot),
        TASK_TEST(wrong_queries_are_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
