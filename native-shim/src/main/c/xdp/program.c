/* Takes over an interface: promiscuous mode, and an XDP program that hands every frame to its queue's socket. */
#include "xdp.h"

#include <bpf/bpf.h>
#include <errno.h>
#include <linux/if_link.h>
#include <linux/if_packet.h>
#include <sys/socket.h>
#include <unistd.h>

/* return bpf_redirect_map(sockets, context->rx_queue_index, XDP_DROP): a queue without a socket lets nothing in. */
static int load_program(int map_fd)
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
        {.code = BPF_JMP | BPF_EXIT},
    };
    struct bpf_prog_load_opts options = {.sz = sizeof options, .expected_attach_type = BPF_XDP};
    return bpf_prog_load(BPF_PROG_TYPE_XDP, "bitcuts", "", program, sizeof program / sizeof program[0], &options);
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

static int attach_program(struct xdp_port *port, int index)
{
    port->map_fd =
        bpf_map_create(BPF_MAP_TYPE_XSKMAP, "bitcuts", sizeof(uint32_t), sizeof(int), port->queue_count, NULL);
    if (port->map_fd < 0) {
        return bc_fail(-port->map_fd, "cannot make the socket map for %s", port->name);
    }
    int program_fd = load_program(port->map_fd);
    if (program_fd < 0) {
        return bc_fail(-program_fd, "cannot load the XDP program for %s", port->name);
    }
    if (!(port->flags & BC_XDP_GENERIC)) {
        port->link_fd = link_program(program_fd, index, XDP_FLAGS_DRV_MODE);
    }
    if (port->link_fd < 0 && !occupied(port->link_fd)) {
        port->flags |= BC_XDP_GENERIC;
        port->link_fd = link_program(program_fd, index, XDP_FLAGS_SKB_MODE);
    }
    close(program_fd);
    if (port->link_fd < 0) {
        return bc_fail(occupied(port->link_fd) ? EBUSY : -port->link_fd, "cannot attach to %s", port->name);
    }
    return 0;
}

/* A packet socket of protocol 0 receives nothing, and its membership ends with it. */
static int hold_promiscuous(struct xdp_port *port, int index)
{
    struct packet_mreq request = {.mr_ifindex = index, .mr_type = PACKET_MR_PROMISC};
    port->promiscuous_fd = socket(AF_PACKET, SOCK_RAW | SOCK_CLOEXEC, 0);
    if (port->promiscuous_fd < 0 ||
        setsockopt(port->promiscuous_fd, SOL_PACKET, PACKET_ADD_MEMBERSHIP, &request, sizeof request) != 0) {
        return bc_fail(errno, "cannot make %s promiscuous", port->name);
    }
    return 0;
}

int xdp_port_attach(struct xdp_port *port)
{
    port->map_fd = port->link_fd = port->promiscuous_fd = -1;
    int index = (int)if_nametoindex(port->name);
    if (index == 0) {
        return bc_fail(ENODEV, "cannot find %s", port->name);
    }
    int result = attach_program(port, index);
    return result < 0 ? result : hold_promiscuous(port, index);
}

void xdp_port_detach(struct xdp_port *port)
{
    const int fds[] = {port->promiscuous_fd, port->link_fd, port->map_fd};
    for (size_t i = 0; i < sizeof fds / sizeof fds[0]; i++) {
        if (fds[i] >= 0) {
            close(fds[i]);
        }
    }
}
