/* The packet path. */
#include "dpdk.h"

#include <rte_memcpy.h>

/*
 * Vector drivers give their ring this many new buffers in a call, so they are never asked for more. memif has no such
 * limit, and each call to it moves cache lines that the peer uses.
 */
enum { VECTOR_BURST = 32 };

void dpdk_free_held(struct dpdk_queue *queue)
{
    /* This passes over the empty slots. */
    rte_pktmbuf_free_bulk(queue->held, queue->held_count);
    queue->held_count = 0;
}

int bc_dpdk_receive(struct dpdk_queue *queue, struct bc_frame *frames, int capacity)
{
    dpdk_register_thread();
    if (queue->held_count > 0) {
        dpdk_free_held(queue);
    }
    uint16_t wanted = (uint16_t)RTE_MIN(capacity, queue->memif ? BC_BURST : VECTOR_BURST);
    memif_guard_step(&queue->receiving);
    uint32_t arrived = rte_eth_rx_burst(queue->device, queue->id, queue->held, wanted);
    if (arrived == VECTOR_BURST && capacity >= BC_BURST) {
        arrived += rte_eth_rx_burst(queue->device, queue->id, queue->held + VECTOR_BURST, VECTOR_BURST);
    }
    memif_guard_step(&queue->receiving);

    uint32_t count = 0;
    for (uint32_t i = 0; i < arrived; i++) {
        struct rte_mbuf *mbuf = queue->held[i];
        if (unlikely(mbuf->nb_segs != 1)) {
            rte_pktmbuf_free(mbuf);
            atomic_fetch_add_explicit(&queue->too_long, 1, memory_order_relaxed);
            continue;
        }
        uint8_t *address = rte_pktmbuf_mtod(mbuf, uint8_t *);
        rte_prefetch0(address);
        queue->held[count] = mbuf;
        frames[count] = (struct bc_frame){address, mbuf->data_len, bc_tag(BC_DPDK, queue->port, count)};
        count++;
    }
    queue->held_count = count;
    return (int)count;
}

/* The slot in which this worker holds the frame's mbuf, or NULL for a frame from elsewhere. */
static struct rte_mbuf **holder_of(const struct dpdk_queue *queue, const struct bc_frame *frame)
{
    if (!bc_tag_is(frame->tag, BC_DPDK) || bc_tag_port(frame->tag) >= queue->group->port_count) {
        return NULL;
    }
    struct dpdk_queue *source = &queue->group->ports[bc_tag_port(frame->tag)].queues[queue->id];
    struct rte_mbuf **slot = &source->held[bc_tag_slot(frame->tag)];
    bool held = bc_tag_slot(frame->tag) < source->held_count && *slot != NULL &&
                rte_pktmbuf_mtod(*slot, uint8_t *) == frame->address;
    return held ? slot : NULL;
}

static uint16_t send_mbufs(struct dpdk_queue *queue, struct rte_mbuf **mbufs, uint16_t count)
{
    memif_guard_step(&queue->transmitting);
    uint16_t sent = rte_eth_tx_burst(queue->device, queue->id, mbufs, count);
    memif_guard_step(&queue->transmitting);
    return sent;
}

/* Sends the leading frames that this worker holds, and sets `offered` to how many those are. */
static uint16_t send_held(struct dpdk_queue *queue, const struct bc_frame *frames, uint16_t count, uint16_t *offered)
{
    struct rte_mbuf *mbufs[BC_BURST];
    struct rte_mbuf **holders[BC_BURST];
    uint16_t run = 0;
    for (; run < count; run++) {
        holders[run] = holder_of(queue, &frames[run]);
        if (holders[run] == NULL) {
            break;
        }
        mbufs[run] = *holders[run];
        *holders[run] = NULL;
    }
    uint16_t sent = run == 0 ? 0 : send_mbufs(queue, mbufs, run);
    for (uint16_t i = sent; i < run; i++) {
        *holders[i] = mbufs[i];
    }
    *offered = run;
    return sent;
}

/* Sends copies of the first frame and of the foreign ones right behind it. */
static uint16_t send_copies(struct dpdk_queue *queue, const struct bc_frame *frames, uint16_t count, uint16_t *offered)
{
    struct rte_mbuf *mbufs[BC_BURST];
    uint16_t run = 1;
    while (run < count && !bc_tag_is(frames[run].tag, BC_DPDK)) {
        run++;
    }
    *offered = run;
    if (rte_pktmbuf_alloc_bulk(queue->pool, mbufs, run) != 0) {
        return 0;
    }
    for (uint16_t i = 0; i < run; i++) {
        uint32_t length = RTE_MIN(frames[i].length, queue->room_bytes);
        rte_memcpy(rte_pktmbuf_mtod(mbufs[i], void *), frames[i].address, length);
        mbufs[i]->data_len = (uint16_t)length;
        mbufs[i]->pkt_len = length;
    }
    uint16_t sent = send_mbufs(queue, mbufs, run);
    if (sent < run) {
        rte_pktmbuf_free_bulk(mbufs + sent, (unsigned)(run - sent));
    }
    return sent;
}

int bc_dpdk_transmit(struct dpdk_queue *queue, const struct bc_frame *frames, int count)
{
    dpdk_register_thread();
    int total = 0;
    while (total < count) {
        uint16_t left = (uint16_t)RTE_MIN(count - total, BC_BURST);
        uint16_t offered = 0;
        uint16_t sent = send_held(queue, frames + total, left, &offered);
        if (offered == 0) {
            sent = send_copies(queue, frames + total, left, &offered);
        }
        total += sent;
        if (sent < offered) {
            break;
        }
    }
    return total;
}
