// A local array holds what is stored in it, once all that is read has been written.
// RUN: %clang -O2 -Xclang -disable-llvm-passes -S -emit-llvm %s -o %t.ll
// RUN: %opt -passes='sroa,symrange' -S %t.ll -o %t.out
// RUN: FileCheck %s < %t.out
// RUN: not grep 'call void @proved' %t.out
#include "../Inputs/outcome.h"

void filled_by_loop(unsigned k) {
  unsigned a[12];
  for (unsigned i = 0; i < 12; i++) a[i] = i;
  a[0] = a[k % 12];
  PROVED(a[k / 7 % 12] < 12);
  KEPT(a[k / 5 % 12] < 11); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void one_short(unsigned k) {
  unsigned a[12];
  for (unsigned i = 0; i < 11; i++) a[i] = i;
  PROVED(a[k / 3 % 11] < 12);
  KEPT(a[k % 12] < 12); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void with_gaps(unsigned k) {
  unsigned a[12];
  for (unsigned i = 0; i < 12; i++)
    if (i != k) a[i] = i;
  KEPT(a[k % 12] < 12); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void cleared(unsigned k) {
  unsigned a[40] = {0};
  a[k % 40] = k & 7;
  PROVED(a[k / 3 % 40] < 8);
}

void copied(unsigned k) {
  unsigned a[6] = {5, 3, 1, 4, 2, 6};
  a[k % 6] = 0;
  PROVED(a[k / 3 % 6] < 7);
  KEPT(a[k / 5 % 6] < 6); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void part_written(unsigned k) {
  unsigned a[40] = {0};
  ((unsigned char *)a)[k % 160] = 1;
  KEPT(a[k / 3 % 40] < 8); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}

void escaped(unsigned k) {
  unsigned a[40] = {0};
  escape(a);
  KEPT(a[k % 40] < 8); // CHECK-DAG: @kept(i32 noundef [[@LINE]])
}
