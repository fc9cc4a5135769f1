#include "core/base/crew.h"

#include <pthread.h>
#include <sched.h>

#include "core/base/thread.h"

/* Waking a thread costs about as much as this many batches save. */
enum { FEWEST_SHARED_BATCHES = 4 };

typedef struct {
    Crew *crew;
    uint32_t number;
    pthread_t thread;
} Member;

struct Crew {
    Cores *cores;
    Member *members;
    uint32_t size, started;

    /* The loop under way. Member 0 writes it only while no helper is working. */
    CrewBody *body;
    void *context;
    uint32_t count, batch;
    atomic_size_t next;

    pthread_mutex_t lock; /* guards the rest */
    pthread_cond_t called, finished;
    uint32_t places; /* helpers that may still join the loop */
    uint32_t working;
    bool dismissed;
    Failure failure; /* the loop's first */
};

static void take_batches(void *context) {
    const Member *member = context;
    Crew *crew = member->crew;
    for (size_t first; (first = atomic_fetch_add(&crew->next, crew->batch)) < crew->count;) {
        size_t end = first + crew->batch < crew->count ? first + crew->batch : crew->count;
        for (size_t index = first; index < end; index++)
            crew->body(crew->context, member->number, (uint32_t)index);
    }
}

/* Called without the lock, and returns with it. */
static void work(Member *member) {
    Crew *crew = member->crew;
    Failure failure;
    if (!failure_catch(take_batches, member, &failure))
        atomic_store(&crew->next, crew->count);
    pthread_mutex_lock(&crew->lock);
    if (failure.kind != FAILURE_NONE && crew->failure.kind == FAILURE_NONE)
        crew->failure = failure;
}

static void *help(void *context) {
    Member *member = context;
    Crew *crew = member->crew;
    pthread_mutex_lock(&crew->lock);
    while (!crew->dismissed) {
        if (crew->places == 0) {
            pthread_cond_wait(&crew->called, &crew->lock);
            continue;
        }
        crew->places--;
        crew->working++;
        pthread_mutex_unlock(&crew->lock);
        work(member);
        crew->places = 0;
        if (--crew->working == 0)
            pthread_cond_signal(&crew->finished);
    }
    pthread_mutex_unlock(&crew->lock);
    return NULL;
}

static void dismiss(void *resource) {
    Crew *crew = resource;
    pthread_mutex_lock(&crew->lock);
    crew->dismissed = true;
    pthread_cond_broadcast(&crew->called);
    pthread_mutex_unlock(&crew->lock);
    for (uint32_t number = 1; number < crew->started; number++)
        pthread_join(crew->members[number].thread, NULL);
    pthread_cond_destroy(&crew->called);
    pthread_cond_destroy(&crew->finished);
    pthread_mutex_destroy(&crew->lock);
}

Crew *crew_new(Task *task, uint32_t size, Cores *cores) {
    if (size < 2)
        return NULL;
    Crew *crew = NEW(task, Crew);
    *crew = (Crew){
        .cores = cores, .members = NEW_ARRAY(task, Member, size), .size = size, .started = 1};
    for (uint32_t number = 0; number < size; number++)
        crew->members[number] = (Member){.crew = crew, .number = number};
    pthread_mutex_init(&crew->lock, NULL);
    pthread_cond_init(&crew->called, NULL);
    pthread_cond_init(&crew->finished, NULL);
    task_defer(task, dismiss, crew);
    return crew;
}

uint32_t crew_size(const Crew *crew) {
    return crew ? crew->size : 1;
}

static uint32_t claim_cores(Cores *cores, uint32_t wanted) {
    if (!cores)
        return wanted;
    int idle = atomic_load(&cores->idle), claimed = 0;
    do
        claimed = idle < 0 ? 0 : idle < (int)wanted ? idle : (int)wanted;
    while (claimed > 0 && !atomic_compare_exchange_weak(&cores->idle, &idle, idle - claimed));
    return (uint32_t)claimed;
}

/* If the system refuses a thread, those that exist do its share. */
static void start_helpers(Crew *crew, uint32_t wanted) {
    for (; crew->started <= wanted; crew->started++) {
        Member *member = &crew->members[crew->started];
        if (thread_try_start(&member->thread, help, member) != 0)
            break;
    }
}

static void share_loop(Crew *crew, uint32_t helpers) {
    start_helpers(crew, helpers);
    atomic_store(&crew->next, 0);
    pthread_mutex_lock(&crew->lock);
    crew->failure.kind = FAILURE_NONE;
    crew->places = helpers;
    pthread_cond_broadcast(&crew->called);
    pthread_mutex_unlock(&crew->lock);
    work(&crew->members[0]);
    crew->places = 0;
    while (crew->working > 0)
        pthread_cond_wait(&crew->finished, &crew->lock);
    pthread_mutex_unlock(&crew->lock);
}

void crew_run(Crew *crew, uint32_t count, uint32_t batch, CrewBody *body, void *context) {
    uint32_t wanted = count / batch / FEWEST_SHARED_BATCHES;
    wanted = wanted < crew_size(crew) ? wanted : crew_size(crew) - 1;
    uint32_t helpers = crew && wanted ? claim_cores(crew->cores, wanted) : 0;
    if (helpers == 0) {
        for (uint32_t index = 0; index < count; index++)
            body(context, 0, index);
        return;
    }
    crew->body = body;
    crew->context = context;
    crew->count = count;
    crew->batch = batch;
    share_loop(crew, helpers);
    if (crew->cores)
        atomic_fetch_add(&crew->cores->idle, (int)helpers);
    if (crew->failure.kind != FAILURE_NONE)
        failure_pass_on(&crew->failure);
}

uint32_t cores_available(void) {
    cpu_set_t set;
    return sched_getaffinity(0, sizeof set, &set) == 0 ? (uint32_t)CPU_COUNT(&set) : 1;
}
