/*
 * Drives the AF_XDP back end over two veth pairs, a0-a1 and b0-b1, and then accounts for every buffer.
 * One group plays the outer ends, a0 and b1. Another bridges a1 to b0.
 */
#include "../../main/c/xdp/xdp.h"
#include "check.h"

enum { SLOTS = 512, BUFFER_BYTES = 2048, QUEUES = 2, MTU = 1500, ROUNDS = 2000, UNFLUSHED = 100 };

static void bind_pair(struct xdp_group *group, int flags)
{
    CHECK(bc_xdp_plan(group, 1, SLOTS, BUFFER_BYTES) == 0);
    CHECK(bc_xdp_serve(group, 0, QUEUES, MTU, flags) == 0);
    CHECK(bc_xdp_serve(group, 1, QUEUES, MTU, flags) == 0);
    CHECK(bc_xdp_start_worker(group, 0) == 0);
    CHECK(bc_xdp_look(group, 0) == XDP_UP);
}

static struct xdp_group *open_pair(const char *first, const char *second, int flags)
{
    struct xdp_group *group = bc_xdp_create();
    CHECK(group != NULL);
    CHECK(bc_xdp_add_port(group, first, flags) == 0);
    CHECK(bc_xdp_add_port(group, second, flags) == 0);
    bind_pair(group, flags);
    return group;
}

static void await_counts(struct xdp_group *group, int port, const char *start)
{
    for (int waited_ms = 0; strncmp(bc_xdp_counters(group, port), start, strlen(start)) != 0; waited_ms++) {
        CHECK(waited_ms < PATIENCE_MS);
        bc_sleep_ms(1);
    }
}

static void mark(const struct xdp_worker *worker, bool *seen, uint64_t offset)
{
    CHECK(offset < worker->area_bytes && !seen[offset / BUFFER_BYTES]);
    seen[offset / BUFFER_BYTES] = true;
}

/* At rest, every buffer is in a pool or lent to one socket. */
static void audit(struct xdp_worker *worker)
{
    struct bc_frame frames[BC_BURST];
    size_t buffers = worker->area_bytes / BUFFER_BYTES;
    bool *seen = calloc(buffers, sizeof *seen);
    size_t found = 0;
    for (struct xdp_queue *queue = worker->queues; queue < worker->queues + worker->port_count; queue++) {
        CHECK(bc_xdp_receive(queue, frames, BC_BURST) == 0);
        CHECK(bc_xdp_transmit(queue, NULL, 0) == 0 && queue->in_flight == 0);
        for (struct xdp_socket *socket = queue->sockets; socket < queue->sockets + queue->socket_count; socket++) {
            CHECK(socket->lent == SLOTS);
            for (uint32_t i = 0; i < SLOTS; i++, found++) {
                mark(worker, seen, *xsk_ring_prod__fill_addr(&socket->fill, i));
            }
        }
    }
    const struct xdp_pool *pools[] = {&worker->receive_pool, &worker->copy_pool};
    for (size_t pool = 0; pool < 2; pool++) {
        for (uint32_t i = 0; i < pools[pool]->count; i++, found++) {
            mark(worker, seen, pools[pool]->offsets[i]);
        }
    }
    CHECK(found == buffers);
    free(seen);
}

/* Forwards the frames whose number is no multiple of 3, without a copy. */
static int bridge(struct xdp_group *group)
{
    struct bc_frame frames[BC_BURST];
    int count = bc_xdp_receive(bc_xdp_queue(group, 0, 0), frames, BC_BURST);
    int kept = 0;
    for (int i = 0; i < count; i++) {
        if (number_of(&frames[i]) % 3 != 0) {
            frames[kept++] = frames[i];
        }
    }
    uint32_t spare_copies = group->workers->copy_pool.count;
    CHECK(bc_xdp_transmit(bc_xdp_queue(group, 1, 0), frames, kept) == kept);
    CHECK(group->workers->copy_pool.count == spare_copies);
    return count;
}

