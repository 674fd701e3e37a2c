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
 *
 * A UMEM's size follows from its interfaces' queues and MTUs, and it dies with its first socket's interface. So after a
 * change to one interface all sockets are made again. The XDP programs stay, and count the frames of that gap.
 */
#ifndef BITCUTS_XDP_H
#define BITCUTS_XDP_H

#include "../shim.h"

#include <net/if.h>
#include <stdalign.h>
#include <stdatomic.h>
#include <sys/uio.h>
#include <xdp/xsk.h>

/* Flags of bc_xdp_add_port and bc_xdp_serve. */
enum { BC_XDP_GENERIC = 1, BC_XDP_COPY = 2, BC_XDP_BUSY_POLL = 4 };

/* The kernel releases a dead process's queues and programs a little after the process has gone. */
enum { XDP_BUSY_TRIES = 300, XDP_BUSY_PAUSE_MS = 10 };

/* What bc_xdp_look finds. XdpDevice mirrors this. */
enum xdp_state {
    XDP_UP,
    XDP_GONE,
    XDP_SWITCHED_OFF,
    XDP_NO_LINK,
    XDP_STRANDED, /* no link, and frames on a transmit ring that would leave when it returns */
    XDP_UNBOUND,
    XDP_QUEUES_CHANGED,
    XDP_MTU_CHANGED,
    XDP_STALLED,
};

/* Free buffers, as offsets into the UMEM. */
struct xdp_pool {
    alignas(64) uint64_t *offsets;
    uint32_t count;
};

/* One queue of an interface. */
struct xdp_socket {
    int fd;
    uint32_t id;
    uint32_t lent; /* buffers put on the fill ring that have not come back */
    struct xsk_ring_prod fill;
    struct xsk_ring_cons rx;
    alignas(64) struct xsk_ring_prod tx;
    struct xsk_ring_cons completion;
    struct iovec mappings[4];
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

    /* These belong to the thread that looks at the port. */
    alignas(64) uint32_t progress;
    uint32_t looks_without_progress;
    int64_t progress_ms;
};

struct xdp_worker {
    struct xdp_socket *umem_owner;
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

/* What the kernel says of an interface at one moment. The index is 0 if there is none of that name. */
struct xdp_interface {
    uint32_t index;
    uint32_t rx_queues;
    uint32_t mtu;
    bool up;
    bool carrier;
};

enum { XDP_DEVICE_MISSED, XDP_DEVICE_RECEIVE_ERRORS, XDP_DEVICE_TRANSMIT_DROPPED, XDP_DEVICE_COUNTS };

/* A port's counts outlive its sockets and its interface. */
struct xdp_totals {
    uint64_t missed;
    uint64_t transmit_errors;
    uint64_t unsent;
    uint64_t device[XDP_DEVICE_COUNTS];
    uint64_t device_last_read[XDP_DEVICE_COUNTS];
};

/* Closing a descriptor undoes what it stands for, so the kernel tidies up after a killed process too. */
struct xdp_port {
    char name[IF_NAMESIZE];
    uint32_t index;
    uint32_t queue_count; /* 0 while the interface is gone or switched off */
    uint32_t mtu;
    uint32_t flags;
    bool generic;
    bool gained_queues; /* by attaching the program, so detaching takes them away */
    bool unbound;
    int map_fd;
    int count_fd;
    int program_fd;
    int link_fd;
    int promiscuous_fd;
    struct xdp_totals totals;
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
int xdp_port_load(struct xdp_port *port);
int xdp_port_adopt(struct xdp_port *port, int link_fd);
int xdp_port_attach(struct xdp_port *port);
bool xdp_port_attached(const struct xdp_port *port, uint32_t index);
uint64_t xdp_port_unserved_frames(const struct xdp_port *port);
void xdp_port_unload(struct xdp_port *port);

/* socket.c */
int xdp_socket_open(const struct xdp_group *group, struct xdp_queue *queue, struct xdp_socket *socket);
void xdp_socket_close(struct xdp_socket *socket);

/* worker.c */
int xdp_worker_open(struct xdp_group *group, uint32_t index);
void xdp_worker_close(struct xdp_worker *worker);

/* interface.c. The facts are NULL on failure, and the speed is 0 if it is unknown. */
struct xdp_interface xdp_interface_read(const char *name);
uint64_t xdp_interface_statistic(const char *name, const char *driver_name, const char *statistic);
BC_API const char *bc_interface_facts(const char *name);
BC_API int bc_interface_mbps(const char *name);
BC_API int bc_interface_switch(const char *name, int on);

/*
 * group.c: create; add every port; then plan, serve every port and start every worker. After a stop, attach to the
 * interfaces that are new and go on from the plan. After a failure, stop or close. `slots` is a power of two.
 */
BC_API struct xdp_group *bc_xdp_create(void);
BC_API int bc_xdp_add_port(struct xdp_group *group, const char *name, int flags);
BC_API int bc_xdp_adopt_port(struct xdp_group *group, const char *name, int flags, int link_fd);
BC_API int bc_xdp_copy_link(const struct xdp_group *group, int port);
BC_API int bc_xdp_attached(const struct xdp_group *group, int port);
BC_API int bc_xdp_attach(struct xdp_group *group, int port);
BC_API int bc_xdp_plan(struct xdp_group *group, int workers, int slots, int buffer_bytes);
BC_API int bc_xdp_serve(struct xdp_group *group, int port, int queues, int mtu, int flags);
BC_API int bc_xdp_start_worker(struct xdp_group *group, int worker);
BC_API struct xdp_queue *bc_xdp_queue(struct xdp_group *group, int port, int worker);
BC_API const char *bc_xdp_mode(const struct xdp_group *group, int port);
BC_API int bc_xdp_stop(struct xdp_group *group);
BC_API void bc_xdp_close(struct xdp_group *group);

/* health.c. Workers may be in the queues meanwhile. */
uint32_t xdp_unsent(const struct xdp_queue *queue);
BC_API int bc_xdp_look(struct xdp_group *group, int port);
BC_API int bc_xdp_waiting(const struct xdp_group *group, int port);

/* counters.c */
void xdp_count_device(struct xdp_port *port, bool newly_attached);
void xdp_count_closing_queue(struct xdp_totals *totals, const struct xdp_queue *queue);
BC_API const char *bc_xdp_counters(struct xdp_group *group, int port);

/* burst.c. Transmitting no frames pushes on those that wait, and returns how many still do. */
void xdp_refill(struct xdp_worker *worker, struct xdp_socket *socket);
void xdp_wake_transmit(struct xdp_queue *queue);
BC_API int bc_xdp_receive(struct xdp_queue *queue, struct bc_frame *frames, int capacity);
BC_API int bc_xdp_transmit(struct xdp_queue *queue, const struct bc_frame *frames, int count);

/* NULL if the worker has no socket on the port. */
static inline struct xdp_queue *xdp_open_queue(const struct xdp_group *group, uint32_t port, uint32_t worker)
{
    struct xdp_queue *queues = group->workers[worker].queues;
    return queues != NULL && queues[port].socket_count > 0 ? &queues[port] : NULL;
}

/* Reads an index that the kernel or another thread moves. */
static inline uint32_t xdp_index(const uint32_t *shared)
{
    return __atomic_load_n(shared, __ATOMIC_ACQUIRE);
}

#endif
