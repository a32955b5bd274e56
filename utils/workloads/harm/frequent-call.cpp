// A call that may change a length, made in every other iteration: testing again after it is no
// rare cost.
#include "../random.h"

#include <cstdio>
#include <vector>

struct Timers {
  std::vector<unsigned> due, period, fired;
};

static void rearm(Timers &timers, size_t i) { timers.due[i] += timers.period[i]; }
void (*volatile on_expiry)(Timers &, size_t) = rearm;

__attribute__((noinline)) void tick(Timers &timers, size_t count, unsigned now) {
  for (size_t i = 0; i < count; i++)
    if (timers.period[i] != 0 && timers.due[i] <= now) {
      timers.fired[i]++;
      on_expiry(timers, i);
    }
}

int main() {
  Timers timers;
  const volatile size_t count = 500;
  timers.due = timers.fired = std::vector<unsigned>(count);
  for (size_t i = 0; i < count; i++) timers.period.push_back(1 + next() % 3);
  for (unsigned now = 0; now < 2000; now++) tick(timers, count, now);
  unsigned sum = 0;
  for (const unsigned times : timers.fired) sum = sum * 31 + times;
  std::printf("%u\n", sum);
}
