/* Takes over an interface: promiscuous mode, and an XDP program that hands every frame to its queue's socket. */
#include "xdp.h"

#include <bpf/bpf.h>
#include <errno.h>
#include <fcntl.h>
#include <linux/if_link.h>
#include <linux/if_packet.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* The map is made before the interface's queues are known, since attaching may add some, and so may `ethtool -L`. */
enum { MOST_QUEUES = 1024 };

/*
 * action = bpf_redirect_map(sockets, context->rx_queue_index, XDP_DROP); if (action == XDP_DROP) count++;
 * So a queue without a socket lets nothing in, and loses nothing unnoticed.
 */
static int load_program(int map_fd, int count_fd)
{
    const struct bpf_insn program[] = {
        {.code = BPF_LDX | BPF_MEM | BPF_W,
         .dst_reg = BPF_REG_2,
         .src_reg = BPF_REG_1,
         .off = offsetof(struct xdp_md, rx_queue_index)},
        {.code = BPF_LD | BPF_DW, .dst_reg = BPF_REG_1, .src_reg = BPF_PSEUDO_MAP_FD, .imm = map_fd},
        {.code = 0}, /* the upper half of the load above */
        {.code = BPF_ALU64 | BPF_MOV, .dst_reg = BPF_REG_3, .imm = XDP_DROP},
        {.code = BPF_JMP | BPF_CALL, .imm = BPF_FUNC_redirect_map},
        {.code = BPF_JMP32 | BPF_JEQ, .dst_reg = BPF_REG_0, .imm = XDP_REDIRECT, .off = 4},
        {.code = BPF_LD | BPF_DW, .dst_reg = BPF_REG_1, .src_reg = BPF_PSEUDO_MAP_VALUE, .imm = count_fd},
        {.code = 0},
        {.code = BPF_ALU64 | BPF_MOV, .dst_reg = BPF_REG_2, .imm = 1},
        {.code = BPF_STX | BPF_XADD | BPF_DW, .dst_reg = BPF_REG_1, .src_reg = BPF_REG_2},
        {.code = BPF_JMP | BPF_EXIT},
    };
    struct bpf_prog_load_opts options = {.sz = sizeof options, .expected_attach_type = BPF_XDP};
    return bpf_prog_load(BPF_PROG_TYPE_XDP, "bitcuts", "", program, sizeof program / sizeof program[0], &options);
}

int xdp_port_load(struct xdp_port *port)
{
    port->count_fd = port->program_fd = port->link_fd = port->promiscuous_fd = -1;
    port->map_fd = bpf_map_create(BPF_MAP_TYPE_XSKMAP, "bitcuts", sizeof(uint32_t), sizeof(int), MOST_QUEUES, NULL);
    if (port->map_fd < 0) {
        return bc_fail(-port->map_fd, "cannot make the socket map for %s", port->name);
    }
    port->count_fd = bpf_map_create(BPF_MAP_TYPE_ARRAY, "bitcuts_count", sizeof(uint32_t), sizeof(uint64_t), 1, NULL);
    if (port->count_fd < 0) {
        return bc_fail(-port->count_fd, "cannot make the counter for %s", port->name);
    }
    port->program_fd = load_program(port->map_fd, port->count_fd);
    return port->program_fd < 0 ? bc_fail(-port->program_fd, "cannot load the XDP program for %s", port->name) : 0;
}

uint64_t xdp_port_unserved_frames(const struct xdp_port *port)
{
    uint64_t count = 0;
    bpf_map_lookup_elem(port->count_fd, &(uint32_t){0}, &count);
    return count;
}

static void replace(int *fd, int replacement)
{
    if (*fd >= 0) {
        close(*fd);
    }
    *fd = replacement;
}

static bool occupied(int result)
{
    return result == -EBUSY || result == -EEXIST;
}

