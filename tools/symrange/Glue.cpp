#include "glue.h"

#include <llvm/Support/JSON.h>
#include <llvm/Support/MD5.h>

using namespace llvm;

static const json::Value *unwrap(const json_value *Value) {
  return reinterpret_cast<const json::Value *>(Value);
}

static const json_value *wrap(const json::Value *Value) {
  return reinterpret_cast<const json_value *>(Value);
}

void on_failed_allocation(void (*handler)(void)) {
  std::set_new_handler(handler);
  install_bad_alloc_error_handler([](void *, const char *, bool) { std::get_new_handler()(); });
}

void md5_in_hex(const char *at, size_t size, char digits[MD5_DIGITS + 1]) {
  const ArrayRef Bytes(reinterpret_cast<const uint8_t *>(at), size);
  (void)snprintf(digits, MD5_DIGITS + 1, "%s", MD5::hash(Bytes).digest().c_str());
}

json_value *json_parse(const char *at, size_t size, char *problem, size_t room) {
  Expected<json::Value> Parsed = json::parse(StringRef(at, size));
  if (Parsed) return reinterpret_cast<json_value *>(new json::Value(std::move(*Parsed)));
  (void)snprintf(problem, room, "%s", toString(Parsed.takeError()).c_str());
  return nullptr;
}

void json_free(json_value *document) { delete unwrap(document); }

const json_value *json_member(const json_value *object, const char *key) {
  const json::Object *Members = object ? unwrap(object)->getAsObject() : nullptr;
  return Members ? wrap(Members->get(key)) : nullptr;
}

bool json_is_array(const json_value *value) { return value && unwrap(value)->getAsArray(); }

const json_value *json_item(const json_value *array, size_t index) {
  const json::Array *Items = array ? unwrap(array)->getAsArray() : nullptr;
  return Items && index < Items->size() ? wrap(&(*Items)[index]) : nullptr;
}

const char *json_string(const json_value *value, size_t *size) {
  const auto Text = value ? unwrap(value)->getAsString() : std::nullopt;
  *size = Text ? Text->size() : 0;
  return Text ? Text->data() : nullptr;
}

long long json_integer(const json_value *value) {
  return value ? unwrap(value)->getAsInteger().value_or(0) : 0;
}
