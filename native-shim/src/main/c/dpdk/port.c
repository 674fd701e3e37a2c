/* Opens, describes and closes a process's DPDK ports. */
#include "dpdk.h"

#include <errno.h>
#include <inttypes.h>
#include <rte_dev.h>
#include <rte_errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    CACHE_MBUFS = 256,
    /* The header, two VLAN tags and the FCS, which a device counts before it decides that a frame fits one mbuf. */
    FRAME_OVERHEAD_BYTES = RTE_ETHER_HDR_LEN + 2 * RTE_VLAN_HLEN + RTE_ETHER_CRC_LEN,
    /* Some devices take their buffer size in whole kilobytes, rounding down. */
    ROOM_STEP_BYTES = 1024,
};

struct dpdk_group *bc_dpdk_create(void)
{
    struct dpdk_group *group = calloc(1, sizeof *group);
    if (group == NULL) {
        bc_fail(ENOMEM, "cannot open DPDK ports");
    }
    return group;
}

static uint16_t find_device(const char *name)
{
    struct rte_dev_iterator iterator;
    if (rte_eth_iterator_init(&iterator, name) != 0) {
        return RTE_MAX_ETHPORTS;
    }
    uint16_t device = rte_eth_iterator_next(&iterator);
    if (device != RTE_MAX_ETHPORTS) {
        rte_eth_iterator_cleanup(&iterator);
    }
    return device;
}

int bc_dpdk_add_port(struct dpdk_group *group, const char *name, const char *device, int mtu, int descriptors,
                     int no_pause)
{
    if (group->port_count == BC_MAX_PORTS) {
        return bc_fail(EMFILE, "cannot open another port");
    }
    struct dpdk_port *port = &group->ports[group->port_count];
    port->device = find_device(name);
    if (port->device == RTE_MAX_ETHPORTS) {
        dpdk_forget_log();
        rte_dev_probe(device);
        port->device = find_device(name);
    }
    if (port->device == RTE_MAX_ETHPORTS) {
        return dpdk_fail(-ENODEV, "DPDK cannot open it");
    }
    group->port_count++;
    port->mtu = (uint16_t)mtu;
    port->no_pause = no_pause != 0;
    port->rx_descriptors = (uint16_t)descriptors;
    port->tx_descriptors = (uint16_t)(descriptors / 2);
    int result = rte_eth_dev_info_get(port->device, &port->info);
    return result < 0 ? dpdk_fail(result, "cannot read the device's limits") : 0;
}

/* No offload is asked for: frames pass unchanged, and drivers keep their vector paths. */
static int configure(struct dpdk_port *port, uint16_t queues)
{
    struct rte_eth_conf config = {.rxmode.mtu = port->mtu};
    uint64_t hashed =
        (RTE_ETH_RSS_IP | RTE_ETH_RSS_TCP | RTE_ETH_RSS_UDP | RTE_ETH_RSS_SCTP) & port->info.flow_type_rss_offloads;
    port->rss = queues > 1 && hashed != 0;
    if (port->rss) {
        config.rxmode.mq_mode = RTE_ETH_MQ_RX_RSS;
        config.rx_adv_conf.rss_conf.rss_hf = hashed;
    }
    int result = rte_eth_dev_configure(port->device, queues, queues, &config);
    if (result == 0) {
        result = rte_eth_dev_adjust_nb_rx_tx_desc(port->device, &port->rx_descriptors, &port->tx_descriptors);
    }
    return result < 0 ? dpdk_fail(result, "cannot configure the device") : 0;
}

/* Whether every device copies frames with the CPU, so that none needs an mbuf's bus address. */
static bool only_copying_drivers(const struct dpdk_group *group)
{
    for (uint32_t port = 0; port < group->port_count; port++) {
        const char *driver = group->ports[port].info.driver_name;
        if (strcmp(driver, "net_memif") != 0 && strcmp(driver, "net_null") != 0 && strcmp(driver, "net_pcap") != 0 &&
            strcmp(driver, "net_af_packet") != 0) {
            return false;
        }
    }
    return true;
}

/*
 * DPDK keeps each mbuf within one page. With small pages that puts all of them at the same offset, so a burst's headers
 * fight for one set of the cache. Where no device does DMA, an mbuf may as well cross a page.
 */
