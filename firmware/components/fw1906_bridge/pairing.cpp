#include "pairing.h"

#include <algorithm>

#include "esphome/components/hmac_sha256/hmac_sha256.h"
#include "esphome/core/helpers.h"
#include "esphome/core/log.h"

#include "board.h"

namespace esphome::fw1906_bridge {

static const char *const TAG = "fw1906_bridge";

static const char *const FLASH_KEY = "v1.key";
static constexpr uint8_t STATUS_LABEL[] = {'s', 't', 'a', 't', 'u', 's'};
static constexpr size_t DIGEST_SIZE = 32;

void Pairing::setup() {
  if (Key key; board::load(FLASH_KEY, key))
    this->key_ = key;
  random_bytes(this->nonce_.data(), this->nonce_.size());
}

void Pairing::set_key(const std::optional<Key> &key) {
  if (key == this->key_)
    return;
  if (!board::store(FLASH_KEY, key ? std::span<const uint8_t>(*key) : std::span<const uint8_t>())) {
    ESP_LOGW(TAG, "Cannot save %s in flash", FLASH_KEY);
    return;
  }
  this->key_ = key;
  ESP_LOGI(TAG, "%s", key ? "Paired" : "Unpaired");
}

bool Pairing::is_genuine(const ddp::Signature &signature) const {
  const Tag right = this->tag_({this->nonce_, signature.signed_bytes});
  // ESPHome's own comparison stops at the first wrong byte, so its time would tell how many were right.
  volatile uint8_t difference = 0;
  for (size_t i = 0; i < right.size(); i++)
    difference = difference | (right[i] ^ signature.tag[i]);
  return difference == 0;
}

Tag Pairing::sign_status(std::span<const uint8_t> challenge, std::span<const uint8_t> reply) const {
  return this->tag_({STATUS_LABEL, challenge, reply});
}

Tag Pairing::tag_(std::initializer_list<std::span<const uint8_t>> parts) const {
  // `init` allocates, and only the destructor frees, so the object cannot be used again.
  hmac_sha256::HmacSHA256 hmac;
  hmac.init(this->key_->data(), this->key_->size());
  for (const auto part : parts)
    hmac.add(part.data(), part.size());
  hmac.calculate();
  uint8_t digest[DIGEST_SIZE];
  hmac.get_bytes(digest);
  Tag tag;
  std::copy_n(digest, tag.size(), tag.begin());
  return tag;
}

}  // namespace esphome::fw1906_bridge
