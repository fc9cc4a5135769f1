#include "server/http/dispatch.h"

#include <microhttpd.h>

#include "server/http/problem.h"
#include "server/http/routes.h"
#include "server/http/service.h"
#include "server/limits.h"

typedef struct {
    Exchange *exchange;
    Handler *handler;
} Attempt;

void dispatch_clear(Exchange *exchange) {
    task_delete(exchange->task);
    task_delete(exchange->reply_task);
    exchange->task = exchange->reply_task = NULL;
    exchange->settled = exchange->parked = false;
    exchange->refusal = (Refusal){0};
    exchange->reply.status = 0;
    exchange->reply.header_count = 0;
}

static void run_attempt(void *context) {
    Attempt *attempt = context;
    Exchange *exchange = attempt->exchange;
    if (exchange->lane == LANE_INLINE) {
        budget_init(&exchange->budget, NULL, 0, LIMIT_INLINE_MEMORY);
    } else {
        lanes_begin_attempt(exchange->service->lanes, exchange);
        budget_check(&exchange->budget);
    }
    exchange_start_clock(exchange, &exchange->budget);
    exchange->task = task_new(&exchange->budget);
    if (!exchange->task)
        failure_raise(FAILURE_MEMORY, "the system has no memory left");
    attempt->handler(exchange);
}

static bool try_handler(Exchange *exchange, Handler *handler, Failure *failure) {
    dispatch_clear(exchange);
    exchange->wanted_lane = exchange->lane + 1;
    return failure_catch(run_attempt, &(Attempt){exchange, handler}, failure);
}

/* The task goes at once, and with it whatever the handler had claimed. */
static void give_up(Exchange *exchange, const Failure *failure) {
    problem_answer(exchange, failure);
    task_delete(exchange->task);
    exchange->task = NULL;
    exchange->parked = false;
}

void dispatch_at_once(Exchange *exchange, Handler *handler) {
    Failure failure;
    if (!try_handler(exchange, handler, &failure))
        give_up(exchange, &failure);
}

static void abandon(Exchange *exchange) {
    dispatch_clear(exchange);
    exchange_reply(exchange, STATUS_CLIENT_GONE, NULL, "", 0);
}

static bool has_outgrown_lane(const Exchange *exchange, const Failure *failure,
                              Interruption interruption) {
    if (exchange->settled || exchange->lane >= LANE_LONG)
        return false;
    return failure->kind == FAILURE_TIME || failure->kind == FAILURE_MEMORY ||
           (failure->kind == FAILURE_CANCELLED && interruption == INTERRUPTION_OUTGROWN);
}

typedef enum { OUTCOME_ANSWERED, OUTCOME_PARKED, OUTCOME_OUTGROWN } Outcome;

static Outcome try_route(Exchange *exchange) {
    Failure failure;
    bool succeeded = try_handler(exchange, exchange->route->handler, &failure);
    Interruption interruption = lanes_release(exchange->service->lanes, exchange);
    if (succeeded)
        return exchange->parked ? OUTCOME_PARKED : OUTCOME_ANSWERED;
    if (interruption == INTERRUPTION_ABANDONED)
        abandon(exchange);
    else if (has_outgrown_lane(exchange, &failure, interruption))
        return OUTCOME_OUTGROWN;
    else
        give_up(exchange, &failure);
    return OUTCOME_ANSWERED;
}

static void run_aside(void *context);

/* Returns false, with the exchange answered, if the next lane has no room. */
static bool move_on(Exchange *exchange) {
    dispatch_clear(exchange);
    if (lanes_submit(exchange->service->lanes, exchange, run_aside))
        return true;
    problem_refuse(exchange, STATUS_UNAVAILABLE,
                   "too many costly requests are waiting; try again in a moment");
    return false;
}

/* The connection is suspended. After this the exchange is another thread's. */
static void hand_over(Exchange *exchange, Outcome outcome) {
    if (outcome == OUTCOME_PARKED)
        exchange_wake(exchange);
    else if (outcome == OUTCOME_ANSWERED || !move_on(exchange))
        MHD_resume_connection(exchange->connection);
}

static void copy_reply(void *context) {
    Exchange *exchange = context;
    Task *task = exchange->reply_task;
    Reply copy = exchange->reply;
    copy.body = task_substring(task, copy.body, copy.length);
    for (uint32_t i = 0; i < copy.header_count; i++)
        copy.headers[i].value = task_string(task, copy.headers[i].value);
    exchange->reply = copy;
}

/* Freeing a large model takes milliseconds, which the connection thread owes to other clients. */
static void keep_only_reply(Exchange *exchange) {
    if (!exchange->task ||
        task_size(exchange->task) < LIMIT_BRIEF_BYTES + 4 * exchange->reply.length)
        return;
    Failure stays_as_it_was;
    exchange->reply_task = task_new(&exchange->budget);
    if (exchange->reply_task && failure_catch(copy_reply, exchange, &stays_as_it_was)) {
        task_delete(exchange->task);
        exchange->task = NULL;
    }
}

static void run_aside(void *context) {
    Outcome outcome = try_route(context);
    if (outcome == OUTCOME_ANSWERED)
        keep_only_reply(context);
    hand_over(context, outcome);
}

void dispatch_drop(Exchange *first) {
    for (Exchange *exchange = first, *next = NULL; exchange; exchange = next) {
        next = exchange->next_waiting;
        abandon(exchange);
        MHD_resume_connection(exchange->connection);
    }
}

bool dispatch_route(Exchange *exchange) {
    if (exchange->reply.status)
        return true;
    exchange->lane = LANE_INLINE;
    Outcome outcome = try_route(exchange);
    if (outcome == OUTCOME_ANSWERED)
        return true;
    MHD_suspend_connection(exchange->connection);
    hand_over(exchange, outcome);
    return false;
}
