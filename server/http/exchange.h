/* Exchanges: one request and its answer, as a handler sees them.
 *
 * Design. Nothing slow may run on a connection thread, and nobody knows beforehand what a model or
 * a trace will cost. So a handler is tried in lanes, from the first on. When it runs out of its
 * lane's budget, or asks for a later lane, its task is deleted and it starts again there. The early
 * lanes have a thread for every request, so costly requests wait only for each other. A run in
 * progress has a lane to itself.
 *
 * It follows that a handler must change nothing until it has called exchange_settle.
 *
 * One thread at a time has an exchange, and the connection is suspended while that is not its own.
 */
#ifndef TACTUS_HTTP_EXCHANGE_H
#define TACTUS_HTTP_EXCHANGE_H

#include <time.h>

#include "core/base/diagnostics.h"
#include "schema/json/writer.h"
#include "server/http/side_pool.h"
#include "server/http/status.h"

typedef enum {
    LANE_INLINE, /* the connection thread: a moment's work, and no waiting */
    LANE_BRIEF,  /* may wait for the database, and compute a little */
    LANE_MEDIUM, /* a second's trial, for a request that would have to wait for the next lane */
    LANE_LONG,   /* may compute up to the server's limit for a request, at a low priority */
    LANE_RUN,    /* likewise, at the usual priority; the only side lane of a run in progress */
    LANE_COUNT,
} Lane;

typedef struct {
    const char *name, *value;
} NamedValue;

enum { MOST_REPLY_HEADERS = 16, LONGEST_ID = 64, LONGEST_HOST = 261 };

typedef struct {
    Status status;            /* 0 until there is an answer */
    const char *content_type; /* NULL without a body */
    const char *body;
    size_t length;
    NamedValue headers[MOST_REPLY_HEADERS];
    uint32_t header_count;
} Reply;

/* What a handler that gave up wants its client to hear. */
typedef struct {
    Status status; /* of a FAILURE_INPUT; 0 for 422 */
    DiagnosticList errors;
    Place place; /* in the body */
    const char *allowed_methods;
} Refusal;

typedef enum { INTERRUPTION_NONE, INTERRUPTION_OUTGROWN, INTERRUPTION_ABANDONED } Interruption;

/* What lanes.c knows of an exchange. */
typedef struct {
    struct Exchange *previous, *next;
    bool is_listed, is_at_work;
    clockid_t processor_clock;
    int64_t processor_deadline;
    Budget *other_budget; /* that the handler works under besides its own, or NULL */
    Interruption interruption;
} Watch;

typedef struct Exchange {
    struct Service *service;
    struct MHD_Connection *connection;
    int socket;
    const char *method, *path, *version;
    char host[LONGEST_HOST + 1]; /* with its port; "" if the request names none */
    const struct Route *route;   /* NULL if none matches */
    char id[LONGEST_ID + 1];     /* what stood for the route's parameter */
    Text body;
    size_t received; /* bytes of the body, those thrown away included */
    bool answered;
    bool is_last;    /* of its connection */
    int64_t started; /* on clock_nanoseconds' scale */

    /* Of the present attempt. */
    Lane lane, wanted_lane;
    bool continues_run; /* a handler sets this before it leaves LANE_INLINE */
    Budget budget;
    Task *task;
    bool settled, parked;
    Refusal refusal;
    Reply reply;

    /* Between attempts. */
    Task *reply_task; /* holds a reply that outlives `task`, such as a problem */
    SidePoolItem item;
    Watch watch;
    int64_t stopped_sending; /* when presence.c first saw that; 0 before */
    bool has_sent_interim;
    atomic_int holds;              /* who must still let go before a parked exchange goes on */
    struct Exchange *next_waiting; /* for whoever it is parked with */
} Exchange;

/* The request. These give NULL for what is absent. */
const char *exchange_header(const Exchange *exchange, const char *name);
/* An empty parameter counts as absent: scripts write `?limit=&cursor=` for the first page. */
const char *exchange_query(const Exchange *exchange, const char *name);
/* In order, repeats included. A parameter without a value has "". */
typedef VECTOR(NamedValue) NamedValues;
NamedValues exchange_queries(const Exchange *exchange);

/* The index of the parameter's value in `choices`, which ends in NULL; 0 if it is absent. */
uint32_t exchange_query_choice(Exchange *exchange, const char *name, const char *const *choices);

/* Leaves a lane that is too short for so many bytes. */
void exchange_require_for_size(Exchange *exchange, size_t bytes);
/* Calls exchange_require_for_size. */
const Text *exchange_body(Exchange *exchange);

/* Starts the handler again in `lane`, unless it is in that or a later one. */
void exchange_require(Exchange *exchange, Lane lane);

/* Gives `budget` the time of the present lane, from now on. Unless the exchange continues a run,
 * the budget must live until the attempt ends or settles. */
void exchange_start_clock(Exchange *exchange, Budget *budget);
/* For work that would not be lost by starting again, such as loading a strategy. */
void exchange_stop_clock(Exchange *exchange);

/* From here on the handler has no time limit, and is neither interrupted nor started again. */
void exchange_settle(Exchange *exchange);

/* The answer. All that it is given must live as long as the exchange's task. */
void exchange_reply(Exchange *exchange, Status status, const char *content_type, const char *body,
                    size_t length);
void exchange_reply_json(Exchange *exchange, Status status, JsonWriter *writer);
void exchange_add_header(Exchange *exchange, const char *name, const char *value);
JsonWriter exchange_writer(const Exchange *exchange);

/* Answers with a problem. So does any other failure that a handler raises. */
_Noreturn void exchange_refuse(Exchange *exchange, Status status, const char *format, ...)
    PRINTF_LIKE(3, 4);

/* Waiting without a thread. A handler parks the exchange, hands it to another party as the last
 * thing that it does, and returns. That party, on any thread, wakes it once. The reply is then
 * sent; if there is none, the handler starts again. */
void exchange_park(Exchange *exchange);
void exchange_wake(Exchange *exchange);
/* Wakes each of a list that is linked through `next_waiting`. */
void exchange_wake_all(Exchange *first);

#endif
