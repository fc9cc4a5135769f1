/* Whether the client of a suspended connection still waits for its answer. */
#ifndef TACTUS_HTTP_PRESENCE_H
#define TACTUS_HTTP_PRESENCE_H

#include "server/http/exchange.h"

typedef enum {
    CLIENT_PRESENT,
    CLIENT_DOUBTFUL, /* it has stopped sending, and its protocol has no way to learn more */
    CLIENT_GONE,
} ClientPresence;

/* Whether it has closed the connection, or only its sending half. */
bool client_has_stopped_sending(const Exchange *exchange);

/* Tells those two apart, though only over several calls. It may write to the connection, so the
 * answer must not begin meanwhile. */
ClientPresence client_presence(Exchange *exchange);

#endif
