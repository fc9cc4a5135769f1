/* The verdict on a log, as the command line and the server both give it. */
#ifndef TACTUS_SCHEMA_LOG_VERDICT_H
#define TACTUS_SCHEMA_LOG_VERDICT_H

#include "core/play/session.h"
#include "schema/log/log.h"

/* What a log is judged by. */
typedef struct {
    const Strategy *strategy; /* or NULL for the specification alone, on the fly */
    Specification specification;
    Ticks tolerance;
    Duration time_unit;
    bool keeps_trace; /* memory then grows with the log */
} LogJudge;

typedef struct {
    const LogReader *log;
    Session *session; /* NULL if the log has faults */
    uint64_t line;    /* of the deciding step, or 0 */
    Trace *trace;     /* all the steps, if they were kept */
} LogVerdict;

/* Reads a log that was just opened to its end, in memory that does not grow with it. If the heading
 * has a "state", the steps start from that. `*stage`, unless that is NULL, is kept at the pointer
 * of the part being judged. A failure at a step names the step's line. */
LogVerdict log_judge(Task *task, LogReader *log, LogJudge judge, const char **stage);

/* Adds to an open object the judgement, or the whole status, with "line" for a log that has lines,
 * "ignored" if rows could be ignored, and "trace" if that was kept. */
void write_log_verdict_members(JsonWriter *writer, const LogVerdict *verdict, bool with_move);

#endif
