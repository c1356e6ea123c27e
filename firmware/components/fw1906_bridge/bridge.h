// The component: a UDP socket on one side and an addressable light on the other.
#pragma once

#include <array>
#include <memory>
#include <vector>

#include "esphome/components/light/addressable_light.h"
#include "esphome/components/socket/socket.h"
#include "esphome/core/component.h"
#include "esphome/core/helpers.h"

#include "ddp.h"
#include "frame_assembler.h"

namespace esphome::fw1906_bridge {

/// An IPv6 address, or an IPv4 address as ::ffff:a.b.c.d.
using Address = std::array<uint8_t, 16>;

/// Where a datagram came from.
struct Sender {
  sockaddr_storage storage{};
  socklen_t length{sizeof(sockaddr_storage)};

  Address address() const;
  bool operator==(const Sender &other) const;
};

class Bridge : public Component {
 public:
  Bridge(light::LightState *light, const char *chip, uint16_t chips, size_t frame_size, uint16_t port)
      : strip_(static_cast<light::AddressableLight *>(light->get_output())),
        chip_(chip),
        chips_(chips),
        port_(port),
        assembler_(frame_size) {}

  /// Add to the addresses that may send. While there are none, all may.
  void allow_sender(const Address &address) { this->allowed_senders_.push_back(address); }

  void setup() override;
  void loop() override;
  void dump_config() override;
  float get_setup_priority() const override { return setup_priority::AFTER_WIFI; }

 protected:
  bool listen_();
  bool is_allowed_(const Sender &sender) const;
  void handle_datagram_(std::span<const uint8_t> datagram, const Sender &sender);
  void handle_pixels_(const ddp::Packet &packet, const Sender &sender);
  void send_status_(uint8_t sequence, const Sender &sender);
  void load_frame_();
  void show_();

  light::AddressableLight *const strip_;
  const char *const chip_;
  const uint16_t chips_;
  const uint16_t port_;
  std::vector<Address> allowed_senders_;

  std::unique_ptr<socket::Socket> socket_;
  /// One byte longer than any valid packet, so that a datagram cut to fit is still too long.
  std::array<uint8_t, ddp::MAX_PACKET_SIZE + 1> datagram_{};
  FrameAssembler assembler_;
  Sender pixel_sender_;
  HighFrequencyLoopRequester fast_loop_;
  uint64_t started_ms_{0};
  uint32_t last_pixels_ms_{0};
  uint32_t last_show_ms_{0};
  uint32_t malformed_packets_{0};
  uint32_t refused_packets_{0};
};

}  // namespace esphome::fw1906_bridge
