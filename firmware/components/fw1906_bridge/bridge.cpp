#include "bridge.h"

#include <algorithm>
#include <cerrno>
#include <cinttypes>
#include <cstdio>
#include <cstring>

#include "esphome/core/application.h"
#include "esphome/core/hal.h"
#include "esphome/core/log.h"

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";
static const char *const VERSION = "1.0.0";

// A flood must leave time for the light and for the rest of the firmware.
static constexpr int MAX_PACKETS_PER_LOOP = 32;
// Sequence numbers repeat after 15 packets, so they miss the loss of exactly 15. At the
// pace of the wire such a loss lasts at least 150 ms, while a frame's packets come together.
static constexpr uint32_t PACKET_TIMEOUT_MS = 100;
// FW1906 chips come up white when their supply returns, until they get data.
static constexpr uint32_t REPEAT_INTERVAL_MS = 1000;
static constexpr size_t MAX_STATUS_SIZE = 384;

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

void Bridge::setup() {
  // On the host platform, the clock counts from the computer's boot.
  this->started_ms_ = millis_64();
  if (this->strip_->is_failed()) {
    ESP_LOGE(TAG, "The light failed to start");
    this->mark_failed();
    return;
  }
  if (!this->listen_()) {
    ESP_LOGE(TAG, "Cannot listen on UDP port %u: %s", this->port_, strerror(errno));
    this->mark_failed();
    return;
  }
  // Keeps the light from painting its own colour over ours.
  this->strip_->set_effect_active(true);
  this->load_frame_();
  this->show_();
}

void Bridge::loop() {
  const uint32_t now = millis();
  if (now - this->last_show_ms_ >= REPEAT_INTERVAL_MS)
    this->show_();
  const bool timed_out = now - this->last_pixels_ms_ >= PACKET_TIMEOUT_MS;

  for (int received = 0; received < MAX_PACKETS_PER_LOOP; received++) {
    Sender sender;
    const ssize_t size = this->socket_->recvfrom(this->datagram_.data(), this->datagram_.size(),
                                                 reinterpret_cast<sockaddr *>(&sender.storage), &sender.length);
    if (size < 0) {
      // Only an empty queue shows that the pause was the network's and not our own.
      if (timed_out && millis() - this->last_pixels_ms_ >= PACKET_TIMEOUT_MS) {
        this->assembler_.abandon();
        this->fast_loop_.stop();
      }
      return;
    }
    this->handle_datagram_({this->datagram_.data(), static_cast<size_t>(size)}, sender);
  }
}

void Bridge::dump_config() {
  ESP_LOGCONFIG(TAG,
                "FW1906 bridge %s:\n"
                "  Strip: %u x %s\n"
                "  UDP port: %u\n"
                "  Senders: %s",
                VERSION, this->chips_, this->chip_, this->port_, this->allowed_senders_.empty() ? "all" : "listed");
}

bool Bridge::listen_() {
  this->socket_ = socket::socket_ip_loop_monitored(SOCK_DGRAM, IPPROTO_IP);
  if (this->socket_ == nullptr)
    return false;
  sockaddr_storage storage;
  auto *any = reinterpret_cast<sockaddr *>(&storage);
  const socklen_t length = socket::set_sockaddr_any(any, sizeof(storage), this->port_);
  return this->socket_->setblocking(false) == 0 && this->socket_->bind(any, length) == 0;
}

bool Bridge::is_allowed_(const Sender &sender) const {
  const auto &allowed = this->allowed_senders_;
  return allowed.empty() || std::find(allowed.begin(), allowed.end(), sender.address()) != allowed.end();
}

void Bridge::handle_datagram_(std::span<const uint8_t> datagram, const Sender &sender) {
  if (!this->is_allowed_(sender)) {
    this->refused_packets_++;
    return;
  }
  const auto packet = ddp::parse(datagram);
  if (!packet || !this->assembler_.fits(*packet)) {
    this->malformed_packets_++;
  } else if (packet->kind == ddp::Kind::STATUS_QUERY) {
    this->send_status_(packet->sequence, sender);
  } else {
    this->handle_pixels_(*packet, sender);
  }
}

void Bridge::handle_pixels_(const ddp::Packet &packet, const Sender &sender) {
  if (sender != this->pixel_sender_) {
    this->assembler_.abandon();
    this->pixel_sender_ = sender;
  }
  this->last_pixels_ms_ = millis();
  // The ordinary loop runs every 16 ms, too coarse for 50 frames a second.
  this->fast_loop_.start();
  if (this->assembler_.add(packet)) {
    this->load_frame_();
    this->show_();
  }
}

void Bridge::send_status_(uint8_t sequence, const Sender &sender) {
  uint8_t mac[6];
  get_mac_address_raw(mac);
  std::array<uint8_t, ddp::HEADER_SIZE + MAX_STATUS_SIZE> reply;
  // ESPHome limits a node's name to the characters of a host name, so nothing needs escaping.
  const int length = snprintf(
      reinterpret_cast<char *>(&reply[ddp::HEADER_SIZE]), MAX_STATUS_SIZE,
      R"({"status":{"man":"fw1906_strip","mod":"esphome","ver":"%s","mac":"%02x:%02x:%02x:%02x:%02x:%02x",)"
      R"("name":"%.63s","chip":"%s","chips":%u,"uptime":%)" PRIu32 R"(,"counters":{"frames":%)" PRIu32
      R"(,"incomplete":%)" PRIu32 R"(,"malformed":%)" PRIu32 R"(,"refused":%)" PRIu32 "}}}",
      VERSION, mac[0], mac[1], mac[2], mac[3], mac[4], mac[5], App.get_name().c_str(), this->chip_, this->chips_,
      static_cast<uint32_t>((millis_64() - this->started_ms_) / 1000), this->assembler_.complete_frames(),
      this->assembler_.incomplete_frames(), this->malformed_packets_, this->refused_packets_);
  ddp::write_status_header(std::span(reply).first<ddp::HEADER_SIZE>(), sequence, length);
  this->socket_->sendto(reply.data(), ddp::HEADER_SIZE + length, 0, reinterpret_cast<const sockaddr *>(&sender.storage),
                        sender.length);
}

void Bridge::load_frame_() {
  // A default correction has no gamma and full brightness, even while the light is off.
  static const light::ESPColorCorrection UNCORRECTED{};
  const auto frame = this->assembler_.frame();
  for (size_t at = 0; at < frame.size(); at += ddp::TRIPLET_SIZE) {
    auto led = this->strip_->get(at / ddp::TRIPLET_SIZE);
    led.raw_set_color_correction(&UNCORRECTED);
    led.set_rgb(frame[at], frame[at + 1], frame[at + 2]);
  }
}

void Bridge::show_() {
  this->last_show_ms_ = millis();
  this->strip_->schedule_show();
}

}  // namespace esphome::fw1906_bridge
