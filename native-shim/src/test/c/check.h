/* What the two programs that drive the shim under the sanitizers share. */
#ifndef BITCUTS_CHECK_H
#define BITCUTS_CHECK_H

#include "../../main/c/shim.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define CHECK(condition) check((condition), #condition, __LINE__)

enum { FRAME_BYTES = 60, NUMBER_OFFSET = 56, PATIENCE_MS = 60000 };

static inline void check(bool holds, const char *condition, int line)
{
    if (!holds) {
        (void)fprintf(stderr, "line %d: %s does not hold; last error: %s\n", line, condition, bc_error());
        _Exit(1);
    }
}

/* Describes `count` frames in plain memory, numbered from `first`. */
static inline void number_frames(struct bc_frame *frames, int count, uint32_t first)
{
    static uint8_t memory[BC_BURST][FRAME_BYTES];
    for (int i = 0; i < count; i++) {
        uint32_t number = first + (uint32_t)i;
        memset(memory[i], 0x22, FRAME_BYTES);
        memcpy(memory[i] + NUMBER_OFFSET, &number, sizeof number);
        frames[i] = (struct bc_frame){memory[i], FRAME_BYTES, 0};
    }
}

static inline uint32_t number_of(const struct bc_frame *frame)
{
    uint32_t number = 0;
    CHECK(frame->length == FRAME_BYTES);
    memcpy(&number, frame->address + NUMBER_OFFSET, sizeof number);
    return number;
}

#endif
