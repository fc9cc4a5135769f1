/* The automaton is determinized once, with a mark for each goal, and that decides how the games are
 * played:
 *
 *   - With a marked tester, each game is a chain of copies of it.
 *   - If it has no tester, no chain on it has one, and each game is solved as a guide.
 *   - If marks are all that stands in the way, or if determinizing costs next to nothing, each game
 *     gets a tester of its own. That is the smallest, and can join any goals.
 *
 * Games are solved side by side, each in its own task, while all else is only read. Those that need
 * a determinization come afterwards, in order, since that takes a share of the budget that is left.
 */
#include "core/suite/games.h"

#include "core/game/avoided.h"

/* With fewer games than this, the pool is better spent on the levels of each. */
enum { FEWEST_SIDE_BY_SIDE = 6 };

/* Fewer tests are worth this many times the work that smaller testers are. */
enum { JOINING_SHARES = 10 };

struct Games {
    Task *task, *scratch;
    GameSettings settings;
    bool is_deterministic; /* the automaton */
    bool shares_tester;    /* unless that has proved to be of no use */
    bool *is_admitted;     /* by goal */
    uint32_t admitted_count;
    MarkedTester marked;
    Hulls marked_hulls;
    uint64_t marked_work, joining_work; /* spent on it, and on chains that it could not join */
    const char *inexact_reason;         /* of all further games, or NULL */
    uint32_t inexact_in_a_row;
    Game *batch;
    ThreadPool *inner_pool; /* for each game of the batch */
};

Games *games_new(Task *task, Task *scratch, GameSettings settings) {
    Product plain = {settings.goals->automaton, settings.hulls};
    Games *games = NEW(scratch, Games);
    *games = (Games){.task = task,
                     .scratch = scratch,
                     .settings = settings,
                     .is_deterministic = product_is_deterministic(scratch, &plain),
                     .is_admitted = NEW_ARRAY(scratch, bool, settings.goals->names.count)};
    games->shares_tester = !games->is_deterministic;
    if (settings.tester_clocks == 0)
        games->settings.tester_clocks = LIMIT_TESTER_CLOCKS_DEFAULT;
    return games;
}

static Marking marking_of(const Games *games) {
    const Goals *goals = games->settings.goals;
    uint32_t *of_part = COPY_ARRAY(games->scratch, goals->of_part, goals->automaton->parts.count);
    for (uint32_t part = 0; part < goals->automaton->parts.count; part++)
        if (!games->is_admitted[of_part[part]])
            of_part[part] = NO_INDEX;
    return (Marking){of_part, goals->names.count};
}

/* An earlier marked tester stays, since the strategies so far refer to it. */
static void find_marked_tester(Games *games) {
    const GameSettings *settings = &games->settings;
    Task *holder = task_child(games->task);
    Marking marking = marking_of(games);
    MarkedDeterminization found =
        determinize_marked(holder, &(Product){settings->goals->automaton, settings->hulls},
                           settings->tester_clocks, &marking);
    games->shares_tester =
        found.marked.tester && found.work > settings->own_testers_work / games->admitted_count;
    games->marked_work = found.work;
    if (found.reason)
        games->inexact_reason = task_string(games->task, found.reason);
    games->marked = games->shares_tester ? found.marked : (MarkedTester){0};
    if (games->shares_tester)
        games->marked_hulls = explore_hulls(games->scratch, found.marked.coded);
    else
        task_delete(holder);
}

void games_admit(Games *games, Indices goals) {
    for (uint32_t at = 0; at < goals.count; at++)
        games->is_admitted[goals.items[at]] = true;
    games->admitted_count += goals.count;
    if (!games->shares_tester || goals.count == 0)
        return;
    budget_enter(task_budget(games->task), "determinizing");
    int64_t start = clock_nanoseconds();
    find_marked_tester(games);
    games->settings.seconds->determinizing += seconds_since(start);
}

bool games_may_be_exact(const Games *games) {
    return !games->inexact_reason;
}

static Product product_of(const Games *games, const Game *game, Task *task, Task *hull_task) {
    return chain_product(task, hull_task, games->settings.goals, games->settings.hulls,
                         game->chain);
}

static void conclude(Game *game, const Strategy *strategy) {
    game->strategy = strategy;
    game->rank = ranks_initial(strategy->ranks, strategy->tester);
    game->is_avoided = game->chain.length == 1 && strategy_is_avoided(game->task, strategy);
}

