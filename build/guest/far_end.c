/*
 * Judges a wire from outside: far_end FROM TO FRAMES SECONDS [lost]
 *
 * Sends frames of many flows and sizes into the interface FROM. Two of three go
 * to UDP port 9, and must come out of TO once each and unchanged. The others go
 * to port 7, and must not. With "lost", it only sends.
 */
#include <arpa/inet.h>
#include <linux/if_ether.h>
#include <linux/if_packet.h>
#include <net/if.h>
#include <poll.h>
#include <stdarg.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <unistd.h>

/* An emulated device is slow, so few frames are on their way at a time. */
enum { WINDOW = 32, QUIET_MS = 200, MOST_FRAMES = 65535 };
enum {
  IP_AT = 14,
  UDP_AT = 34,
  NUMBER_AT = 42,
  PAYLOAD_AT = 44,
  PERMITTED_PORT = 9,
  DENIED_PORT = 7
};

__attribute__((format(printf, 1, 2), noreturn)) static void
fail(const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  (void)vfprintf(stderr, format, arguments);
  va_end(arguments);
  (void)fputc('\n', stderr);
  exit(1);
}

static bool permitted(unsigned number) { return number % 3 != 0; }

static void put16(uint8_t *at, size_t value) {
  at[0] = (uint8_t)(value >> 8U);
  at[1] = (uint8_t)value;
}

/* Returns the length, which is from 60 to 1,514 bytes. */
static size_t make_frame(uint8_t *frame, unsigned number) {
  static const uint8_t headers[PAYLOAD_AT] = {
      2,    0, 0,   0,  0, 2, 2, 0, 0,  0,  0, 1, 8,   0, /* Ethernet */
      0x45, 0, 0,   0,  0, 0, 0, 0, 64, 17, 0, 0, 198, 18,
      0,    0, 198, 19, 0, 1}; /* IPv4 */
  size_t length =
      number == 1 ? ETH_FRAME_LEN
                  : ETH_ZLEN + number * 389 % (ETH_FRAME_LEN - ETH_ZLEN + 1);
  memcpy(frame, headers, sizeof headers);
  put16(frame + IP_AT + 2, length - IP_AT);
  put16(frame + IP_AT + 14, number);
  uint32_t sum = 0;
  for (int at = IP_AT; at < UDP_AT; at += 2) {
    sum += (uint32_t)(frame[at] << 8U | frame[at + 1]);
    sum = (sum & 0xFFFFU) + (sum >> 16U);
  }
  put16(frame + IP_AT + 10, ~sum);
  put16(frame + UDP_AT, 1024 + number * 7 % 60000);
  put16(frame + UDP_AT + 2, permitted(number) ? PERMITTED_PORT : DENIED_PORT);
  put16(frame + UDP_AT + 4, length - UDP_AT);
  put16(frame + NUMBER_AT, number);
  for (size_t at = PAYLOAD_AT; at < length; at++) {
    frame[at] = (uint8_t)(at * 31 + number);
  }
  return length;
}

/* A socket for one protocol sees only what comes out of the guest. */
static int open_interface(const char *name, uint16_t protocol) {
  struct sockaddr_ll address = {.sll_family = AF_PACKET,
                                .sll_protocol = htons(protocol),
                                .sll_ifindex = (int)if_nametoindex(name)};
  int fd = socket(AF_PACKET, SOCK_RAW, 0);
  if (address.sll_ifindex == 0 ||
      bind(fd, (struct sockaddr *)&address, sizeof address) != 0) {
    fail("cannot open %s", name);
  }
  setsockopt(fd, SOL_SOCKET, SO_RCVBUFFORCE, &(int){1 << 22}, sizeof(int));
  return fd;
}

static bool receive_one(int fd, int wait_ms, unsigned sent) {
  static bool seen[MOST_FRAMES];
  uint8_t frame[2 * ETH_FRAME_LEN] = {0};
  uint8_t expected[ETH_FRAME_LEN];
  if (poll(&(struct pollfd){.fd = fd, .events = POLLIN}, 1, wait_ms) != 1) {
    return false;
  }
  ssize_t length = recv(fd, frame, sizeof frame, 0);
  unsigned number = (unsigned)(frame[NUMBER_AT] << 8U | frame[NUMBER_AT + 1]);
  if (number >= sent || seen[number] || !permitted(number)) {
    fail("frame %u came out, but was not sent, came before, or is denied",
         number);
  }
  if (length != (ssize_t)make_frame(expected, number) ||
      memcmp(frame, expected, (size_t)length) != 0) {
    fail("frame %u came out changed, with %zd bytes", number, length);
  }
  seen[number] = true;
  return true;
}

int main(int count, char **arguments) {
  unsigned frames = count < 5 ? 0 : (unsigned)strtoul(arguments[3], NULL, 10);
  if (frames == 0 || frames > MOST_FRAMES) {
    fail("usage: far_end FROM TO FRAMES SECONDS [lost]");
  }
  int from = open_interface(arguments[1], 0);
  int to = open_interface(arguments[2], ETH_P_IP);
  int patience_ms = (int)strtol(arguments[4], NULL, 10) * 1000;
  unsigned awaited = 0;
  for (unsigned sent = 0; sent < frames || awaited > 0;) {
    if (sent < frames && awaited < WINDOW) {
      uint8_t frame[ETH_FRAME_LEN];
      if (send(from, frame, make_frame(frame, sent), 0) < 0) {
        fail("cannot send frame %u", sent);
      }
      awaited += permitted(sent++) && count == 5;
    } else if (receive_one(to, patience_ms, sent)) {
      awaited--;
    } else {
      fail("%u of the first %u frames did not come out of %s", awaited, sent,
           arguments[2]);
    }
  }
  if (receive_one(to, QUIET_MS, frames)) {
    fail("a frame came out of %s that should have been lost", arguments[2]);
  }
  return 0;
}
