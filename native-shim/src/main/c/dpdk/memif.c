/*
 * When a memif peer goes away, DPDK's interrupt thread marks the link as down and unmaps the shared rings at once,
 * under any thread that is still inside a burst. That would end the process with a segmentation fault.
 *
 * The driver has no hook for this, but between those two steps it calls rte_intr_callback_unregister. The shim stands
 * in front of that function and there waits for the bursts under way to end. Later bursts see that the link is down.
 */
#include "dpdk.h"

#include <dlfcn.h>
#include <errno.h>
#include <linux/membarrier.h>
#include <pthread.h>
#include <rte_interrupts.h>
#include <sys/syscall.h>
#include <unistd.h>

static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static struct dpdk_group *watched;
static int (*eal_unregister)(const struct rte_intr_handle *, rte_intr_callback_fn, void *);

/* Drivers are loaded later, and look for a symbol among the global ones first. */
int memif_guard_install(void)
{
    *(void **)&eal_unregister = dlsym(RTLD_NEXT, "rte_intr_callback_unregister");
    Dl_info self;
    if (eal_unregister == NULL || dladdr(&watched, &self) == 0 ||
        dlopen(self.dli_fname, RTLD_NOW | RTLD_NOLOAD | RTLD_GLOBAL) == NULL) {
        return bc_fail(ELIBACC, "cannot make the shim's symbols global");
    }
    return 0;
}

void memif_guard_watch(struct dpdk_group *group)
{
    pthread_mutex_lock(&lock);
    watched = group;
    pthread_mutex_unlock(&lock);
}

static void await_exit(_Atomic uint32_t *steps)
{
    uint32_t seen = atomic_load(steps);
    while (seen % 2 == 1 && atomic_load(steps) == seen) {
        bc_sleep_ms(1);
    }
}

static void await_bursts(const struct dpdk_group *group)
{
    /* Workers use no fence, so their last step may still be in a store buffer. A pause drains it too. */
    if (syscall(SYS_membarrier, MEMBARRIER_CMD_GLOBAL, 0, 0) != 0) {
        bc_sleep_ms(1);
    }
    for (uint32_t port = 0; port < group->port_count; port++) {
        struct dpdk_queue *queues = group->ports[port].queues;
        for (uint16_t id = 0; id < group->queue_count && queues[id].memif; id++) {
            await_exit(&queues[id].receiving);
            await_exit(&queues[id].transmitting);
        }
    }
}

BC_API int rte_intr_callback_unregister(const struct rte_intr_handle *intr_handle, rte_intr_callback_fn cb,
                                        void *cb_arg)
{
    pthread_mutex_lock(&lock);
    if (watched != NULL) {
        await_bursts(watched);
    }
    pthread_mutex_unlock(&lock);
    return eal_unregister(intr_handle, cb, cb_arg);
}
