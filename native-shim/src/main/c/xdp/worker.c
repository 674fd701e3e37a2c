/* Makes and removes one worker's UMEM and sockets. Worker W of N serves queues W, W + N, and so on, of every port. */
#include "xdp.h"

#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static void *zeroed_lines(size_t count, size_t bytes)
{
    void *memory = count == 0 ? NULL : aligned_alloc(64, count * bytes);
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
        uint32_t sockets = (group->ports[port].queue_count + group->worker_count - 1 - index) / group->worker_count;
        struct xdp_queue *queue = &worker->queues[port];
        queue->worker = worker;
        queue->port = port;
        queue->busy_poll = (group->ports[port].flags & BC_XDP_BUSY_POLL) != 0;
        queue->sockets = zeroed_lines(sockets, sizeof *queue->sockets);
        if (queue->sockets == NULL && sockets > 0) {
            return bc_fail(ENOMEM, "cannot make a worker's sockets");
        }
        queue->socket_count = sockets;
        for (uint32_t i = 0; i < sockets; i++) {
            queue->sockets[i].fd = -1;
            queue->sockets[i].id = index + i * group->worker_count;
        }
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
    return 0;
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
            result = xdp_socket_open(group, queue, &queue->sockets[i]);
        }
    }
    return result;
}

void xdp_worker_close(struct xdp_worker *worker)
{
    for (uint32_t port = 0; port < worker->port_count; port++) {
        for (uint32_t i = 0; i < worker->queues[port].socket_count; i++) {
            xdp_socket_close(&worker->queues[port].sockets[i]);
        }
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
