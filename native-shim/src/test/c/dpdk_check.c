/* Drives the DPDK back end over two ring devices, each of which receives what it sends, and accounts for every mbuf. */
#include "../../main/c/dpdk/dpdk.h"
#include "check.h"

#include <sched.h>

enum { MTU = 1500, SLOTS = 2048, ROUNDS = 2000 };

static void drain(struct dpdk_queue *queue)
{
    struct bc_frame frames[BC_BURST];
    while (bc_dpdk_receive(queue, frames, BC_BURST) > 0) {
    }
}

/* Frames from plain memory go round the first ring. The odd ones then go round the second, in the same mbufs. */
static void forward(struct dpdk_queue *first, struct dpdk_queue *second, int count)
{
    struct bc_frame frames[BC_BURST];
    struct bc_frame odd[BC_BURST];
    number_frames(frames, count, 0);
    CHECK(bc_dpdk_transmit(first, frames, count) == count);
    CHECK(bc_dpdk_receive(first, frames, BC_BURST) == count);
    for (int i = 1; i < count; i += 2) {
        odd[i / 2] = frames[i];
    }
    CHECK(bc_dpdk_transmit(second, odd, count / 2) == count / 2);
    CHECK(bc_dpdk_receive(second, frames, BC_BURST) == count / 2);
    for (int i = 0; i < count / 2; i++) {
        CHECK(frames[i].address == odd[i].address && number_of(&frames[i]) == (uint32_t)(2 * i + 1));
    }
}

/* A full queue takes neither copies nor received frames, and they can be offered again. */
static void overflow(struct dpdk_queue *first, struct dpdk_queue *second)
{
    struct bc_frame frames[BC_BURST];
    number_frames(frames, BC_BURST, 0);
    while (bc_dpdk_transmit(second, frames, BC_BURST) > 0) {
    }
    CHECK(bc_dpdk_transmit(first, frames, BC_BURST) == BC_BURST);
    CHECK(bc_dpdk_receive(first, frames, BC_BURST) == BC_BURST);
    CHECK(bc_dpdk_transmit(second, frames, BC_BURST) == 0);
    drain(second);
    CHECK(bc_dpdk_transmit(second, frames, 1) == 1);
}

/* A tag is a hint: a frame offered twice, or under another's tag, leaves as a copy. */
static void mislead(struct dpdk_queue *first, struct dpdk_queue *second)
{
    struct bc_frame frames[BC_BURST];
    number_frames(frames, 3, 0);
    CHECK(bc_dpdk_transmit(first, frames, 3) == 3);
    CHECK(bc_dpdk_receive(first, frames, BC_BURST) == 3);
    struct bc_frame offered[] = {frames[0], frames[0], frames[1], frames[2]};
    offered[2].tag = frames[2].tag;
    CHECK(bc_dpdk_transmit(second, offered, 4) == 4);
    CHECK(bc_dpdk_receive(second, frames, BC_BURST) == 4);
    for (int i = 0; i < 4; i++) {
        CHECK(number_of(&frames[i]) == number_of(&offered[i]));
        CHECK((frames[i].address == offered[i].address) == (i == 0 || i == 3));
    }
}

static void exercise(void)
{
    struct dpdk_group *group = bc_dpdk_create();
    CHECK(bc_dpdk_add_port(group, "net_absent0", "net_absent0", MTU, SLOTS, 1) < 0);
    CHECK(bc_dpdk_add_port(group, "net_ring0", "net_ring0", MTU, SLOTS, 1) == 0);
    CHECK(bc_dpdk_add_port(group, "net_ring1", "net_ring1", MTU, SLOTS, 1) == 0);
    CHECK(bc_dpdk_start_ports(group, 1) == 1);
    struct dpdk_queue *first = bc_dpdk_queue(group, 0, 0);
    struct dpdk_queue *second = bc_dpdk_queue(group, 1, 0);
    for (int round = 0; round < ROUNDS; round++) {
        forward(first, second, round % (BC_BURST + 1));
    }
    mislead(first, second);
    overflow(first, second);
    drain(first);
    drain(second);
    CHECK(rte_mempool_in_use_count(first->pool) == 0 && rte_mempool_in_use_count(second->pool) == 0);
    CHECK(strstr(bc_dpdk_counters(group, 0), "tooLong=0") != NULL);
    bc_dpdk_close(group);
}

int main(void)
{
    char arguments[128];
    (void)snprintf(arguments, sizeof arguments,
                   "check\n--lcores=0@%d\n--no-huge\n-m\n128\n--no-pci\n--no-shconf\n--no-telemetry", sched_getcpu());
    CHECK(bc_dpdk_start(arguments, 0) == 0);
    exercise();
    puts("every buffer is accounted for");
    return 0;
}
