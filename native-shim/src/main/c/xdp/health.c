/* Finds out whether a port still works. It reads only the ring indexes that are shared with the kernel. */
#include "xdp.h"

#include <sys/socket.h>
#include <time.h>

/* Both must pass, since time alone also passes while the whole process is stopped. */
enum { STALL_MS = 1500, STALL_LOOKS = 20 };

/* Each count reads the kernel's index first, so that it cannot fall below zero. */
static uint32_t not_taken(const struct xdp_socket *socket)
{
    uint32_t taken = xdp_index(socket->tx.consumer);
    return xdp_index(socket->tx.producer) - taken;
}

static uint32_t not_completed(const struct xdp_socket *socket)
{
    uint32_t completed = xdp_index(socket->completion.producer);
    return xdp_index(socket->tx.producer) - completed;
}

/* A copy that the kernel has taken has left or was counted as dropped. A lent buffer may still lie in the device. */
uint32_t xdp_unsent(const struct xdp_queue *queue)
{
    uint32_t open = not_completed(queue->sockets);
    uint32_t waiting = not_taken(queue->sockets);
    return queue->worker->zero_copy || open < waiting ? open : waiting;
}

int bc_xdp_waiting(const struct xdp_group *group, int port)
{
    uint32_t frames = 0;
    for (uint32_t worker = 0; worker < group->worker_count; worker++) {
        const struct xdp_queue *queue = xdp_open_queue(group, (uint32_t)port, worker);
        frames += queue == NULL ? 0 : not_taken(queue->sockets);
    }
    return (int)frames;
}

static int64_t now_ms(void)
{
    struct timespec now;
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return now.tv_sec * 1000 + now.tv_nsec / 1000000;
}

/* Some drivers report their last few completions only with later frames, so those alone are no stall. */
static bool stalled(struct xdp_queue *queue)
{
    const struct xdp_socket *socket = queue->sockets;
    uint32_t progress = xdp_index(socket->tx.consumer) + xdp_index(socket->completion.producer);
    bool stuck = not_taken(socket) > 0 || not_completed(socket) >= queue->worker->transmit_slots;
    if (!stuck || progress != queue->progress || queue->looks_without_progress == 0) {
        queue->progress = progress;
        queue->progress_ms = now_ms();
        queue->looks_without_progress = stuck;
        return false;
    }
    /* A worker that gets no CPU must not make the driver look bad. */
    xdp_wake_transmit(queue);
    return ++queue->looks_without_progress > STALL_LOOKS && now_ms() - queue->progress_ms >= STALL_MS;
}

/* When an interface leaves the namespace, the kernel unbinds its sockets, and says so once. */
static bool unbound(struct xdp_port *port, const struct xdp_queue *queue)
{
    int error = 0;
    socklen_t length = sizeof error;
    getsockopt(queue->sockets->fd, SOL_SOCKET, SO_ERROR, &error, &length);
    port->unbound |= error != 0;
    return port->unbound;
}

static enum xdp_state look_at_rings(struct xdp_group *group, uint32_t port, bool carrier)
{
    enum xdp_state state = carrier ? XDP_UP : XDP_NO_LINK;
    for (uint32_t worker = 0; worker < group->worker_count; worker++) {
        struct xdp_queue *queue = xdp_open_queue(group, port, worker);
        if (queue == NULL) {
            continue;
        }
        if (unbound(&group->ports[port], queue)) {
            return XDP_UNBOUND;
        }
        if (!carrier) {
            queue->looks_without_progress = 0;
            state = xdp_unsent(queue) > 0 ? XDP_STRANDED : state;
        } else if (stalled(queue)) {
            state = XDP_STALLED;
        }
    }
    return state;
}

int bc_xdp_look(struct xdp_group *group, int port)
{
    const struct xdp_port *own = &group->ports[port];
    struct xdp_interface now = xdp_interface_read(own->name);
    enum xdp_state rings = look_at_rings(group, (uint32_t)port, now.carrier);
    if (now.index == 0) {
        return XDP_GONE;
    }
    if (!now.up) {
        return rings == XDP_STRANDED ? XDP_STRANDED : XDP_SWITCHED_OFF;
    }
    if (own->queue_count == 0 || !xdp_port_attached(own, now.index)) {
        return XDP_UNBOUND;
    }
    if (now.rx_queues != own->queue_count) {
        return XDP_QUEUES_CHANGED;
    }
    return (int)(now.mtu != own->mtu ? XDP_MTU_CHANGED : rings);
}
