// Who sent a datagram.
#pragma once

#include <array>
#include <cstdint>

#include "esphome/components/socket/socket.h"

namespace esphome::fw1906_bridge {

/// An IPv6 address, or an IPv4 address as ::ffff:a.b.c.d.
using Address = std::array<uint8_t, 16>;

/// An address and a port.
struct Sender {
  sockaddr_storage storage{};
  socklen_t length{sizeof(sockaddr_storage)};

  Address address() const;
  bool operator==(const Sender &other) const;
};

}  // namespace esphome::fw1906_bridge
