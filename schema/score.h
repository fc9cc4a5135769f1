/* Mutation scores, for people and as JSON. */
#ifndef TACTUS_SCHEMA_SCORE_H
#define TACTUS_SCHEMA_SCORE_H

#include "core/mutate/score.h"
#include "schema/json/writer.h"

void score_print(Text *text, const Score *score);
void write_score(JsonWriter *writer, const Score *score);

#endif
