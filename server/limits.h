/* Every fixed limit of the command line and the server. docs/limits.md lists them for users,
 * together with those of core/base/limits.h and those that `tactus serve` takes as options. */
#ifndef TACTUS_SERVER_LIMITS_H
#define TACTUS_SERVER_LIMITS_H

/* ---- The command line ---- */

/* A file that a command reads. jansson and expat count positions in an int, and a pipe may have no
 * end. */
#define LIMIT_FILE_BYTES (1 << 30)

/* One line of an adapter, or of a program with a map: far more than any action's name needs. */
#define LIMIT_PROTOCOL_LINE_BYTES 65536

/* How much of such a line a report shows, and how many different lines that matched nothing. */
#define LIMIT_EXCERPT_BYTES 200
#define LIMIT_UNMATCHED_LINES 20

/* A command that prompts on the terminal gets this many times --reply-timeout for it. */
#define LIMIT_PROMPT_REPLIES 12

/* The tests that `tactus run` plays at a time, each with a thread and two pipes; and the parts that
 * it splits a suite into. */
#define LIMIT_RUN_JOBS 256
#define LIMIT_SHARDS 1000000

/* Where a map resets nothing (server/run/carryover.h): the steps of earlier plays that are kept,
 * the latest plays from which a fail is judged again, the longest wait for their state to pass, and
 * how many such waits may come in a row. */
#define LIMIT_CARRYOVER_STEPS 100000
#define LIMIT_CARRYOVER_PLAYS 16
#define LIMIT_CARRYOVER_REST_SECONDS 8
#define LIMIT_CARRYOVER_RESTS 3

/* ---- The server ---- */

/* A body or an answer may fall behind this rate by the idle timeout. */
#define LIMIT_SLOWEST_BYTES_PER_SECOND (16 << 10)

/* A request's line and headers; and a connection's memory, which holds those, an entry for each of
 * them, a piece of the body, and the answer's headers. */
#define LIMIT_HEADER_BYTES (32 << 10)
#define LIMIT_CONNECTION_BYTES (40 << 10)

/* Connections past the limit that are accepted, only to be told so; and the files that the server
 * needs besides. */
#define LIMIT_SURPLUS_CONNECTIONS 64
#define LIMIT_OTHER_FILES 384

/* How long the rest of a body that was refused midway is read, in order to answer at its end. */
#define LIMIT_DISCARD_NANOSECONDS INT64_C(5000000000)

/* How long a surplus connection may take to ask. */
#define LIMIT_SURPLUS_SECONDS 2

/* What a handler may allocate in the first two lanes (server/http/exchange.h). Every connection may
 * hold the first. */
#define LIMIT_INLINE_MEMORY (1 << 20)
#define LIMIT_BRIEF_MEMORY (32 << 20)

/* How long a handler may compute in the first three lanes, and the text that it may parse in the
 * first two. */
#define LIMIT_INLINE_SECONDS 0.005
#define LIMIT_BRIEF_SECONDS 0.1
#define LIMIT_MEDIUM_SECONDS 1
#define LIMIT_INLINE_BYTES (16 << 10)
#define LIMIT_BRIEF_BYTES (4 << 20)

/* A step that outgrows LANE_INLINE costs a replay of its run, so a longer run does not risk it. */
#define LIMIT_INLINE_RUN_STEPS 10000

/* A body up to this size is never refused for the sake of others, since the number of connections
 * bounds them all; and it is read even if the request is refused. */
#define LIMIT_SMALL_BODY_BYTES (64 << 10)

/* The items on a page, unless the client asks otherwise, and the most that it gets. */
#define LIMIT_PAGE_ITEMS_DEFAULT 100
#define LIMIT_PAGE_ITEMS 1000

/* A page ends early once its items hold this much. */
#define LIMIT_PAGE_BYTES (16 << 20)

/* How much of a document's name a list shows, and a job or a strategy repeats. */
#define LIMIT_LISTED_NAME_BYTES 200

/* A long poll. A client that vanishes without closing its connection holds it for this long. */
#define LIMIT_WAIT_SECONDS 300

/* What a page of a view holds, unless the client asks otherwise. Graphviz gets all. */
#define LIMIT_VIEW_ITEMS_DEFAULT 1000

/* The most threads of the side lanes, which start as they are needed. Each of LANE_LONG may fill a
 * request's memory. */
#define LIMIT_BRIEF_THREADS 32
#define LIMIT_MEDIUM_THREADS 16
#define LIMIT_LONG_THREADS 2
#define LIMIT_RUN_THREADS 64

/* The requests that may wait for LANE_MEDIUM, and likewise for LANE_LONG. */
#define LIMIT_COSTLY_QUEUE 64

/* How long a costly request goes on, once its client has stopped sending, before the server tries
 * to learn whether that client has left. */
#define LIMIT_HALF_CLOSED_NANOSECONDS INT64_C(250000000)

/* How long an idle run keeps its session, and so its strategy, in memory. */
#define LIMIT_RUN_IDLE_NANOSECONDS INT64_C(300000000000)

/* The database's write-ahead log, in pages of 4 KiB. At the first length it is copied into the
 * database and starts anew. At the second, writes wait for the readers that keep it from that. */
#define LIMIT_LOG_PAGES 8192
#define LIMIT_OVERLONG_LOG_PAGES (3 * LIMIT_LOG_PAGES)

/* The compiled models that waiting jobs keep, all together. The others are compiled again. */
#define LIMIT_WAITING_MODELS_BYTES (32 << 20)

/* Deaths of the process, of any cause, after which a job is given up. */
#define LIMIT_JOB_INTERRUPTIONS 10

/* The tests of an imported file, and the text that describes them. One write stores those, and the
 * steps of all runs wait for it. */
#define LIMIT_IMPORTED_TESTS 2000
#define LIMIT_IMPORTED_TEXT_BYTES (16 << 20)

/* ---- Reports ---- */

/* The fails that an HTML report shows on the automata, and the time for all of them. */
#define LIMIT_REPORT_SNAPSHOTS 50
#define LIMIT_REPORT_SNAPSHOT_SECONDS 10

/* ---- Online tests ---- */

/* The steps after which an online test takes a fresh adapter, which bounds the file of its trace.
 */
#define LIMIT_ONLINE_ROUND_STEPS 10000000

/* The steps that a report shows of an online test in which nothing went wrong. */
#define LIMIT_REPORTED_STEPS 100000

/* An online test gives up after this many fresh starts in a row that allow no step. */
#define LIMIT_EMPTY_ROUNDS 20

#endif