static struct rte_mempool *create_pool(const struct dpdk_group *group, const char *name, unsigned mbufs, uint16_t bytes,
                                       int socket)
{
    if (rte_eal_has_hugepages() || !only_copying_drivers(group)) {
        return rte_pktmbuf_pool_create(name, mbufs, CACHE_MBUFS, 0, bytes, socket);
    }
    struct rte_mempool *pool =
        rte_mempool_create_empty(name, mbufs, (unsigned)sizeof(struct rte_mbuf) + bytes, CACHE_MBUFS,
                                 sizeof(struct rte_pktmbuf_pool_private), socket, RTE_MEMPOOL_F_NO_IOVA_CONTIG);
    if (pool == NULL) {
        return NULL;
    }
    rte_pktmbuf_pool_init(pool, NULL);
    if (rte_mempool_populate_default(pool) < 0) {
        rte_mempool_free(pool);
        return NULL;
    }
    rte_mempool_obj_iter(pool, rte_pktmbuf_init, NULL);
    return pool;
}

/*
 * A port's mbufs may fill its receive rings and every port's transmit rings, which drivers empty late. A queue's two
 * threads, and the one that opens it, also keep some in their caches and bursts.
 */
static int make_pool(const struct dpdk_group *group, struct dpdk_port *port)
{
    unsigned per_thread = CACHE_MBUFS * 2 + BC_BURST * 2;
    unsigned per_queue = port->rx_descriptors + 2 * per_thread;
    for (uint32_t other = 0; other < group->port_count; other++) {
        per_queue += group->ports[other].tx_descriptors;
    }
    unsigned mbufs = per_queue * group->queue_count + per_thread;
    unsigned steps = ((unsigned)port->mtu + FRAME_OVERHEAD_BYTES + 2 * RTE_VLAN_HLEN) / ROOM_STEP_BYTES + 1;
    uint16_t bytes =
        (uint16_t)(RTE_MAX(steps * ROOM_STEP_BYTES, (unsigned)RTE_MBUF_DEFAULT_DATAROOM) + RTE_PKTMBUF_HEADROOM);
    char name[RTE_MEMPOOL_NAMESIZE];
    (void)snprintf(name, sizeof name, "bitcuts%u", port->device);
    port->pool = create_pool(group, name, mbufs, bytes, rte_eth_dev_socket_id(port->device));
    if (port->pool == NULL) {
        /* The device's node has no memory for DPDK. Another's is slower, and the description shows it. */
        port->pool = create_pool(group, name, mbufs, bytes, SOCKET_ID_ANY);
    }
    return port->pool == NULL ? dpdk_fail(-ENOMEM, "cannot make the buffer pool") : 0;
}

static int make_queues(struct dpdk_group *group, uint32_t index)
{
    struct dpdk_port *port = &group->ports[index];
    port->queues = aligned_alloc(alignof(struct dpdk_queue), group->queue_count * sizeof *port->queues);
    if (port->queues == NULL) {
        return bc_fail(ENOMEM, "cannot make the queues");
    }
    for (uint16_t id = 0; id < group->queue_count; id++) {
        port->queues[id] = (struct dpdk_queue){
            .group = group,
            .pool = port->pool,
            .device = port->device,
            .id = id,
            .port = index,
            .room_bytes = (uint32_t)rte_pktmbuf_data_room_size(port->pool) - RTE_PKTMBUF_HEADROOM,
            .memif = strcmp(port->info.driver_name, "net_memif") == 0,
        };
    }
    struct rte_eth_rxconf rx = port->info.default_rxconf;
    /* One full queue must not hold up the others. */
    rx.rx_drop_en |= port->rss;
    unsigned node = (unsigned)port->pool->socket_id;
    int result = 0;
    for (uint16_t id = 0; result == 0 && id < group->queue_count; id++) {
        result = rte_eth_rx_queue_setup(port->device, id, port->rx_descriptors, node, &rx, port->pool);
        if (result == 0) {
            result = rte_eth_tx_queue_setup(port->device, id, port->tx_descriptors, node, NULL);
        }
    }
    return result < 0 ? dpdk_fail(result, "cannot set up the queues") : 0;
}

static bool pauses(uint16_t device, struct rte_eth_fc_conf *flow_control)
{
    return rte_eth_dev_flow_ctrl_get(device, flow_control) == 0 && flow_control->mode != RTE_ETH_FC_NONE;
}

