/*
 * DPDK's memif driver has three faults and no hook for any of them, so the shim stands in front of two of the EAL's
 * functions, which the driver calls at the right moments.
 *
 * When a peer goes away, the interrupt thread marks the link as down and unmaps the shared rings at once, under any
 * thread that is still inside a burst. Between those steps it calls rte_intr_callback_unregister, where the shim waits
 * for the bursts under way to end. Later bursts see that the link is down.
 *
 * A peer may bring fewer rings than we have queues, and the queues left over would then all use the first ring. Each
 * ring comes with a descriptor, which the driver hands to rte_intr_fd_set, so the shim knows which queues have rings.
 *
 * A client dials only when it starts, so the shim starts it again.
 */
#include "dpdk.h"

#include <dlfcn.h>
#include <errno.h>
#include <linux/membarrier.h>
#include <pthread.h>
#include <rte_alarm.h>
#include <rte_interrupts.h>
#include <sys/syscall.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct dpdk_group *watched;
static int (*eal_unregister)(const struct rte_intr_handle *, rte_intr_callback_fn, void *);
static int (*eal_fd_set)(struct rte_intr_handle *, int);

/* Whose handle the driver will set next on this thread. */
static _Thread_local struct dpdk_queue *expected_queue;
static _Thread_local enum dpdk_side expected_side;
static _Thread_local struct dpdk_port *starting_port;

/* Drivers are loaded later, and look for a symbol among the global ones first. */
int memif_guard_install(void)
{
    *(void **)&eal_unregister = dlsym(RTLD_NEXT, "rte_intr_callback_unregister");
    *(void **)&eal_fd_set = dlsym(RTLD_NEXT, "rte_intr_fd_set");
    Dl_info self;
    if (eal_unregister == NULL || eal_fd_set == NULL || dladdr(&lock, &self) == 0 ||
        dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL) == NULL) {
        return bc_fail(ELIBACC, "cannot make the shim's symbols global");
    }
    return 0;
}

static void await_exit(_Atomic uint32_t *steps)
{
    uint32_t seen = atomic_load(steps);
    while (seen % 2 == 1 && atomic_load(steps) == seen) {
        bc_sleep_ms(1);
    }
}

/* Workers use no fence, so their last step may still be in a store buffer. A pause drains it too. */
static void drain_store_buffers(void)
{
    if (syscall(SYS_membarrier, MEMBARRIER_CMD_GLOBAL, 0, 0) != 0) {
        bc_sleep_ms(1);
    }
}

static void await_bursts(const struct dpdk_port *port)
{
    for (uint16_t id = 0; id < port->queues->group->queue_count && dpdk_driver_is(port, "net_memif"); id++) {
        await_exit(&port->queues[id].receiving);
        await_exit(&port->queues[id].transmitting);
    }
}

BC_API int rte_intr_callback_unregister(const struct rte_intr_handle *intr_handle, rte_intr_callback_fn cb,
                                        void *cb_arg)
{
    pthread_mutex_lock(&lock);
    if (watched != NULL) {
        drain_store_buffers();
        for (struct dpdk_port *port = watched->ports; port < watched->ports + watched->port_count; port++) {
            await_bursts(port);
            if (atomic_load(&port->channel) == intr_handle) {
                atomic_store(&port->channel, NULL);
            }
        }
    }
    pthread_mutex_unlock(&lock);
    return eal_unregister(intr_handle, cb, cb_arg);
}

/* Called before a side of a queue is set up, with NULL for any other driver's. */
void memif_expect_side(struct dpdk_queue *queue, enum dpdk_side side)
{
    expected_queue = queue;
    expected_side = side;
}

/* A client names all the rings on which it sends before any other, so a server knows their number by then. */
static bool client_is_short(const struct dpdk_port *port, enum dpdk_side side)
{
    const struct dpdk_queue *last = &port->queues[port->queues->group->queue_count - 1];
    bool server = atomic_load(&port->channel) == NULL;
    return server && side == DPDK_TX && (atomic_load(&last->missing_rings) & 1U << DPDK_RX) != 0;
}

/* Returns whether the queue's side may have the ring. */
static bool admit_ring(struct dpdk_port *port, struct dpdk_queue *queue, enum dpdk_side side, bool present)
{
    if (!present) {
        atomic_fetch_or(&queue->missing_rings, 1U << side);
    } else if (client_is_short(port, side)) {
        atomic_fetch_add(&port->refused_peers, 1);
        return false;
    } else {
        atomic_fetch_and(&queue->missing_rings, ~(1U << side));
    }
    return true;
}

static bool admit_descriptor(struct dpdk_group *group, const void *handle, int fd)
{
    for (struct dpdk_port *port = group->ports; port < group->ports + group->port_count; port++) {
        for (struct dpdk_queue *queue = port->queues; queue < port->queues + group->queue_count; queue++) {
            if (queue->signals[DPDK_RX] == handle || queue->signals[DPDK_TX] == handle) {
                return admit_ring(port, queue, queue->signals[DPDK_RX] == handle ? DPDK_RX : DPDK_TX, fd >= 0);
            }
        }
    }
    return true;
}

/* A failure here makes the driver hang up, before the peer has seen its link come up. */
BC_API int rte_intr_fd_set(struct rte_intr_handle *intr_handle, int fd)
{
    bool admitted = true;
    if (expected_queue != NULL) {
        expected_queue->signals[expected_side] = intr_handle;
        atomic_fetch_or(&expected_queue->missing_rings, 1U << expected_side);
        expected_queue = NULL;
    } else if (starting_port != NULL) {
        atomic_store(&starting_port->channel, intr_handle);
        starting_port = NULL;
    } else if (intr_handle != NULL) {
        pthread_mutex_lock(&lock);
        admitted = watched == NULL || admit_descriptor(watched, intr_handle, fd);
        pthread_mutex_unlock(&lock);
    }
    if (!admitted) {
        close(fd);
        return -ECONNREFUSED;
    }
    return eal_fd_set(intr_handle, fd);
}

/* Only a client sets a handle while it starts: that of its connection. */
int memif_start(struct dpdk_port *port)
{
    starting_port = port;
    int result = rte_eth_dev_start(port->device);
    starting_port = NULL;
    if (result < 0) {
        atomic_store(&port->channel, NULL);
    }
    return result;
}

/* An alarm runs on the interrupt thread, and so never beside the driver's handling of a message. */
static void redial(void *argument)
{
    struct dpdk_port *port = argument;
    drain_store_buffers();
    await_bursts(port);
    if (rte_eth_dev_stop(port->device) == 0) {
        memif_start(port);
    }
    atomic_store(&port->redialling, false);
}

/* For a client whose connection has ended. The link tells how it went. */
int bc_dpdk_redial(struct dpdk_group *group, int port)
{
    struct dpdk_port *own = &group->ports[port];
    atomic_store(&own->redialling, true);
    int result = rte_eal_alarm_set(1, redial, own);
    if (result < 0) {
        atomic_store(&own->redialling, false);
        return bc_fail(-result, "cannot dial the memif server");
    }
    return 0;
}

/* All ports of the group have their queues by now. NULL ends the watch. */
void memif_guard_watch(struct dpdk_group *group)
{
    for (uint32_t port = 0; watched != NULL && port < watched->port_count; port++) {
        rte_eal_alarm_cancel(redial, &watched->ports[port]);
    }
    pthread_mutex_lock(&lock);
    watched = group;
    pthread_mutex_unlock(&lock);
}
