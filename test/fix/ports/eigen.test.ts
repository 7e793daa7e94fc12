import t from "tap";
import { needs, succeeds } from "../../support/platform.js";
import { leavesForReview, mends } from "./old-program.js";

const depends = ["eigen"];

t.test("indices, sizes and names of an older Eigen", async (t) => {
  const order = `#include <Eigen/SparseCore>
typedef Eigen::SparseMatrix<float> Grid;
typedef Eigen::PermutationMatrix<Eigen::Dynamic, Eigen::Dynamic, Grid::Index> Order;
`;
  const source = `#include <Eigen/Geometry>
#include "order.h"
#include "show.h"
USING_PART_OF_NAMESPACE_EIGEN

int main() {
  Order order(3);
  order.setIdentity();
  order.applyTranspositionOnTheRight(0, 2);
  Eigen::PermutationMatrix<Eigen::Dynamic> kept;
  kept = order;
  show(kept.indices()[0]); // prints: 2

  Grid grid(4, 4);
  grid.insert(3, 1) = 5;
  grid.makeCompressed();
  Grid::Index* rows = grid.innerIndexPtr();
  show(rows[0] << " " << grid._valuePtr()[0]); // prints: 3 5

  double cells = 2.9;
  Eigen::MatrixXd map(cells, 2 * cells);
  show(map.rows() << " " << map.cols()); // prints: 2 5

  Eigen::Vector4d v(1, 2, 3, 4);
  show(v.start(2).sum() << " " << v.end(2).sum() << " " << v.start<3>().sum() << " " << v.end<3>().sum()); // prints: 3 7 6 9
  show(Eigen::ei_sqrt(16.0) << " " << Eigen::internal::abs(-2.5)); // prints: 4 2.5
  show(sizeof(Eigen::Transform3f) / sizeof(float)); // prints: 16
}
`;
  await mends(t, { source, depends, files: { "order.h": order } });
});

const withEigen34 = needs(succeeds("pkg-config", "--atleast-version=3.4", "eigen3"), "Eigen 3.3 reads these as before");

t.test("what Eigen now reads in another way is left to a person", withEigen34, async (t) => {
  const source = `#include <Eigen/Core>
double at(Eigen::Matrix2d m, double row) { return m(row, 1); } // review: floating-point index
void square(Eigen::Vector2d v) { v = v.cwise() * v; } // review: array
`;
  await leavesForReview(t, { source, depends });
});
