#include "raptor/path_searching/lattice_search.h"

#include <algorithm>

namespace raptor {
namespace {

constexpr int kMostShift = 10;  // columns in a stage, which is about 50 degrees
constexpr int kShifts = 2 * kMostShift + 1;
constexpr int kMostTurn = 4;  // change of the shift from one stage to the next
constexpr float kShut = 1e4F;

/// All costs are in metres of flight at the speed limit.
class Lattice {
 public:
  Lattice(const Outlook& outlook, const LatticeQuery& query)
      : outlook_(outlook),
        query_(query),
        stages_((outlook.rows() - 1) / Outlook::kRowsAStage),
        width_(outlook.columns() + 2 * kMostShift),
        stage_length_(Outlook::kRowsAStage * outlook.rowStep().norm()),
        rates_(static_cast<size_t>(outlook.rows()) * width_, kShut),
        costs_(static_cast<size_t>(stages_) * kShifts * width_, kShut) {
    for (int row = 1; row < outlook.rows(); ++row) rateRow(row);
    setOff();
    for (int stage = 1; stage < stages_; ++stage) advance(stage);
  }

  std::optional<Path> bestWay() const {
    int shift = 0;
    int column = 0;
    double least = kShut / 100;
    for (int s = -kMostShift; s <= kMostShift; ++s) {
      const double turn = lossOfChanging(query_.limits.velocity * (direction(s) - direction(0)));
      for (int c = 0; c < outlook_.columns(); ++c) {
        const double aside = (c - middle()) * Outlook::kColumnStep;
        const double cost =
            costsOf(stages_ - 1, s)[c] + turn + square(aside) / (2 * std::clamp(query_.beyond, 0.02, 20.0));
        if (cost < least) std::tie(least, shift, column) = std::tuple(cost, s, c);
      }
    }
    if (least == kShut / 100) return std::nullopt;
    Path way;
    for (int stage = stages_ - 1; stage >= 0; --stage) {
      way.push_back(outlook_.place((stage + 1) * Outlook::kRowsAStage, column));
      column -= shift;
      if (stage > 0) shift = shiftBefore(stage, shift, column);
    }
    way.push_back(outlook_.place(0, column));
    std::reverse(way.begin(), way.end());
    return way;
  }

 private:
  int middle() const { return outlook_.columns() / 2; }
  Vec3 stride(int shift) const {
    return Outlook::kRowsAStage * outlook_.rowStep() + shift * outlook_.columnStep();
  }
  Vec3 direction(int shift) const { return stride(shift).normalized(); }
  size_t indexOf(int stage, int shift) const {
    return (static_cast<size_t>(stage) * kShifts + shift + kMostShift) * width_ + kMostShift;
  }
  /// Of reaching each column at the end of a stage, by a stride with that shift.
  const float* costsOf(int stage, int shift) const { return &costs_[indexOf(stage, shift)]; }

  double lossOfChanging(const Vec3& velocity) const {
    return velocity.squaredNorm() / (2 * query_.limits.acceleration);
  }
  double speedAfter(double distance) const {
    return std::min(query_.limits.velocity,
                    std::sqrt(query_.velocity.squaredNorm() + 2 * query_.limits.acceleration * distance));
  }
  float turnCost(int stage, int turn) const {
    constexpr double kAtTheLimit = 0.15;  // for each metre of a bend that takes all the acceleration
    const double curvature = turn * Outlook::kColumnStep / square(stage_length_);
    return static_cast<float>(
        kAtTheLimit * stage_length_ *
        square(curvature * square(speedAfter(stage * stage_length_)) / query_.limits.acceleration));
  }

  void rateRow(int row) {
    constexpr double kTight = 0.15;  // m of room to spare, under which a gap slows the vehicle
    constexpr double kInGap = 0.1;   // what a metre then costs besides, at the worst
    for (int column = 0; column < outlook_.columns(); ++column) {
      const double spare = outlook_.distance(row, column) - query_.clearance;
      if (spare < 0 && row > 1) continue;
      const double rate = 1 + outlook_.price(row, column) + kInGap * std::max(1 - spare / kTight, 0.0);
      rates_[row * width_ + kMostShift + column] = static_cast<float>(rate);
    }
  }

  void addStride(int stage, int shift, float* __restrict costs) const {
    const auto step = static_cast<float>(stride(shift).norm() / Outlook::kRowsAStage);
    for (int i = 1; i <= Outlook::kRowsAStage; ++i) {
      const auto back = static_cast<int>(std::lround(shift * (1 - 1.0 * i / Outlook::kRowsAStage)));
      const float* const rates = &rates_[(stage * Outlook::kRowsAStage + i) * width_ + kMostShift - back];
      for (int column = 0; column < outlook_.columns(); ++column) costs[column] += step * rates[column];
    }
  }

  void setOff() {
    constexpr double kAbrupt = 3;  // a change within one stage loses that much more than an unhurried one
    for (int shift = -kMostShift; shift <= kMostShift; ++shift) {
      if (std::abs(shift) > middle()) continue;
      float* const costs = &costs_[indexOf(0, shift)];
      costs[middle() + shift] = static_cast<float>(
          kAbrupt * lossOfChanging(query_.velocity.norm() * direction(shift) - query_.velocity));
      addStride(0, shift, costs);
    }
  }

  void advance(int stage) {
    std::array<float, kMostTurn + 1> turn_costs{};
    for (int turn = 0; turn <= kMostTurn; ++turn) turn_costs[turn] = turnCost(stage, turn);
    const int columns = outlook_.columns();
    for (int shift = -kMostShift; shift <= kMostShift; ++shift) {
      float* __restrict const costs = &costs_[indexOf(stage, shift)];
      for (int before = std::max(shift - kMostTurn, -kMostShift);
           before <= std::min(shift + kMostTurn, kMostShift); ++before) {
        const float* const from = costsOf(stage - 1, before) - shift;
        const float turn = turn_costs[std::abs(shift - before)];
        for (int column = 0; column < columns; ++column)
          costs[column] = std::min(costs[column], from[column] + turn);
      }
      addStride(stage, shift, costs);
    }
  }

  int shiftBefore(int stage, int shift, int column) const {
    const auto costBy = [&](int before) {
      return costsOf(stage - 1, before)[column] + turnCost(stage, shift - before);
    };
    int best = shift;
    for (int before = std::max(shift - kMostTurn, -kMostShift);
         before <= std::min(shift + kMostTurn, kMostShift); ++before) {
      if (costBy(before) < costBy(best)) best = before;
    }
    return best;
  }

  const Outlook& outlook_;
  const LatticeQuery& query_;
  int stages_;
  int width_;  ///< of a row, with a shut rim on each side
  double stage_length_;
  std::vector<float> rates_;  ///< of a metre at each place
  std::vector<float> costs_;
};

}  // namespace

std::optional<Path> findQuickestWay(const Outlook& outlook, const LatticeQuery& query) {
  return Lattice(outlook, query).bestWay();
}

}  // namespace raptor
