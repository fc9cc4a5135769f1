/* From the bytes that a program writes to its outputs, by a map.
 *
 * A line ends in LF, CR LF, CR, or the map's own line end. What is no output goes to the log. Where
 * an output may have been lost on the way, the reader has a doubt, and no later fail can stand. */
#ifndef TACTUS_RUN_LINE_READER_H
#define TACTUS_RUN_LINE_READER_H

#include "schema/lines/map.h"
#include "server/run/line_log.h"
#include "server/run/link.h"

typedef struct {
    Link *link;
    const LineMap *map;
    const Alphabet *alphabet;
    LineLog *log;
    const char *doubt;    /* a sentence, or NULL */
    size_t output_length; /* of the line of the last output */

    /* Its own. */
    size_t searched;      /* the pending bytes that hold no line end */
    bool is_after_return; /* a line feed that follows ends no further line */
    bool is_mid_line;     /* the start of this line has been taken */
    bool is_overlong;     /* the rest of this line is dropped */
    Text unechoed;        /* the last lines that were sent, each with a terminator */
    Text action;
} LineReader;

/* The link needs room for more than LIMIT_PROTOCOL_LINE_BYTES. */
LineReader line_reader_new(Link *link, const LineMap *map, const Alphabet *alphabet, LineLog *log);

/* These take from what the link has pending, and never wait. The first returns the next output,
 * valid until the next call, or NULL. It raises FAILURE_SYSTEM for a line that gives an action that
 * is no output, and for any unmatched line if the map is strict. The second passes over lines until
 * one matches, with or without its end, and returns whether one did. */
const char *line_reader_output(LineReader *reader);
bool line_reader_find(LineReader *reader, const Pattern *awaited);

/* The line is sent, and may come back as an echo. */
void line_reader_note_sent(LineReader *reader, const char *line);

/* Accounts for a last line that has no end. */
void line_reader_finish(LineReader *reader);

#endif
