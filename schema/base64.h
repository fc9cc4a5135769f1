/* Base64 with padding (RFC 4648), for bytes inside JSON. Both append to `out`. */
#ifndef TACTUS_SCHEMA_BASE64_H
#define TACTUS_SCHEMA_BASE64_H

#include "core/base/text.h"

void base64_encode(Text *out, const void *bytes, size_t size);
/* Returns false if the text is not Base64. */
bool base64_decode(Text *out, const char *text);

#endif
