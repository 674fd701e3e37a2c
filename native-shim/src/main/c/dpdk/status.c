/* What a port says of itself: its mode, its link and its counts. */
#include "dpdk.h"

#include <inttypes.h>
#include <net/if.h>
#include <stdio.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

/* Drivers keep counts for this many queues, and put those of the others in with them or nowhere. */
enum { COUNTED_QUEUES = 16 };

const char *bc_dpdk_mode(const struct dpdk_group *group, int port)
{
    const struct dpdk_port *own = &group->ports[port];
    struct rte_eth_fc_conf flow_control = {0};
    return bc_facts("rss=%d promiscuous=%d deviceNode=%d memoryNode=%d hugepages=%d pause=%d driver=%s", own->rss,
                    rte_eth_promiscuous_get(own->device) == 1, rte_eth_dev_socket_id(own->device), own->pool->socket_id,
                    rte_eal_has_hugepages(), dpdk_pauses(own->device, &flow_control), own->info.driver_name);
}

/* net_af_packet calls its link up whatever the kernel's interface does. */
static bool lacks_kernel_link(const struct dpdk_port *port)
{
    int fd = dpdk_driver_is(port, "net_af_packet") ? socket(AF_UNIX, SOCK_DGRAM | SOCK_CLOEXEC, 0) : -1;
    if (fd < 0) {
        return false;
    }
    struct ifreq request = {.ifr_ifindex = (int)port->info.if_index};
    bool running = ioctl(fd, SIOCGIFNAME, &request) == 0 && ioctl(fd, SIOCGIFFLAGS, &request) == 0 &&
                   (request.ifr_flags & IFF_RUNNING) != 0;
    close(fd);
    return !running;
}

/* A NIC counts a frame when it leaves. So while its link is down, what it has taken beyond that count has not left. */
static void note_unsent(const struct dpdk_group *group, struct dpdk_port *port)
{
    uint64_t taken = 0;
    for (uint16_t id = 0; id < group->queue_count; id++) {
        taken += atomic_load_explicit(&port->queues[id].taken, memory_order_relaxed);
    }
    struct rte_eth_stats counts = {0};
    if (rte_eth_stats_get(port->device, &counts) == 0 && taken > counts.opackets + counts.oerrors + port->unsent) {
        port->unsent = taken - counts.opackets - counts.oerrors;
    }
}

const char *bc_dpdk_link(struct dpdk_group *group, int port)
{
    struct dpdk_port *own = &group->ports[port];
    struct rte_eth_link link = {0};
    bool up = rte_eth_link_get_nowait(own->device, &link) == 0 && link.link_status == RTE_ETH_LINK_UP &&
              !lacks_kernel_link(own);
    if (!up && !dpdk_is_software(own)) {
        note_unsent(group, own);
    }
    bool all_rings = true;
    for (uint16_t id = 0; id < group->queue_count; id++) {
        all_rings &= atomic_load(&own->queues[id].missing_rings) == 0;
    }
    return bc_facts("up=%d mbps=%u allRings=%d dialling=%d refusedPeers=%u", up,
                    link.link_speed == RTE_ETH_SPEED_NUM_UNKNOWN ? 0 : link.link_speed, all_rings,
                    atomic_load(&own->redialling) || atomic_load(&own->channel) != NULL,
                    atomic_load(&own->refused_peers));
}

/* These are q_errors, which from DPDK 25.11 on are only among the extended counts. */
static uint64_t queue_errors(const struct dpdk_group *group, uint16_t device)
{
    uint64_t sum = 0;
    for (unsigned queue = 0; queue < group->queue_count && queue < COUNTED_QUEUES; queue++) {
        char name[RTE_ETH_XSTATS_NAME_SIZE];
        (void)snprintf(name, sizeof name, "rx_q%u_errors", queue);
        uint64_t id = 0;
        uint64_t count = 0;
        if (rte_eth_xstats_get_id_by_name(device, name, &id) == 0 &&
            rte_eth_xstats_get_by_id(device, &id, &count, 1) == 1) {
            sum += count;
        }
    }
    return sum;
}

const char *bc_dpdk_counters(const struct dpdk_group *group, int port)
{
    const struct dpdk_port *own = &group->ports[port];
    struct rte_eth_stats counts = {0};
    rte_eth_stats_get(own->device, &counts);
    uint64_t too_long = 0;
    for (uint16_t id = 0; id < group->queue_count; id++) {
        too_long += atomic_load_explicit(&own->queues[id].too_long, memory_order_relaxed);
    }
    uint64_t by_queues = queue_errors(group, own->device);
    /* These two count a full queue's drops there and nowhere else. Other drivers mostly repeat their other counts. */
    bool overflow = dpdk_driver_is(own, "net_ixgbe") || dpdk_driver_is(own, "net_igc");
    return bc_facts("missed=%" PRIu64 " receiveErrors=%" PRIu64 " transmitErrors=%" PRIu64 " noBuffer=%" PRIu64
                    " tooLong=%" PRIu64 " queueErrors=%" PRIu64 " unsent=%" PRIu64,
                    counts.imissed + (overflow ? by_queues : 0), counts.ierrors, counts.oerrors, counts.rx_nombuf,
                    too_long, overflow ? 0 : by_queues, own->unsent);
}
