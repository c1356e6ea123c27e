#include "bridge.h"

#include <algorithm>
#include <cerrno>
#include <charconv>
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
static const char *const VERSION = "2.0.0";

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
  // The printf of some C libraries for the ESP32 has no 64 bits.
  char counter[sizeof("18446744073709551615")]{};
  std::to_chars(counter, counter + sizeof(counter) - 1, output.counter);
  append(json, R"("counter":%s,)", counter);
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
  this->pairing_.setup();
  this->gate_.set_open(this->is_open_());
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
  this->gate_.set_open(this->is_open_());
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
                "  Senders: %s\n"
                "  Paired: %s",
                VERSION, this->port_, this->allowed_senders_.empty() ? "all" : "listed",
                YESNO(this->pairing_.is_paired()));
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

bool Bridge::is_open_() const { return !this->pairing_.is_paired() || this->outputs_->was_just_opened(); }

bool Bridge::admit_(const ddp::Packet &packet, const Sender &sender, Output *output) {
  const auto &signature = packet.signature;
  if (!this->pairing_.is_paired())
    return !signature;
  if (!signature) {
    // Programs that cannot sign may show frames if they are listed. Home Assistant's address could be forged.
    const bool is_frame = packet.kind == ddp::Kind::PIXELS && packet.destination < ddp::STANDBY_IDS;
    return is_frame && !this->allowed_senders_.empty() && sender.address() != this->home_;
  }
  if (output == nullptr || signature->counter <= output->counter || !this->pairing_.is_genuine(*signature))
    return false;
  output->counter = signature->counter;
  this->home_ = sender.address();
  return true;
}

void Bridge::refuse_(const Sender &sender, Output *output) {
  this->refused_packets_++;
  // After a reboot, this is how the sender of each output learns that there is a new nonce.
  uint64_t &next_ms = output != nullptr ? output->next_refusal_ms : this->next_refusal_ms_;
  if (millis_64() >= next_ms) {
    next_ms = millis_64() + REPORT_INTERVAL_MS;
    this->send_status_(0, sender);
  }
}

bool Bridge::handle_datagram_(std::span<const uint8_t> datagram, const Sender &sender) {
  const auto packet = ddp::parse(datagram);
  if (!packet)
    return false;
  if (packet->kind == ddp::Kind::PIXELS)
    return this->handle_frame_part_(*packet, sender);
  if (packet->kind == ddp::Kind::MESSAGE)
    return this->handle_message_(*packet, sender);
  this->send_status_(packet->sequence, sender, packet->data);
  return true;
}

bool Bridge::handle_frame_part_(const ddp::Packet &packet, const Sender &sender) {
  const bool standby = packet.destination > ddp::STANDBY_IDS;
  Output *output = this->output_(packet.destination - (standby ? ddp::STANDBY_IDS : 0));
  if (output == nullptr || !output->assembler.fits(packet))
    return false;
  if (!this->admit_(packet, sender, output)) {
    this->refuse_(sender, output);
    return true;
  }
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
  if (!message)
    return false;
  Output *output = this->output_(message->output.value_or(0));
  const bool about_pairing = message->is_about_pairing();
  if (output == nullptr && !about_pairing)
    return false;
  // An open bridge lets anybody pair. A closed one takes no new key, not even from its own home.
  if (!(about_pairing && this->is_open_()) && (message->key || !this->admit_(packet, sender, output))) {
    this->refuse_(sender, output);
    return true;
  }
  if (about_pairing) {
    this->outputs_->await_idle_wires();
    this->pairing_.set_key(message->key);
  } else {
    output->lamp.apply(*message);
    if (!output->sender || millis() - output->last_packet_ms >= SENDER_TIMEOUT_MS)
      output->sender = sender;
  }
  this->send_status_(packet.sequence, sender);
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
  const Nonce &nonce = this->pairing_.nonce();
  char hex[format_hex_size(sizeof(nonce))];
  append(json, R"("paired":%s,"nonce":"%s",)", to_json(this->pairing_.is_paired()), format_hex_to(hex, nonce));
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

void Bridge::send_status_(uint8_t sequence, const Sender &sender, std::span<const uint8_t> challenge) {
  const std::string json = this->status_();
  std::vector<uint8_t> reply(ddp::HEADER_SIZE + json.size());
  ddp::write_status_header(std::span(reply).first<ddp::HEADER_SIZE>(), sequence, json.size());
  std::ranges::copy(json, reply.begin() + ddp::HEADER_SIZE);
  if (this->pairing_.is_paired() && challenge.size() == ddp::CHALLENGE_SIZE) {
    const Tag tag = this->pairing_.sign_status(challenge, reply);
    reply.insert(reply.end(), tag.begin(), tag.end());
  }
  this->socket_->sendto(reply.data(), reply.size(), 0, reinterpret_cast<const sockaddr *>(&sender.storage),
                        sender.length);
}

}  // namespace esphome::fw1906_bridge
