// Guards and slow copies read as the source does, in at most 200 characters.
// RUN: %clang -O2 -g -fpass-plugin=%plugin -Rpass=symrange -Rpass-missed=symrange -c %s -o %t.o \
// RUN:   -fsanitize=array-bounds,signed-integer-overflow -fsanitize-trap=all -fno-caret-diagnostics \
// RUN:   -foptimization-record-file=%t.yaml 2> %t.txt
// RUN: FileCheck %s < %t.txt
// RUN: not grep -E 'remark: .{201,} \[-Rpass|off by one' %t.txt
// RUN: FileCheck %s --check-prefix=RECORD < %t.yaml
#define NEED(c) do { if (!(c)) fail(i); } while (0)
typedef __SIZE_TYPE__ size_t;
_Noreturn void fail(size_t);
int grid[64 * 64];

void clear(int rows, int cols) {
  for (int r = 0; r < rows; r++)
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} index check moved before the loop: rows*cols <= 4096 [
    for (int c = 0; c < cols; c++) grid[r * cols + c] = r;
}

void scale(int *v, size_t n, size_t len) {
  for (size_t i = 0; i < n; i++) {
    // CHECK-DAG: :[[#@LINE+1]]:{{.*}} slow copy, for when the guard fails: needs i < len; known i < n; depends
    NEED(i < len);
    v[i] ^= 3;
  }
}

int sum(const int *a, size_t n) {
  int s = 0;
  // CHECK-DAG: :[[#@LINE+1]]:{{.*}} the fast copy runs while {{.*}}each |a[i]| < 2^{{[0-9]+}}
  for (size_t i = 0; i < n; i++) s += a[i];
  return s;
}

// RECORD: FullGuard: {{.*}}the_length_of_the_first{{.*}}the_length_of_the_fourth
void many(int *v, size_t the_number_of_elements_to_visit, size_t the_length_of_the_first_of_the_arrays,
          size_t the_length_of_the_second_of_the_arrays, size_t the_length_of_the_third_of_the_arrays,
          size_t the_length_of_the_fourth_of_the_arrays) {
  // CHECK-DAG: :[[#@LINE+1]]:{{.*}} loop versioned: {{.*}}_of_the_arrays and {{[0-9]}} more [
  for (size_t i = 0; i < the_number_of_elements_to_visit; i++) {
    NEED(i < the_length_of_the_first_of_the_arrays);
    v[i] ^= 1;
    NEED(i < the_length_of_the_second_of_the_arrays);
    v[i + 100] ^= 2;
    NEED(i < the_length_of_the_third_of_the_arrays);
    v[i + 200] ^= 3;
    NEED(i < the_length_of_the_fourth_of_the_arrays);
    v[i + 300] ^= 4;
  }
}

int products(const short *a, const short *b, size_t n) {
  int s = 0;
  // CHECK-DAG: :[[#@LINE+1]]:{{.*}} loop versioned: {{.*}}each a[i] != -2^15
  for (size_t i = 0; i < n; i++) s ^= a[i] * b[i] * 2;
  return s;
}