/* Runs until the frames from `first` up to `end` have crossed the bridge, and checks their order. */
static void pass(struct xdp_group *outer, struct xdp_group *inner, uint32_t first, uint32_t end)
{
    struct bc_frame frames[BC_BURST];
    uint32_t bridged = first;
    uint32_t next = first + (first % 3 == 0);
    for (int waited_ms = 0; bridged < end || next < end;) {
        int moved = bridge(inner);
        bridged += (uint32_t)moved;
        int count = bc_xdp_receive(bc_xdp_queue(outer, 1, 0), frames, BC_BURST);
        for (int i = 0; i < count; i++) {
            CHECK(number_of(&frames[i]) == next);
            next += next % 3 == 2 ? 2 : 1;
        }
        if (moved + count == 0) {
            CHECK(waited_ms++ < PATIENCE_MS);
            bc_sleep_ms(1);
        }
    }
}

static uint32_t send_frames(struct xdp_group *outer, uint32_t first, int count)
{
    struct bc_frame frames[BC_BURST];
    number_frames(frames, count, first);
    CHECK(bc_xdp_transmit(bc_xdp_queue(outer, 0, 0), frames, count) == count);
    return first + (uint32_t)count;
}

static void exercise(int flags)
{
    struct xdp_group *outer = open_pair("a0", "b1", flags);
    struct xdp_group *inner = open_pair("a1", "b0", flags);
    CHECK((strstr(bc_xdp_mode(inner, 0), "native=1") == NULL) == ((flags & BC_XDP_GENERIC) != 0));

    /* More than the kernel sends in one call, and then no further call. */
    uint32_t sent = send_frames(outer, send_frames(outer, 0, BC_BURST), UNFLUSHED - BC_BURST);
    pass(outer, inner, 0, sent);
    for (int round = 0; round < ROUNDS; round++) {
        uint32_t first = sent;
        sent = send_frames(outer, first, round % BC_BURST + 1);
        pass(outer, inner, first, sent);
    }
    await_counts(inner, 0, "missed=0 transmitErrors=0 unsent=0 ");

    /* The bridge pauses until its ring has overflowed, and must then carry on. */
    uint32_t paused_at = sent;
    while (sent < paused_at + 2 * SLOTS) {
        sent = send_frames(outer, sent, BC_BURST);
        bc_sleep_ms(2);
    }
    await_counts(inner, 0, "missed=512 transmitErrors=0 ");
    pass(outer, inner, paused_at, paused_at + SLOTS);
    pass(outer, inner, sent, send_frames(outer, sent, BC_BURST));

    /* Frames are counted whether they lie in a ring that closes or come while there is none. */
    send_frames(outer, 0, 10);
    CHECK(bc_xdp_stop(inner) == 0);
    send_frames(outer, 0, 20);
    await_counts(inner, 0, "missed=542 ");
    bind_pair(inner, flags);

    /* Frames that a link left behind must not leave when it returns. */
    CHECK(bc_interface_switch("a0", 0) == 0);
    send_frames(outer, 0, 30);
    CHECK(bc_xdp_look(outer, 0) == XDP_STRANDED && bc_xdp_waiting(outer, 0) == 30);
    CHECK(bc_xdp_look(inner, 0) == XDP_NO_LINK);
    CHECK(bc_xdp_stop(outer) == 0);
    await_counts(outer, 0, "missed=0 transmitErrors=0 unsent=30 ");
    CHECK(bc_interface_switch("a0", 1) == 0);
    bind_pair(outer, flags);
    pass(outer, inner, sent, send_frames(outer, sent, BC_BURST));

    audit(outer->workers);
    audit(inner->workers);
    bc_xdp_close(inner);
    bc_xdp_close(outer);
}

static void fail_to_open(void)
{
    CHECK(bc_interface_facts("absent0") == NULL);
    CHECK(strstr(bc_interface_facts("a0"), "rxQueues=2") != NULL);
    struct xdp_group *group = bc_xdp_create();
    CHECK(bc_xdp_add_port(group, "absent0", 0) < 0);
    bc_xdp_close(group);
    group = bc_xdp_create();
    CHECK(bc_xdp_add_port(group, "a0", 0) == 0);
    CHECK(bc_xdp_plan(group, 1, SLOTS, BUFFER_BYTES) == 0 && bc_xdp_serve(group, 0, QUEUES + 1, MTU, 0) == 0);
    CHECK(bc_xdp_start_worker(group, 0) < 0 && strstr(bc_error(), "queue 2 of a0") != NULL);
    bc_xdp_close(group);
}

int main(void)
{
    fail_to_open();
    exercise(0);
    exercise(BC_XDP_GENERIC);
    puts("every buffer is accounted for");
    return 0;
}
