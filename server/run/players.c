#include "server/run/players.h"

#include "core/base/thread.h"

typedef struct {
    Players *players;
    Task *task;
    pthread_t thread;
    uint32_t at; /* the test in hand */
    const TestResult *result;
} Player;

struct Players {
    const Suite *suite;
    Indices tests;
    const RunOptions *options;
    Budget *budget; /* of all players */
    Player *items;
    uint32_t started;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t changed;
    const TestResult **results;
    uint32_t next, playing;
    bool is_stopped;
};

static void play_in_hand(void *context) {
    Player *player = context;
    const Players *players = player->players;
    budget_check(players->budget);
    TestResult result =
        run_test(player->task, &players->suite->tests.items[players->tests.items[player->at]],
                 players->options);
    player->result = COPY_ARRAY(player->task, &result, 1);
}

static void *keep_playing(void *context) {
    Player *player = context;
    Players *players = player->players;
    pthread_mutex_lock(&players->lock);
    while (!players->is_stopped && players->next < players->tests.count) {
        player->at = players->next++;
        pthread_mutex_unlock(&players->lock);
        bool is_played = failure_catch(play_in_hand, player, &(Failure){0});
        pthread_mutex_lock(&players->lock);
        players->results[player->at] = is_played ? player->result : NULL;
        players->is_stopped |= !is_played || result_never_began(player->result);
        pthread_cond_signal(&players->changed);
    }
    players->playing--;
    pthread_cond_signal(&players->changed);
    pthread_mutex_unlock(&players->lock);
    return NULL;
}

void players_finish(Players *players) {
    for (; players->started > 0; players->started--)
        pthread_join(players->items[players->started - 1].thread, NULL);
}

static void dismiss(void *resource) {
    Players *players = resource;
    budget_cancel(players->budget);
    players_finish(players);
    pthread_cond_destroy(&players->changed);
    pthread_mutex_destroy(&players->lock);
}

/* If the system refuses a thread, those that exist do its share. */
static void start_threads(Players *players, uint32_t count) {
    pthread_mutex_lock(&players->lock);
    for (; players->started < count; players->started++, players->playing++) {
        Player *player = &players->items[players->started];
        if (thread_try_start(&player->thread, keep_playing, player) != 0)
            break;
    }
    pthread_mutex_unlock(&players->lock);
}

Players *players_start(Task *task, const Suite *suite, Indices tests, uint32_t jobs,
                       const RunOptions *options) {
    Task *own = task_child_limited(task, 0, 0);
    uint32_t count = jobs < tests.count ? jobs : tests.count;
    Players *players = NEW(own, Players);
    *players = (Players){.suite = suite,
                         .tests = tests,
                         .options = options,
                         .budget = task_budget(own),
                         .items = NEW_ARRAY(own, Player, count),
                         .results = NEW_ARRAY(own, const TestResult *, tests.count)};
    for (uint32_t at = 0; at < count; at++)
        players->items[at] = (Player){.players = players, .task = task_child(own)};
    pthread_mutex_init(&players->lock, NULL);
    pthread_cond_init(&players->changed, NULL);
    task_defer(own, dismiss, players);
    start_threads(players, count > 1 ? count : 0);
    return players;
}

const TestResult *players_await(Players *players, uint32_t at) {
    pthread_mutex_lock(&players->lock);
    while (!players->results[at] && players->playing > 0)
        pthread_cond_wait(&players->changed, &players->lock);
    const TestResult *result = players->results[at];
    pthread_mutex_unlock(&players->lock);
    return result;
}
