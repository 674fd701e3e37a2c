/* Opens, describes and closes a process's AF_XDP ports. */
#include "xdp.h"

#include <bpf/libbpf.h>
#include <errno.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>

struct xdp_group *bc_xdp_create(int workers, int slots, int buffer_bytes)
{
    libbpf_set_print(NULL);
    size_t worker_bytes = (size_t)workers * sizeof(struct xdp_worker);
    struct xdp_group *group = calloc(1, sizeof *group);
    struct xdp_worker *all = aligned_alloc(alignof(struct xdp_worker), worker_bytes);
    if (group == NULL || all == NULL) {
        free(group);
        free(all);
        bc_fail(ENOMEM, "cannot open AF_XDP ports");
        return NULL;
    }
    group->workers = memset(all, 0, worker_bytes);
    group->worker_count = (uint32_t)workers;
    group->receive_slots = (uint32_t)slots;
    group->buffer_bytes = (uint32_t)buffer_bytes;
    return group;
}

int bc_xdp_add_port(struct xdp_group *group, const char *name, int queues, int flags)
{
    if (group->port_count == BC_MAX_PORTS || (uint32_t)queues < group->worker_count) {
        return bc_fail(EINVAL, "%s is one port too many, or has fewer queues than there are workers", name);
    }
    struct xdp_port *port = &group->ports[group->port_count++];
    (void)snprintf(port->name, sizeof port->name, "%s", name);
    port->queue_count = (uint32_t)queues;
    port->flags = (uint32_t)flags;
    int result = xdp_port_attach(port);
    if (port->flags & (BC_XDP_GENERIC | BC_XDP_COPY)) {
        group->copy_only = true;
    }
    return result;
}

int bc_xdp_start_worker(struct xdp_group *group, int worker)
{
    int result = xdp_worker_open(group, (uint32_t)worker);
    if (result < 0 && result != -EBUSY && group->workers[worker].zero_copy) {
        /* The first queue made the UMEM zero-copy, and a later one cannot follow. */
        xdp_worker_close(&group->workers[worker]);
        group->copy_only = true;
        result = xdp_worker_open(group, (uint32_t)worker);
    }
    return result;
}

struct xdp_queue *bc_xdp_queue(struct xdp_group *group, int port, int worker)
{
    return &group->workers[worker].queues[port];
}

const char *bc_xdp_mode(const struct xdp_group *group, int port)
{
    uint32_t zero_copy_workers = 0;
    for (uint32_t worker = 0; worker < group->worker_count; worker++) {
        zero_copy_workers += group->workers[worker].zero_copy;
    }
    return bc_facts("native=%d zeroCopyWorkers=%u", !(group->ports[port].flags & BC_XDP_GENERIC), zero_copy_workers);
}

const char *bc_xdp_counters(const struct xdp_group *group, int port)
{
    uint64_t missed = 0;
    uint64_t invalid = 0;
    uint64_t transmit_dropped = 0;
    for (uint32_t worker = 0; worker < group->worker_count; worker++) {
        struct xdp_queue *queue = &group->workers[worker].queues[port];
        transmit_dropped += atomic_load_explicit(&queue->transmit_dropped, memory_order_relaxed);
        for (uint32_t i = 0; i < queue->socket_count; i++) {
            struct xdp_statistics counts = {0};
            socklen_t length = sizeof counts;
            getsockopt(queue->sockets[i].fd, SOL_XDP, XDP_STATISTICS, &counts, &length);
            /* The kernel has one count for frames that found no buffer and frames too long for one. */
            missed += counts.rx_dropped + counts.rx_ring_full;
            invalid += counts.tx_invalid_descs;
        }
    }
    return bc_facts("missed=%" PRIu64 " transmitErrors=%" PRIu64, missed, invalid + transmit_dropped);
}

void bc_xdp_close(struct xdp_group *group)
{
    for (uint32_t worker = 0; worker < group->worker_count; worker++) {
        xdp_worker_close(&group->workers[worker]);
    }
    for (uint32_t port = 0; port < group->port_count; port++) {
        xdp_port_detach(&group->ports[port]);
    }
    free(group->workers);
    free(group);
}
