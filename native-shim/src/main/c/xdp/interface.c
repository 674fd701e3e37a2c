/* What the kernel says of an interface. Unlike /sys, these calls always answer for the caller's own namespace. */
#include "xdp.h"

#include <bpf/libbpf.h>
#include <errno.h>
#include <linux/ethtool.h>
#include <linux/sockios.h>
#include <net/if_arp.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/socket.h>
#include <unistd.h>

/* A request that the driver does not know leaves its answer at zero. */
static struct ifreq ask(int fd, const char *name, unsigned long request, void *data)
{
    struct ifreq message = {.ifr_data = data};
    (void)snprintf(message.ifr_name, sizeof message.ifr_name, "%s", name);
    ioctl(fd, request, &message);
    return message;
}

static uint32_t first_known(uint32_t first, uint32_t second)
{
    return first != 0 ? first : second;
}

static const char *describe(int fd, const char *name, int index)
{
    struct ethtool_drvinfo driver = {.cmd = ETHTOOL_GDRVINFO};
    struct ethtool_channels channels = {.cmd = ETHTOOL_GCHANNELS};
    struct ethtool_rxnfc rings = {.cmd = ETHTOOL_GRXRINGS};
    struct ethtool_value offloads = {.cmd = ETHTOOL_GFLAGS};
    struct ethtool_value gro = {.cmd = ETHTOOL_GGRO};
    struct ethtool_pauseparam pause_frames = {.cmd = ETHTOOL_GPAUSEPARAM};
    ask(fd, name, SIOCETHTOOL, &driver);
    ask(fd, name, SIOCETHTOOL, &pause_frames);
    ask(fd, name, SIOCETHTOOL, &channels);
    ask(fd, name, SIOCETHTOOL, &rings);
    ask(fd, name, SIOCETHTOOL, &offloads);
    ask(fd, name, SIOCETHTOOL, &gro);
    unsigned flags = (unsigned short)ask(fd, name, SIOCGIFFLAGS, NULL).ifr_flags;
    struct bpf_xdp_query_opts attached = {.sz = sizeof attached};
    bpf_xdp_query(index, 0, &attached);

    uint32_t rx_queues = first_known(channels.rx_count + channels.combined_count, first_known((uint32_t)rings.data, 1));
    uint32_t tx_queues = first_known(channels.tx_count + channels.combined_count, 1);
    return bc_facts("ethernet=%d up=%d carrier=%d mtu=%d rxQueues=%u txQueues=%u combined=%d lro=%d rxvlan=%d gro=%u "
                    "program=%u maxQueues=%u pause=%u driver=%.32s",
                    ask(fd, name, SIOCGIFHWADDR, NULL).ifr_hwaddr.sa_family == ARPHRD_ETHER, (flags & IFF_UP) != 0,
                    (flags & IFF_RUNNING) != 0, ask(fd, name, SIOCGIFMTU, NULL).ifr_mtu, rx_queues, tx_queues,
                    channels.max_combined != 0, (offloads.data & ETH_FLAG_LRO) != 0,
                    (offloads.data & ETH_FLAG_RXVLAN) != 0, gro.data,
                    first_known(attached.drv_prog_id, attached.skb_prog_id),
                    first_known(channels.max_combined, channels.max_rx), pause_frames.rx_pause | pause_frames.tx_pause,
                    driver.driver);
}

const char *bc_interface_facts(const char *name)
{
    unsigned index = strlen(name) < IF_NAMESIZE ? if_nametoindex(name) : 0;
    if (index == 0) {
        bc_fail(ENODEV, "cannot find %s", name);
        return NULL;
    }
    int fd = socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
    if (fd < 0) {
        bc_fail(errno, "cannot ask about %s", name);
        return NULL;
    }
    const char *facts = describe(fd, name, (int)index);
    close(fd);
    return facts;
}
