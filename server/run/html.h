/* A report as one HTML file that needs no server and no network.
 *
 * It holds the results as plain text, which any viewer shows. Where the program was built with the
 * console, it also holds them as data, and the script that draws those in place of the text. */
#ifndef TACTUS_RUN_HTML_H
#define TACTUS_RUN_HTML_H

#include "server/run/report.h"

/* Appends the file. `specification` is the JSON document that the tests came from. */
void report_print_html(Text *text, const Report *report, const char *specification);

#endif