static int link_program(int program_fd, int index, uint32_t mode)
{
    struct bpf_link_create_opts options = {.sz = sizeof options, .flags = mode};
    int result = bpf_link_create(program_fd, index, BPF_XDP, &options);
    for (int tries = 0; occupied(result) && tries < XDP_BUSY_TRIES; tries++) {
        bc_sleep_ms(XDP_BUSY_PAUSE_MS);
        result = bpf_link_create(program_fd, index, BPF_XDP, &options);
    }
    return result;
}

static int attach_program(struct xdp_port *port)
{
    replace(&port->link_fd, -1);
    port->generic = (port->flags & BC_XDP_GENERIC) != 0;
    if (!port->generic) {
        port->link_fd = link_program(port->program_fd, (int)port->index, XDP_FLAGS_DRV_MODE);
    }
    if (port->link_fd < 0 && !occupied(port->link_fd)) {
        port->generic = true;
        port->link_fd = link_program(port->program_fd, (int)port->index, XDP_FLAGS_SKB_MODE);
    }
    if (port->link_fd < 0) {
        return bc_fail(occupied(port->link_fd) ? EBUSY : -port->link_fd, "cannot attach to %s", port->name);
    }
    return 0;
}

/* A packet socket of protocol 0 receives nothing, and its membership ends with it. */
static int hold_promiscuous(struct xdp_port *port)
{
    struct packet_mreq request = {.mr_ifindex = (int)port->index, .mr_type = PACKET_MR_PROMISC};
    /* Closing a packet socket waits for every CPU, so one that serves is kept. */
    if (port->promiscuous_fd >= 0) {
        return 0;
    }
    int fd = socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC, 0);
    if (fd < 0 || setsockopt(fd, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &request, sizeof request) != 0) {
        int result = bc_fail(errno, "cannot make %s promiscuous", port->name);
        replace(&fd, -1);
        return result;
    }
    port->promiscuous_fd = fd;
    return 0;
}

/* A new interface may have the index of one that is gone, but the link of that one then names no index. */
bool xdp_port_attached(const struct xdp_port *port, uint32_t index)
{
    struct bpf_link_info link;
    uint32_t length = sizeof link;
    memset(&link, 0, sizeof link);
    return index == port->index && bpf_obj_get_info_by_fd(port->link_fd, &link, &length) == 0 &&
           link.xdp.ifindex == index;
}

int xdp_port_adopt(struct xdp_port *port, int link_fd)
{
    port->index = if_nametoindex(port->name);
    port->generic = (port->flags & BC_XDP_GENERIC) != 0;
    port->link_fd = fcntl(link_fd, F_DUPFD_CLOEXEC, 0);
    if (port->link_fd < 0) {
        return bc_fail(errno, "cannot share the program's link to %s", port->name);
    }
    xdp_count_device(port, true);
    return hold_promiscuous(port);
}

/* Changing the program of a link that stays spares the device the reset that a detach and an attach each cause. */
int xdp_port_attach(struct xdp_port *port)
{
    uint32_t index = if_nametoindex(port->name);
    if (index == 0) {
        return bc_fail(ENODEV, "cannot find %s", port->name);
    }
    int result = 0;
    if (!xdp_port_attached(port, index)) {
        port->index = index;
        replace(&port->promiscuous_fd, -1);
        uint32_t queues_before = xdp_interface_read(port->name).rx_queues;
        result = attach_program(port);
        port->gained_queues = xdp_interface_read(port->name).rx_queues > queues_before;
        xdp_count_device(port, true);
    } else if (bpf_link_update(port->link_fd, port->program_fd, NULL) != 0) {
        result = bc_fail(errno, "cannot replace the XDP program of %s", port->name);
    }
    return result < 0 ? result : hold_promiscuous(port);
}

void xdp_port_unload(struct xdp_port *port)
{
    replace(&port->promiscuous_fd, -1);
    replace(&port->link_fd, -1);
    replace(&port->program_fd, -1);
    replace(&port->count_fd, -1);
    replace(&port->map_fd, -1);
}
