/* Makes and removes one worker's UMEM and sockets. Worker W of N serves queues W, W + N, and so on, of every port. */
#include "xdp.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/socket.h>

enum { BUSY_POLL_US = 20 };

static void *zeroed_lines(size_t count, size_t bytes)
{
    void *memory = aligned_alloc(64, count * bytes);
    return memory == NULL ? NULL : memset(memory, 0, count * bytes);
}

static int make_queues(const struct xdp_group *group, struct xdp_worker *worker, uint32_t index)
{
    worker->queues = zeroed_lines(group->port_count, sizeof *worker->queues);
    if (worker->queues == NULL) {
        return bc_fail(ENOMEM, "cannot make a worker's queues");
    }
    worker->port_count = group->port_count;
    for (uint32_t port = 0; port < group->port_count; port++) {
        uint32_t sockets = (group->ports[port].queue_count - index - 1) / group->worker_count + 1;
        struct xdp_queue *queue = &worker->queues[port];
        queue->worker = worker;
        queue->port = port;
        queue->busy_poll = (group->ports[port].flags & BC_XDP_BUSY_POLL) != 0;
        queue->sockets = zeroed_lines(sockets, sizeof *queue->sockets);
        if (queue->sockets == NULL) {
            return bc_fail(ENOMEM, "cannot make a worker's sockets");
        }
        queue->socket_count = sockets;
    }
    return 0;
}

static bool stock(struct xdp_pool *pool, uint64_t start, uint32_t buffers, uint32_t buffer_bytes)
{
    pool->offsets = calloc(buffers, sizeof *pool->offsets);
    for (; pool->offsets != NULL && pool->count < buffers; pool->count++) {
        pool->offsets[pool->count] = start + (uint64_t)pool->count * buffer_bytes;
    }
    return pool->offsets != NULL;
}

/* With a buffer for every slot of every ring, a port that cannot transmit starves no other. XdpMemory mirrors this. */
static int make_umem(struct xdp_worker *worker)
{
    uint32_t copies = worker->port_count * worker->transmit_slots;
    uint32_t received = copies;
    for (uint32_t port = 0; port < worker->port_count; port++) {
        received += worker->queues[port].socket_count * worker->receive_slots + BC_BURST;
    }
    worker->copies_start = (uint64_t)received * worker->buffer_bytes;
    worker->area_bytes = worker->copies_start + (size_t)copies * worker->buffer_bytes;
    void *area = mmap(NULL, worker->area_bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (area == MAP_FAILED) {
        return bc_fail(errno, "cannot map %zu bytes for frames", worker->area_bytes);
    }
    worker->area = area;
    madvise(area, worker->area_bytes, MADV_HUGEPAGE);
    if (!stock(&worker->receive_pool, 0, received, worker->buffer_bytes) ||
        !stock(&worker->copy_pool, worker->copies_start, copies, worker->buffer_bytes)) {
        return bc_fail(ENOMEM, "cannot list a worker's buffers");
    }
    struct xsk_umem_config config = {
        .fill_size = worker->receive_slots, .comp_size = worker->transmit_slots, .frame_size = worker->buffer_bytes};
    struct xdp_socket *first = worker->queues[0].sockets;
    int result = xsk_umem__create(&worker->umem, area, worker->area_bytes, &first->fill, &first->completion, &config);
    return result < 0 ? bc_fail(-result, "cannot lock %zu bytes for frames", worker->area_bytes) : 0;
}

static bool set_option(int fd, int name, int value)
{
    return setsockopt(fd, SOL_SOCKET, name, &value, sizeof value) == 0;
}

/* Without a mode among its flags, a UMEM's first bind tries zero-copy and falls back. Later binds inherit its mode. */
static int open_socket(const struct xdp_group *group, struct xdp_queue *queue, struct xdp_socket *socket, uint32_t id)
{
    struct xdp_worker *worker = queue->worker;
    const struct xdp_port *port = &group->ports[queue->port];
    struct xsk_socket_config config = {.rx_size = worker->receive_slots,
                                       .tx_size = worker->transmit_slots,
                                       .libxdp_flags = XSK_LIBXDP_FLAGS__INHIBIT_PROG_LOAD,
                                       .bind_flags = XDP_USE_NEED_WAKEUP | (group->copy_only ? XDP_COPY : 0)};
    struct xsk_ring_prod *tx = socket == queue->sockets ? &socket->tx : NULL;
    int result = -EBUSY;
    for (int tries = 0; result == -EBUSY && tries < XDP_BUSY_TRIES; tries++) {
        bc_sleep_ms(tries == 0 ? 0 : XDP_BUSY_PAUSE_MS);
        result = xsk_socket__create_shared(&socket->handle, port->name, id, worker->umem, &socket->rx, tx,
                                           &socket->fill, &socket->completion, &config);
    }
    if (result < 0) {
        return bc_fail(-result, "cannot bind to queue %u of %s", id, port->name);
    }
    socket->fd = xsk_socket__fd(socket->handle);
    struct xdp_options options = {0};
    socklen_t length = sizeof options;
    getsockopt(socket->fd, SOL_XDP, XDP_OPTIONS, &options, &length);
    worker->zero_copy = (options.flags & XDP_OPTIONS_ZEROCOPY) != 0;
    if (queue->busy_poll &&
        !(set_option(socket->fd, SO_PREFER_BUSY_POLL, 1) && set_option(socket->fd, SO_BUSY_POLL, BUSY_POLL_US) &&
          set_option(socket->fd, SO_BUSY_POLL_BUDGET, BC_BURST))) {
        return bc_fail(errno, "cannot busy-poll %s", port->name);
    }
    xdp_refill(worker, socket);
    result = xsk_socket__update_xskmap(socket->handle, port->map_fd);
    return result < 0 ? bc_fail(-result, "cannot steer queue %u of %s", id, port->name) : 0;
}

int xdp_worker_open(struct xdp_group *group, uint32_t index)
{
    struct xdp_worker *worker = &group->workers[index];
    *worker = (struct xdp_worker){.buffer_bytes = group->buffer_bytes,
                                  .receive_slots = group->receive_slots,
                                  .transmit_slots = group->receive_slots / 2};
    int result = make_queues(group, worker, index);
    if (result == 0) {
        result = make_umem(worker);
    }
    for (uint32_t port = 0; result == 0 && port < worker->port_count; port++) {
        struct xdp_queue *queue = &worker->queues[port];
        for (uint32_t i = 0; result == 0 && i < queue->socket_count; i++) {
            result = open_socket(group, queue, &queue->sockets[i], index + i * group->worker_count);
        }
    }
    return result;
}

void xdp_worker_close(struct xdp_worker *worker)
{
    for (uint32_t port = 0; port < worker->port_count; port++) {
        for (uint32_t i = 0; i < worker->queues[port].socket_count; i++) {
            xsk_socket__delete(worker->queues[port].sockets[i].handle);
        }
    }
    /* A UMEM that never got a socket still points at the first socket's rings, so those are freed after it. */
    xsk_umem__delete(worker->umem);
    for (uint32_t port = 0; port < worker->port_count; port++) {
        free(worker->queues[port].sockets);
    }
    if (worker->area != NULL) {
        munmap(worker->area, worker->area_bytes);
    }
    free(worker->queues);
    free(worker->receive_pool.offsets);
    free(worker->copy_pool.offsets);
    *worker = (struct xdp_worker){0};
}
