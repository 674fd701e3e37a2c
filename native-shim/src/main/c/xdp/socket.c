/*
 * Opens one queue's socket. Some drivers take their buffers as the socket binds, and never look again if there are
 * none. libxdp makes a socket's rings and binds it in one call, so this file does both itself, and stocks in between.
 */
#include "xdp.h"

#include <bpf/bpf.h>
#include <errno.h>
#include <poll.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>
#include <unistd.h>

enum { BUSY_POLL_US = 20, LOCK_TRIES = 50 };

/* The wire is dead while a bind waits for the socket before it to let go of the queue, so it asks often. */
enum { BIND_PAUSE_MS = 2, BIND_TRIES = XDP_BUSY_TRIES * XDP_BUSY_PAUSE_MS / BIND_PAUSE_MS };

enum ring_kind { FILL, COMPLETION, RECEIVE, TRANSMIT };

static bool set_option(int fd, int level, int name, uint32_t value)
{
    return setsockopt(fd, level, name, &value, sizeof value) == 0;
}

/* The memory of sockets that have just closed counts against the limit for a moment longer. */
static int register_umem(const struct xdp_worker *worker, int fd)
{
    struct xdp_umem_reg umem;
    /* Newer kernels read a field where older headers have padding. */
    memset(&umem, 0, sizeof umem);
    umem.addr = (uintptr_t)worker->area;
    umem.len = worker->area_bytes;
    umem.chunk_size = worker->buffer_bytes;
    for (int tries = 1; setsockopt(fd, SOL_XDP, XDP_UMEM_REG, &umem, sizeof umem) != 0; tries++) {
        if (errno != ENOBUFS || tries == LOCK_TRIES) {
            return bc_fail(errno, "cannot lock %zu bytes for frames", worker->area_bytes);
        }
        bc_sleep_ms(XDP_BUSY_PAUSE_MS);
    }
    return 0;
}

/* Fills in a struct xsk_ring_prod or xsk_ring_cons, which are laid out alike. */
static bool make_ring(struct xdp_socket *socket, enum ring_kind which, uint32_t slots, void *result)
{
    static const int options[] = {XDP_UMEM_FILL_RING, XDP_UMEM_COMPLETION_RING, XDP_RX_RING, XDP_TX_RING};
    static const off_t pages[] = {XDP_UMEM_PGOFF_FILL_RING, XDP_UMEM_PGOFF_COMPLETION_RING, XDP_PGOFF_RX_RING,
                                  XDP_PGOFF_TX_RING};
    struct xdp_mmap_offsets all = {0};
    socklen_t length = sizeof all;
    if (!set_option(socket->fd, SOL_XDP, options[which], slots) ||
        getsockopt(socket->fd, SOL_XDP, XDP_MMAP_OFFSETS, &all, &length) != 0) {
        return false;
    }
    const struct xdp_ring_offset at = (struct xdp_ring_offset[]){all.fr, all.cr, all.rx, all.tx}[which];
    size_t bytes =
        at.desc + slots * (which == FILL || which == COMPLETION ? sizeof(uint64_t) : sizeof(struct xdp_desc));
    uint8_t *start = mmap(NULL, bytes, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_POPULATE, socket->fd, pages[which]);
    if (start == MAP_FAILED) {
        return false;
    }
    socket->mappings[which] = (struct iovec){start, bytes};
    /* A producer keeps the consumer's index a whole ring ahead, so that one subtraction gives its room. */
    struct xsk_ring_prod ring = {.cached_cons = which == FILL || which == TRANSMIT ? slots : 0,
                                 .mask = slots - 1,
                                 .size = slots,
                                 .producer = (void *)(start + at.producer),
                                 .consumer = (void *)(start + at.consumer),
                                 .ring = start + at.desc,
                                 .flags = (void *)(start + at.flags)};
    _Static_assert(sizeof ring == sizeof(struct xsk_ring_cons), "xsk.h defines both with one macro");
    memcpy(result, &ring, sizeof ring);
    return true;
}

