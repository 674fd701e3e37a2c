/*
 * DPDK. All ports of a process form one group, so that a worker can hand an mbuf from one port to another.
 *
 * An mbuf of the last burst stays held until a transmit takes it over or the next receive frees it.
 */
#ifndef BITCUTS_DPDK_H
#define BITCUTS_DPDK_H

#include "../shim.h"

#include <rte_ethdev.h>
#include <stdalign.h>
#include <stdatomic.h>

/* One worker's queue pair on one port. */
struct dpdk_queue {
    struct dpdk_group *group;
    struct rte_mempool *pool;
    uint16_t device;
    uint16_t id;
    uint32_t port;
    uint32_t room_bytes;
    bool memif;

    alignas(64) _Atomic uint32_t receiving; /* see memif.c */
    uint32_t held_count;
    _Atomic uint64_t too_long;
    struct rte_mbuf *held[BC_BURST]; /* NULL where a transmit took one over */

    alignas(64) _Atomic uint32_t transmitting;
};

struct dpdk_port {
    uint16_t device;
    uint16_t mtu;
    uint16_t rx_descriptors;
    uint16_t tx_descriptors;
    bool rss;
    bool no_pause;
    struct rte_eth_dev_info info;
    struct rte_mempool *pool;
    struct dpdk_queue *queues;
};

struct dpdk_group {
    uint32_t port_count;
    uint16_t queue_count;
    struct dpdk_port ports[BC_MAX_PORTS];
};

/* eal.c. The arguments are split at line ends. Starting pins the caller, and works once in a process. */
BC_API int bc_dpdk_start(const char *arguments, int show_log);
BC_API int bc_dpdk_release_year(void);
void dpdk_forget_log(void);
int dpdk_fail(int result, const char *what);
void dpdk_register_thread(void);

/* port.c: create, add every port, start them. After a failure, only close. Starting returns the queues per port. */
BC_API struct dpdk_group *bc_dpdk_create(void);
BC_API int bc_dpdk_add_port(struct dpdk_group *group, const char *name, const char *device, int mtu, int descriptors,
                            int no_pause);
BC_API int bc_dpdk_start_ports(struct dpdk_group *group, int workers);
BC_API struct dpdk_queue *bc_dpdk_queue(struct dpdk_group *group, int port, int worker);
BC_API const char *bc_dpdk_mode(const struct dpdk_group *group, int port);
BC_API const char *bc_dpdk_counters(const struct dpdk_group *group, int port);
BC_API void bc_dpdk_close(struct dpdk_group *group);

/* burst.c */
void dpdk_free_held(struct dpdk_queue *queue);
BC_API int bc_dpdk_receive(struct dpdk_queue *queue, struct bc_frame *frames, int capacity);
BC_API int bc_dpdk_transmit(struct dpdk_queue *queue, const struct bc_frame *frames, int count);

/* memif.c */
int memif_guard_install(void);
void memif_guard_watch(struct dpdk_group *group);

/* Called on entering and on leaving a driver's burst function, so the count is odd while a thread is inside. */
static inline void memif_guard_step(_Atomic uint32_t *steps)
{
    atomic_store_explicit(steps, atomic_load_explicit(steps, memory_order_relaxed) + 1, memory_order_release);
    atomic_signal_fence(memory_order_seq_cst);
}

#endif
