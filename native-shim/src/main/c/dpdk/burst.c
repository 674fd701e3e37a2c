/* The packet path. */
#include "dpdk.h"

#include <rte_memcpy.h>

/*
 * Vector drivers give their ring this many new buffers in a call, so they are never asked for more. Software devices
 * have no such limit, and each call to memif moves cache lines that the peer uses.
 */
enum { VECTOR_BURST = 32 };

static uint64_t first_slots(uint32_t count)
{
    return count == BC_BURST ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

/* Only one thread writes each count, so it needs no locked instruction. */
static void add_to(_Atomic uint64_t *count, uint64_t more)
{
    atomic_store_explicit(count, atomic_load_explicit(count, memory_order_relaxed) + more, memory_order_relaxed);
}

static bool has_rings(const struct dpdk_queue *queue)
{
    return atomic_load_explicit(&queue->missing_rings, memory_order_acquire) == 0;
}

void dpdk_free_held(struct dpdk_queue *queue)
{
    unsigned count = 0;
    for (uint64_t rest = queue->held; rest != 0; rest &= rest - 1) {
        queue->mbufs[count++] = queue->mbufs[__builtin_ctzll(rest)];
    }
    queue->held = 0;
    rte_pktmbuf_free_bulk(queue->mbufs, count);
}

static uint32_t receive_mbufs(struct dpdk_queue *queue, int capacity)
{
    uint16_t wanted = (uint16_t)RTE_MIN(capacity, queue->software ? BC_BURST : VECTOR_BURST);
    memif_guard_step(&queue->receiving);
    uint32_t arrived = has_rings(queue) ? rte_eth_rx_burst(queue->device, queue->id, queue->mbufs, wanted) : 0;
    if (arrived == VECTOR_BURST && capacity >= BC_BURST) {
        arrived += rte_eth_rx_burst(queue->device, queue->id, queue->mbufs + VECTOR_BURST, VECTOR_BURST);
    }
    memif_guard_step(&queue->receiving);
    return arrived;
}

/* Returns whether each frame lies whole in its mbuf. */
static bool describe(struct dpdk_queue *queue, struct bc_frame *frames, uint32_t count)
{
    uint32_t tag = bc_tag(BC_DPDK, queue->port, 0);
    uint32_t segments = 1;
    for (uint32_t slot = 0; slot < count; slot++) {
        const struct rte_mbuf *mbuf = queue->mbufs[slot];
        uint8_t *address = rte_pktmbuf_mtod(mbuf, uint8_t *);
        rte_prefetch0(address);
        segments |= mbuf->nb_segs;
        queue->addresses[slot] = address;
        frames[slot] = (struct bc_frame){address, mbuf->data_len, tag + slot};
    }
    return segments == 1;
}

static uint32_t drop_chains(struct dpdk_queue *queue, uint32_t count)
{
    uint32_t kept = 0;
    for (uint32_t slot = 0; slot < count; slot++) {
        if (queue->mbufs[slot]->nb_segs == 1) {
            queue->mbufs[kept++] = queue->mbufs[slot];
        } else {
            rte_pktmbuf_free(queue->mbufs[slot]);
        }
    }
    add_to(&queue->too_long, count - kept);
    return kept;
}

int bc_dpdk_receive(struct dpdk_queue *queue, struct bc_frame *frames, int capacity)
{
    dpdk_register_thread();
    if (queue->held != 0) {
        dpdk_free_held(queue);
    }
    uint32_t count = receive_mbufs(queue, capacity);
    if (unlikely(!describe(queue, frames, count))) {
        count = drop_chains(queue, count);
        describe(queue, frames, count);
    }
    queue->held = first_slots(count);
    return (int)count;
}

static uint16_t send_mbufs(struct dpdk_queue *queue, struct rte_mbuf **mbufs, uint16_t count)
{
    memif_guard_step(&queue->transmitting);
    uint16_t sent = has_rings(queue) ? rte_eth_tx_burst(queue->device, queue->id, mbufs, count) : 0;
    memif_guard_step(&queue->transmitting);
    add_to(&queue->taken, sent);
    return sent;
}

/* Sends the leading frames that this worker holds from one port, and sets `offered` to how many those are. */
static uint16_t send_held(struct dpdk_queue *queue, const struct bc_frame *frames, uint16_t count, uint16_t *offered)
{
    uint32_t port = bc_tag_port(frames[0].tag);
    if (!bc_tag_is(frames[0].tag, BC_DPDK) || port >= queue->group->port_count) {
        return 0;
    }
    struct dpdk_queue *source = &queue->group->ports[port].queues[queue->id];
    uint32_t first_tag = bc_tag(BC_DPDK, port, 0);
    struct rte_mbuf *mbufs[BC_BURST];
    uint64_t held = source->held;
    size_t run = 0;
    for (; run < count; run++) {
        uint32_t slot = frames[run].tag - first_tag;
        if (slot >= BC_BURST || (held >> slot & 1U) == 0 || source->addresses[slot] != frames[run].address) {
            break;
        }
        held &= ~(UINT64_C(1) << slot);
        mbufs[run] = source->mbufs[slot];
    }
    uint16_t sent = run == 0 ? 0 : send_mbufs(queue, mbufs, (uint16_t)run);
    for (size_t refused = sent; refused < run; refused++) {
        held |= UINT64_C(1) << bc_tag_slot(frames[refused].tag);
    }
    source->held = held;
    *offered = (uint16_t)run;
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
