// Small changes to an account, with one large transfer, and its reversal, late in most statements.
#include "../random.h"

#include <stdio.h>

__attribute__((noinline)) int lowest_balance(const int *changes, int n) {
  int balance = 0, lowest = 0;
  for (int i = 0; i < n; i++) {
    balance += changes[i];
    if (balance < lowest) lowest = balance;
  }
  return lowest;
}

__attribute__((noinline)) int closing_balance(const int *changes, int n) {
  int balance = 0;
  for (int i = 0; i < n; i++) balance += changes[i];
  return balance;
}

int main(void) {
  static int changes[5][256];
  static const volatile int lengths[5] = {16, 32, 64, 128, 256};
  for (int row = 0; row < 5; row++) {
    const int n = lengths[row];
    for (int i = 0; i < n; i++) changes[row][i] = (int)(next() % 201) - 100;
    changes[row][n - 2] = 1900000000, changes[row][n - 1] = -1900000000;
  }
  unsigned sum = 0;
  for (int round = 0; round < 5000; round++)
    for (int row = 0; row < 5; row++)
      sum += (unsigned)closing_balance(changes[row], lengths[row]) ^
             (unsigned)lowest_balance(changes[row], lengths[row]);
  printf("%u\n", sum);
}
