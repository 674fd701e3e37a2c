/* Opens, describes and closes a process's AF_XDP ports. */
#include "xdp.h"

#include <bpf/bpf.h>
#include <bpf/libbpf.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/membarrier.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <unistd.h>

struct xdp_group *bc_xdp_create(void)
{
    libbpf_set_print(NULL);
    struct xdp_group *group = calloc(1, sizeof *group);
    if (group == NULL) {
        bc_fail(ENOMEM, "cannot open AF_XDP ports");
    }
    return group;
}

static int load_port(struct xdp_group *group, const char *name, int flags)
{
    if (group->port_count == BC_MAX_PORTS) {
        return bc_fail(EINVAL, "%s is one port too many", name);
    }
    struct xdp_port *port = &group->ports[group->port_count++];
    (void)snprintf(port->name, sizeof port->name, "%s", name);
    port->flags = (uint32_t)flags;
    return xdp_port_load(port);
}

int bc_xdp_add_port(struct xdp_group *group, const char *name, int flags)
{
    int result = load_port(group, name, flags);
    return result < 0 ? result : xdp_port_attach(&group->ports[group->port_count - 1]);
}

/* Shares another holder's link, whose mode the flags give. Its program keeps the frames until bc_xdp_attach. */
int bc_xdp_adopt_port(struct xdp_group *group, const char *name, int flags, int link_fd)
{
    int result = load_port(group, name, flags);
    return result < 0 ? result : xdp_port_adopt(&group->ports[group->port_count - 1], link_fd);
}

int bc_xdp_copy_link(const struct xdp_group *group, int port)
{
    int fd = fcntl(group->ports[port].link_fd, F_DUPFD_CLOEXEC, 0);
    return fd < 0 ? bc_fail(errno, "cannot share the program's link to %s", group->ports[port].name) : fd;
}

int bc_xdp_attached(const struct xdp_group *group, int port)
{
    return xdp_port_attached(&group->ports[port], if_nametoindex(group->ports[port].name));
}

int bc_xdp_attach(struct xdp_group *group, int port)
{
    return xdp_port_attach(&group->ports[port]);
}

int bc_xdp_plan(struct xdp_group *group, int workers, int slots, int buffer_bytes)
{
    size_t bytes = (size_t)workers * sizeof(struct xdp_worker);
    struct xdp_worker *all = aligned_alloc(alignof(struct xdp_worker), bytes);
    if (all == NULL) {
        return bc_fail(ENOMEM, "cannot open AF_XDP ports");
    }
    group->workers = memset(all, 0, bytes);
    group->worker_count = (uint32_t)workers;
    group->receive_slots = (uint32_t)slots;
    group->buffer_bytes = (uint32_t)buffer_bytes;
    group->copy_only = false;
    return 0;
}

int bc_xdp_serve(struct xdp_group *group, int port, int queues, int mtu, int flags)
{
    struct xdp_port *own = &group->ports[port];
    if (queues > 0 && (uint32_t)queues < group->worker_count) {
        return bc_fail(EINVAL, "%s has fewer queues than there are workers", own->name);
    }
    own->queue_count = (uint32_t)queues;
    own->mtu = (uint32_t)mtu;
    own->flags = (uint32_t)flags;
    own->unbound = false;
    /*
     * A killed process may lose its program before its sockets. virtio_net then keeps the freed zero-copy buffers of
     * the queues that went with the program, and the kernel crashes at the next attach.
     */
    group->copy_only |= own->generic || own->gained_queues || (own->flags & BC_XDP_COPY) != 0;
    return 0;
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
    if (result < 0) {
        xdp_worker_close(&group->workers[worker]);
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
    return bc_facts("native=%d zeroCopyWorkers=%u", !group->ports[port].generic, zero_copy_workers);
}

/* On return no frame can reach a socket any more: the programs count them instead. */
static void steer_frames_away(const struct xdp_group *group)
{
    for (const struct xdp_port *port = group->ports; port < group->ports + group->port_count; port++) {
        for (uint32_t id = 0; id < port->queue_count; id++) {
            bpf_map_delete_elem(port->map_fd, &id);
        }
    }
    /* It waits until each CPU has left the program. A kernel with nohz_full refuses. */
    if (syscall(SYS_membarrier, MEMBARRIER_CMD_GLOBAL, 0, 0) != 0) {
        bc_sleep_ms(XDP_BUSY_PAUSE_MS);
    }
}

static void close_workers(struct xdp_group *group)
{
    for (uint32_t worker = 0; worker < group->worker_count; worker++) {
        xdp_worker_close(&group->workers[worker]);
    }
    free(group->workers);
    group->workers = NULL;
    group->worker_count = 0;
}

int bc_xdp_stop(struct xdp_group *group)
{
    steer_frames_away(group);
    for (uint32_t port = 0; port < group->port_count; port++) {
        for (uint32_t worker = 0; worker < group->worker_count; worker++) {
            const struct xdp_queue *queue = xdp_open_queue(group, port, worker);
            if (queue != NULL) {
                xdp_count_closing_queue(&group->ports[port].totals, queue);
            }
        }
        group->ports[port].queue_count = 0;
    }
    close_workers(group);
    return 0;
}

void bc_xdp_close(struct xdp_group *group)
{
    close_workers(group);
    for (uint32_t port = 0; port < group->port_count; port++) {
        xdp_port_unload(&group->ports[port]);
    }
    free(group);
}
