#include "sender.h"

#include <cstring>

namespace esphome::fw1906_bridge {

Address Sender::address() const {
  Address address{};
  uint32_t ipv4;
  if (socket::sockaddr_to_ipv4(reinterpret_cast<const sockaddr *>(&this->storage), &ipv4)) {
    address[10] = address[11] = 0xFF;
    std::memcpy(&address[12], &ipv4, sizeof(ipv4));
    return address;
  }
#if USE_NETWORK_IPV6
  std::memcpy(address.data(), reinterpret_cast<const sockaddr_in6 *>(&this->storage)->sin6_addr.s6_addr,
              address.size());
#endif
  return address;
}

bool Sender::operator==(const Sender &other) const {
  // The port is at the same place in sockaddr_in6.
  return reinterpret_cast<const sockaddr_in *>(&this->storage)->sin_port ==
             reinterpret_cast<const sockaddr_in *>(&other.storage)->sin_port &&
         this->address() == other.address();
}

}  // namespace esphome::fw1906_bridge
