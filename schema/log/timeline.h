/* Timelines: from the times that a log's rows bear to the time of the model. */
#ifndef TACTUS_SCHEMA_LOG_TIMELINE_H
#define TACTUS_SCHEMA_LOG_TIMELINE_H

#include "schema/log/row.h"
#include "schema/log/timestamp.h"

typedef struct Timeline Timeline;

/* For the rows that will be read into `row`. `time_unit` is the model's, or NO_TIME_UNIT. */
Timeline *timeline_new(Row *row, Duration time_unit, NumberStyle style);

/* The ticks from the row before to this one, or 0 with an error. They exceed TICKS_LONGEST only
 * where the log keeps real time. */
Billionths timeline_advance(Timeline *timeline);

#endif
