// The component that needs the network: a UDP socket that feeds the outputs and tells their status.
#pragma once

#include <array>
#include <memory>
#include <string>
#include <vector>

#include "esphome/components/socket/socket.h"
#include "esphome/core/component.h"
#include "esphome/core/defines.h"
#include "esphome/core/helpers.h"
#ifdef USE_OTA_STATE_LISTENER
#include "esphome/components/ota/ota_backend.h"
#endif

#include "ddp.h"
#include "gate.h"
#include "outputs.h"
#include "pairing.h"
#include "sender.h"

namespace esphome::fw1906_bridge {

class Bridge : public Component
#ifdef USE_OTA_STATE_LISTENER
    ,
               public ota::OTAGlobalStateListener
#endif
{
 public:
  explicit Bridge(uint16_t port) : port_(port) {}

  void set_outputs(Outputs *outputs) { this->outputs_ = outputs; }
  /// Name the chip that the firmware was built for, in the status.
  void set_chip(const char *chip) { this->chip_ = chip; }
  /// Name the first output's fixed length, in the status.
  void set_chip_count(uint16_t chip_count) { this->chip_count_ = chip_count; }
  /// Add to the addresses that may send. While there are none, all may.
  void allow_sender(const Address &address) { this->allowed_senders_.push_back(address); }

  Gate *gate() { return &this->gate_; }

  void setup() override;
  void loop() override;
  void dump_config() override;
  /// Right after the updates have started, so that the gate is shut before their first loop.
  float get_setup_priority() const override { return setup_priority::AFTER_WIFI - 1; }
#ifdef USE_OTA_STATE_LISTENER
  void on_ota_global_state(ota::OTAState state, float progress, uint8_t error, ota::OTAComponent *component) override;
#endif

 protected:
  void listen_();
  void receive_();
  bool is_allowed_(const Sender &sender) const;
  Output *output_(uint32_t number);
  /// Tell whether anybody may pair.
  bool is_open_() const;
  /// Tell whether to obey a packet for an output, and take its counter if so.
  bool admit_(const ddp::Packet &packet, const Sender &sender, Output *output);
  void refuse_(const Sender &sender, Output *output);
  /// These tell whether the datagram was valid.
  bool handle_datagram_(std::span<const uint8_t> datagram, const Sender &sender);
  bool handle_frame_part_(const ddp::Packet &packet, const Sender &sender);
  bool handle_message_(const ddp::Packet &packet, const Sender &sender);
  void report_switch_(Output &output);
  std::string status_() const;
  void send_status_(uint8_t sequence, const Sender &sender, std::span<const uint8_t> challenge = {});

  const uint16_t port_;
  const char *chip_{nullptr};
  uint16_t chip_count_{0};
  Outputs *outputs_{nullptr};
  std::vector<Address> allowed_senders_;
  Pairing pairing_;
  Gate gate_;
  /// Where the last signed packet came from.
  std::optional<Address> home_;
  /// For refused packets that name no output.
  uint64_t next_refusal_ms_{0};

  /// There is none during an update.
  std::unique_ptr<socket::Socket> socket_;
  /// One byte longer than any valid packet, so that a datagram cut to fit is still too long.
  std::array<uint8_t, ddp::MAX_PACKET_SIZE + 1> datagram_{};
  HighFrequencyLoopRequester fast_loop_;
  uint64_t started_ms_{0};
  uint32_t malformed_packets_{0};
  uint32_t refused_packets_{0};
};

}  // namespace esphome::fw1906_bridge
