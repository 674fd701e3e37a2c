/* Counts the frames that no worker saw: at the sockets, in the XDP program, and in the device. */
#include "xdp.h"

#include <inttypes.h>
#include <linux/if_link.h>
#include <linux/rtnetlink.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

enum { STATISTICS_AT = NLMSG_SPACE(sizeof(struct if_stats_msg)) + RTA_LENGTH(0) };

/* The answer is a struct if_stats_msg and the one attribute that was asked for. */
static bool read_statistics(uint32_t index, struct rtnl_link_stats64 *statistics)
{
    struct {
        struct nlmsghdr header;
        struct if_stats_msg body;
    } request = {{.nlmsg_len = sizeof request, .nlmsg_type = RTM_GETSTATS, .nlmsg_flags = NLM_F_REQUEST},
                 {.ifindex = index, .filter_mask = IFLA_STATS_FILTER_BIT(IFLA_STATS_LINK_64)}};
    union {
        struct nlmsghdr header;
        uint8_t bytes[1024];
    } answer = {.bytes = {0}};
    int fd = socket(AF_NETLINK, SOCK_RAW | SOCK_CLOEXEC, NETLINK_ROUTE);
    if (fd < 0) {
        return false;
    }
    bool answered = send(fd, &request, sizeof request, 0) > 0 && recv(fd, &answer, sizeof answer, MSG_DONTWAIT) > 0;
    close(fd);
    memcpy(statistics, answer.bytes + STATISTICS_AT, sizeof *statistics);
    return answered && answer.header.nlmsg_type == RTM_NEWSTATS;
}

/* The device counts from its own start, and some drivers start again at a reset, so only its rises are added up. */
void xdp_count_device(struct xdp_port *port, bool newly_attached)
{
    struct rtnl_link_stats64 link;
    if (!xdp_port_attached(port, port->index) || !read_statistics(port->index, &link)) {
        return;
    }
    /* Drivers differ in where they count a frame that found no buffer, and ixgbe leaves it out of the common counts. */
    const uint64_t now[XDP_DEVICE_COUNTS] = {
        [XDP_DEVICE_MISSED] = link.rx_missed_errors + link.rx_fifo_errors + link.rx_dropped +
                              xdp_interface_statistic(port->name, "ixgbe", "rx_no_dma_resources"),
        [XDP_DEVICE_RECEIVE_ERRORS] = link.rx_errors,
        [XDP_DEVICE_TRANSMIT_DROPPED] = link.tx_dropped + link.tx_errors,
    };
    for (int count = 0; count < XDP_DEVICE_COUNTS; count++) {
        uint64_t *last = &port->totals.device_last_read[count];
        port->totals.device[count] += newly_attached || now[count] < *last ? 0 : now[count] - *last;
        *last = now[count];
    }
}

static void count_queue(struct xdp_totals *totals, const struct xdp_queue *queue)
{
    totals->transmit_errors += atomic_load_explicit(&queue->transmit_dropped, memory_order_relaxed);
    for (uint32_t i = 0; i < queue->socket_count; i++) {
        struct xdp_statistics counts = {0};
        socklen_t length = sizeof counts;
        getsockopt(queue->sockets[i].fd, SOL_XDP, XDP_STATISTICS, &counts, &length);
        /* The kernel has one count for frames that found no buffer and frames too long for one. */
        totals->missed += counts.rx_dropped + counts.rx_ring_full;
        totals->transmit_errors += counts.tx_invalid_descs;
    }
}

void xdp_count_closing_queue(struct xdp_totals *totals, const struct xdp_queue *queue)
{
    count_queue(totals, queue);
    totals->unsent += xdp_unsent(queue);
    for (uint32_t i = 0; i < queue->socket_count; i++) {
        totals->missed += xdp_index(queue->sockets[i].rx.producer) - xdp_index(queue->sockets[i].rx.consumer);
    }
}

const char *bc_xdp_counters(struct xdp_group *group, int port)
{
    struct xdp_port *own = &group->ports[port];
    xdp_count_device(own, false);
    struct xdp_totals totals = own->totals;
    for (uint32_t worker = 0; worker < group->worker_count; worker++) {
        const struct xdp_queue *queue = xdp_open_queue(group, (uint32_t)port, worker);
        if (queue != NULL) {
            count_queue(&totals, queue);
        }
    }
    return bc_facts("missed=%" PRIu64 " transmitErrors=%" PRIu64 " unsent=%" PRIu64 " deviceMissed=%" PRIu64
                    " receiveErrors=%" PRIu64 " deviceTransmitDropped=%" PRIu64,
                    totals.missed + xdp_port_unserved_frames(own), totals.transmit_errors, totals.unsent,
                    totals.device[XDP_DEVICE_MISSED], totals.device[XDP_DEVICE_RECEIVE_ERRORS],
                    totals.device[XDP_DEVICE_TRANSMIT_DROPPED]);
}