static bool make_rings(const struct xdp_queue *queue, struct xdp_socket *socket)
{
    const struct xdp_worker *worker = queue->worker;
    return make_ring(socket, FILL, worker->receive_slots, &socket->fill) &&
           make_ring(socket, COMPLETION, worker->transmit_slots, &socket->completion) &&
           make_ring(socket, RECEIVE, worker->receive_slots, &socket->rx) &&
           (socket != queue->sockets || make_ring(socket, TRANSMIT, worker->transmit_slots, &socket->tx));
}

/* Without a mode among its flags, a UMEM's first bind tries zero-copy and falls back. Later binds inherit its mode. */
static int bind_socket(const struct xdp_group *group, const struct xdp_queue *queue, const struct xdp_socket *socket)
{
    const struct xdp_port *port = &group->ports[queue->port];
    const struct xdp_socket *owner = queue->worker->umem_owner;
    struct sockaddr_xdp address = {.sxdp_family = AF_XDP, .sxdp_ifindex = port->index, .sxdp_queue_id = socket->id};
    if (socket == owner) {
        address.sxdp_flags = XDP_USE_NEED_WAKEUP | (group->copy_only ? XDP_COPY : 0);
    } else {
        address.sxdp_flags = XDP_SHARED_UMEM;
        address.sxdp_shared_umem_fd = (uint32_t)owner->fd;
    }
    for (int tries = 1; bind(socket->fd, (struct sockaddr *)&address, sizeof address) != 0; tries++) {
        if (errno != EBUSY || tries == BIND_TRIES) {
            return bc_fail(errno, "cannot bind to queue %u of %s", socket->id, port->name);
        }
        bc_sleep_ms(BIND_PAUSE_MS);
    }
    return 0;
}

static int start(const struct xdp_port *port, struct xdp_queue *queue, const struct xdp_socket *socket)
{
    struct xdp_options options = {0};
    socklen_t length = sizeof options;
    getsockopt(socket->fd, SOL_XDP, XDP_OPTIONS, &options, &length);
    queue->worker->zero_copy = (options.flags & XDP_OPTIONS_ZEROCOPY) != 0;
    if (bpf_map_update_elem(port->map_fd, &socket->id, &socket->fd, BPF_ANY) != 0) {
        return bc_fail(errno, "cannot steer queue %u of %s", socket->id, port->name);
    }
    /* Unlike recvfrom, this wakes a driver that has not yet asked for it. */
    poll(&(struct pollfd){.fd = socket->fd, .events = POLLIN}, 1, 0);
    if (queue->busy_poll && !(set_option(socket->fd, SOL_SOCKET, SO_PREFER_BUSY_POLL, 1) &&
                              set_option(socket->fd, SOL_SOCKET, SO_BUSY_POLL, BUSY_POLL_US) &&
                              set_option(socket->fd, SOL_SOCKET, SO_BUSY_POLL_BUDGET, BC_BURST))) {
        return bc_fail(errno, "cannot busy-poll %s", port->name);
    }
    return 0;
}

static int new_socket(void)
{
    return socket(AF_XDP, SOCK_RAW | SOCK_CLOEXEC, 0);
}

int xdp_socket_open(const struct xdp_group *group, struct xdp_queue *queue, struct xdp_socket *socket)
{
    struct xdp_worker *worker = queue->worker;
    const struct xdp_port *port = &group->ports[queue->port];
    socket->fd = new_socket();
    if (socket->fd < 0) {
        return bc_fail(errno, "cannot make a socket for %s", port->name);
    }
    if (worker->umem_owner == NULL) {
        worker->umem_owner = socket;
        int result = register_umem(worker, socket->fd);
        if (result < 0) {
            return result;
        }
    }
    if (!make_rings(queue, socket)) {
        return bc_fail(errno, "cannot make the rings for queue %u of %s", socket->id, port->name);
    }
    xdp_refill(worker, socket);
    int result = bind_socket(group, queue, socket);
    return result < 0 ? result : start(port, queue, socket);
}

void xdp_socket_close(struct xdp_socket *socket)
{
    for (enum ring_kind which = FILL; which <= TRANSMIT; which++) {
        if (socket->mappings[which].iov_base != NULL) {
            munmap(socket->mappings[which].iov_base, socket->mappings[which].iov_len);
        }
    }
    if (socket->fd >= 0) {
        close(socket->fd);
    }
}
