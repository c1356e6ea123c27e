// The component: a UDP socket on one side and an addressable light for each output on the other.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "esphome/components/light/addressable_light.h"
#include "esphome/components/socket/socket.h"
#include "esphome/core/component.h"
#include "esphome/core/helpers.h"

#include "ddp.h"
#include "output.h"
#include "sender.h"

namespace esphome::fw1906_bridge {

class Bridge : public Component {
 public:
  explicit Bridge(uint16_t port) : port_(port) {}

  /// Add an output that holds this many bytes. The wire returned is valid until the next call.
  Wire *add_output(uint8_t number, light::LightState *light, size_t capacity, uint32_t bit_ns, uint32_t reset_us) {
    this->outputs_.push_back({number, FrameAssembler(capacity), Wire(light, capacity, bit_ns, reset_us)});
    return &this->outputs_.back().wire;
  }
  /// Name the chip that the firmware was built for, in the status.
  void set_chip(const char *chip) { this->chip_ = chip; }
  /// Name the first output's fixed length, in the status.
  void set_chip_count(uint16_t chip_count) { this->chip_count_ = chip_count; }
  /// Add to the addresses that may send. While there are none, all may.
  void allow_sender(const Address &address) { this->allowed_senders_.push_back(address); }

  void setup() override;
  void loop() override;
  void dump_config() override;
  float get_setup_priority() const override { return setup_priority::AFTER_WIFI; }

 protected:
  bool listen_();
  void receive_();
  bool is_allowed_(const Sender &sender) const;
  Output *output_for_(const ddp::Packet &packet);
  void handle_datagram_(std::span<const uint8_t> datagram, const Sender &sender);
  void handle_pixels_(Output &output, const ddp::Packet &packet, const Sender &sender);
  std::string status_() const;
  void send_status_(uint8_t sequence, const Sender &sender);

  const uint16_t port_;
  const char *chip_{nullptr};
  uint16_t chip_count_{0};
  std::vector<Output> outputs_;
  std::vector<Address> allowed_senders_;

  std::unique_ptr<socket::Socket> socket_;
  /// One byte longer than any valid packet, so that a datagram cut to fit is still too long.
  std::array<uint8_t, ddp::MAX_PACKET_SIZE + 1> datagram_{};
  HighFrequencyLoopRequester fast_loop_;
  uint64_t started_ms_{0};
  uint32_t malformed_packets_{0};
  uint32_t refused_packets_{0};
};

}  // namespace esphome::fw1906_bridge
