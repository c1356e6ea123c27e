// The key that the bridge shares with one Home Assistant, and the tags that are made with it.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>
#include <optional>
#include <span>

#include "ddp.h"
#include "message.h"

namespace esphome::fw1906_bridge {

using Tag = std::array<uint8_t, ddp::TAG_SIZE>;
using Nonce = std::array<uint8_t, 16>;

class Pairing {
 public:
  /// Read the key from flash, and draw this boot's nonce.
  void setup();

  bool is_paired() const { return this->key_.has_value(); }
  /// It is part of every packet's tag, so that a packet from an earlier boot is worthless.
  const Nonce &nonce() const { return this->nonce_; }
  /// Replace or drop the key. Nothing changes unless flash takes it.
  void set_key(const std::optional<Key> &key);

  /// These two need a key.
  bool is_genuine(const ddp::Signature &signature) const;
  Tag sign_status(std::span<const uint8_t> challenge, std::span<const uint8_t> reply) const;

 protected:
  Tag tag_(std::initializer_list<std::span<const uint8_t>> parts) const;

  std::optional<Key> key_;
  Nonce nonce_{};
};

}  // namespace esphome::fw1906_bridge
