/* The early lanes count processor time, and not the clock's: on a busy machine a cheap request must
 * not be taken for a costly one, and sent to wait among those. */
#include "server/http/lanes.h"

#include <pthread.h>

#include "server/http/presence.h"
#include "server/limits.h"

enum { COSTLY_NICENESS = 5 };
#define NO_PROCESSOR_LIMIT INT64_MAX

static const struct {
    const char *name, *thread_name;
    uint32_t threads;
    bool is_costly;
    double processor_seconds; /* 0 for no limit */
} designs[LANE_COUNT] = {
    [LANE_BRIEF] = {"brief", "brief requests", LIMIT_BRIEF_THREADS, false, LIMIT_BRIEF_SECONDS},
    [LANE_MEDIUM] = {"medium", "medium requests", LIMIT_MEDIUM_THREADS, true, LIMIT_MEDIUM_SECONDS},
    [LANE_LONG] = {"long", "long requests", LIMIT_LONG_THREADS, true, 0},
    [LANE_RUN] = {"run", "runs", LIMIT_RUN_THREADS, false, 0},
};

struct Lanes {
    SidePool *pools[LANE_COUNT]; /* none for LANE_INLINE */
    size_t request_memory;
    /* Each lies within the one before. So costly requests leave room for the others, and those on
     * trial in LANE_MEDIUM leave room for LANE_LONG. */
    Budget *requests, costly, medium;
    pthread_mutex_t lock;
    Exchange *watched;
};

Lanes *lanes_new(Task *task, const ServerSettings *settings, Budget *requests) {
    Lanes *lanes = NEW(task, Lanes);
    *lanes = (Lanes){.request_memory = MEGABYTES(settings->request_memory_mb),
                     .requests = requests,
                     .lock = PTHREAD_MUTEX_INITIALIZER};
    budget_init(&lanes->costly, requests, 0, LIMIT_LONG_THREADS * lanes->request_memory);
    budget_init(&lanes->medium, &lanes->costly, 0, lanes->request_memory / 2);
    for (Lane lane = LANE_BRIEF; lane < LANE_COUNT; lane++) {
        bool is_costly = designs[lane].is_costly;
        lanes->pools[lane] =
            side_pool_new(task, (SidePoolSettings){designs[lane].thread_name, designs[lane].threads,
                                                   is_costly ? LIMIT_COSTLY_QUEUE
                                                             : (uint32_t)settings->max_connections,
                                                   is_costly ? COSTLY_NICENESS : 0});
    }
    return lanes;
}

/* The next three need the lock. */

static void watch(Lanes *lanes, Exchange *exchange) {
    Watch *own = &exchange->watch;
    *own = (Watch){.next = lanes->watched, .is_listed = true};
    if (own->next)
        own->next->watch.previous = exchange;
    lanes->watched = exchange;
}

static void unwatch(Lanes *lanes, Exchange *exchange) {
    Watch *own = &exchange->watch;
    *(own->previous ? &own->previous->watch.next : &lanes->watched) = own->next;
    if (own->next)
        own->next->watch.previous = own->previous;
    own->is_listed = false;
}

static Lane next_lane(Lanes *lanes, const Exchange *exchange) {
    if (exchange->continues_run)
        return LANE_RUN;
    if (exchange->wanted_lane != LANE_MEDIUM)
        return exchange->wanted_lane;
    SidePoolLoad load = lanes_load(lanes, LANE_LONG);
    return load.working + load.waiting < LIMIT_LONG_THREADS ? LANE_LONG : LANE_MEDIUM;
}

bool lanes_submit(Lanes *lanes, Exchange *exchange, void (*run)(void *exchange)) {
    exchange->item = (SidePoolItem){.run = run, .context = exchange};
    pthread_mutex_lock(&lanes->lock);
    exchange->lane = next_lane(lanes, exchange);
    watch(lanes, exchange);
    bool is_queued = side_pool_submit(lanes->pools[exchange->lane], &exchange->item);
    if (!is_queued)
        unwatch(lanes, exchange);
    pthread_mutex_unlock(&lanes->lock);
    return is_queued;
}

static void give_memory(Lanes *lanes, Exchange *exchange) {
    Budget *parent = exchange->lane == LANE_MEDIUM ? &lanes->medium
                     : exchange->lane == LANE_LONG ? &lanes->costly
                                                   : lanes->requests;
    bool is_cut = exchange->lane == LANE_BRIEF && lanes->request_memory > LIMIT_BRIEF_MEMORY;
    budget_init(&exchange->budget, parent, 0, is_cut ? LIMIT_BRIEF_MEMORY : lanes->request_memory);
}

static void lift_memory_bounds(Lanes *lanes, Budget *budget) {
    budget->memory_limit = lanes->request_memory;
    for (; budget->parent != lanes->requests; budget->parent = budget->parent->parent)
        atomic_fetch_sub(&budget->parent->memory_used, atomic_load(&budget->memory_used));
}

