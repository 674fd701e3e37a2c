/* What both back ends share with each other and with Java. */
#ifndef BITCUTS_SHIM_H
#define BITCUTS_SHIM_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define BC_API __attribute__((visibility("default")))

enum { BC_BURST = 64, BC_MAX_PORTS = 64, BC_ETHERNET_HEADER_BYTES = 14 };

/*
 * One descriptor of Java's FrameBurst, and the only structure that crosses the boundary.
 *
 * 0          8          12         16
 * | address  | length   | tag      |
 */
struct bc_frame {
    uint8_t *address;
    uint32_t length;
    uint32_t tag;
};

_Static_assert(offsetof(struct bc_frame, address) == 0, "FrameBurst.ADDRESS_OFFSET");
_Static_assert(offsetof(struct bc_frame, length) == 8, "FrameBurst.LENGTH_OFFSET");
_Static_assert(offsetof(struct bc_frame, tag) == 12, "FrameBurst.TAG_OFFSET");
_Static_assert(sizeof(struct bc_frame) == 16, "FrameBurst.DESCRIPTOR_BYTES");

/*
 * A tag says where a received frame's buffer is held: by which back end, for which port, and in which slot of its
 * burst. It is only a hint. The buffer is taken over only if that slot still holds the frame's address.
 */
enum bc_back_end { BC_XDP = 1, BC_DPDK = 2 };

static inline uint32_t bc_tag(enum bc_back_end back_end, uint32_t port, uint32_t slot)
{
    return (uint32_t)back_end << 16U | port << 8U | slot;
}

static inline bool bc_tag_is(uint32_t tag, enum bc_back_end back_end)
{
    return tag >> 16U == (uint32_t)back_end;
}

static inline uint32_t bc_tag_port(uint32_t tag)
{
    return (tag >> 8U) % BC_MAX_PORTS;
}

static inline uint32_t bc_tag_slot(uint32_t tag)
{
    return tag % BC_BURST;
}

/* Notes what failed, for bc_error, and returns the errno value `code` negated. */
int bc_fail(int code, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Formats "name=value" pairs, split by spaces. The text is this thread's until its next call. */
const char *bc_facts(const char *format, ...) __attribute__((format(printf, 1, 2)));

void bc_sleep_ms(long milliseconds);

/* The calling thread's last failure. */
BC_API const char *bc_error(void);

/* The layout of struct bc_frame, which Java compares with its own. */
BC_API const char *bc_layout(void);

/* Has the signature of a burst call and does nothing, so that Java can warm its side before a port opens. */
BC_API int bc_no_burst(void *queue, struct bc_frame *frames, int count);

#endif
