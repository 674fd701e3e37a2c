/* What the kernel says of an interface. Unlike /sys, these calls always answer for the caller's own namespace. */
#include "xdp.h"

#include <bpf/libbpf.h>
#include <errno.h>
#include <linux/ethtool.h>
#include <linux/sockios.h>
#include <net/if_arp.h>
#include <stdio.h>
#include <stdlib.h>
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

static int control_socket(void)
{
    return socket(AF_INET, SOCK_DGRAM | SOCK_CLOEXEC, 0);
}

static uint32_t receive_queues(int fd, const char *name)
{
    struct ethtool_channels channels = {.cmd = ETHTOOL_GCHANNELS};
    struct ethtool_rxnfc rings = {.cmd = ETHTOOL_GRXRINGS};
    ask(fd, name, SIOCETHTOOL, &channels);
    if (channels.rx_count + channels.combined_count > 0) {
        return channels.rx_count + channels.combined_count;
    }
    ask(fd, name, SIOCETHTOOL, &rings);
    return first_known((uint32_t)rings.data, 1);
}

static const char *describe(int fd, const char *name, int index)
{
    struct ethtool_drvinfo driver = {.cmd = ETHTOOL_GDRVINFO};
    struct ethtool_channels channels = {.cmd = ETHTOOL_GCHANNELS};
    struct ethtool_value offloads = {.cmd = ETHTOOL_GFLAGS};
    struct ethtool_value gro = {.cmd = ETHTOOL_GGRO};
    struct ethtool_pauseparam pause_frames = {.cmd = ETHTOOL_GPAUSEPARAM};
    ask(fd, name, SIOCETHTOOL, &driver);
    ask(fd, name, SIOCETHTOOL, &pause_frames);
    ask(fd, name, SIOCETHTOOL, &channels);
    ask(fd, name, SIOCETHTOOL, &offloads);
    ask(fd, name, SIOCETHTOOL, &gro);
    unsigned flags = (unsigned short)ask(fd, name, SIOCGIFFLAGS, NULL).ifr_flags;
    struct bpf_xdp_query_opts attached = {.sz = sizeof attached};
    bpf_xdp_query(index, 0, &attached);

    uint32_t rx_queues = receive_queues(fd, name);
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
    int fd = control_socket();
    if (fd < 0) {
        bc_fail(errno, "cannot ask about %s", name);
        return NULL;
    }
    const char *facts = describe(fd, name, (int)index);
    close(fd);
    return facts;
}

struct xdp_interface xdp_interface_read(const char *name)
{
    struct xdp_interface interface = {.index = if_nametoindex(name)};
    int fd = interface.index == 0 ? -1 : control_socket();
    if (fd < 0) {
        return interface;
    }
    unsigned flags = (unsigned short)ask(fd, name, SIOCGIFFLAGS, NULL).ifr_flags;
    /* The flag may follow the carrier a second late, so it serves only where the driver cannot be asked. */
    struct ethtool_value link = {.cmd = ETHTOOL_GLINK, .data = flags & IFF_RUNNING};
    ask(fd, name, SIOCETHTOOL, &link);
    interface.up = (flags & IFF_UP) != 0;
    interface.carrier = interface.up && link.data != 0;
    interface.rx_queues = receive_queues(fd, name);
    interface.mtu = (uint32_t)ask(fd, name, SIOCGIFMTU, NULL).ifr_mtu;
    close(fd);
    return interface;
}

/* One of the counts of `ethtool -S` if the interface has that driver, or else 0. */
uint64_t xdp_interface_statistic(const char *name, const char *driver_name, const char *statistic)
{
    int fd = control_socket();
    if (fd < 0) {
        return 0;
    }
    struct ethtool_drvinfo driver = {.cmd = ETHTOOL_GDRVINFO};
    ask(fd, name, SIOCETHTOOL, &driver);
    if (strncmp(driver.driver, driver_name, sizeof driver.driver) != 0) {
        close(fd);
        return 0;
    }
    /* The kernel writes all that it has, whatever the room. Only ixgbe is asked, and its number of counts is fixed. */
    size_t room = driver.n_stats;
    struct ethtool_gstrings *names = calloc(1, sizeof *names + room * ETH_GSTRING_LEN);
    struct ethtool_stats *values = calloc(1, sizeof *values + room * sizeof(uint64_t));
    uint64_t value = 0;
    if (names != NULL && values != NULL) {
        *names = (struct ethtool_gstrings){.cmd = ETHTOOL_GSTRINGS, .string_set = ETH_SS_STATS};
        ask(fd, name, SIOCETHTOOL, names);
        for (size_t i = 0; i < names->len; i++) {
            if (strncmp((const char *)names->data + i * ETH_GSTRING_LEN, statistic, ETH_GSTRING_LEN) == 0) {
                values->cmd = ETHTOOL_GSTATS;
                ask(fd, name, SIOCETHTOOL, values);
                value = values->data[i];
            }
        }
    }
    free(names);
    free(values);
    close(fd);
    return value;
}

int bc_interface_mbps(const char *name)
{
    struct ethtool_cmd settings = {.cmd = ETHTOOL_GSET};
    int fd = control_socket();
    if (fd < 0) {
        return bc_fail(errno, "cannot ask about %s", name);
    }
    ask(fd, name, SIOCETHTOOL, &settings);
    close(fd);
    uint32_t mbps = ethtool_cmd_speed(&settings);
    return mbps == (uint32_t)SPEED_UNKNOWN || mbps == UINT16_MAX ? 0 : (int)mbps;
}

int bc_interface_switch(const char *name, int on)
{
    int fd = control_socket();
    if (fd < 0) {
        return bc_fail(errno, "cannot switch %s", name);
    }
    struct ifreq message = ask(fd, name, SIOCGIFFLAGS, NULL);
    message.ifr_flags = (short)(on ? message.ifr_flags | IFF_UP : message.ifr_flags & ~IFF_UP);
    int result = ioctl(fd, SIOCSIFFLAGS, &message) == 0 ? 0 : bc_fail(errno, "cannot switch %s", name);
    close(fd);
    return result;
}
