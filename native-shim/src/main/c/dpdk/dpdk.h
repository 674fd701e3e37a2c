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

enum dpdk_side { DPDK_RX, DPDK_TX, DPDK_SIDES };

/* One worker's queue pair on one port. */
struct dpdk_queue {
    struct dpdk_group *group;
    struct rte_mempool *pool;
    uint16_t device;
    uint16_t id;
    uint32_t port;
    uint32_t room_bytes;
    bool software;                   /* its driver copies frames with the CPU */
    _Atomic uint32_t missing_rings;  /* a bit for each side that a memif peer has not given a ring */
    const void *signals[DPDK_SIDES]; /* the interrupt handles by which memif's driver names the two sides */

    alignas(64) _Atomic uint32_t receiving; /* see memif.c */
    uint64_t held;                          /* a bit for each slot below that no transmit has taken over */
    _Atomic uint64_t too_long;
    struct rte_mbuf *mbufs[BC_BURST];
    const uint8_t *addresses[BC_BURST];

    alignas(64) _Atomic uint32_t transmitting;
    _Atomic uint64_t taken; /* by the driver, for transmitting */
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
    uint64_t unsent;

    _Atomic(const void *) channel; /* a memif client's connection, from dialling until it ends */
    _Atomic uint32_t refused_peers;
    _Atomic bool redialling;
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
BC_API void bc_dpdk_close(struct dpdk_group *group);
BC_API int bc_dpdk_set_link(struct dpdk_group *group, int port, int up);
bool dpdk_driver_is(const struct dpdk_port *port, const char *name);
bool dpdk_is_software(const struct dpdk_port *port);
bool dpdk_pauses(uint16_t device, struct rte_eth_fc_conf *flow_control);

/* pool.c */
bool dpdk_has_one_pool(const struct dpdk_group *group);
int dpdk_make_pools(struct dpdk_group *group);
void dpdk_free_pools(struct dpdk_group *group);

/* status.c */
BC_API const char *bc_dpdk_mode(const struct dpdk_group *group, int port);
BC_API const char *bc_dpdk_link(struct dpdk_group *group, int port);
BC_API const char *bc_dpdk_counters(const struct dpdk_group *group, int port);

/* burst.c */
void dpdk_free_held(struct dpdk_queue *queue);
BC_API int bc_dpdk_receive(struct dpdk_queue *queue, struct bc_frame *frames, int capacity);
BC_API int bc_dpdk_transmit(struct dpdk_queue *queue, const struct bc_frame *frames, int count);

/* memif.c */
int memif_guard_install(void);
void memif_guard_watch(struct dpdk_group *group);
void memif_expect_side(struct dpdk_queue *queue, enum dpdk_side side);
int memif_start(struct dpdk_port *port);
BC_API int bc_dpdk_redial(struct dpdk_group *group, int port);

/* Called on entering and on leaving a driver's burst function, so the count is odd while a thread is inside. */
static inline void memif_guard_step(_Atomic uint32_t *steps)
{
    atomic_store_explicit(steps, atomic_load_explicit(steps, memory_order_relaxed) + 1, memory_order_release);
    atomic_signal_fence(memory_order_seq_cst);
}

#endif
