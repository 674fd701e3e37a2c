/*
 * Lets DPDK's l3fwd example run unchanged on net_pcap, for dpdk-race. The
 * linker's --wrap sends three of its calls here. None is on the packet path.
 */
#include <rte_cycles.h>
#include <rte_ethdev.h>
#include <rte_launch.h>
#include <stdio.h>

typeof(rte_eth_dev_configure) __real_rte_eth_dev_configure;
typeof(rte_eth_rx_queue_setup) __real_rte_eth_rx_queue_setup;
typeof(rte_eal_mp_remote_launch) __real_rte_eal_mp_remote_launch;

/* The device has neither RSS nor checksum offload, and the example insists on
 * both. */
int __wrap_rte_eth_dev_configure(uint16_t port, uint16_t rx_queues,
                                 uint16_t tx_queues,
                                 const struct rte_eth_conf *asked) {
  struct rte_eth_conf plain = *asked;
  plain.rxmode.mq_mode = RTE_ETH_MQ_RX_NONE;
  plain.rxmode.offloads = 0;
  return __real_rte_eth_dev_configure(port, rx_queues, tx_queues, &plain);
}

int __wrap_rte_eth_rx_queue_setup(uint16_t port, uint16_t queue,
                                  uint16_t descriptors, unsigned node,
                                  const struct rte_eth_rxconf *asked,
                                  struct rte_mempool *pool) {
  struct rte_eth_rxconf plain = *asked;
  plain.offloads = 0;
  return __real_rte_eth_rx_queue_setup(port, queue, descriptors, node, &plain,
                                       pool);
}

/* With one core, this call is the forwarding loop. The example itself counts
 * nothing. */
int __wrap_rte_eal_mp_remote_launch(lcore_function_t *loop, void *argument,
                                    enum rte_rmt_call_main_t where) {
  puts("forwarding begins");
  uint64_t start = rte_get_timer_cycles();
  int result = __real_rte_eal_mp_remote_launch(loop, argument, where);
  double seconds =
      (double)(rte_get_timer_cycles() - start) / (double)rte_get_timer_hz();
  struct rte_eth_stats counts = {0};
  rte_eth_stats_get(0, &counts);
  printf("received-pps %.0f sent-pps %.0f\n", (double)counts.ipackets / seconds,
         (double)counts.opackets / seconds);
  return result;
}