static void set_cancelled(Exchange *exchange, bool cancelled) {
    atomic_store(&exchange->budget.cancelled, cancelled);
    if (exchange->watch.other_budget)
        atomic_store(&exchange->watch.other_budget->cancelled, cancelled);
}

void lanes_begin_attempt(Lanes *lanes, Exchange *exchange) {
    Watch *own = &exchange->watch;
    give_memory(lanes, exchange);
    pthread_mutex_lock(&lanes->lock);
    own->is_at_work = true;
    own->processor_deadline = NO_PROCESSOR_LIMIT;
    pthread_getcpuclockid(pthread_self(), &own->processor_clock);
    pthread_mutex_unlock(&lanes->lock);
}

static int64_t processor_nanoseconds(clockid_t clock) {
    struct timespec used = {0};
    clock_gettime(clock, &used);
    return (int64_t)used.tv_sec * 1000000000 + used.tv_nsec;
}

static bool can_be_interrupted(Lane lane) {
    return designs[lane].is_costly || designs[lane].processor_seconds > 0;
}

void lanes_start_clock(Lanes *lanes, Exchange *exchange, Budget *budget) {
    if (!can_be_interrupted(exchange->lane))
        return;
    Watch *own = &exchange->watch;
    double seconds = designs[exchange->lane].processor_seconds;
    int64_t deadline = seconds > 0
                           ? processor_nanoseconds(own->processor_clock) + (int64_t)(seconds * 1e9)
                           : NO_PROCESSOR_LIMIT;
    pthread_mutex_lock(&lanes->lock);
    own->processor_deadline = deadline;
    if (budget != &exchange->budget)
        own->other_budget = budget;
    pthread_mutex_unlock(&lanes->lock);
}

void lanes_stop_clock(Lanes *lanes, Exchange *exchange) {
    if (!can_be_interrupted(exchange->lane))
        return;
    pthread_mutex_lock(&lanes->lock);
    exchange->watch.processor_deadline = NO_PROCESSOR_LIMIT;
    pthread_mutex_unlock(&lanes->lock);
}

Interruption lanes_release(Lanes *lanes, Exchange *exchange) {
    if (!exchange->watch.is_listed)
        return INTERRUPTION_NONE;
    pthread_mutex_lock(&lanes->lock);
    unwatch(lanes, exchange);
    pthread_mutex_unlock(&lanes->lock);
    if (exchange->watch.interruption)
        set_cancelled(exchange, false);
    lift_memory_bounds(lanes, &exchange->budget);
    return exchange->watch.interruption;
}

/* A client has the benefit of the doubt for as long as that holds up nobody. */
static bool is_abandoned(Lanes *lanes, Exchange *exchange) {
    ClientPresence presence = client_presence(exchange);
    return presence == CLIENT_GONE ||
           (presence == CLIENT_DOUBTFUL && lanes_load(lanes, LANE_LONG).waiting > 0);
}

/* A cheap request is carried out even if its client has not waited for the answer. */
static Interruption due_interruption(Lanes *lanes, Exchange *exchange) {
    Watch *own = &exchange->watch;
    if (designs[exchange->lane].is_costly && is_abandoned(lanes, exchange))
        return INTERRUPTION_ABANDONED;
    bool is_overdue = own->is_at_work && own->processor_deadline != NO_PROCESSOR_LIMIT &&
                      processor_nanoseconds(own->processor_clock) > own->processor_deadline;
    return is_overdue ? INTERRUPTION_OUTGROWN : own->interruption;
}

Exchange *lanes_tend(Lanes *lanes) {
    Exchange *withdrawn = NULL;
    pthread_mutex_lock(&lanes->lock);
    for (Exchange *exchange = lanes->watched, *next = NULL; exchange; exchange = next) {
        Watch *own = &exchange->watch;
        next = own->next;
        own->interruption = due_interruption(lanes, exchange);
        if (own->interruption && own->is_at_work) {
            set_cancelled(exchange, true);
        } else if (own->interruption &&
                   side_pool_withdraw(lanes->pools[exchange->lane], &exchange->item)) {
            unwatch(lanes, exchange);
            exchange->next_waiting = withdrawn;
            withdrawn = exchange;
        }
    }
    pthread_mutex_unlock(&lanes->lock);
    return withdrawn;
}

bool lanes_share(const Lanes *lanes, const Budget *budget) {
    return budget == lanes->requests || budget == &lanes->costly || budget == &lanes->medium;
}

SidePoolLoad lanes_load(Lanes *lanes, Lane lane) {
    return side_pool_load(lanes->pools[lane]);
}

const char *lane_name(Lane lane) {
    return designs[lane].name;
}
