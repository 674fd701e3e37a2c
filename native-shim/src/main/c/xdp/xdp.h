/*
 * AF_XDP. All ports of a process form one group. Each worker has one UMEM, which its sockets on every port share, so
 * that it can move a buffer from one port's receive ring to another's transmit ring.
 *
 * A buffer is always in exactly one place:
 *
 *   receive pool -> fill ring -> receive ring -> held -+-> receive pool
 *                                                      +-> transmit ring -> completion ring -> receive pool
 *   copy pool -> transmit ring -> completion ring -> copy pool
 *
 * A thread that only sends copies never touches the receive pool, so another thread may receive meanwhile.
 */
#ifndef BITCUTS_XDP_H
#define BITCUTS_XDP_H

#include "../shim.h"

#include <net/if.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <xdp/xsk.h>

/* Flags of bc_xdp_add_port. */
enum { BC_XDP_GENERIC = 1, BC_XDP_COPY = 2, BC_XDP_BUSY_POLL = 4 };

/* The kernel releases a dead process's queues and programs a little after the process has gone. */
enum { XDP_BUSY_TRIES = 300, XDP_BUSY_PAUSE_MS = 10 };

/* Free buffers, as offsets into the UMEM. */
struct xdp_pool {
    alignas(64) uint64_t *offsets;
    uint32_t count;
};

/* One queue of an interface. */
struct xdp_socket {
    struct xsk_socket *handle;
    int fd;
    uint32_t lent; /* buffers put on the fill ring that have not come back */
    struct xsk_ring_prod fill;
    struct xsk_ring_cons rx;
    alignas(64) struct xsk_ring_prod tx;
    struct xsk_ring_cons completion;
};

/* One worker's share of one port. It transmits on its first socket. */
struct xdp_queue {
    struct xdp_worker *worker;
    struct xdp_socket *sockets;
    uint32_t socket_count;
    uint32_t port;
    bool busy_poll;

    alignas(64) uint32_t next_socket;
    uint32_t held_count;
    uint8_t *held[BC_BURST]; /* the last burst's frames; NULL where a transmit took one over */

    alignas(64) uint32_t in_flight; /* on the transmit or completion ring, or between them */
    _Atomic uint64_t transmit_dropped;
};

struct xdp_worker {
    struct xsk_umem *umem;
    uint8_t *area;
    size_t area_bytes;
    uint64_t copies_start; /* the copy pool's buffers lie from this offset on */
    uint32_t buffer_bytes;
    uint32_t receive_slots;
    uint32_t transmit_slots;
    uint32_t port_count;
    bool zero_copy;
    struct xdp_queue *queues;
    struct xdp_pool receive_pool;
    struct xdp_pool copy_pool;
};

/* Closing a descriptor undoes what it stands for, so the kernel tidies up after a killed process too. */
struct xdp_port {
    char name[IF_NAMESIZE];
    uint32_t queue_count;
    uint32_t flags;
    int map_fd;
    int link_fd;
    int promiscuous_fd;
};

struct xdp_group {
    uint32_t worker_count;
    uint32_t port_count;
    uint32_t receive_slots;
    uint32_t buffer_bytes;
    bool copy_only;
    struct xdp_port ports[BC_MAX_PORTS];
    struct xdp_worker *workers;
};

/* program.c */
int xdp_port_attach(struct xdp_port *port);
void xdp_port_detach(struct xdp_port *port);

/* worker.c */
int xdp_worker_open(struct xdp_group *group, uint32_t index);
void xdp_worker_close(struct xdp_worker *worker);

/* interface.c. NULL on failure. */
BC_API const char *bc_interface_facts(const char *name);

/* group.c: create, add every port, start every worker. After a failure, only close. `slots` is a power of two. */
BC_API struct xdp_group *bc_xdp_create(int workers, int slots, int buffer_bytes);
BC_API int bc_xdp_add_port(struct xdp_group *group, const char *name, int queues, int flags);
BC_API int bc_xdp_start_worker(struct xdp_group *group, int worker);
BC_API struct xdp_queue *bc_xdp_queue(struct xdp_group *group, int port, int worker);
BC_API const char *bc_xdp_mode(const struct xdp_group *group, int port);
BC_API const char *bc_xdp_counters(const struct xdp_group *group, int port);
BC_API void bc_xdp_close(struct xdp_group *group);

/* burst.c. Transmitting no frames pushes on those that wait, and returns how many still do. */
void xdp_refill(struct xdp_worker *worker, struct xdp_socket *socket);
BC_API int bc_xdp_receive(struct xdp_queue *queue, struct bc_frame *frames, int capacity);
BC_API int bc_xdp_transmit(struct xdp_queue *queue, const struct bc_frame *frames, int count);

#endif
