/* Users' text in XML and HTML. */
#ifndef TACTUS_RUN_MARKUP_H
#define TACTUS_RUN_MARKUP_H

#include "core/base/text.h"

/* Appends any bytes as the content of an element, or of an attribute in double quotes. What XML
 * cannot hold becomes U+FFFD. */
void markup_add_text(Text *text, const char *string);

#endif
