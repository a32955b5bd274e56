// Exercises nlohmann::json: dump and parse text, CBOR round trip (strings, vectors, maps, library
// asserts).
#include <cstdint>
#include <cstdio>
#include <nlohmann/json.hpp>

static volatile int count = 3000; // volatile: sizes are not compile-time constants

int main() {
  using nlohmann::json;
  uint32_t r = 11;
  auto next = [&] { return (r = r * 1664525u + 1013904223u) >> 8; };
  json doc = json::array();
  for (int i = 0, n = count; i < n; i++) {
    std::string text;
    for (uint32_t k = 10 + next() % 80; k--;) text += next() % 24 ? char('a' + next() % 26) : '\n';
    json item = {{"id", i}, {"text", text + "\xc3\xa9"}, {"score", next() / 977.0}};
    for (int k = 0; k < 8; k++) item["values"].push_back(int(next()) - 4000000);
    doc.push_back(std::move(item));
  }
  uint64_t sum = 1;
  for (int round = 0; round < 5; round++) {
    std::string text = doc.dump(round % 2 ? 2 : -1);
    std::string cbor; // not vector<uint8_t>: libc++ has no char_traits<unsigned char>
    json::to_cbor(json::parse(text), cbor);
    if (json::from_cbor(cbor) != doc) return 1;
    for (size_t i = 0; i < text.size(); i += 7) sum = sum * 31 + (unsigned char)text[i];
    sum += cbor.size();
  }
  std::printf("%016llx\n", (unsigned long long)sum);
}
