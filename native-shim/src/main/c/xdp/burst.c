/* The packet path. */
#include "xdp.h"

#include <errno.h>
#include <string.h>
#include <sys/socket.h>

static uint32_t least(uint32_t first, uint32_t second)
{
    return first < second ? first : second;
}

/* The kernel reports where a frame starts, which is some way into its buffer. */
static void release(struct xdp_worker *worker, uint64_t offset)
{
    struct xdp_pool *pool = offset < worker->copies_start ? &worker->receive_pool : &worker->copy_pool;
    pool->offsets[pool->count++] = offset & ~(uint64_t)(worker->buffer_bytes - 1);
}

/* A socket is never lent more than its receive ring can bring back, however many its driver keeps in hand. */
void xdp_refill(struct xdp_worker *worker, struct xdp_socket *socket)
{
    struct xdp_pool *pool = &worker->receive_pool;
    uint32_t count = least(worker->receive_slots - socket->lent, pool->count);
    if (count == 0) {
        return;
    }
    uint32_t slot = 0;
    count = least(count, xsk_prod_nb_free(&socket->fill, count));
    xsk_ring_prod__reserve(&socket->fill, count, &slot);
    for (uint32_t i = 0; i < count; i++) {
        *xsk_ring_prod__fill_addr(&socket->fill, slot + i) = pool->offsets[--pool->count];
    }
    xsk_ring_prod__submit(&socket->fill, count);
    socket->lent += count;
}

static void take_from(struct xdp_queue *queue, struct xdp_socket *socket, struct bc_frame *frames, uint32_t capacity)
{
    uint32_t slot = 0;
    uint32_t count = xsk_ring_cons__peek(&socket->rx, capacity - queue->held_count, &slot);
    for (uint32_t i = 0; i < count; i++) {
        const struct xdp_desc *descriptor = xsk_ring_cons__rx_desc(&socket->rx, slot + i);
        uint32_t index = queue->held_count++;
        queue->held[index] = queue->worker->area + descriptor->addr;
        __builtin_prefetch(queue->held[index]);
        frames[index] = (struct bc_frame){queue->held[index], descriptor->len, bc_tag(BC_XDP, queue->port, index)};
    }
    if (count > 0) {
        xsk_ring_cons__release(&socket->rx, count);
        socket->lent -= count;
    }
    xdp_refill(queue->worker, socket);
    /* A driver that ran out of buffers sleeps until it is told that there are more. */
    if (count == 0 && (queue->busy_poll || xsk_ring_prod__needs_wakeup(&socket->fill))) {
        recvfrom(socket->fd, NULL, 0, MSG_DONTWAIT, NULL, NULL);
    }
}

int bc_xdp_receive(struct xdp_queue *queue, struct bc_frame *frames, int capacity)
{
    for (uint32_t i = 0; i < queue->held_count; i++) {
        if (queue->held[i] != NULL) {
            release(queue->worker, (uint64_t)(queue->held[i] - queue->worker->area));
        }
    }
    queue->held_count = 0;
    uint32_t wanted = least((uint32_t)capacity, BC_BURST);
    for (uint32_t asked = 0; asked < queue->socket_count && queue->held_count < wanted; asked++) {
        take_from(queue, &queue->sockets[queue->next_socket], frames, wanted);
        queue->next_socket = queue->next_socket + 1 == queue->socket_count ? 0 : queue->next_socket + 1;
    }
    return (int)queue->held_count;
}

static void reap(struct xdp_queue *queue)
{
    struct xsk_ring_cons *completion = &queue->sockets->completion;
    uint32_t slot = 0;
    uint32_t count = xsk_ring_cons__peek(completion, queue->in_flight, &slot);
    for (uint32_t i = 0; i < count; i++) {
        release(queue->worker, *xsk_ring_cons__comp_addr(completion, slot + i));
    }
    if (count > 0) {
        xsk_ring_cons__release(completion, count);
        queue->in_flight -= count;
    }
}

/* Frames on the transmit ring that the kernel has not taken. */
static uint32_t waiting(const struct xdp_queue *queue)
{
    const struct xsk_ring_prod *tx = &queue->sockets->tx;
    return tx->cached_prod - xdp_index(tx->consumer);
}

/* In copy mode the call itself sends: one batch at most, and only up to a frame that the device drops. */
void xdp_wake_transmit(struct xdp_queue *queue)
{
    if (sendto(queue->sockets->fd, NULL, 0, MSG_DONTWAIT, NULL, 0) < 0 && errno == EBUSY && !queue->worker->zero_copy) {
        atomic_fetch_add_explicit(&queue->transmit_dropped, 1, memory_order_relaxed);
    }
}

static void kick(struct xdp_queue *queue)
{
    if (queue->worker->zero_copy) {
        if (queue->busy_poll || xsk_ring_prod__needs_wakeup(&queue->sockets->tx)) {
            xdp_wake_transmit(queue);
        }
        return;
    }
    for (uint32_t before = UINT32_MAX, left = waiting(queue); left > 0 && left < before;) {
        xdp_wake_transmit(queue);
        before = left;
        left = waiting(queue);
    }
}

static bool take_over(struct xdp_worker *worker, const struct bc_frame *frame)
{
    if (!bc_tag_is(frame->tag, BC_XDP) || bc_tag_port(frame->tag) >= worker->port_count) {
        return false;
    }
    struct xdp_queue *source = &worker->queues[bc_tag_port(frame->tag)];
    uint32_t slot = bc_tag_slot(frame->tag);
    if (slot >= source->held_count || source->held[slot] != frame->address) {
        return false;
    }
    source->held[slot] = NULL;
    return true;
}

static struct xdp_desc descriptor_for(struct xdp_worker *worker, const struct bc_frame *frame)
{
    if (take_over(worker, frame)) {
        return (struct xdp_desc){.addr = (uint64_t)(frame->address - worker->area), .len = frame->length};
    }
    /* The pool has a buffer for every transmit slot. The kernel would never complete an empty frame, so it is padded.
     */
    uint64_t offset = worker->copy_pool.offsets[--worker->copy_pool.count];
    uint32_t length = least(frame->length, worker->buffer_bytes);
    memset(worker->area + offset, 0, BC_ETHERNET_HEADER_BYTES);
    memcpy(worker->area + offset, frame->address, length);
    return (struct xdp_desc){.addr = offset,
                             .len = length < BC_ETHERNET_HEADER_BYTES ? BC_ETHERNET_HEADER_BYTES : length};
}

static int flush(struct xdp_queue *queue)
{
    if (queue->in_flight == 0) {
        return 0;
    }
    if (waiting(queue) > 0) {
        kick(queue);
    }
    reap(queue);
    return (int)waiting(queue);
}

int bc_xdp_transmit(struct xdp_queue *queue, const struct bc_frame *frames, int count)
{
    if (count == 0 || queue->socket_count == 0) {
        return flush(queue);
    }
    reap(queue);
    struct xsk_ring_prod *tx = &queue->sockets->tx;
    uint32_t slot = 0;
    uint32_t room = queue->worker->transmit_slots - queue->in_flight;
    uint32_t taken = xsk_ring_prod__reserve(tx, least((uint32_t)count, room), &slot);
    for (uint32_t i = 0; i < taken; i++) {
        *xsk_ring_prod__tx_desc(tx, slot + i) = descriptor_for(queue->worker, &frames[i]);
    }
    xsk_ring_prod__submit(tx, taken);
    queue->in_flight += taken;
    kick(queue);
    return (int)taken;
}
