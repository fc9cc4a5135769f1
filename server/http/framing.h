/* What RFC 9112 asks of a request's line and headers, as far as libmicrohttpd does not see to it.
 */
#ifndef TACTUS_HTTP_FRAMING_H
#define TACTUS_HTTP_FRAMING_H

#include "server/http/exchange.h"

/* Sets the exchange's `host`, and takes scheme and host off its `path`; or refuses it. The end of a
 * request that this refuses is unknown, so its connection must close. */
void framing_check(Exchange *exchange);

/* Refuses the exchange if its headers and trailers leave no room for those of an answer. */
void framing_check_size(Exchange *exchange);
/* Whether they might leave none even for that refusal. */
bool framing_fills_memory(const Exchange *exchange);

#endif
