/* What happens to a request before its handler runs: access, routing, and gathering the body
 * within its limits. A request that is refused here has its reply, and no handler runs. No
 * function raises. */
#ifndef TACTUS_HTTP_INTAKE_H
#define TACTUS_HTTP_INTAKE_H

#include "server/http/exchange.h"

typedef enum {
    INTAKE_READ,          /* read the body, if only to keep the connection */
    INTAKE_REFUSE_UNREAD, /* send the reply now */
} Intake;

/* When the headers have come. */
Intake intake_begin(Exchange *exchange, bool past_connection_limit);

void intake_add(Exchange *exchange, const char *bytes, size_t length);

/* When the whole request has come. */
void intake_end(Exchange *exchange);

#endif