/* Beside an exact tester the product only explains verdicts, and needs no purpose for that. */
static void solve_on_marked_tester(const Games *games, Game *game, Task *scratch) {
    const Goals *goals = games->settings.goals;
    Product chain =
        chain_tester(game->task, scratch, goals, &games->marked, games->marked_hulls, game->chain);
    int64_t start = clock_nanoseconds();
    Strategy *strategy = NEW(game->task, Strategy);
    *strategy = (Strategy){
        .product = goals->automaton,
        .tester = chain.automaton,
        .ranks = ranks_solve(game->task, chain.automaton, chain.hulls, games->inner_pool),
        .exact = true,
        .system = games->settings.system};
    strategy->timings.solving = seconds_since(start);
    if (game->chain.length == 1 && !rank_exists(ranks_initial(strategy->ranks, chain.automaton)))
        strategy->product = product_of(games, game, game->task, scratch).automaton;
    conclude(game, strategy);
}

/* Leaves the game unsolved if it needs a determinization. */
static void solve_on_product(const Games *games, Game *game, Task *scratch) {
    if (!games->is_deterministic && !games->inexact_reason)
        return;
    Task *holder = task_child(game->task);
    Product product = product_of(games, game, holder, scratch);
    Determinization found = {.reason = games->inexact_reason};
    if (games->is_deterministic && product_is_deterministic(scratch, &product))
        found = (Determinization){.tester = product.automaton};
    if (found.tester || found.reason)
        conclude(game, strategy_for_tester(holder, &product, found, games->settings.system,
                                           games->inner_pool));
    else
        task_delete(holder);
}

static void solve_if_ready(void *context, uint32_t member, uint32_t index) {
    (void)member;
    const Games *games = context;
    Game *game = &games->batch[index];
    Task *scratch = task_child(game->task);
    if (games->marked.tester)
        solve_on_marked_tester(games, game, scratch);
    else
        solve_on_product(games, game, scratch);
    task_delete(scratch);
}

static void solve_with_own_tester(Games *games, Game *game) {
    const GameSettings *settings = &games->settings;
    Task *scratch = task_child(game->task);
    Product product = product_of(games, game, game->task, scratch);
    conclude(game, strategy_for_product(game->task, &product, settings->system,
                                        settings->tester_clocks, settings->pool));
    task_delete(scratch);
    games->inexact_in_a_row = game->strategy->exact ? 0 : games->inexact_in_a_row + 1;
    if (games->inexact_in_a_row >= LIMIT_VAIN_DETERMINIZATIONS)
        games->inexact_reason = task_format(
            games->task, "No tester was sought, as other tests of this suite have none. %s",
            game->strategy->inexact_reason);
}

/* A marked tester cannot join goals that never become certain. A tester of the chain's own can. */
static void discard_if_worth_own_tester(Games *games, Game *game) {
    uint64_t work = games->joining_work + games->marked_work * game->chain.length;
    if (!games->marked.tester || games->inexact_reason || game->chain.length == 1 ||
        rank_exists(game->rank) || work / JOINING_SHARES >= games->settings.own_testers_work)
        return;
    games->joining_work = work;
    task_delete(game->task);
    *game = (Game){.chain = game->chain, .task = task_child(games->task)};
}

void games_solve(Games *games, Game *batch, uint32_t count) {
    int64_t start = clock_nanoseconds();
    budget_enter(task_budget(games->task), "solving");
    for (uint32_t at = 0; at < count; at++)
        batch[at] = (Game){.chain = batch[at].chain, .task = task_child(games->task)};
    ThreadPool *pool = games->settings.pool;
    bool is_side_by_side = count >= FEWEST_SIDE_BY_SIDE;
    games->batch = batch;
    games->inner_pool = is_side_by_side ? NULL : pool;
    thread_pool_run(is_side_by_side ? pool : NULL, count, 1, solve_if_ready, games);

    games->inner_pool = pool;
    double determinizing = 0;
    for (uint32_t at = 0; at < count; at++) {
        discard_if_worth_own_tester(games, &batch[at]);
        if (!batch[at].strategy && games->inexact_reason)
            solve_if_ready(games, 0, at);
        if (!batch[at].strategy)
            solve_with_own_tester(games, &batch[at]);
        determinizing += batch[at].strategy->timings.determinizing;
    }
    games->settings.seconds->determinizing += determinizing;
    games->settings.seconds->solving += seconds_since(start) - determinizing;
}
