#include "bridge.h"

#include <algorithm>
#include <cerrno>
#include <cinttypes>
#include <cstdarg>
#include <cstdio>
#include <cstring>

#include "esphome/core/application.h"
#include "esphome/core/hal.h"
#include "esphome/core/log.h"

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";
static const char *const VERSION = "1.1.0";

// A flood must leave time for the light and for the rest of the firmware.
static constexpr int MAX_PACKETS_PER_LOOP = 32;
// Sequence numbers repeat after 15 packets, so they miss the loss of exactly 15. At the
// pace of the wire such a loss lasts at least 150 ms, while a frame's packets come together.
static constexpr uint32_t PACKET_TIMEOUT_MS = 100;
static constexpr size_t MAX_STATUS_PART_SIZE = 192;

__attribute__((format(printf, 2, 3))) static void append(std::string &text, const char *format, ...) {
  char part[MAX_STATUS_PART_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(part, sizeof(part), format, arguments);
  va_end(arguments);
  text += part;
}

void Bridge::setup() {
  // On the host platform, the clock counts from the computer's boot.
  this->started_ms_ = millis_64();
  for (auto &output : this->outputs_) {
    if (output.wire.is_failed()) {
      ESP_LOGE(TAG, "The light of output %u failed to start", output.number);
      this->status_set_error();
    } else {
      output.wire.setup();
    }
  }
  if (!this->listen_()) {
    ESP_LOGE(TAG, "Cannot listen on UDP port %u: %s", this->port_, strerror(errno));
    this->mark_failed();
  }
}

void Bridge::loop() {
  this->receive_();
  bool busy = false;
  for (auto &output : this->outputs_) {
    if (output.wire.is_failed())
      continue;
    output.wire.loop();
    busy |= output.wire.is_waiting() || millis() - output.last_packet_ms < PACKET_TIMEOUT_MS;
  }
  // The ordinary loop runs every 16 ms, too coarse for 50 frames a second.
  if (busy) {
    this->fast_loop_.start();
  } else {
    this->fast_loop_.stop();
  }
}

void Bridge::dump_config() {
  ESP_LOGCONFIG(TAG,
                "FW1906 bridge %s:\n"
                "  UDP port: %u\n"
                "  Senders: %s",
                VERSION, this->port_, this->allowed_senders_.empty() ? "all" : "listed");
  for (const auto &output : this->outputs_) {
    ESP_LOGCONFIG(TAG, "  Output %u: %s%zu bytes", output.number, output.wire.follows_length() ? "up to " : "",
                  output.assembler.capacity());
  }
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

void Bridge::receive_() {
  for (int received = 0; received < MAX_PACKETS_PER_LOOP; received++) {
    const uint32_t asked_ms = millis();
    Sender sender;
    const ssize_t size = this->socket_->recvfrom(this->datagram_.data(), this->datagram_.size(),
                                                 reinterpret_cast<sockaddr *>(&sender.storage), &sender.length);
    if (size < 0) {
      // Only an empty queue shows that a pause was the network's and not our own.
      for (auto &output : this->outputs_) {
        if (asked_ms - output.last_packet_ms >= PACKET_TIMEOUT_MS)
          output.assembler.abandon();
      }
      return;
    }
    this->handle_datagram_({this->datagram_.data(), static_cast<size_t>(size)}, sender);
  }
}

bool Bridge::is_allowed_(const Sender &sender) const {
  const auto &allowed = this->allowed_senders_;
  return allowed.empty() || std::find(allowed.begin(), allowed.end(), sender.address()) != allowed.end();
}

Output *Bridge::output_for_(const ddp::Packet &packet) {
  for (auto &output : this->outputs_) {
    if (output.number == packet.destination && !output.wire.is_failed() && output.assembler.fits(packet))
      return &output;
  }
  return nullptr;
}

void Bridge::handle_datagram_(std::span<const uint8_t> datagram, const Sender &sender) {
  if (!this->is_allowed_(sender)) {
    this->refused_packets_++;
    return;
  }
  const auto packet = ddp::parse(datagram);
  if (packet && packet->kind == ddp::Kind::STATUS_QUERY) {
    this->send_status_(packet->sequence, sender);
  } else if (Output *output = packet ? this->output_for_(*packet) : nullptr) {
    this->handle_pixels_(*output, *packet, sender);
  } else {
    this->malformed_packets_++;
  }
}

void Bridge::handle_pixels_(Output &output, const ddp::Packet &packet, const Sender &sender) {
  if (sender != output.sender) {
    output.assembler.abandon();
    output.sender = sender;
  }
  output.last_packet_ms = millis();
  if (output.assembler.add(packet))
    output.wire.show(output.assembler.frame());
}

std::string Bridge::status_() const {
  uint8_t mac[6];
  get_mac_address_raw(mac);
  std::string json;
  append(json, R"({"status":{"man":"fw1906_strip","mod":"esphome","ver":"%s","mac":"%02x:%02x:%02x:%02x:%02x:%02x",)",
         VERSION, mac[0], mac[1], mac[2], mac[3], mac[4], mac[5]);
  // ESPHome limits a node's name to the characters of a host name, so nothing needs escaping.
  append(json, R"("name":"%.63s","uptime":%)" PRIu32 ",", App.get_name().c_str(),
         static_cast<uint32_t>((millis_64() - this->started_ms_) / 1000));
  if (this->chip_ != nullptr)
    append(json, R"("chip":"%s",)", this->chip_);
  if (this->chip_count_ != 0)
    append(json, R"("chips":%u,)", this->chip_count_);
#ifdef USE_WEBSERVER
  append(json, R"("web_port":%u,)", USE_WEBSERVER_PORT);
#endif

  uint32_t frames = 0;
  uint32_t incomplete = 0;
  const char *separator = "";
  json += R"("outputs":[)";
  for (const auto &output : this->outputs_) {
    if (output.wire.is_failed())
      continue;
    append(json, R"(%s{"id":%u,"capacity":%zu,"follows_length":%s})", separator, output.number,
           output.assembler.capacity(), output.wire.follows_length() ? "true" : "false");
    separator = ",";
    frames += output.assembler.complete_frames();
    incomplete += output.assembler.incomplete_frames();
  }
  append(json,
         R"(],"counters":{"frames":%)" PRIu32 R"(,"incomplete":%)" PRIu32 R"(,"malformed":%)" PRIu32
         R"(,"refused":%)" PRIu32 "}}}",
         frames, incomplete, this->malformed_packets_, this->refused_packets_);
  return json;
}

void Bridge::send_status_(uint8_t sequence, const Sender &sender) {
  const std::string json = this->status_();
  std::vector<uint8_t> reply(ddp::HEADER_SIZE + json.size());
  ddp::write_status_header(std::span(reply).first<ddp::HEADER_SIZE>(), sequence, json.size());
  std::ranges::copy(json, reply.begin() + ddp::HEADER_SIZE);
  this->socket_->sendto(reply.data(), reply.size(), 0, reinterpret_cast<const sockaddr *>(&sender.storage),
                        sender.length);
}

}  // namespace esphome::fw1906_bridge
