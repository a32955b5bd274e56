// Exercises Eigen with its assertions on: coefficient access, blocks, Cholesky, Jacobi rotations,
// sparse products.
#include <Eigen/Cholesky>
#include <Eigen/Core>
#include <Eigen/Jacobi>
#include <Eigen/SparseCore>
#include <cmath>
#include <cstdint>
#include <cstdio>
#include <vector>

static volatile int size = 96; // volatile: sizes are not compile-time constants
using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

[[gnu::noinline]] static void smooth(const MatrixXd &a, MatrixXd &b) {
  for (Index j = 1; j + 1 < a.cols(); j++)
    for (Index i = 1; i + 1 < a.rows(); i++)
      b(i, j) = 0.25 * (a(i - 1, j) + a(i + 1, j) + a(i, j - 1) + a(i, j + 1));
}

[[gnu::noinline]] static void jacobi_sweep(MatrixXd &a) {
  for (Index p = 1; p < a.rows(); p++)
    for (Index q = 0; q < p; q++) {
      Eigen::JacobiRotation<double> rot;
      rot.makeJacobi(a, p, q);
      a.applyOnTheLeft(p, q, rot.adjoint());
      a.applyOnTheRight(p, q, rot);
    }
}

int main() {
  Index n = size;
  uint32_t r = 13;
  MatrixXd a(n, n);
  for (Index j = 0; j < n; j++)
    for (Index i = 0; i <= j; i++)
      a(i, j) = a(j, i) = ((r = r * 1664525u + 1013904223u) >> 8) / 16777216.0;
  a.diagonal().array() += double(n);
  double sum = 0;
  MatrixXd u = a, v = a;
  for (int i = 0; i < 1000; i++) {
    smooth(u, v);
    smooth(v, u);
  }
  sum += u.sum();
  VectorXd rhs = a.col(0) + a.col(1) * 2;
  for (int i = 0; i < 300; i++) sum += a.ldlt().solve(rhs).sum();
  for (int i = 0; i < 6; i++) {
    u = a;
    for (int s = 0; s < 4; s++) jacobi_sweep(u);
    sum += u.diagonal().maxCoeff();
  }
  std::vector<Eigen::Triplet<double>> entries;
  for (int i = 0, m = int(n * n); i < m; i++)
    for (int d : {0, 1, int(n), m - 1, m - int(n)}) entries.emplace_back(i, (i + d) % m, 0.2);
  Eigen::SparseMatrix<double> s(n * n, n * n);
  s.setFromTriplets(entries.begin(), entries.end());
  VectorXd x = a.reshaped();
  for (int i = 0; i < 400; i++) x = s * x;
  sum += x.norm();
  std::printf("%016llx\n", (unsigned long long)std::llround(sum * 1000));
}
