/* Opens, describes and closes a process's DPDK ports. */
#include "dpdk.h"

#include <errno.h>
#include <rte_dev.h>
#include <rte_errno.h>
#include <stdlib.h>
#include <string.h>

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

bool dpdk_driver_is(const struct dpdk_port *port, const char *name)
{
    return strcmp(port->info.driver_name, name) == 0;
}

bool dpdk_is_software(const struct dpdk_port *port)
{
    return dpdk_driver_is(port, "net_memif") || dpdk_driver_is(port, "net_null") || dpdk_driver_is(port, "net_pcap") ||
           dpdk_driver_is(port, "net_af_packet");
}

/* No offload that touches a frame is asked for: frames pass unchanged, and drivers keep their vector paths. */
static int configure(struct dpdk_port *port, uint16_t queues, bool one_pool)
{
    struct rte_eth_conf config = {.rxmode.mtu = port->mtu};
    if (one_pool) {
        /* The driver may then hand sent mbufs back to the pool without reading them. */
        config.txmode.offloads = port->info.tx_offload_capa & RTE_ETH_TX_OFFLOAD_MBUF_FAST_FREE;
    }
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
            .software = dpdk_is_software(port),
        };
    }
    struct rte_eth_rxconf rx = port->info.default_rxconf;
    /* One full queue must not hold up the others. */
    rx.rx_drop_en |= port->rss;
    unsigned node = (unsigned)port->pool->socket_id;
    int result = 0;
    for (uint16_t id = 0; result == 0 && id < group->queue_count; id++) {
        struct dpdk_queue *memif = dpdk_driver_is(port, "net_memif") ? &port->queues[id] : NULL;
        memif_expect_side(memif, DPDK_RX);
        result = rte_eth_rx_queue_setup(port->device, id, port->rx_descriptors, node, &rx, port->pool);
        if (result == 0) {
            memif_expect_side(memif, DPDK_TX);
            result = rte_eth_tx_queue_setup(port->device, id, port->tx_descriptors, node, NULL);
        }
    }
    memif_expect_side(NULL, DPDK_RX);
    return result < 0 ? dpdk_fail(result, "cannot set up the queues") : 0;
}

bool dpdk_pauses(uint16_t device, struct rte_eth_fc_conf *flow_control)
{
    return rte_eth_dev_flow_ctrl_get(device, flow_control) == 0 && flow_control->mode != RTE_ETH_FC_NONE;
}

/* Comes after the start, which on igb and igc switches pause frames on. */
static int stop_pausing(uint16_t device)
{
    struct rte_eth_fc_conf flow_control = {0};
    if (!dpdk_pauses(device, &flow_control)) {
        return 0;
    }
    flow_control.mode = RTE_ETH_FC_NONE;
    int result = rte_eth_dev_flow_ctrl_set(device, &flow_control);
    return result < 0 ? dpdk_fail(result, "cannot switch pause frames off") : 0;
}

static int start(struct dpdk_port *port)
{
    int result = dpdk_driver_is(port, "net_memif") ? memif_start(port) : rte_eth_dev_start(port->device);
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
        result = configure(&group->ports[port], queues, dpdk_has_one_pool(group));
    }
    if (result == 0) {
        dpdk_forget_log();
        result = dpdk_make_pools(group);
    }
    for (uint32_t port = 0; result == 0 && port < group->port_count; port++) {
        dpdk_forget_log();
        result = make_queues(group, port);
    }
    if (result < 0) {
        return result;
    }
    memif_guard_watch(group);
    for (uint32_t port = 0; result == 0 && port < group->port_count; port++) {
        dpdk_forget_log();
        result = start(&group->ports[port]);
    }
    return result < 0 ? result : queues;
}

struct dpdk_queue *bc_dpdk_queue(struct dpdk_group *group, int port, int worker)
{
    return &group->ports[port].queues[worker];
}

int bc_dpdk_set_link(struct dpdk_group *group, int port, int up)
{
    uint16_t device = group->ports[port].device;
    dpdk_forget_log();
    int result = up ? rte_eth_dev_set_link_up(device) : rte_eth_dev_set_link_down(device);
    return result < 0 ? dpdk_fail(result, "cannot switch the link") : 0;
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
    dpdk_free_pools(group);
    for (uint32_t index = 0; index < group->port_count; index++) {
        free(group->ports[index].queues);
    }
    free(group);
}