/* Comes after the start, which on igb and igc switches pause frames on. */
static int stop_pausing(uint16_t device)
{
    struct rte_eth_fc_conf flow_control = {0};
    if (!pauses(device, &flow_control)) {
        return 0;
    }
    flow_control.mode = RTE_ETH_FC_NONE;
    int result = rte_eth_dev_flow_ctrl_set(device, &flow_control);
    return result < 0 ? dpdk_fail(result, "cannot switch pause frames off") : 0;
}

static int start(struct dpdk_group *group, uint32_t index)
{
    struct dpdk_port *port = &group->ports[index];
    int result = make_pool(group, port);
    if (result == 0) {
        result = make_queues(group, index);
    }
    if (result < 0) {
        return result;
    }
    result = rte_eth_dev_start(port->device);
    if (result < 0) {
        return dpdk_fail(result == -1 ? -EIO : result, "cannot start the device");
    }
    /* Virtual functions may refuse. The description then says so. */
    rte_eth_promiscuous_enable(port->device);
    return port->no_pause ? stop_pausing(port->device) : 0;
}

int bc_dpdk_start_ports(struct dpdk_group *group, int workers)
{
    uint16_t queues = (uint16_t)workers;
    for (uint32_t port = 0; port < group->port_count; port++) {
        queues = (uint16_t)RTE_MIN(queues, group->ports[port].info.max_rx_queues);
        queues = (uint16_t)RTE_MIN(queues, group->ports[port].info.max_tx_queues);
    }
    if (queues == 0) {
        return bc_fail(EINVAL, "a device needs both a receive and a transmit queue");
    }
    group->queue_count = queues;
    int result = 0;
    for (uint32_t port = 0; result == 0 && port < group->port_count; port++) {
        dpdk_forget_log();
        result = configure(&group->ports[port], queues);
    }
    for (uint32_t port = 0; result == 0 && port < group->port_count; port++) {
        dpdk_forget_log();
        result = start(group, port);
    }
    if (result < 0) {
        return result;
    }
    memif_guard_watch(group);
    return queues;
}

struct dpdk_queue *bc_dpdk_queue(struct dpdk_group *group, int port, int worker)
{
    return &group->ports[port].queues[worker];
}

const char *bc_dpdk_mode(const struct dpdk_group *group, int port)
{
    const struct dpdk_port *own = &group->ports[port];
    struct rte_eth_link link = {0};
    bool up = rte_eth_link_get_nowait(own->device, &link) == 0 && link.link_status == RTE_ETH_LINK_UP;
    struct rte_eth_fc_conf flow_control = {0};
    return bc_facts("up=%d mbps=%u rss=%d promiscuous=%d deviceNode=%d memoryNode=%d hugepages=%d pause=%d driver=%s",
                    up, link.link_speed == RTE_ETH_SPEED_NUM_UNKNOWN ? 0 : link.link_speed, own->rss,
                    rte_eth_promiscuous_get(own->device) == 1, rte_eth_dev_socket_id(own->device), own->pool->socket_id,
                    rte_eal_has_hugepages(), pauses(own->device, &flow_control), own->info.driver_name);
}

const char *bc_dpdk_counters(const struct dpdk_group *group, int port)
{
    struct rte_eth_stats counts = {0};
    rte_eth_stats_get(group->ports[port].device, &counts);
    uint64_t too_long = 0;
    for (uint16_t id = 0; id < group->queue_count; id++) {
        too_long += atomic_load_explicit(&group->ports[port].queues[id].too_long, memory_order_relaxed);
    }
    return bc_facts("missed=%" PRIu64 " receiveErrors=%" PRIu64 " transmitErrors=%" PRIu64 " noBuffer=%" PRIu64
                    " tooLong=%" PRIu64,
                    counts.imissed, counts.ierrors, counts.oerrors, counts.rx_nombuf, too_long);
}

void bc_dpdk_close(struct dpdk_group *group)
{
    memif_guard_watch(NULL);
    /* Every device lets go of its mbufs before any pool goes, since a transmit ring may hold another port's. */
    for (uint32_t index = 0; index < group->port_count; index++) {
        struct dpdk_port *port = &group->ports[index];
        for (uint16_t id = 0; port->queues != NULL && id < group->queue_count; id++) {
            dpdk_free_held(&port->queues[id]);
        }
        rte_eth_dev_stop(port->device);
        rte_eth_dev_close(port->device);
        if (port->info.device != NULL) {
            rte_dev_remove(port->info.device);
        }
    }
    for (uint32_t index = 0; index < group->port_count; index++) {
        rte_mempool_free(group->ports[index].pool);
        free(group->ports[index].queues);
    }
    free(group);
}
