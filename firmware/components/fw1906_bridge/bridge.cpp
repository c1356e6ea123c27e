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

#include "message.h"

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";
static const char *const VERSION = "1.2.0";

// A flood must leave time for the light and for the rest of the firmware.
static constexpr int MAX_PACKETS_PER_LOOP = 32;
// Sequence numbers repeat after 15 packets, so they miss the loss of exactly 15. At the
// pace of the wire such a loss lasts at least 150 ms, while a frame's packets come together.
static constexpr uint32_t PACKET_TIMEOUT_MS = 100;
static constexpr uint32_t REPORT_INTERVAL_MS = 200;
// Home Assistant repeats a still frame every second.
static constexpr uint32_t SENDER_TIMEOUT_MS = 5000;
static constexpr size_t MAX_STATUS_PART_SIZE = 192;

__attribute__((format(printf, 2, 3))) static void append(std::string &text, const char *format, ...) {
  char part[MAX_STATUS_PART_SIZE];
  va_list arguments;
  va_start(arguments, format);
  vsnprintf(part, sizeof(part), format, arguments);
  va_end(arguments);
  text += part;
}

static const char *to_json(bool value) { return value ? "true" : "false"; }

static void append_output(std::string &json, const Output &output) {
  const Lamp &lamp = output.lamp;
  append(json, R"({"id":%u,"capacity":%zu,"follows_length":%s,)", output.number, lamp.wire.capacity(),
         to_json(lamp.wire.follows_length()));
  append(json, R"("standby":%)" PRIu32 R"(,"saved":%s,"power_on":"%s","lit":%s)", lamp.standby.checksum(),
         to_json(lamp.standby.is_saved()), POWER_ON_NAMES[static_cast<size_t>(lamp.settings.power_on)],
         to_json(lamp.settings.lit));
  if (const auto &switched = lamp.settings.switched) {
    const uint64_t age_ms = millis_64() - switched->at_ms;
    append(json, R"(,"switched":{"id":%)" PRIu32 R"(,"on":%s,"age":%)" PRIu32 ".%03u}", switched->id,
           to_json(switched->on), static_cast<uint32_t>(age_ms / 1000), static_cast<unsigned>(age_ms % 1000));
  }
  json += '}';
}

void Bridge::setup() {
  // On the host platform, the clock counts from the computer's boot.
  this->started_ms_ = millis_64();
  this->listen_();
#ifdef USE_OTA_STATE_LISTENER
  ota::get_global_ota_callback()->add_global_state_listener(this);
#endif
}

void Bridge::loop() {
  bool streaming = false;
  if (this->socket_ != nullptr) {
    this->receive_();
    for (auto &output : *this->outputs_) {
      const auto &switched = output.lamp.settings.switched;
      if (switched && switched->id != output.reported_id)
        this->report_switch_(output);
      streaming |= millis() - output.last_packet_ms < PACKET_TIMEOUT_MS;
    }
  }
  if (streaming) {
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
}

#ifdef USE_OTA_STATE_LISTENER
void Bridge::on_ota_global_state(ota::OTAState state, float progress, uint8_t error, ota::OTAComponent *component) {
  // Nothing reads the socket during an update, so frames would fill every receive buffer of the Wi-Fi.
  if (state == ota::OTA_STARTED) {
    this->socket_.reset();
  } else if ((state == ota::OTA_ABORT || state == ota::OTA_ERROR) && this->socket_ == nullptr) {
    this->listen_();
  }
}
#endif

void Bridge::listen_() {
  this->socket_ = socket::socket_ip_loop_monitored(SOCK_DGRAM, IPPROTO_IP);
  sockaddr_storage storage;
  auto *any = reinterpret_cast<sockaddr *>(&storage);
  const socklen_t length = socket::set_sockaddr_any(any, sizeof(storage), this->port_);
  if (this->socket_ == nullptr || this->socket_->setblocking(false) != 0 || this->socket_->bind(any, length) != 0) {
    ESP_LOGE(TAG, "Cannot listen on UDP port %u: %s", this->port_, strerror(errno));
    this->mark_failed();
  }
}

void Bridge::receive_() {
  for (int received = 0; received < MAX_PACKETS_PER_LOOP; received++) {
    const uint32_t asked_ms = millis();
    Sender sender;
    const ssize_t size = this->socket_->recvfrom(this->datagram_.data(), this->datagram_.size(),
                                                 reinterpret_cast<sockaddr *>(&sender.storage), &sender.length);
    if (size < 0) {
      // Only an empty queue shows that a pause was the network's and not our own.
      for (auto &output : *this->outputs_) {
        if (asked_ms - output.last_packet_ms >= PACKET_TIMEOUT_MS)
          output.assembler.abandon();
      }
      return;
    }
    if (!this->is_allowed_(sender)) {
      this->refused_packets_++;
    } else if (!this->handle_datagram_({this->datagram_.data(), static_cast<size_t>(size)}, sender)) {
      this->malformed_packets_++;
    }
  }
}

bool Bridge::is_allowed_(const Sender &sender) const {
  const auto &allowed = this->allowed_senders_;
  return allowed.empty() || std::find(allowed.begin(), allowed.end(), sender.address()) != allowed.end();
}

Output *Bridge::output_(uint32_t number) {
  const auto output = std::ranges::find(*this->outputs_, number, &Output::number);
  return output == this->outputs_->end() ? nullptr : &*output;
}

bool Bridge::handle_datagram_(std::span<const uint8_t> datagram, const Sender &sender) {
  const auto packet = ddp::parse(datagram);
  if (!packet)
    return false;
  if (packet->kind == ddp::Kind::PIXELS)
    return this->handle_frame_part_(*packet, sender);
  if (packet->kind == ddp::Kind::MESSAGE && !this->handle_message_(*packet, sender))
    return false;
  this->send_status_(packet->sequence, sender);
  return true;
}

bool Bridge::handle_frame_part_(const ddp::Packet &packet, const Sender &sender) {
  const bool standby = packet.destination > ddp::STANDBY_IDS;
  Output *output = this->output_(packet.destination - (standby ? ddp::STANDBY_IDS : 0));
  if (output == nullptr || !output->assembler.fits(packet))
    return false;
  if (sender != output->sender || packet.destination != output->destination) {
    output->assembler.abandon();
    output->sender = sender;
    output->destination = packet.destination;
  }
  output->last_packet_ms = millis();
  Lamp &lamp = output->lamp;
  if (output->assembler.add(packet)) {
    if (standby) {
      lamp.standby.set(output->assembler.frame());
    } else {
      lamp.offer(output->assembler.frame());
    }
  }
  if (!standby && lamp.settings.switched && millis() - output->reported_ms >= REPORT_INTERVAL_MS)
    this->report_switch_(*output);
  return true;
}

bool Bridge::handle_message_(const ddp::Packet &packet, const Sender &sender) {
  const auto message = parse_message({reinterpret_cast<const char *>(packet.data.data()), packet.data.size()});
  Output *output = message ? this->output_(*message->output) : nullptr;
  if (output == nullptr)
    return false;
  output->lamp.apply(*message);
  if (!output->sender || millis() - output->last_packet_ms >= SENDER_TIMEOUT_MS)
    output->sender = sender;
  return true;
}

void Bridge::report_switch_(Output &output) {
  output.reported_id = output.lamp.settings.switched->id;
  if (output.sender) {
    output.reported_ms = millis();
    this->send_status_(0, *output.sender);
  }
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
  for (const auto &output : *this->outputs_) {
    json += separator;
    append_output(json, output);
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
