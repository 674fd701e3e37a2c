/* The pools of mbufs. */
#include "dpdk.h"

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>

enum {
    CACHE_MBUFS = 256,
    /* The header, two VLAN tags and the FCS, which a device counts before it decides that a frame fits one mbuf. */
    FRAME_OVERHEAD_BYTES = RTE_ETHER_HDR_LEN + 2 * RTE_VLAN_HLEN + RTE_ETHER_CRC_LEN,
    /* Some devices take their buffer size in whole kilobytes, rounding down. */
    ROOM_STEP_BYTES = 1024,
    HUGE_PAGE_BYTES = 2 << 20,
};

static uint16_t buffer_bytes(const struct dpdk_port *port)
{
    unsigned steps = ((unsigned)port->mtu + FRAME_OVERHEAD_BYTES + 2 * RTE_VLAN_HLEN) / ROOM_STEP_BYTES + 1;
    return (uint16_t)(RTE_MAX(steps * ROOM_STEP_BYTES, (unsigned)RTE_MBUF_DEFAULT_DATAROOM) + RTE_PKTMBUF_HEADROOM);
}

/* Ports share a pool if all of them want the same buffers from the same NUMA node. */
bool dpdk_has_one_pool(const struct dpdk_group *group)
{
    const struct dpdk_port *first = &group->ports[0];
    for (const struct dpdk_port *port = first; port < first + group->port_count; port++) {
        if (buffer_bytes(port) != buffer_bytes(first) ||
            rte_eth_dev_socket_id(port->device) != rte_eth_dev_socket_id(first->device)) {
            return false;
        }
    }
    return true;
}

/*
 * A port's mbufs may fill its receive rings and every port's transmit rings, which drivers empty late. A queue's two
 * threads, and the one that opens it, also keep some in their caches and bursts.
 */
static unsigned mbufs_for(const struct dpdk_group *group, const struct dpdk_port *port)
{
    unsigned per_thread = CACHE_MBUFS * 2 + BC_BURST * 2;
    unsigned per_queue = port->rx_descriptors + 2 * per_thread;
    for (uint32_t other = 0; other < group->port_count; other++) {
        per_queue += group->ports[other].tx_descriptors;
    }
    return per_queue * group->queue_count + per_thread;
}

static bool needs_bus_addresses(const struct dpdk_group *group)
{
    for (uint32_t port = 0; port < group->port_count; port++) {
        if (!dpdk_is_software(&group->ports[port])) {
            return true;
        }
    }
    return false;
}

static void release_memory(struct rte_mempool_memhdr *chunk, void *memory)
{
    (void)chunk;
    free(memory);
}

static bool fill_from_plain_memory(struct rte_mempool *pool)
{
    size_t mbuf_bytes = (size_t)pool->header_size + pool->elt_size + pool->trailer_size;
    size_t bytes = ((pool->size + 1) * mbuf_bytes / HUGE_PAGE_BYTES + 1) * HUGE_PAGE_BYTES;
    char *memory = aligned_alloc(HUGE_PAGE_BYTES, bytes);
    if (memory == NULL) {
        return false;
    }
    madvise(memory, bytes, MADV_HUGEPAGE);
    if (rte_mempool_populate_iova(pool, memory, RTE_BAD_IOVA, bytes, release_memory, memory) <= 0) {
        free(memory);
        return false;
    }
    return true;
}

/*
 * DPDK keeps each mbuf within one page. With small pages that puts all of them at the same offset, so a burst's headers
 * fight for one set of the cache. Where no device does DMA, any memory will do, and transparent huge pages are best.
 */
static struct rte_mempool *create_pool(const struct dpdk_group *group, const char *name, unsigned mbufs, uint16_t bytes,
                                       int socket)
{
    if (rte_eal_has_hugepages() || needs_bus_addresses(group)) {
        return rte_pktmbuf_pool_create(name, mbufs, CACHE_MBUFS, 0, bytes, socket);
    }
    struct rte_mempool *pool =
        rte_mempool_create_empty(name, mbufs, (unsigned)sizeof(struct rte_mbuf) + bytes, CACHE_MBUFS,
                                 sizeof(struct rte_pktmbuf_pool_private), socket, RTE_MEMPOOL_F_NO_IOVA_CONTIG);
    if (pool == NULL) {
        return NULL;
    }
    rte_pktmbuf_pool_init(pool, NULL);
    if (!fill_from_plain_memory(pool)) {
        rte_mempool_free(pool);
        return NULL;
    }
    rte_mempool_obj_iter(pool, rte_pktmbuf_init, NULL);
    return pool;
}

static struct rte_mempool *pool_near(const struct dpdk_group *group, const struct dpdk_port *port, unsigned mbufs)
{
    char name[RTE_MEMPOOL_NAMESIZE];
    (void)snprintf(name, sizeof name, "bitcuts%u", port->device);
    struct rte_mempool *pool = create_pool(group, name, mbufs, buffer_bytes(port), rte_eth_dev_socket_id(port->device));
    /* Where the device's node has no memory for DPDK, another's is slower, and the description shows it. */
    return pool != NULL ? pool : create_pool(group, name, mbufs, buffer_bytes(port), SOCKET_ID_ANY);
}

int dpdk_make_pools(struct dpdk_group *group)
{
    bool shared = dpdk_has_one_pool(group);
    unsigned all_mbufs = 0;
    for (uint32_t index = 0; index < group->port_count; index++) {
        all_mbufs += mbufs_for(group, &group->ports[index]);
    }
    for (uint32_t index = 0; index < group->port_count; index++) {
        struct dpdk_port *port = &group->ports[index];
        port->pool = shared && index > 0 ? group->ports[0].pool
                                         : pool_near(group, port, shared ? all_mbufs : mbufs_for(group, port));
        if (port->pool == NULL) {
            return dpdk_fail(-ENOMEM, "cannot make the buffer pool");
        }
    }
    return 0;
}

void dpdk_free_pools(struct dpdk_group *group)
{
    for (uint32_t index = 0; index < group->port_count; index++) {
        if (index == 0 || group->ports[index].pool != group->ports[0].pool) {
            rte_mempool_free(group->ports[index].pool);
        }
    }
}
