#include "shim.h"

#include <stdarg.h>
#include <stdio.h>
#include <string.h>
#include <time.h>

enum { TEXT_BYTES = 1024 };

static _Thread_local char error_text[TEXT_BYTES];
static _Thread_local char facts_text[TEXT_BYTES];

int bc_fail(int code, const char *format, ...)
{
    char what[TEXT_BYTES / 2];
    char reason[TEXT_BYTES / 4];
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(what, sizeof what, format, arguments);
    va_end(arguments);
    (void)snprintf(error_text, sizeof error_text, "%s: %s", what, strerror_r(code, reason, sizeof reason));
    return -code;
}

const char *bc_facts(const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(facts_text, sizeof facts_text, format, arguments);
    va_end(arguments);
    return facts_text;
}

void bc_sleep_ms(long milliseconds)
{
    struct timespec time = {.tv_sec = milliseconds / 1000, .tv_nsec = milliseconds % 1000 * 1000000};
    nanosleep(&time, NULL);
}

const char *bc_error(void)
{
    return error_text;
}

const char *bc_layout(void)
{
    return bc_facts("address=%zu length=%zu tag=%zu bytes=%zu burst=%d", offsetof(struct bc_frame, address),
                    offsetof(struct bc_frame, length), offsetof(struct bc_frame, tag), sizeof(struct bc_frame),
                    BC_BURST);
}

int bc_no_burst(void *queue, struct bc_frame *frames, int count)
{
    (void)queue;
    (void)frames;
    (void)count;
    return 0;
}
