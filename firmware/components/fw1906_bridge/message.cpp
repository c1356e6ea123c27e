// ESPHome's JSON component is a download, and builds a whole tree on the heap for these few words.
#include "message.h"

#include <algorithm>
#include <charconv>

#include "esphome/core/helpers.h"

namespace esphome::fw1906_bridge {

static constexpr std::string_view SPACE = " \t\r\n";
static constexpr std::string_view WORD_ENDS = " \t\r\n,:{}[]\"";

/// Cut the next token from a text: a string with its quotes, a word or a mark. At the end it is empty.
static std::string_view take(std::string_view &text) {
  text.remove_prefix(std::min(text.find_first_not_of(SPACE), text.size()));
  size_t end = 1;
  if (text.starts_with('"')) {
    while (end < text.size() && text[end] != '"')
      end += text[end] == '\\' ? 2 : 1;
    end++;
  } else {
    end = std::max(end, text.find_first_of(WORD_ENDS));
  }
  const std::string_view token = text.substr(0, end);
  text.remove_prefix(token.size());
  return token;
}

static bool is_string(std::string_view token) { return token.size() >= 2 && token.front() == '"'; }

static std::string_view unquoted(std::string_view string) { return string.substr(1, string.size() - 2); }

static bool read(std::string_view token, std::optional<bool> &value) {
  value = token == "true";
  return *value || token == "false";
}

static bool read(std::string_view token, std::optional<uint32_t> &value) {
  const char *const end = token.data() + token.size();
  const auto result = std::from_chars(token.data(), end, value.emplace());
  return result.ec == std::errc() && result.ptr == end;
}

static bool read(std::string_view token, std::optional<PowerOn> &value) {
  if (!is_string(token))
    return false;
  const auto name = std::find(POWER_ON_NAMES.begin(), POWER_ON_NAMES.end(), unquoted(token));
  value = static_cast<PowerOn>(name - POWER_ON_NAMES.begin());
  return name != POWER_ON_NAMES.end();
}

static bool read(std::string_view token, std::optional<Key> &value) {
  Key &key = value.emplace();
  const size_t digits = 2 * key.size();
  return is_string(token) && token.back() == '"' && unquoted(token).size() == digits &&
         parse_hex(unquoted(token).data(), digits, key.data(), key.size()) == digits;
}

static bool read_field(std::string_view key, std::string_view token, Message &message) {
  if (key == "output")
    return read(token, message.output);
  if (key == "power_on")
    return read(token, message.power_on);
  if (key == "lit")
    return read(token, message.lit);
  if (key == "seen")
    return read(token, message.seen);
  if (key == "save")
    return read(token, message.save);
  if (key == "forget")
    return read(token, message.forget);
  if (key == "key")
    return read(token, message.key);
  if (key == "unpair")
    return read(token, message.unpair);
  return is_string(token) || (!token.empty() && WORD_ENDS.find(token.front()) == std::string_view::npos);
}

std::optional<Message> parse_message(std::string_view json) {
  Message message;
  std::string_view mark = take(json);
  if (mark != "{")
    return {};
  do {
    const std::string_view key = take(json);
    if (!is_string(key) || take(json) != ":" || !read_field(unquoted(key), take(json), message))
      return {};
    mark = take(json);
  } while (mark == ",");
  if (mark != "}" || !take(json).empty() || !(message.output || message.is_about_pairing()))
    return {};
  return message;
}

}  // namespace esphome::fw1906_bridge
